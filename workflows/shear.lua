-- A soft disc in simple shear, far from the walls.
-- In Stokes flow it becomes an ellipse with (a - b) / (a + b) = Ca / sqrt(1 + Ca^2).
--
--   pliant run workflows/shear.lua -o out/shear-disc
local box, drift = param("box", 40), param("drift", 0)

local function shear(_, y) return drift + y, 0 end

return {
  mesh = { box = { { -box, -box }, { box, box } }, size = box / 10 },
  fluid = { density = 1e-6, viscosity = 1 },
  solids = {
    { name = "disc", shape = circle { center = { 0, 0 }, radius = 1 },
      density = 1e-6, shear_modulus = 1 / param("Ca", 0.3) },
  },
  boundaries = { default = { velocity = shear } },
  initial = { velocity = shear },
  interface = { thickness = 0.05 },
  time = { stop = 6 },
  output = { every = 0.25 },
}
