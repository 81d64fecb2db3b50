-- Signs that a solid is not resolved.
local locate = require "pliant.core.locate"

local resolution = {}

local LARGEST_CELL = 2 -- in thicknesses; the profile then falls between two nodes
local LEAST_DEPTH = 1.5 -- in thicknesses, of the deepest point of a solid's first shape

local function remedy(state, case)
  if not case.adapt then return "leave adapt on, make the mesh finer" end
  local is_full = state.elements > 0.9 * case.adapt.max_elements
  return is_full and "raise adapt.max_elements" or "refine the mesh, as adapt does by default"
end

local function coarse_cells(state, case, solid)
  local size, x, y = locate.coarsest_cut(state, solid.name)
  local ratio = size / case.interface.thickness
  return ratio > LARGEST_CELL and ("the mesh does not resolve the interface of %s: at t = %g, a "
    .. "cell near (%.4g, %.4g) is %.2g times interface.thickness, and should be under %g; %s, or "
    .. "raise the thickness"):format(solid.name, state.time, x, y, ratio, LARGEST_CELL,
    remedy(state, case))
end

local function thin_shape(state, _, solid)
  if state.step > 0 then return false end
  local depth = locate.deepest(state, solid.name)
  return depth < LEAST_DEPTH and ("interface.thickness does not resolve %s, which is only about "
    .. "%.2g times as wide, and should be over %g; lower the thickness"):format(solid.name,
    2 * depth, 2 * LEAST_DEPTH)
end

---Returns a function to call with each state. It warns once of each fault of each solid.
---@param case Case
---@param warn fun(message: string)
---@return fun(state: State) watch
function resolution.watcher(case, warn)
  local told = {}
  return function(state)
    for _, solid in ipairs(case.solids) do
      told[solid] = told[solid] or {}
      for _, fault in ipairs { coarse_cells, thin_shape } do
        local message = not told[solid][fault] and fault(state, case, solid)
        if message then warn(message) end
        told[solid][fault] = told[solid][fault] or message
      end
    end
  end
end

return resolution
