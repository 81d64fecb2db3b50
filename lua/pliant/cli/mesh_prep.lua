-- pliant-mesh-prep
local failure = require "pliant.failure"
local groups = require "pliant.groups"
local options = require "pliant.cli.options"
local pliant = require "pliant"
local process = require "pliant.process"

local function listing(state, dimension)
  local names = groups.names(state, dimension)
  return #names > 0 and table.concat(names, ", ") or "none"
end

---@param arguments string[]
return function(arguments)
  local parser = options.parser("pliant-mesh-prep", "Make the first mesh, through Gmsh.")
  parser:argument("case", "A case, or a Gmsh drawing or mesh.")
    :argname("CASE.lua|FILE.geo|FILE.msh")
  options.add_output(parser)
  local parsed = options.parse(parser, arguments)
  local extension = parsed.case:lower():match("%.(%a+)$")
  local from_gmsh = extension == "geo" or extension == "msh"
  if from_gmsh and #parsed.set > 0 then failure.bad_input("--set needs a case, not a Gmsh file") end

  local source = from_gmsh and parsed.case or options.case(parsed)
  local destination = options.destination(parsed)
  local state = pliant.mesh_prep(source)
  pliant.write(state, destination)
  process.say("mesh: %d nodes, %d cells, area %g, smallest angle %.1f degrees", state.nodes,
    state.elements, state.area, state.smallest_angle)
  process.say("  boundaries: %s\n  regions: %s", listing(state, groups.BOUNDARY),
    listing(state, groups.REGION))
end
