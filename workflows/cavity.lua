-- The lid-driven cavity with no solid in it.
--
--   pliant run workflows/cavity.lua -o out/cavity
return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.025 },
  fluid = { density = 1, viscosity = 1 / param("Re", 1000) },
  boundaries = { top = { velocity = { 1, 0 } }, default = "no-slip" },
  time = { stop = 50 },
  output = { every = 1 },
}
