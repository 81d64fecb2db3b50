-- In Lua an undefined variable is nil, which would leave a key at its default. In a case it is an
-- error.
local text = require "pliant.text"

local globals = {}

local function nearest_reading(readings, line)
  local nearest = { line = math.huge }
  for _, reading in ipairs(readings or {}) do
    if math.abs(reading.line - line) < math.abs(nearest.line - line) then nearest = reading end
  end
  return nearest
end

---"did you mean ...?" for a name that is not defined.
---@param name any
---@param environment table
---@param defined string[] further names
---@return string?
function globals.advice(name, environment, defined)
  if math[name] then return ("did you mean math.%s?"):format(name) end
  local known = text.sorted_keys(environment)
  for _, other in ipairs(defined) do
    if other == name then return "it is defined too late, or within another block" end
    known[#known + 1] = other
  end
  known[#known + 1] = "math"
  return text.suggestion(name, known) or "if it is meant as text, put it in quotes"
end

---Makes it an error to read an undefined variable, except where the text tests it for nil.
---@param environment table
---@param file string
---@param readings table<string, Reading[]>
---@param defined string[]
function globals.make_strict(environment, file, readings, defined)
  local assigned = {}
  setmetatable(environment, {
    __newindex = function(_, name, value)
      assigned[name] = true
      rawset(environment, name, value)
    end,
    __index = function(_, name)
      if _G[name] ~= nil or assigned[name] or not readings[name] then return _G[name] end
      local reading = nearest_reading(readings[name], debug.getinfo(2, "l").currentline)
      if reading.tested then return nil end
      error(("%s: %s%s on line %d is not defined; %s"):format(file,
        reading.key and reading.key .. ": " or "", name, reading.line,
        globals.advice(name, environment, defined)), 0)
    end,
  })
end

return globals
