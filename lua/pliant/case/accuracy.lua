-- The one setting that trades time for accuracy. Cells and steps shrink in proportion to it.
local schema = require "pliant.case.schema"

local accuracy = {}

-- At an accuracy of 1. The band's are in units of the interface's thickness.
local COURANT, ITERATION_TOLERANCE = 3, 1e-3
local BAND_CELL_SIZE = 0.85 -- bisection then leaves sizes from 0.6 to 0.85
local SLENDER_CELL_SIZE = 0.7 -- bending feels a surface's error three times over
local BAND_WIDTH = 2.5 -- where |phi| reaches 0.94
local NARROWEST, WIDEST = 2, 4.2 -- the band is no use beyond |phi| = 0.995
local LARGEST_CELL = 1.5 -- larger cells lose the profile

-- With the improved method's long steps, the published one blows up sooner.
local UNDAMPED_PUBLISHED = 1.5

---@type Check
accuracy.check = schema.rule("a number from 0.5 to 10", function(value)
  return type(value) == "number" and value >= 0.5 and value <= 10
end)

local function fill_band(settings, thickness, level)
  if thickness then
    local width = math.min(math.max(BAND_WIDTH * level, NARROWEST), WIDEST)
    local function sized(size)
      return math.max(math.min(size / level, LARGEST_CELL) * thickness, settings.min_size or 0)
    end
    settings.band = settings.band or width * thickness
    settings.slender_size = settings.slender_size or settings.size or sized(SLENDER_CELL_SIZE)
    settings.size = settings.size or sized(BAND_CELL_SIZE)
  end
  settings.min_size = settings.min_size or (settings.size or 0) / 2
end

---The iteration's tolerance, unless the case gives one.
---@param case table
---@return number
function accuracy.tolerance(case)
  return ITERATION_TOLERANCE / case.accuracy ^ 2
end

---Sets what follows from the case's accuracy, unless the case gives it.
---@param case table
function accuracy.fill_defaults(case)
  local fragile = case.method == "published" and not case.improvements.damping
  case.accuracy = case.accuracy or fragile and UNDAMPED_PUBLISHED or 1
  local level = case.accuracy
  case.time.courant = case.time.courant or COURANT / level
  case.iteration.tolerance = case.iteration.tolerance or accuracy.tolerance(case)
  if case.adapt then fill_band(case.adapt, case.interface.thickness, level) end
end

return accuracy
