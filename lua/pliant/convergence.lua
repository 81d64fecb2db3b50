-- When the iteration of a step has settled.
--
-- Each update is about a fixed share of the one before, its contraction. So the error that an
-- update leaves can be told without making the next, and most steps need only one.
local accuracy = require "pliant.case.accuracy"

local convergence = {}

local SOLVES = { "flow", "strain", "phase" }
local AGEING = 1.03 -- a contraction that a step does not measure is taken to grow by this much
local LEAST, MOST = 0.02, 0.5 -- at the most, an update leaves as much as it changed

-- In tolerances. Most of phi's error is in the shape of its profile, which Allen-Cahn restores.
local ALLOWANCE = { flow = 1, strain = 1, phase = 3 }

-- With no viscosity, B goes on creeping in ripples a cell long, which the flow hardly feels.
local CREEPING_ALLOWANCE = 5

-- A stiff solid's B hardly differs from I, and a fast frame hides the changes of a velocity. So
-- these updates are also measured against the flow's own stress and speed. The stress may have this
-- many tolerances, of those that the case's accuracy gives.
local STRESS_ALLOWANCE = 2

-- Ripples of B that will not settle may be in balance. They then count only as far as the flow
-- feels them: as this many times its update.
local FELT = 100

local function against_load(state, case, solve, change, before)
  local flow, update = state:note("flow_update") or 0, 0
  if solve == "flow" then
    update = flow
  elseif solve == "strain" then
    update = (state:note("stress_update") or 0) / STRESS_ALLOWANCE
    if before and change > MOST * before then update = math.min(update, FELT * flow) end
  end
  -- A tighter tolerance of the case's own is for the changes that the history shows.
  return update * math.min(case.iteration.tolerance / accuracy.tolerance(case), 1)
end

local function allowance(solve, change, before)
  local creeps = solve == "strain" and before and change < before and change > MOST * before
  return creeps and CREEPING_ALLOWANCE or ALLOWANCE[solve]
end

local function contraction(state, solve, change, before)
  local note = "contraction_" .. solve
  local share = before and before > 0 and change / before or AGEING * (state:note(note) or MOST)
  share = math.min(math.max(share, LEAST), MOST)
  state:set_note(note, share)
  return share
end

---Whether the latest updates of the three solves leave less than the tolerance.
---@param state State
---@param case Case
---@param changes number[] e_UC, e_CGT and e_AC
---@param before number[]? those of the iteration before, if it was on this mesh
---@return boolean
function convergence.is_settled(state, case, changes, before)
  local left = 0
  for i, solve in ipairs(SOLVES) do
    local change, earlier, factor = changes[i], before and before[i], 1
    if case.improvements.early_acceptance then
      local share = contraction(state, solve, change, earlier)
      factor = share / (1 - share) / allowance(solve, change, earlier)
    end
    local against = against_load(state, case, solve, change, earlier)
    left = math.max(left, factor * change, factor * against)
  end
  return left <= case.iteration.tolerance
end

return convergence
