-- A soft disc carried round a lid-driven cavity.
--
--   pliant run workflows/disc.lua -o out/disc
return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.025 },
  fluid = { density = 1, viscosity = 0.01 },
  solids = {
    { name = "disc", shape = circle { center = { 0.6, 0.5 }, radius = 0.2 },
      density = 1, viscosity = 0.01, shear_modulus = param("G", 0.1) },
  },
  boundaries = { top = { velocity = { 1, 0 } }, default = "no-slip" },
  interface = { thickness = 0.01 },
  time = { stop = 20 },
  output = { every = 0.1 },
}
