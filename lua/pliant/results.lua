-- The folder that a run fills.
local cases = require "pliant.case"
local core = require "pliant.core.state"
local diagnose = require "pliant.diagnose"
local events = require "pliant.events"
local failure = require "pliant.failure"
local fields = require "pliant.fields"
local files = require "pliant.files"
local frames = require "pliant.report.frames"
local layout = require "pliant.report.layout"
local paths = require "pliant.paths"
local process = require "pliant.process"
local report = require "pliant.report"
local system = require "pliant.core.system"
local text = require "pliant.text"

---@class Results
local Results = {}
Results.__index = Results

local results = {}

local SERIES = "run.xdmf"

-- What tells how a run ended, and all that it writes beside its states.
local ENDINGS = { layout.FINAL, "final.xdmf", layout.FAILURE, layout.REPORT }
local OWN_FILES = { layout.HISTORY, layout.SETTINGS, SERIES, table.unpack(ENDINGS) }

local SERIES_INTERVAL = 1 -- seconds; the series is written whole, so not for each of many saves

local function state_name(step)
  return ("states/step-%07d.h5"):format(step)
end

---@param name string
---@return string
function Results:path(name)
  return paths.join(self.folder, name)
end

---@return string[] names of what an earlier run left
function Results:leftovers()
  local names = layout.saved_states(self.folder)
  for _, name in ipairs(OWN_FILES) do
    if paths.kind(self:path(name)) then names[#names + 1] = name end
  end
  return names
end

local function keep_history(self, state)
  local _, columns = diagnose.row(state, self.case)
  local header, history = text.csv_line(columns), paths.read(self:path(layout.HISTORY))
  if history:sub(1, #header) ~= header then
    failure.bad_input("%s: its columns are not those of %s", self:path(layout.HISTORY),
      self.case.origin.file)
  end
  self.kept = { header }
  for line in history:sub(#header + 1):gmatch("[^\n]*\n") do
    local step = tonumber(line:match("^%d+"))
    if step and step <= state.step then table.insert(self.kept, line) end
  end
end

local function read_grids(self)
  local grids = {}
  for i, name in ipairs(layout.saved_states(self.folder)) do
    local state <close> = files.read(self:path(name))
    grids[i] = core.xdmf_grid(state, name)
  end
  return grids
end

---The last saved state, or nil. The history and the series are cut back to it.
---@return State?
function Results:resume()
  local last = table.remove(layout.saved_states(self.folder))
  if not last then return nil end
  local state = files.read(self:path(last))
  failure.within(self:path(last), fields.check, state, self.case)
  self.saved_step = state.step
  if process.leads then
    self.grids = read_grids(self)
    keep_history(self, state)
  end
  return state
end

-- A rank that takes over from the first has made no grids of its own.
local function write_series(self)
  process.write(self:path(SERIES), files.xdmf(process.rank == 0 and self.grids or read_grids(self)))
  self.series_is_behind, self.series_written_at = false, system.clock()
end

local function update_series(self)
  if self.series_is_behind and system.clock() >= self.series_written_at + SERIES_INTERVAL then
    write_series(self)
  end
end

local function settings_text(case)
  return ("Pliant %s\n%s\n%d MPI rank(s)\nPETSc options: %s\n\nSettings\n\n%s\nCase file %s\n\n%s")
    :format(process.version, system.built_with, process.ranks,
      table.concat(process.petsc_options, " "), cases.describe(case), case.origin.file,
      case.origin.source or "")
end

---Makes the folder ready. Until this is called, nothing in it has changed.
function Results:start()
  self.started = true
  if not process.leads then return end
  paths.make_folder(self:path("states"))
  local outdated = self.kept and ENDINGS or self:leftovers()
  for _, name in ipairs(outdated) do os.remove(self:path(name)) end
  process.write(self:path(layout.SETTINGS), settings_text(self.case))
  process.write(self:path(layout.HISTORY), table.concat(self.kept or {}))
  if self.kept then write_series(self) end
  self.has_header = self.kept ~= nil
end

---Adds the state's row to the history.
---@param state State
---@return table<string, number>? row on the first rank
function Results:record(state)
  if not process.leads then return nil end
  local row, columns = diagnose.row(state, self.case)
  local file, cause = io.open(self:path(layout.HISTORY), "ab")
  local done = file
  if file then
    file:write(self.has_header and "" or text.csv_line(columns), diagnose.csv_line(row, columns))
    done, cause = file:close()
  end
  if not done then
    failure.raise(failure.ERROR, "%s: cannot write it: %s", self:path(layout.HISTORY), cause)
  end
  self.has_header, self.recorded_step = true, state.step
  update_series(self)
  return row
end

---Adds the state to the series, unless it is the last one there.
---@param state State
---@return string path
function Results:save(state)
  local name = state_name(state.step)
  if process.leads and state.step ~= self.saved_step then
    files.derive(state, self.case, state.step == self.recorded_step)
    core.write(state, self:path(name))
    if self.reel then frames.add(self.reel, state, self:path(name)) end
    table.insert(self.grids, core.xdmf_grid(state, name))
    self.saved_step, self.series_is_behind = state.step, true
    update_series(self)
  end
  return self:path(name)
end

---@param state State
---@return boolean? reported
function Results:finish(state)
  self:save(state)
  if self.series_is_behind then write_series(self) end
  files.write(state, self:path(layout.FINAL), self.case)
  return self.reel and process.leads and results.report(self.folder, self.reel)
end

---Writes a run's report. If that fails it only says so, since the results matter more.
---@param folder string
---@param reel Reel?
---@return boolean written
function results.report(folder, reel)
  local done, problem = pcall(events.timed, "report", report.write, folder, nil, reel)
  if not done then process.complain("pliant: no report was made: %s", tostring(problem)) end
  return done
end

---Leaves word of the error, if any, that ends a run which has started.
---@param problem any
function Results:__close(problem)
  if problem == nil or not (self.started and process.leads) then return end
  pcall(write_series, self)
  pcall(process.write, self:path(layout.FAILURE), tostring(problem) .. "\n")
  if self.reel and results.report(self.folder, self.reel) then
    process.say("%s  shows the run up to its failure", self:path(layout.REPORT))
  end
end

---@param folder string
---@param case Case
---@param options RunOptions
---@return Results
function results.open(folder, case, options)
  local self = setmetatable({ folder = folder, case = case, grids = {} }, Results)
  self.series_written_at = -math.huge
  self.reel = options.report ~= false and report.new_reel() or nil
  if paths.kind(folder) and paths.kind(folder) ~= "directory" then
    failure.bad_input("%s: it is a file, and the results need a folder", folder)
  end
  if not (options.resume or options.force) and #self:leftovers() > 0 then
    failure.bad_input("%s: it holds a run; go on with --resume, or replace it with --force", folder)
  end
  return self
end

return results
