-- report.html: one page, made from the folders of runs alone.
local failure = require "pliant.failure"
local frames = require "pliant.report.frames"
local history = require "pliant.report.history"
local json = require "pliant.report.json"
local layout = require "pliant.report.layout"
local page = require "pliant.report.page"
local paths = require "pliant.paths"
local process = require "pliant.process"
local settings = require "pliant.report.settings"

local report = {}

-- In bytes. With the page itself, these two stay under 10 MB.
local FOR_RUNS, FOR_COMMON_SETTINGS = 9400000, 300000
local MOST_RUNS = 500
local FOR_NOTES = 1000 -- of each run's share
local HISTORY_SHARE, TEXT_SHARE = 0.35, 0.04 -- the pictures get what is left

local function check_folder(folder)
  if type(folder) ~= "string" then
    failure.bad_input("report: a run is named by its folder, not by a %s", type(folder))
  elseif paths.kind(folder) ~= "directory" then
    failure.bad_input("%s: %s", folder,
      paths.kind(folder) and "it is a file; name the folder of a run" or "there is no such folder")
  elseif not (paths.kind(paths.join(folder, layout.HISTORY)) or layout.saved_states(folder)[1]) then
    failure.bad_input("%s: it holds no run: it has no %s and no saved state", folder,
      layout.HISTORY)
  end
end

local function check_file(file)
  if type(file) ~= "string" then
    failure.bad_input("a comparison needs a file to go in; name one, as in -o comparison.html")
  elseif paths.kind(file) == "directory" then
    failure.bad_input("%s: it is a folder; name a file", file)
  elseif file ~= "-" and not file:lower():match("%.html?$") then
    failure.bad_input("%s: a report is a web page, so give it a name that ends in .html", file)
  elseif paths.kind(paths.folder(file)) ~= "directory" then
    failure.bad_input("%s: there is no folder %s", file, paths.folder(file))
  end
end

local function steps_of(folder)
  local steps = {}
  for step in paths.absolute(folder):gmatch("[^/]+") do
    if step == ".." then table.remove(steps) elseif step ~= "." then table.insert(steps, step) end
  end
  return steps
end

-- The ends of the folders' paths, as short as will tell them apart.
local function names_of(folders)
  for length = 1, math.huge do
    local names, owners, clash = {}, {}, false
    for i, folder in ipairs(folders) do
      local steps = steps_of(folder)
      local whole = table.concat(steps, "/")
      names[i] = table.concat(steps, "/", math.max(1, #steps - length + 1))
      clash, owners[names[i]] = clash or (owners[names[i]] or whole) ~= whole, whole
    end
    if not clash then return names end
  end
end

local function settings_within(list, bytes, notes)
  local clipped = {}
  for i, pair in ipairs(list) do clipped[i] = { pair[1], json.clip(pair[2], bytes / 8) } end
  local kept = json.first_within(clipped, bytes)
  if #kept < #list then
    table.insert(notes, ("There is no room for %d of the settings."):format(#list - #kept))
  end
  return kept
end

local function add_warnings(notes, path, bytes)
  local warnings = json.clip(paths.read_if_any(path), bytes)
  for warning in warnings:gsub(":\n  ", ": "):gsub("\n  ", "; "):gmatch("[^\n]+") do
    table.insert(notes, "Warning: " .. warning)
  end
end

-- One run as JSON, in at most `budget` bytes.
local function encode_run(folder, name, described, own_settings, budget, reel)
  local notes, for_text = {}, TEXT_SHARE * budget
  local failed = paths.kind(paths.join(folder, layout.FAILURE)) == "file"
  local finished = paths.kind(paths.join(folder, layout.FINAL))
  local run = {
    name = json.clip(name, 300),
    outcome = failed and "failed" or finished and "finished" or "unfinished",
    failure = failed and json.clip(paths.read(paths.join(folder, layout.FAILURE)), for_text) or "",
    versions = json.clip(described.versions, 400),
    caseFile = json.clip(described.case_file, 300),
    source = json.clip(described.source, for_text),
    settings = settings_within(own_settings, 2 * for_text, notes),
    tracks = history.pack(paths.join(folder, layout.HISTORY), HISTORY_SHARE * budget, notes),
  }
  add_warnings(notes, paths.join(folder, layout.WARNINGS), for_text)
  local states = layout.saved_states(folder)
  for i, state in ipairs(states) do states[i] = paths.join(folder, state) end
  run.notes = notes
  run.film = frames.pack(states, budget - #json.encode(run) - FOR_NOTES, notes, reel)
  return json.encode(run)
end

---@return Reel reel for a run to add its states to
function report.new_reel()
  return frames.new_reel(FOR_RUNS)
end

---Writes the report of one run, or a comparison of several. Under MPI the first rank does.
---@param folders string|string[] of runs, finished or not
---@param file string? by default report.html in the folder, if there is only one
---@param reel Reel? frames that are packed already
---@return string file
function report.write(folders, file, reel)
  if type(folders) ~= "table" then folders = { folders } end
  if #folders == 0 or #folders > MOST_RUNS then
    failure.bad_input("a report takes from 1 to %d runs, not %d", MOST_RUNS, #folders)
  end
  for _, folder in ipairs(folders) do check_folder(folder) end
  file = file or #folders == 1 and paths.join(folders[1], layout.REPORT)
  check_file(file)
  if not process.leads then return file end

  local described, runs, notes, left = {}, {}, {}, FOR_RUNS
  for i, folder in ipairs(folders) do
    described[i] = settings.read(paths.join(folder, layout.SETTINGS))
  end
  local common, own = settings.compare(described)
  for i, name in ipairs(names_of(folders)) do
    local share = left // (#folders - i + 1)
    runs[i] = encode_run(folders[i], name, described[i], own[i], share, reel)
    left = left - #runs[i]
  end
  common = settings_within(common, FOR_COMMON_SETTINGS, notes)
  process.write(file, page.with(('{"settings":%s,"notes":%s,"runs":[\n%s]}'):format(
    json.encode(common), json.encode(notes), table.concat(runs, ",\n"))))
  return file
end

return report
