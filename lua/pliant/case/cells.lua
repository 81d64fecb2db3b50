-- The rows and cells of a CSV text, whatever parts them.
local numerals = require "pliant.case.numerals"
local unicode = require "pliant.core.text"

local cells = {}

---@class Row : string[] its cells, without quotes or spaces round them
---@field line integer
---@field is_comment boolean?

local SEPARATORS = { "\t", ";", "|", " ", "," } -- the earlier wins a tie
local TRIAL_BYTES = 1 << 15
local COMMENTS = { "#", "%%", "//", "!", "```" }

local function trimmed(cell)
  return cell:match("^%s*(.*%S)") or ""
end

-- A quoted cell, which may hold line breaks, and the position after it.
local function quoted_cell(text, at, stops)
  local quote = text:match("^[\"']", at)
  local close = quote and text:find(quote, at + 1, true)
  while close and text:sub(close + 1, close + 1) == quote do
    close = text:find(quote, close + 2, true)
  end
  if not close then return nil end
  local rest, after = text:match("^([^" .. stops .. "#]*)()", close + 1)
  local inner = text:sub(at + 1, close - 1)
  -- A stray quote must not swallow rows of numbers.
  if rest:find("%S") or inner:find("\n%s*[+-]?[%d.]+[,;|%s]+[+-]?[%d.]") then return nil end
  return inner:gsub(quote .. quote, quote), after
end

-- What a spreadsheet shows for a formula that failed, or for a number too wide for its cell.
local SHEET_ERRORS = { "#[%u/%d]+[!?]", "#N/?%u%f[%W]", '###+"?[,;\t]"?[+-]?%d' }

local function after_comment_mark(text, at)
  for _, shown in ipairs(SHEET_ERRORS) do
    if text:find("^[ \t]*" .. shown, at) then return nil end
  end
  for _, mark in ipairs(COMMENTS) do
    local after = text:match("^[ \t]*" .. mark .. "+()", at)
    if after then return after end
  end
end

-- Returns the row that starts at `at`, and where the next one does.
local function read_row(text, at, separator)
  local is_blank = separator == " "
  local stops, padding = is_blank and " \t\n" or separator .. "\n", is_blank and "[ \t]" or " "
  local row, comment = {}, after_comment_mark(text, at)
  if comment then -- which may be the header, and ends with its line whatever it holds
    local line, after = text:match("^([^\n]*\n)()", comment)
    row = read_row(line, 1, separator)
    row.is_comment = true
    return row, after
  end
  repeat
    at = text:match("^" .. padding .. "*()", at)
    local cell, after = quoted_cell(text, at, stops)
    if not cell then
      cell, after = text:match("^([^" .. stops .. "]*)()", at)
      local remark = cell:find("%s#") or cell:find("^#%s") or is_blank and cell:find("^#")
      if remark then cell, after = cell:sub(1, remark - 1), at + remark end
    end
    if not text:find("^[" .. stops .. "]", after) or text:sub(after - 1, after - 1) == "#" then
      after = text:find("\n", after, true)
    end
    row[#row + 1], at = trimmed(cell), after + 1
  until text:sub(after, after) == "\n"
  while row[#row] == "" do row[#row] = nil end
  return row, at
end

local function split(text, separator, most)
  local rows, at, line = {}, 1, 1
  while at <= math.min(#text, most) do
    local row, after = read_row(text, at, separator)
    row.line, rows[#rows + 1] = line, #row > 0 and row or nil
    at, line = after, line + select(2, text:sub(at, after - 1):gsub("\n", ""))
  end
  return rows
end

---Whether two numbers follow each other in the row.
---@param row Row
---@return boolean
function cells.has_numbers(row)
  local follows = false
  for _, cell in ipairs(row.is_comment and {} or row) do
    local is_number = numerals.is_number(cell)
    if is_number and follows then return true end
    follows = is_number or follows and cell == ""
  end
  return false
end

local function best_separator(text, most)
  local best, highest = nil, 0
  for _, separator in ipairs(SEPARATORS) do
    local count = 0
    for _, row in ipairs(split(text, separator, most)) do
      if cells.has_numbers(row) then count = count + 1 end
    end
    if count > highest then best, highest = separator, count end
  end
  return best or most < #text and best_separator(text, #text)
end

---@param text string UTF-8 with LF
---@return Row[] rows but for the empty ones
---@return string separator the one that gives most rows of numbers; " " is any run of blanks
function cells.of(text)
  text = unicode.plain_spaces(text) .. "\n"
  local separator = best_separator(text, TRIAL_BYTES) or text:match("[\t;|]") or ","
  return split(text, separator, #text), separator
end

return cells
