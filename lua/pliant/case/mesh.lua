-- The mesh section of a case.
local failure = require "pliant.failure"
local schema = require "pliant.case.schema"

local optional, record, positive = schema.optional, schema.record, schema.positive

-- Gmsh needs about a kilobyte for each cell.
local MAX_FIRST_CELLS = 2e7

local numbers = schema.map("a table of numbers, as { near = 0.004 }", schema.number)

local function parameters(value, key)
  value = numbers(value, key)
  for name in pairs(value) do
    if type(name) ~= "string" or not name:match("^[%a_][%w_]*$") then
      failure.bad_input("%s: needs the name of a constant of the .geo, as in { near = 0.004 }",
        schema.child(key, name))
    end
  end
  return value
end

local mesh_keys = record {
  box = optional(record { schema.pair, schema.pair }),
  size = optional(positive),
  file = optional(schema.text),
  parameters = optional(parameters),
}

---@type Check
return function(value, key)
  value = mesh_keys(value, key)
  local is_drawing = value.file and value.file:lower():match("%.geo$")
  if (value.box == nil) == (value.file == nil) then
    failure.bad_input("%s: give either box and size, or file", key)
  elseif next(value.parameters or {}) and not is_drawing then
    failure.bad_input("%s.parameters: only a .geo takes parameters", key)
  elseif value.box then
    local width, height = value.box[2][1] - value.box[1][1], value.box[2][2] - value.box[1][2]
    if width <= 0 or height <= 0 then
      schema.reject(key .. ".box", "the lower left corner and then the upper right", value.box)
    end
    local cells = width * height / (math.sqrt(3) / 4 * positive(value.size, key .. ".size") ^ 2)
    if cells > MAX_FIRST_CELLS then
      failure.bad_input("%s.size: gives %.2g cells; the limit is %g", key, cells, MAX_FIRST_CELLS)
    end
  elseif value.size and not is_drawing then
    failure.bad_input("%s.size: only a box or a .geo takes a size", key)
  end
  return value
end
