-- The disc with another indicator, in Lua: it refines where the velocity changes most across a
-- cell, which is under the lid and at its corners. The band round the interface stays, and
-- the built-in refinement of the flow is off, so that this one's work shows.
--
--   pliant run workflows/shear_indicator.lua -o out/shear

-- A cell's size times the largest difference of velocity along its edges.
local function velocity_jumps(state)
  local points, velocity, eta = state:points(), state:get("velocity"), {}
  for i, cell in ipairs(state:cells()) do
    eta[i] = 0
    for corner = 1, 3 do
      local a, b = cell[corner], cell[corner % 3 + 1]
      local edge = (points[a][1] - points[b][1]) ^ 2 + (points[a][2] - points[b][2]) ^ 2
      local jump = (velocity[a][1] - velocity[b][1]) ^ 2 + (velocity[a][2] - velocity[b][2]) ^ 2
      eta[i] = math.max(eta[i], math.sqrt(edge * jump))
    end
  end
  return eta
end

return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.025 },
  fluid = { density = 1, viscosity = 0.01 },
  solids = {
    { name = "disc", shape = circle { center = { 0.6, 0.5 }, radius = 0.2 },
      density = 1, viscosity = 0.01, shear_modulus = 0.1 },
  },
  boundaries = { top = { velocity = { 1, 0 } }, default = "no-slip" },
  interface = { thickness = 0.01 },
  adapt = { tolerance = 0.07, min_size = 0.007 },
  improvements = { flow_refinement = false },
  stages = { indicator = velocity_jumps },
  time = { stop = 1 },
  output = { every = 0.1 },
}
