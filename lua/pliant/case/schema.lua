-- Checks for the values of a case. A check takes a value and the name of its key, and returns the
-- value with its defaults filled in, or raises a failure that names the key.
local failure = require "pliant.failure"
local text = require "pliant.text"

local schema = {}

---@alias Check fun(value: any, key: string): any

---@param key string
---@param wanted string
---@param value any
function schema.reject(key, wanted, value)
  if value == nil then failure.bad_input("%s: missing; it should be %s", key, wanted) end
  local found = text.source(value):gsub("%s+", " ")
  failure.bad_input("%s: should be %s, not %s", key, wanted, #found > 60 and "this table" or found)
end

---The name of an entry of `key`. The root's name is the file's, and ends in a colon.
---@param key string
---@param entry any
---@return string
function schema.child(key, entry)
  if key:match(":$") then return ("%s %s"):format(key, entry) end
  return (type(entry) == "string" and "%s.%s" or "%s[%s]"):format(key, entry)
end

local function is_finite(value)
  return type(value) == "number" and math.abs(value) < math.huge
end

---@param wanted string
---@param accepts fun(value: any): boolean
---@return Check
function schema.rule(wanted, accepts)
  return function(value, key)
    if not accepts(value) then schema.reject(key, wanted, value) end
    return value
  end
end

local function number_rule(wanted, accepts)
  return schema.rule(wanted, function(value) return is_finite(value) and accepts(value) end)
end

schema.number = schema.rule("a number", is_finite)
schema.positive = number_rule("a number above 0", function(x) return x > 0 end)
schema.not_negative = number_rule("a number, 0 or more", function(x) return x >= 0 end)
schema.share = number_rule("a number from 0 to 1", function(x) return x >= 0 and x <= 1 end)
schema.count = number_rule("a whole number above 0", function(x) return x >= 1 and x % 1 == 0 end)
schema.boolean = schema.rule("true or false", function(x) return type(x) == "boolean" end)
schema.text = schema.rule("text", function(x) return type(x) == "string" and x ~= "" end)
schema.pair = schema.rule("two numbers, as { x, y }", function(x)
  return type(x) == "table" and #text.sorted_keys(x) == 2 and is_finite(x[1]) and is_finite(x[2])
end)

---@param check Check
---@param default any stands for a missing value, and is checked too; nil leaves it missing
---@return Check
function schema.optional(check, default)
  return function(value, key)
    if value == nil then value = default end
    if value == nil then return nil end
    return check(value, key)
  end
end

---A table with these keys and no others.
---@param checks table<any, Check>
---@return Check
function schema.record(checks)
  local known = text.sorted_keys(checks)
  local wanted = "a table with " .. table.concat(known, ", ")
  return function(value, key)
    if type(value) ~= "table" then schema.reject(key, wanted, value) end
    for _, entry in ipairs(text.sorted_keys(value)) do
      if not checks[entry] and type(entry) == "number" then
        failure.bad_input("%s: %s stands here without a key%s", key:gsub(":$", ""),
          text.source(value[entry]),
          type(value[entry]) == "number" and "; is there a comma for a decimal point?" or "")
      elseif not checks[entry] then
        failure.bad_input("%s: unknown key; %s", schema.child(key, entry),
          text.advice(entry, known))
      end
    end
    local checked = {}
    for _, entry in ipairs(known) do
      checked[entry] = checks[entry](value[entry], schema.child(key, entry))
    end
    return checked
  end
end

---A table with any keys.
---@param wanted string
---@param check Check
---@return Check
function schema.map(wanted, check)
  return function(value, key)
    if type(value) ~= "table" then schema.reject(key, wanted, value) end
    local checked = {}
    for _, entry in ipairs(text.sorted_keys(value)) do
      checked[entry] = check(value[entry], schema.child(key, entry))
    end
    return checked
  end
end

---@param wanted string
---@param check Check
---@param least integer? the fewest entries
---@return Check
function schema.list(wanted, check, least)
  local entries = schema.map(wanted, check)
  return function(value, key)
    if type(value) ~= "table" or #text.sorted_keys(value) ~= #value or #value < (least or 0) then
      schema.reject(key, wanted, value)
    end
    return entries(value, key)
  end
end

---Wraps a user's function of a point, so that it returns `count` finite numbers or names its key.
---@param user_function function
---@param count 1|2
---@param key string
---@return function
function schema.guard(user_function, count, key)
  return function(x, y, t)
    local done, a, b = pcall(user_function, x, y, t)
    if not done then failure.bad_input("%s: %s", key, tostring(a)) end
    if count == 1 and is_finite(a) then return a end
    if is_finite(a) and is_finite(b) then return a, b end
    failure.bad_input("%s: the function should return %s, but at (%g, %g) gave %s", key,
      count == 1 and "a finite number" or "two finite numbers", x, y,
      count == 1 and text.source(a) or text.source(a) .. ", " .. text.source(b))
  end
end

local function varying(constant, count)
  return function(value, key)
    return type(value) == "function" and schema.guard(value, count, key) or constant(value, key)
  end
end

schema.vector_field = varying(schema.pair, 2)
schema.scalar_field = varying(schema.number, 1)

return schema
