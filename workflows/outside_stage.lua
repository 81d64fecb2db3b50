-- An outside program as a stage. rigid_flow.py stands in for the flow solve, so that Pliant only
-- carries phi and B round. It needs Debian's python3-h5py.
--
--   pliant run workflows/outside_stage.lua -o out/outside
local function turning(x, y) return 0.5 - y, x - 0.5 end

return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.05 },
  fluid = { density = 1, viscosity = 0.01 },
  solids = {
    { name = "disc", shape = circle { center = { 0.7, 0.5 }, radius = 0.15 },
      density = 1, shear_modulus = 0.1 },
  },
  boundaries = { default = { velocity = turning } },
  initial = { velocity = turning },
  interface = { thickness = 0.02 },
  -- It runs in this file's folder, with the state to read and the one to write as its arguments.
  stages = { flow = { "./rigid_flow.py" } },
  time = { stop = 0.4 },
  output = { every = 0.2 },
}
