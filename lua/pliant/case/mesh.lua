-- The mesh section of a case.
local failure = require "pliant.failure"
local schema = require "pliant.case.schema"

local optional, record, positive = schema.optional, schema.record, schema.positive

-- Gmsh needs about a kilobyte for each cell.
local MAX_FIRST_CELLS = 2e7

local mesh_keys = record {
  box = optional(record { schema.pair, schema.pair }),
  size = optional(positive),
  file = optional(schema.text),
}

---@type Check
return function(value, key)
  value = mesh_keys(value, key)
  if (value.box == nil) == (value.file == nil) then
    failure.bad_input("%s: give either box and size, or file", key)
  elseif value.box then
    local width, height = value.box[2][1] - value.box[1][1], value.box[2][2] - value.box[1][2]
    if width <= 0 or height <= 0 then
      schema.reject(key .. ".box", "the lower left corner and then the upper right", value.box)
    end
    local cells = width * height / (math.sqrt(3) / 4 * positive(value.size, key .. ".size") ^ 2)
    if cells > MAX_FIRST_CELLS then
      failure.bad_input("%s.size: gives %.2g cells; the limit is %g", key, cells, MAX_FIRST_CELLS)
    end
  elseif value.size and not value.file:lower():match("%.geo$") then
    failure.bad_input("%s.size: only a box or a .geo takes a size", key)
  end
  return value
end
