-- The words of a Lua text that compiles.
local tokens = {}

---@param words string parted by spaces
---@return table<string, true>
function tokens.set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do set[word] = true end
  return set
end

---@class Token
---@field kind string "name", "number" or "string"; or else the keyword or the symbol itself
---@field text string of a string, without its quotes
---@field line integer
---@field joined boolean nothing lies between it and the token before

local KEYWORDS = tokens.set_of [[and break do else elseif end false for function goto if in local
  nil not or repeat return then true until while]]

-- Each of these gives the position after what starts at `at`.

local function after_long_bracket(code, at)
  local level = code:match("^%[(=*)%[", at)
  return level and (select(2, code:find("]" .. level .. "]", at, true)) or #code) + 1
end

local function after_quoted(code, at)
  local stops = "[\\" .. code:sub(at, at) .. "]"
  local found = code:find(stops, at + 1)
  while found and code:sub(found, found) == "\\" do found = code:find(stops, found + 2) end
  return (found or #code) + 1
end

local function after_number(code, at)
  return code:match("^[%d.]+[eE][+-]%d+()", at) or code:match("^[%w.]+()", at)
end

-- The kind of what starts at `at`, which is nil for spaces and comments, and the position after it.
local function read(code, at)
  local first = code:sub(at, at)
  if first:find("%s") then return nil, code:match("^%s+()", at) end
  if code:find("^%-%-", at) then
    return nil, after_long_bracket(code, at + 2) or code:match("^[^\r\n]*()", at)
  end
  if first == '"' or first == "'" then return "string", after_quoted(code, at) end
  if code:find("^%[=*%[", at) then return "string", after_long_bracket(code, at) end
  if code:find("^%.?%d", at) then return "number", after_number(code, at) end
  local word = code:match("^[%a_][%w_]*", at)
  if word then return KEYWORDS[word] and word or "name", at + #word end
  local symbol = code:match("^[=~<>]=", at) or code:match("^%.+", at) or first
  return symbol, at + #symbol
end

---@param code string
---@return Token[]
function tokens.of(code)
  local list, at, line, joined = {}, code:match("^#[^\n]*()") or 1, 1, false
  while at <= #code do
    local kind, after = read(code, at)
    local written = code:sub(at, after - 1)
    if kind then
      local text = kind == "string" and written:sub(2, -2) or written
      list[#list + 1] = { kind = kind, text = text, line = line, joined = joined }
    end
    at, line, joined = after, line + select(2, written:gsub("\n", "")), kind ~= nil
  end
  return list
end

return tokens
