-- One time step, retried at half the size or less until it succeeds.
local breakdown = require "pliant.breakdown"
local cases = require "pliant.case"
local failure = require "pliant.failure"
local iterate = require "pliant.iteration"
local measure = require "pliant.core.measure"
local model = require "pliant.model"
local process = require "pliant.process"
local ranks = require "pliant.ranks"
local scales = require "pliant.scales"
local solves = require "pliant.solves"
local step_size = require "pliant.step_size"
local timestep = require "pliant.core.timestep"

local step = {}

local RETRIES = 8
local COLLAPSE = 1e-6 -- a step this much shorter than the longest so far means a blow-up
local STARTING_STEPS = 2 -- by backward Euler, which needs no rates and damps a sudden start
local COURANT_EXCESS = 3 -- a step that ends this far above the Courant number is taken again

local function open(state, case, wanted, stop)
  local dt, end_time = step_size.fit(state, case, wanted, stop)
  local rho_infinity = state.step >= STARTING_STEPS and case.time.rho_infinity or nil
  timestep.begin(state, dt, end_time, rho_infinity, case.improvements.damping)
  state:set_note("wanted_dt", wanted)
end

---Opens a step, and predicts its fields.
---@param state State
---@param case Case
---@param dt number? by default the case's own; shortened to hit an output or the stop
function step.begin(state, case, dt)
  open(state, case, dt or step_size.wanted(state, case))
end

---Accepts the open step.
---@param state State
---@param case Case
---@param iterations integer? for the history
function step.finish(state, case, iterations)
  local largest_change, mean_change = measure.velocity_change(state)
  state:set_note("acceleration", largest_change / state:note("dt"))
  timestep.finish(state)
  if case.improvements.unit_determinant then timestep.restore_determinant(state) end
  scales.note(state, case, model.of(state, case))
  state:set_note("longest_dt", math.max(state:note("dt"), state:note("longest_dt") or 0))
  state:set_note("iterations", iterations or 0)
  step_size.note_next(state, mean_change, case)
end

---Returns the fields to the start of the open step.
---@param state State
function step.abandon(state)
  timestep.abandon(state)
end

local function converge(state, case)
  if not case.stages.iteration then return iterate(state, case) end
  local key = case.origin.file .. ": stages.iteration"
  return failure.within(key, case.stages.iteration, state, case)
end

local function attempt(state, case, wanted, stop)
  solves.forget() -- so that a step depends on its state alone, and a resumed run repeats it
  if not state.within_step then open(state, case, wanted, stop) end
  local iterations = converge(state, case)
  if not iterations then
    failure.solve_failed("the iteration did not converge (e_UC %.1e, e_CGT %.1e, e_AC %.1e)",
      state:note("e_UC") or 0, state:note("e_CGT") or 0, state:note("e_AC") or 0)
  end
  local courant = case.time.step and 0 or state:note("dt") * measure.crossing_rates(state)
  if courant > COURANT_EXCESS * case.time.courant then
    failure.solve_failed("the Courant number rose to %.3g", courant)
  end
  state:check_finite()
  step.finish(state, case, tonumber(iterations))
end

---Takes one step, or completes the open one. If it fails, the state is as at the step's start.
---@param state State
---@param case Case its `adapt` says whether the iteration may refine
---@param stop number? a time not to pass
function step.advance(state, case, stop)
  local start <close> = state:copy()
  if start.within_step then step.abandon(start) end
  local wanted = step_size.wanted(start, case)
  local longest = start:note("longest_dt") or 0
  if wanted < COLLAPSE * longest and wanted ~= case.time.step then
    local what = "the solution blows up at t = %g: the step fell from %.3g to %.3g"
    breakdown.raise(start, case, what:format(start.time, longest, wanted), breakdown.place(start))
  end
  for retry = 0, RETRIES do
    local done, problem = ranks.pcall(attempt, state, case, wanted, stop)
    if done then return end
    local is_curable = failure.status(problem) == failure.SOLVE_FAILED
    local dt, place = state:note("dt") or wanted, is_curable and breakdown.place(state)
    state:assign(start)
    if not is_curable then error(problem, 0) end
    if retry == RETRIES then
      breakdown.raise(start, case, ("step %d failed at t = %g, even with dt = %.3g: %s")
        :format(start.step + 1, start.time, dt, problem.message), place)
    end
    wanted = math.min(dt / 2, step_size.stable(start, case))
    process.say("t = %g: %s; retrying with dt = %.3g", start.time, problem.message, wanted)
  end
end

---Steps on the mesh as it is. The result does not depend on how the steps are split among calls.
---@param state State changed in place
---@param case Case
---@param options { steps: integer?, stop: number?, after: fun(state: State)? }? one step by default
---@return State state
function step.repeatedly(state, case, options)
  options = options or {}
  for key in pairs(options) do
    if key ~= "steps" and key ~= "stop" and key ~= "after" then
      failure.bad_input("step: unknown option %s; the choices are steps, stop, after", key)
    end
  end
  local fixed_mesh = cases.with(case, { adapt = false })
  local last = state.step + (options.steps or options.stop and math.huge or 1)
  while state.step < last and (state.within_step or state.time < (options.stop or math.huge)) do
    step.advance(state, fixed_mesh, options.stop)
    if options.after then options.after(state) end
  end
  return state
end

return step
