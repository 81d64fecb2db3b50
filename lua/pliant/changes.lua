-- How a case differs from the one that a run was made with.
local settings = require "pliant.report.settings"

local changes = {}

local MOST_LINES = 6

-- These only shape the first state.
local function is_spent(key)
  return key:match("^mesh%f[.\0]") or key:match("^initial%f[.\0]")
    or key:match("^solids%..*%.shape$")
end

local function by_key(list)
  local values = {}
  for _, pair in ipairs(list) do values[pair[1]] = pair[2] end
  return values
end

local function changed_keys(old, new)
  local found, before, after = {}, by_key(old.list), by_key(new.list)
  local function add(key)
    if key == "time.stop" then return end
    local remark = is_spent(key) and ", which has no effect on a run that has begun" or ""
    table.insert(found,
      ("%s: from %s to %s%s"):format(key, before[key] or "none", after[key] or "none", remark))
  end
  for _, pair in ipairs(new.list) do
    if before[pair[1]] ~= pair[2] then add(pair[1]) end
  end
  for _, pair in ipairs(old.list) do
    if not after[pair[1]] then add(pair[1]) end
  end
  return found
end

local function has_functions(described)
  for _, pair in ipairs(described.list) do
    if pair[2]:find("function(...)", 1, true) then return true end
  end
  return false
end

-- Without indents, comments on lines of their own, and the stop, which a run may pass.
local function code_lines(source)
  local lines = {}
  for line in source:gmatch("[^\r\n]+") do
    line = line:match("^%s*(.-)%s*$")
    if line ~= "" and not line:match("^%-%-") then
      table.insert(lines, { line, (line:gsub("%f[%w_]stop%s*=%s*[%d.eE+-]+", "")) })
    end
  end
  return lines
end

local function add_own_lines(found, label, lines, others)
  local left, count = {}, 0
  for _, line in ipairs(others) do left[line[2]] = (left[line[2]] or 0) + 1 end
  for _, line in ipairs(lines) do
    left[line[2]] = (left[line[2]] or 0) - 1
    if left[line[2]] < 0 then
      count = count + 1
      if count <= MOST_LINES then table.insert(found, label .. line[1]) end
    end
  end
  if count > MOST_LINES then table.insert(found, ("and %d more"):format(count - MOST_LINES)) end
end

---Every change but that of time.stop. Only the case's text shows what its functions do.
---@param old_text string of settings.txt
---@param new_text string
---@return string[] lines
function changes.between(old_text, new_text)
  local old, new = settings.parse(old_text), settings.parse(new_text)
  if #old.list == 0 then return { "the earlier settings are not known" } end
  local found = changed_keys(old, new)
  if has_functions(new) then
    local old_lines, new_lines = code_lines(old.source), code_lines(new.source)
    add_own_lines(found, "the case had the line: ", old_lines, new_lines)
    add_own_lines(found, "the case has the line: ", new_lines, old_lines)
  end
  local old_version, new_version = old.versions:match("[^\n]*"), new.versions:match("[^\n]*")
  if old_version ~= new_version then
    table.insert(found, ("from %s to %s"):format(old_version, new_version))
  end
  return found
end

return changes
