-- The time loop. To change it, copy this file, edit it, and call your copy from a script.
local adapt = require "pliant.adapt"
local events = require "pliant.events"
local failure = require "pliant.failure"
local process = require "pliant.process"
local progress = require "pliant.progress"
local ranks = require "pliant.ranks"
local results = require "pliant.results"
local setup = require "pliant.setup"
local solves = require "pliant.solves"
local step = require "pliant.step"
local step_size = require "pliant.step_size"
local system = require "pliant.core.system"

local DEFAULT_SAVES = 50 -- without output.every, on whichever steps pass these times

local function adapt_if_due(state, case)
  if adapt.is_due(state, case) then adapt.between_steps(state, case) end
end

local function march(state, case, output, after)
  local show = progress.new(state.time, case.time.stop)
  local every = case.output.every or case.time.stop / DEFAULT_SAVES
  while state.time < case.time.stop do
    local next_save = step_size.next_multiple(state.time, every)
    local done, problem = pcall(events.timed, "step", step.advance, state, case)
    if not done then
      failure.raise(failure.status(problem) or failure.ERROR, "%s\nThe last good state is %s",
        tostring(problem), output:save(state))
    end
    if case.adapt then events.timed("adapt", adapt_if_due, state, case) end
    if after then after(state) end
    local row = events.timed("diagnose", output.record, output, state)
    if row then show(row) end
    if state.time >= next_save then
      events.timed("save", output.save, output, state)
      solves.forget() -- so that a run resumed from here repeats this one exactly
    end
  end
end

---@class RunOptions
---@field resume boolean?
---@field force boolean?
---@field report boolean? false leaves report.html out
---@field after fun(state: State)? is called after each step

local function simulate(case, output, options)
  local resumed = options.resume and output:resume()
  local state = resumed or setup.first_state(case)
  solves.start() -- no rank passes this before all have read the folder
  solves.forget()
  output:start()
  if not resumed then
    output:record(state)
    output:save(state)
  end
  process.say("%s: %d cells, from t = %g to %g", case.origin.file, state.elements, state.time,
    case.time.stop)
  march(state, case, output, options.after)
  solves.release() -- the report needs room for a second state
  return state, output:finish(state)
end

---Runs a case to its stop, and leaves the results in `folder`.
---@param case Case
---@param folder string
---@param options RunOptions?
---@return State final
local function run(case, folder, options)
  options = options or {}
  local began = system.clock()
  local output <close> = results.open(folder, case, options) -- closing it reports a failure
  local state, reported = ranks.jointly(simulate, case, output, options)
  process.say("Reached t = %g in %d steps and %s. The results are in %s:", state.time, state.step,
    progress.duration(system.clock() - began), folder)
  if reported then process.say("  %s  opens in a browser", output:path("report.html")) end
  process.say("  %s  opens in ParaView\n  %s  has a row for each step\n  %s  is the last state",
    output:path("run.xdmf"), output:path("history.csv"), output:path("final.h5"))
  return state
end

return run
