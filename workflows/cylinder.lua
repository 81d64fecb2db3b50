-- The flow past a cylinder of Schaefer and Turek: steady, or shedding with --set peak=1.5.
--
--   pliant run workflows/cylinder.lua -o out/cylinder
local peak, height = param("peak", 0.3), 0.41

return {
  mesh = { file = "cylinder_channel.geo" },
  fluid = { density = 1, viscosity = 0.001 },
  boundaries = {
    inlet = { velocity = function(_, y) return 4 * peak * y * (height - y) / height ^ 2, 0 end },
    outlet = "outflow",
    default = "no-slip",
  },
  time = { stop = 8 },
  output = {
    every = 0.2,
    probes = { front = { 0.15, 0.2 }, back = { 0.25, 0.2 } },
    forces = { "cylinder" },
  },
}
