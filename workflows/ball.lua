-- An elastic ball that falls in a tank of liquid, bounces, and comes to rest.
--
--   pliant run workflows/ball.lua -o out/ball
return {
  mesh = { box = { { -1, -1 }, { 1, 1 } }, size = 0.04 },
  fluid = { density = 1000, viscosity = 10 },
  solids = {
    { name = "ball", shape = circle { center = { 0, 0 }, radius = 0.4 },
      density = 5000, shear_modulus = 1e4 },
  },
  gravity = { 0, -0.98 },
  boundaries = { default = "no-slip" },
  interface = { thickness = 0.01 },
  time = { stop = 6 },
  output = { every = 0.2 },
}
