-- An elastic disc that a Taylor-Green vortex stretches. By symmetry, slip walls make it periodic.
--
--   pliant run workflows/taylor_green.lua -o out/taylor-green
local K = 2 * math.pi

local function vortex(x, y) -- of the stream function 0.05 sin(K x) sin(K y)
  return 0.05 * K * math.sin(K * x) * math.cos(K * y), -0.05 * K * math.cos(K * x) * math.sin(K * y)
end

return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.0125 },
  fluid = { density = 1, viscosity = 0.001 },
  solids = {
    { name = "disc", shape = circle { center = { 0.5, 0.5 }, radius = 0.2 },
      density = 1, viscosity = 0.001, shear_modulus = 1 },
  },
  boundaries = { default = "slip" },
  initial = { velocity = vortex },
  interface = { thickness = 0.01 },
  time = { stop = 1 },
  output = { every = 0.05 },
}
