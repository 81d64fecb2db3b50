-- The three solves. Each makes one Newton update within an open step.
local core = require "pliant.core.state"
local failure = require "pliant.failure"
local fields = require "pliant.fields"
local measure = require "pliant.core.measure"
local model = require "pliant.model"
local process = require "pliant.process"
local ranks = require "pliant.ranks"
local scales = require "pliant.scales"
local stages = require "pliant.stages"

local solves = { built_in = {} }

local petsc -- loaded by the first solve

---Starts PETSc, unless it runs already. All ranks must call this together.
function solves.start()
  petsc = petsc or ranks.guarded((require "pliant.core.solve"))
  petsc.start(process.petsc_options)
end

---Drops the kept factors, so that what follows depends on the state alone.
function solves.forget()
  if petsc then petsc.forget() end
end

for _, name in ipairs { "flow", "strain", "phase" } do
  solves.built_in[name] = function(state, case)
    solves.start()
    petsc[name](state, model.of(state, case))
    return state
  end
end

---How far the fields differ between two states, relative to their size in the first.
---@param state State
---@param other State
---@param names string[]
---@param least number the smallest root mean square that counts as their size
---@return number
local function relative_change(state, other, names, least)
  local change, size = 0, 0
  for _, name in ipairs(names) do
    change = change + measure.norms(state, name, other)
    size = size + measure.norms(state, name)
  end
  return math.sqrt(change / math.max(size, state.nodes * least ^ 2))
end

local function run(name, note, names, least, state, case)
  local before <close> = core.excerpt(state, names)
  stages.run(name, solves.built_in[name], state, case)
  local change = relative_change(state, before, names, least)
  if not (change < math.huge) then -- luacheck: ignore 581 (true for NaN too)
    state:check_finite()
    failure.solve_failed("the %s overflowed", name)
  end
  state:set_note(note, change)
  return change
end

local function of_solids(case, leaf)
  local names = {}
  for i, solid in ipairs(case.solids) do names[i] = fields.of(solid, leaf) end
  return names
end

---Updates velocity and pressure, by the case's stage if it has one.
---@param state State
---@param case Case
---@return number e_UC the relative change of the velocity
function solves.flow(state, case)
  return run("flow", "e_UC", { "fields/velocity" }, scales.least_speed(state, case), state, case)
end

---Updates each B, by the case's stage if it has one.
---@param state State
---@param case Case
---@return number e_CGT the relative change of B
function solves.strain(state, case)
  return run("strain", "e_CGT", of_solids(case, "B"), 1, state, case)
end

---Updates each phi, by the case's stage if it has one.
---@param state State
---@param case Case
---@return number e_AC the relative change of phi
function solves.phase(state, case)
  return run("phase", "e_AC", of_solids(case, "phi"), 1e-3, state, case)
end

return solves
