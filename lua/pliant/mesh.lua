-- The first mesh.
local paths = require "pliant.paths"

local mesh = {}

---@param source Case|string a case, or the path of a .geo or .msh
---@return State state without fields
function mesh.prepare(source)
  local gmsh = require "pliant.core.gmsh"
  if type(source) == "string" then return gmsh.file(source) end
  local settings, box = source.mesh, source.mesh.box
  if box then return gmsh.box(box[1][1], box[1][2], box[2][1], box[2][2], settings.size) end
  return gmsh.file(paths.join(source.origin.folder, settings.file), settings.size)
end

return mesh
