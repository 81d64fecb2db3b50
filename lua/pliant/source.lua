-- The text and the Lua code in a user's files, however they were saved.
local failure = require "pliant.failure"
local paths = require "pliant.paths"
local unicode = require "pliant.core.text"

local source = {}

local PLAIN_FORMS = {
  ["“"] = '"', ["”"] = '"', ["„"] = '"', ["«"] = '"', ["»"] = '"', ["‘"] = "'", ["’"] = "'",
  ["−"] = "-", ["‐"] = "-", ["‑"] = "-", ["–"] = "-", ["—"] = "--", ["×"] = "*", ["…"] = "...",
}
local NOT_ASCII = "[\194-\244][\128-\191]*"
local LUA = { comment = "%-%-", quoted = '["côté"] = "slip"' }

---@param path string
---@return string text UTF-8 with LF, or the file's bytes if it is not text
function source.read(path)
  local bytes = paths.read(path)
  return unicode.decode(bytes) or bytes
end

local function line_of(text, number)
  for line in text:gmatch("[^\n]*") do
    number = number - 1
    if number == 0 then return line end
  end
  return ""
end

---What to do about a character that a line of code cannot have, such as a word processor's quotes.
---@param text string
---@param number integer of the line that a parser has refused
---@param language { comment: string, quoted: string } a comment's pattern, and a name in quotes
---@return string? advice
function source.stray_character(text, number, language)
  local line = unicode.plain_spaces(line_of(text, number))
  local code = line:gsub("([\"']).-%1", ""):gsub(language.comment .. ".*", "")
  for character in code:gmatch(NOT_ASCII) do
    if PLAIN_FORMS[character] then
      return ("the line has %s (U+%04X), as pasted from a document; type %s in its place"):format(
        character, utf8.codepoint(character), PLAIN_FORMS[character])
    end
  end
  local letter = not code:find("[\"']") and code:match(NOT_ASCII)
  return letter and ("%s can stand only between quotes, as in %s"):format(letter, language.quoted)
    or nil
end

local function load_text(path, text, environment)
  return load(text:gsub("^#[^\n]*", ""), "@" .. path, "t", environment)
end

-- Odd spaces are made plain only in code that fails with them, since a string may mean its own.
-- Returns the chunk and its text, or nil and a message.
local function compile(path, text, environment)
  if text:find("\0") then return nil, path .. ": it is not a Lua text file" end
  local chunk, problem = load_text(path, text, environment)
  if not chunk then
    text = unicode.plain_spaces(text)
    chunk, problem = load_text(path, text, environment)
  end
  if chunk then return chunk, text end
  local advice = source.stray_character(text, tonumber(problem:match(":(%d+): ")) or 0, LUA)
  return nil, advice and problem .. "; " .. advice or problem
end

---@param path string of a Lua file
---@param environment table
---@return function chunk
---@return string text
function source.compile(path, environment)
  local chunk, text_or_problem = compile(path, source.read(path), environment)
  return chunk or failure.bad_input("%s", text_or_problem), text_or_problem
end

---As Lua's loadfile.
---@param path string?
---@param mode string?
---@param environment table?
---@return function? chunk
---@return string? problem
function source.loadfile(path, mode, environment)
  path = path and unicode.locate(path)
  local text = path and paths.kind(path) == "file" and unicode.decode(paths.read(path))
  if not text then return loadfile(path, mode, environment or _G) end
  local chunk, problem = compile(path, text, environment or _G)
  return chunk, not chunk and problem or nil
end

---As Lua's dofile.
---@param path string?
---@return any ...
function source.dofile(path)
  local chunk, problem = source.loadfile(path)
  return (chunk or error(problem, 0))()
end

-- Not in package.path, which cannot hold a folder with ? or ; in its name.
local module_folders = {}

local function search(name)
  local path, tried = package.searchpath(name, package.path)
  for _, folder in ipairs(module_folders) do
    if path then break end
    local neighbour = unicode.locate(paths.join(folder, name:gsub("%.", "/") .. ".lua"))
    path = paths.kind(neighbour) == "file" and neighbour or nil
    tried = ("%s\n\tno file '%s'"):format(tried, neighbour)
  end
  if not path then return tried end
  local chunk, problem = source.loadfile(path)
  return chunk or failure.bad_input("%s", problem), path
end

local LUA_FILE_SEARCHER = 3 -- after those for package.preload and for Pliant's own modules

---Lets `require` find modules in the folder, and read them as source.read does.
---@param folder string
function source.require_from(folder)
  folder = paths.absolute(folder)
  if not module_folders[folder] then
    module_folders[#module_folders + 1], module_folders[folder] = folder, true
  end
  package.searchers[LUA_FILE_SEARCHER] = search
end

return source
