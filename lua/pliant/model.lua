-- The physics of a case on a state's mesh, in the form that the C library takes.
local groups = require "pliant.groups"
local scales = require "pliant.scales"

local model = {}

-- In units of U / L. The mobility must outrun the strain that would smear the interface.
local MOBILITY, RELAXATION = 5, 1

local last_case = setmetatable({}, { __mode = "k" })

---Built anew for each call, so that a script may change the case between two.
---@param state State
---@param case Case
---@return table
function model.of(state, case)
  last_case[state] = case
  local speed, length = scales.speed(state, case), scales.length(state)
  return {
    fluid = case.fluid,
    solids = case.solids,
    gravity = case.gravity,
    body_force = case.body_force,
    conditions = groups.conditions(state, case),
    thickness = case.interface.thickness or 0,
    mobility = case.interface.mobility or MOBILITY * speed / length,
    relaxation = RELAXATION * speed / length,
    speed = speed,
    length = length,
  }
end

---The case that the state was last used with.
---@param state State
---@return Case?
function model.last_case(state)
  return last_case[state]
end

return model
