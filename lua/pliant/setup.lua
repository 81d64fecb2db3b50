-- The state that a run starts from. Making it tries all that a case says about its mesh.
local adapt = require "pliant.adapt"
local diagnose = require "pliant.diagnose"
local failure = require "pliant.failure"
local fields = require "pliant.fields"
local loads = require "pliant.loads"
local mesh = require "pliant.mesh"

local setup = {}

---Refuses a case that cannot go on from this state: for its boundaries, functions, net inflow,
---probes or forces. The state is not changed.
---@param state State
---@param case Case
---@param stop number? by default the case's
function setup.check(state, case, stop)
  diagnose.check(state, case)
  loads.check(state, case, stop or case.time.stop)
end

---@param case Case
---@return State
function setup.first_state(case)
  local state = fields.initialise(mesh.prepare(case), case)
  setup.check(state, case)
  adapt.apply(state, case, "initial")
  loads.try_now(state, case)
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
