-- A flap on the floor of a channel, in a flow that pulses, and for a while runs backward.
--
--   pliant run workflows/flap.lua -o out/flap
local period = 4

local function inflow(_, y, t)
  local phase = 2 * math.pi * t / period
  return 4 * y * (1 - y) * (0.2 * (1 - math.cos(phase)) + 0.6 * math.sin(phase)), 0
end

return {
  mesh = { file = "flap.geo" },
  fluid = { density = 1, viscosity = 0.01 },
  solids = { { name = "flap", shape = "flap", density = 1, shear_modulus = param("G", 100) } },
  boundaries = { inlet = { velocity = inflow }, outlet = "outflow", default = "no-slip" },
  interface = { thickness = 0.01 },
  time = { stop = 2 * period },
  output = { every = 0.1, probes = { wake = { 2, 0.5 } }, forces = { "floor" } },
}
