-- The case's own scales, from which every default follows.
local measure = require "pliant.core.measure"

local scales = {}

-- A flow that would move less than this share of L in the whole run counts as still.
local STILL = 1e-3

---L: the side of a square with the domain's ratio of area to perimeter.
---@param state State
---@return number
function scales.length(state)
  return state:note("length") or 4 * state.area / state.perimeter
end

---The greatest speed that the flow has had so far.
---@param state State
---@return number
function scales.top_speed(state)
  local _, largest = measure.norms(state, "fields/velocity")
  return math.max(largest, state:note("speed") or 0)
end

---The length of the run, which is the only time that a still flow has.
---@param case Case
---@return number
function scales.duration(case)
  return case.time.stop > 0 and case.time.stop or case.time.step or 1
end

---U: the top speed, or a small one that stands in for it while the flow is still.
---@param state State
---@param case Case
---@return number speed
---@return boolean still
function scales.speed(state, case)
  local top, least = scales.top_speed(state), STILL * scales.length(state) / scales.duration(case)
  return math.max(top, least), top < least
end

---Changes of velocity are relative to this once the flow is slower, so that noise has no weight.
---@param state State
---@param case Case
---@return number
function scales.least_speed(state, case)
  return 0.01 * scales.speed(state, case)
end

---What the flow does to the interfaces; of each, the most that any solid has.
---@param state State
---@param case Case
---@return number advance the mean normal speed of an interface
---@return number sweep the fastest change of phi by convection
function scales.interface_motion(state, case)
  local most = { 0, 0 }
  for _, solid in ipairs(case.solids) do
    for i, value in ipairs { measure.interface_motion(state, solid.name) } do
      most[i] = math.max(most[i], value)
    end
  end
  return table.unpack(most)
end

---Notes the scales of the flow that the next step will take as given.
---@param state State
---@param case Case
---@param physics table its model
function scales.note(state, case, physics)
  -- Pliant's own phase solve has found the stretching on its way.
  local replaced = case.stages.phase or case.stages.iteration
  local solved = not replaced and state:note("solved_stretching")
  state:set_note("stretching", solved or measure.stretching(state, physics))
  state:set_note("advance", (scales.interface_motion(state, case)))
  local _, speed = measure.norms(state, "fields/velocity")
  state:set_note("last_speed", speed)
  state:set_note("speed", math.max(speed, state:note("speed") or 0))
end

return scales
