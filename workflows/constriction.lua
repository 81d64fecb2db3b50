-- A cell squeezes through a throat narrower than itself, and leaves by the outlet. Units are SI.
--
--   pliant run workflows/constriction.lua -o out/constriction
local um = 1e-6

local function inflow(_, y)
  return 0.015 * (1 - (y / (15 * um)) ^ 2), 0
end

return {
  mesh = { file = "constriction.geo" },
  fluid = { density = 1000, viscosity = 0.015 },
  solids = {
    { name = "cell", shape = circle { center = { 15 * um, 0 }, radius = 8 * um },
      density = 1050, viscosity = 0.015, shear_modulus = param("G", 300) },
  },
  boundaries = { inlet = { velocity = inflow }, outlet = "outflow", walls = "no-slip" },
  interface = { thickness = 0.35 * um },
  time = { stop = 7e-3 },
  output = { every = 1e-4, probes = { upstream = { 2 * um, 0 } }, forces = { "walls" } },
}
