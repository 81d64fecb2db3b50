-- The state that a run starts from. Making it tries all that a case says about its mesh.
local adapt = require "pliant.adapt"
local diagnose = require "pliant.diagnose"
local failure = require "pliant.failure"
local fields = require "pliant.fields"
local mesh = require "pliant.mesh"
local model = require "pliant.model"
local timestep = require "pliant.core.timestep"

local setup = {}

---@param case Case
---@return State
function setup.first_state(case)
  local state = adapt.apply(fields.initialise(mesh.prepare(case), case), case, "initial")
  timestep.try_loads(state, model.of(state, case))
  local row = diagnose.row(state, case)
  for i, solid in ipairs(case.solids) do
    if row[solid.name .. "_area"] == 0 then
      failure.bad_input("%s: solids[%d].shape: %s is outside the mesh, or smaller than its cells",
        case.origin.file, i, solid.name)
    end
  end
  return state
end

return setup
