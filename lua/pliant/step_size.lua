-- The size of the next step.
local measure = require "pliant.core.measure"
local model = require "pliant.model"
local scales = require "pliant.scales"

local step_size = {}

local FIRST = 0.1 -- of the stable step
local GROWTH, SHRINKAGE = 1.25, 0.5 -- the most from one step to the next
local SWEEP = 0.22 -- the change of phi that counts as a Courant number of 1
local LAGGING_SWEEP = 0.07 -- the same, without the lag_correction
local LOCAL_CHANGE = 0.017 -- of U: the change of the velocity at a node that counts likewise
local REACTION = 0.5 -- the largest gamma dt: above 1, the double well makes the solve indefinite
local STILL_STEPS = 100 -- a flow at rest is still looked at this often in a run
local CHANGE = 0.1 -- the share by which a step may change the velocity: 60 steps to a period
local ROUND_OFF = 1e-9 -- times that differ by this share of a step are the same

-- Cells that the flow has refined need not shorten the step while the flow in them holds still.
local function crossing_rate(state, speed)
  local coarse, actual = measure.crossing_rates(state)
  local changing = (state:note("acceleration") or math.huge) / (LOCAL_CHANGE * speed)
  return math.max(coarse, math.min(changing, actual))
end

---The largest step that the Courant number and the mobility allow.
---@param state State
---@param case Case
---@return number
function step_size.stable(state, case)
  local speed, still = scales.speed(state, case)
  local _, sweep = scales.interface_motion(state, case)
  local sweeping = sweep / (case.improvements.lag_correction and SWEEP or LAGGING_SWEEP)
  return math.min(case.time.courant / math.max(crossing_rate(state, speed), sweeping),
    #case.solids > 0 and REACTION / model.of(state, case).mobility or math.huge,
    still and scales.duration(case) / STILL_STEPS or math.huge)
end

---The step to try next, were there no time to hit.
---@param state State
---@param case Case
---@return number
function step_size.wanted(state, case)
  local fixed = case.time.step
  if fixed then -- after a retry, the step grows back to this
    return state:note("fixed_dt") == fixed and math.min(fixed, state:note("next_dt")) or fixed
  end
  local stable = math.min(step_size.stable(state, case), scales.duration(case))
  return math.min(stable, state:note("next_dt") or FIRST * stable)
end

---The first multiple of `interval` after `time`.
---@param time number
---@param interval number
---@return number
function step_size.next_multiple(time, interval)
  -- To 15 digits, so that three times 0.1 is the 0.3 that a user would write.
  return tonumber(("%.15g"):format((math.floor(time / interval + ROUND_OFF) + 1) * interval))
end

-- The next time that a step must end on: an output, the case's stop, or the caller's.
local function landmark(state, case, stop)
  local time = stop or math.huge
  if state.time < case.time.stop then time = math.min(time, case.time.stop) end
  local every = case.output.every
  local output = every and step_size.next_multiple(state.time, every)
  return output and output < time - ROUND_OFF * every and output or time
end

---Shortens a step so that the steps land on the next landmark, with no sliver before it.
---@param state State
---@param case Case
---@param dt number
---@param stop number?
---@return number dt
---@return number end_time
function step_size.fit(state, case, dt, stop)
  local target = landmark(state, case, stop)
  local left = target - state.time
  local steps = left / dt
  if steps <= 1 + ROUND_OFF then return steps >= 1 - ROUND_OFF and dt or left, target end
  if case.time.step then
    dt = steps < 1.1 and left / 2 or dt
  elseif steps < 1e6 then
    dt = left / math.ceil(steps - ROUND_OFF)
  end
  return dt, state.time + dt
end

---Notes the step to follow one just finished, from how much that changed the velocity. The error
---of the prediction would be the usual measure, but it does not fall with the step here: tau_m
---depends on dt, so that each change of dt or of the mesh makes the velocity jump a little.
---@param state State
---@param change number the root mean square of that change
---@param case Case
function step_size.note_next(state, change, case)
  local speed = math.sqrt(measure.norms(state, "fields/velocity") / state.nodes)
  local peak = math.max(speed, state:note("peak_mean_speed") or 0)
  -- Half the peak, so that an oscillation does not crawl through each moment of rest.
  local size = math.max(speed, peak / 2, scales.least_speed(state, case))
  local accurate = state:note("dt") * CHANGE / case.accuracy * size / change
  local wanted = state:note("wanted_dt") or state:note("dt")
  if case.time.step then accurate = math.huge end
  state:set_note("fixed_dt", case.time.step or 0)
  state:set_note("peak_mean_speed", peak)
  state:set_note("next_dt", math.min(GROWTH * wanted, math.max(accurate, SHRINKAGE * wanted)))
end

return step_size
