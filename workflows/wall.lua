-- A soft wall at the bottom of a cavity, bent by the creeping flow under a moving lid.
--
--   pliant run workflows/wall.lua -o out/wall
local function lid(x)
  local from_corner = math.min(x, 2 - x, 0.3)
  return 0.5 * math.sin(math.pi * from_corner / 0.6) ^ 2, 0
end

return {
  mesh = { box = { { 0, 0 }, { 2, 2 } }, size = 0.04 },
  fluid = { density = 1, viscosity = 0.2, convection = false },
  solids = {
    { name = "wall", shape = function(_, y) return y - 0.5 end,
      density = 1, shear_modulus = param("G", 0.2) },
  },
  boundaries = { top = { velocity = lid }, default = "no-slip" },
  interface = { thickness = 0.01 },
  time = { stop = 60 },
  output = { every = 2 },
}
