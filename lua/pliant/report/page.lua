-- The files of page/, joined into one that needs no other.
local paths = require "pliant.paths"

local page = {}

local FOLDER = paths.join(paths.folder(paths.absolute(select(2, ...))), "page")

---@param data string JSON without a "<" in it
---@return string html
function page.with(data)
  local function inline(tag, name)
    return ("<%s>\n%s</%s>"):format(tag, paths.read(paths.join(FOLDER, name)), tag)
  end
  local before, after = paths.read(paths.join(FOLDER, "index.html")):match("^(.*){{data}}(.*)$")
  return before:gsub('<link rel="stylesheet" href="(.-)">', function(name)
    return inline("style", name)
  end) .. data .. after:gsub('<script src="(.-)"></script>', function(name)
    return inline("script", name)
  end)
end

return page
