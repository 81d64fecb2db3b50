-- The first mesh.
local drawing = require "pliant.drawing"
local failure = require "pliant.failure"
local limits = require "pliant.case.limits"
local paths = require "pliant.paths"
local process = require "pliant.process"
local survey = require "pliant.survey"
local unicode = require "pliant.core.text"

local mesh = {}

local function import(gmsh, case)
  local settings, box = case.mesh, case.mesh.box
  if box then return gmsh.box(box[1][1], box[1][2], box[2][1], box[2][2], settings.size) end
  local path = unicode.locate(paths.join(case.origin.folder, settings.file))
  local key = case.origin.file .. ": mesh.parameters"
  local prelude = drawing.prelude(path, settings.parameters, key)
  local done, result, imported = pcall(gmsh.file, path, limits.CELLS, limits.cells_in_memory(),
    settings.size, prelude)
  if done then return result, imported end
  if failure.status(result) then result.message = drawing.explain(result.message) end
  error(result, 0)
end

---@param case Case only its mesh and its origin are read
---@return State state without fields
---@return Survey
function mesh.prepare_with_survey(case)
  local gmsh = require "pliant.core.gmsh"
  local state, imported <close> = import(gmsh, case)
  return state, gmsh.survey(imported, survey.LEAST_GOOD_ANGLE, survey.LARGEST_GOOD_ANGLE)
end

---Makes the mesh, and warns of what is doubtful in a Gmsh file.
---@param source Case|string a case, or the path of a .geo or .msh
---@return State state without fields
function mesh.prepare(source)
  local case = type(source) == "table" and source
    or { mesh = { file = source }, origin = { file = source, folder = "." } }
  local state, found = mesh.prepare_with_survey(case)
  for _, warning in ipairs(case.mesh.file and survey.warnings(found, case) or {}) do
    process.say("warning: %s: %s", case.mesh.file, warning)
  end
  return state
end

return mesh
