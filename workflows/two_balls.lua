-- Two balls that fall from different heights, with the tank and the materials of ball.lua.
--
--   pliant run workflows/two_balls.lua -o out/two-balls [--set one_field=true]
local function ball(name, shape)
  return { name = name, shape = shape, density = 5000, shear_modulus = 1e4 }
end

local left = circle { center = { -0.5, 0.5 }, radius = 0.3 }
local right = circle { center = { 0.5, -0.5 }, radius = 0.3 }

return {
  mesh = { box = { { -1, -1 }, { 1, 1 } }, size = 0.05 },
  fluid = { density = 1000, viscosity = 10 },
  solids = param("one_field", false) and { ball("balls", left + right) }
    or { ball("left", left), ball("right", right) },
  gravity = { 0, -0.98 },
  boundaries = { default = "no-slip" },
  interface = { thickness = 0.01 },
  adapt = { theta = 0.4, theta_coarsen = 0.1, max_elements = 45000 },
  time = { stop = 6 },
  output = { every = 0.1 },
}
