-- The folder that a run fills.
local cases = require "pliant.case"
local core = require "pliant.core.state"
local diagnose = require "pliant.diagnose"
local failure = require "pliant.failure"
local fields = require "pliant.fields"
local files = require "pliant.files"
local paths = require "pliant.paths"
local process = require "pliant.process"
local system = require "pliant.core.system"
local text = require "pliant.text"

---@class Results
local Results = {}
Results.__index = Results

local results = {}

local OWN_FILES = { "history.csv", "final.h5", "final.xdmf", "run.xdmf", "settings.txt" }

local function state_name(step)
  return ("states/step-%07d.h5"):format(step)
end

---@param name string
---@return string
function Results:path(name)
  return paths.join(self.folder, name)
end

---@param folder string of a run
---@return string[] names of its saved states, relative to it, oldest first
function results.saved_states(folder)
  local names = paths.list(paths.join(folder, "states"), "^step%-%d+%.h5$")
  for i, name in ipairs(names) do names[i] = "states/" .. name end
  return names
end

---@return string[] names of what an earlier run left
function Results:leftovers()
  local names = results.saved_states(self.folder)
  for _, name in ipairs(OWN_FILES) do
    if paths.kind(self:path(name)) then names[#names + 1] = name end
  end
  return names
end

---The last saved state, or nil. The history and the series are cut back to it.
---@return State?
function Results:resume()
  local state
  for i, name in ipairs(results.saved_states(self.folder)) do
    state = files.read(self:path(name))
    self.grids[i] = core.xdmf_grid(state, name)
  end
  if not state then return nil end
  failure.within(self:path(state_name(state.step)), fields.check, state, self.case)
  self.saved_step = state.step

  local _, columns = diagnose.row(state, self.case)
  local header, history = text.csv_line(columns), paths.read(self:path("history.csv"))
  if history:sub(1, #header) ~= header then
    failure.bad_input("%s: its columns are not those of %s", self:path("history.csv"),
      self.case.origin.file)
  end
  self.kept = { header }
  for line in history:sub(#header + 1):gmatch("[^\n]*\n") do
    local step = tonumber(line:match("^%d+"))
    if step and step <= state.step then table.insert(self.kept, line) end
  end
  return state
end

local function settings_text(case)
  return ("Pliant %s\n%s\n%d MPI rank(s)\nPETSc options: %s\n\nSettings\n\n%s\nCase file %s\n\n%s")
    :format(process.version, system.built_with, process.ranks,
      table.concat(process.petsc_options, " "), cases.describe(case), case.origin.file,
      case.origin.source or "")
end

---Makes the folder ready. Until this is called, nothing in it has changed.
function Results:start()
  if not process.leads then return end
  paths.make_folder(self:path("states"))
  local outdated = self.kept and { "final.h5", "final.xdmf" } or self:leftovers()
  for _, name in ipairs(outdated) do os.remove(self:path(name)) end
  process.write(self:path("settings.txt"), settings_text(self.case))
  process.write(self:path("history.csv"), table.concat(self.kept or {}))
  if self.kept then process.write(self:path("run.xdmf"), files.xdmf(self.grids)) end
  self.has_header = self.kept ~= nil
end

---Adds the state's row to the history.
---@param state State
---@return table<string, number> row
function Results:record(state)
  local row, columns = diagnose.row(state, self.case)
  if not process.leads then return row end
  local file, cause = io.open(self:path("history.csv"), "ab")
  local done = file
  if file then
    file:write(self.has_header and "" or text.csv_line(columns), diagnose.csv_line(row, columns))
    done, cause = file:close()
  end
  if not done then
    failure.raise(failure.ERROR, "%s: cannot write it: %s", self:path("history.csv"), cause)
  end
  self.has_header = true
  return row
end

---Adds the state to the series, unless it is the last one there.
---@param state State
---@return string path
function Results:save(state)
  local name = state_name(state.step)
  if process.leads and state.step ~= self.saved_step then
    files.derive(state, self.case)
    core.write(state, self:path(name))
    table.insert(self.grids, core.xdmf_grid(state, name))
    process.write(self:path("run.xdmf"), files.xdmf(self.grids))
    self.saved_step = state.step
  end
  return self:path(name)
end

---@param state State
function Results:finish(state)
  self:save(state)
  files.write(state, self:path("final.h5"), self.case)
end

---@param folder string
---@param case Case
---@param options { resume: boolean?, force: boolean? }
---@return Results
function results.open(folder, case, options)
  local self = setmetatable({ folder = folder, case = case, grids = {} }, Results)
  if paths.kind(folder) and paths.kind(folder) ~= "directory" then
    failure.bad_input("%s: it is a file, and the results need a folder", folder)
  end
  if not (options.resume or options.force) and #self:leftovers() > 0 then
    failure.bad_input("%s: it holds a run; go on with --resume, or replace it with --force", folder)
  end
  return self
end

return results
