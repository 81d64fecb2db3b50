-- The size that the velocity and the strains ask of each cell.
local model = require "pliant.model"
local remesh = require "pliant.core.remesh"
local scales = require "pliant.scales"

local flow_size = { FIELD = "cells/flow_size" }

local TOLERANCE = 5e-5 -- resolves a channel's parabola with about twenty cells
local SLACK = 2 -- for the velocity among solids, whose interfaces have errors of their own
local FINEST = 0.8 -- of the band's size: a boundary layer on a solid may need more than phi does
local MOST_CELLS = 40000 -- a turbulent flow would take any number
local EXCESS, OUTGROWN = 1.4, 0.01 -- the mesh changes once this share of it is that much too large

-- The sizes are found once, and are carried through the passes of one adaptation.
local function find(state, case)
  if state:has(flow_size.FIELD) then return end
  local settings = case.adapt
  local _, still = scales.speed(state, case)
  remesh.find_flow_sizes(state, model.of(state, case), {
    tolerance = still and math.huge or settings.flow_tolerance or TOLERANCE / case.accuracy ^ 3,
    slack = #case.solids > 0 and not settings.flow_tolerance and SLACK or 1,
    least_size = math.max(FINEST * (settings.size or 0), settings.min_size),
    -- Half of the limit is left to the interfaces.
    most_cells = math.min(settings.flow_tolerance and math.huge or MOST_CELLS * case.accuracy ^ 2,
      settings.max_elements / 2),
  })
end

---Adds to cells/marks.
---@param state State
---@param case Case
---@return boolean outgrown whether the flow has moved well away from what the mesh resolves
function flow_size.mark(state, case)
  find(state, case)
  return remesh.mark_flow(state, EXCESS) > OUTGROWN * state.elements
end

return flow_size
