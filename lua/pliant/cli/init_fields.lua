-- pliant-init-fields
local options = require "pliant.cli.options"
local pliant = require "pliant"

---@param arguments string[]
return function(arguments)
  local parser = options.parser("pliant-init-fields",
    "Give a mesh the velocity, pressure, phi and B that the case starts with.")
  parser:argument("case", "The case."):argname("CASE.lua")
  options.add_states(parser, "MESH.h5")
  local parsed = options.parse(parser, arguments)

  local case, destination = options.case(parsed), options.destination(parsed)
  pliant.write(pliant.init_fields(options.read(parsed.state), case), destination, case)
end
