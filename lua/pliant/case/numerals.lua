-- Numbers as spreadsheets and people write them: 1.5, 1,5, 1.234,5, 1 234.5, 1.5D-3.
local numerals = {}

local OTHER = { ["."] = ",", [","] = "." }
local PLAIN = { ["."] = "^%-?%d+%.?%d*$", [","] = "^%-?%d+,?%d*$" } -- as nearly all are

-- The sign, the digits with their marks, and the exponent.
local function parts_of(cell)
  local plain = cell:gsub("−", "-"):gsub("–", "-"):gsub("’", "'")
  local sign, body, rest = plain:match("^([+-]?)([%d.,' ]*%d[.]?)(.*)$")
  local exponent = rest == "" and "0" or rest and rest:match("^[eEdD]([+-]?%d+)$")
  if exponent then return sign, body, exponent end
end

local function is_grouped(whole, decimal)
  local groups, mark = whole:match("^[1-9]%d?%d?((%D).*)$")
  return mark ~= nil and mark ~= decimal and groups:gsub("[" .. mark .. "]%d%d%d", "") == ""
end

---@param cell string
---@param decimal "."|","
---@return number? value nil if it is no finite number with that decimal mark
function numerals.value(cell, decimal)
  local plain = #cell < 30 and cell:find(PLAIN[decimal])
  if plain then return tonumber((cell:gsub(",", "."))) + 0.0 end
  local sign, body, exponent = parts_of(cell)
  if not sign then return nil end
  local whole, fraction = body:match("^([^" .. decimal .. "]*)[" .. decimal .. "]?(%d*)$")
  if not whole or whole:find("%D") and not is_grouped(whole, decimal) then return nil end
  local value = tonumber(("%s0%s.%se%s"):format(sign, whole:gsub("%D", ""), fraction, exponent))
  return value and math.abs(value) < math.huge and value or nil
end

---@param cell string
---@return boolean
function numerals.is_number(cell)
  return cell:find("^%-?%d+%.?%d*$") ~= nil
    or (numerals.value(cell, ".") or numerals.value(cell, ",")) ~= nil
end

---The marks that some of these cells can only mean as a decimal mark, and as one of thousands.
---@param cells string[]
---@return { decimal: table<string, true>, thousands: table<string, true> }
function numerals.evidence(cells)
  local found = { decimal = {}, thousands = {} }
  for _, cell in ipairs(cells) do
    for mark, other in pairs(OTHER) do
      local is_known = found.decimal[mark] and not cell:find(other, 1, true)
        or cell:find(PLAIN[other])
      if not is_known and numerals.value(cell, mark) and not numerals.value(cell, other) then
        found.decimal[mark] = true
        found.thousands[other] = found.thousands[other] or cell:find(other, 1, true) and true
      end
    end
  end
  return found
end

-- What the mark in a cell such as 1.234 means: true for a decimal mark, and nil if it is in doubt.
local function is_decimal(mark, found, separator)
  local other = OTHER[mark]
  if found.decimal[mark] then return not found.thousands[mark] or nil end
  if found.thousands[mark] or found.decimal[other] and separator == mark then return false end
  local usual = separator == ";" and "," or "."
  return not found.decimal[other] and mark == usual or nil
end

---A cell's value, by what the rest of its file shows.
---@param cell string
---@param found table from `evidence`
---@param separator string of the file's cells
---@return number? value
---@return string? doubt if it can be read in two ways
function numerals.read(cell, found, separator)
  for mark in pairs(found.decimal) do
    local is_clear = not found.thousands[mark] and cell:find(PLAIN[mark])
    if is_clear then return numerals.value(cell, mark) end
  end
  local values = { ["."] = numerals.value(cell, "."), [","] = numerals.value(cell, ",") }
  if not (values["."] and values[","]) or values["."] == values[","] then
    return values["."] or values[","]
  end
  local mark = cell:match("[.,]")
  local decimal = is_decimal(mark, found, separator)
  if decimal ~= nil then return values[decimal and mark or OTHER[mark]] end
  return nil, ("%.15g or %.15g"):format(values[mark], values[OTHER[mark]])
end

return numerals
