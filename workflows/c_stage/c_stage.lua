-- A stage of your own in C, which refines a driven cavity where the velocity's gradient jumps.
--
--   cmake -S workflows/c_stage -B workflows/c_stage/build
--   cmake --build workflows/c_stage/build
--   pliant run workflows/c_stage/c_stage.lua -o out/c-stage
return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.1 },
  fluid = { density = 1, viscosity = 0.01 },
  boundaries = { top = { velocity = { 1, 0 } }, default = "no-slip" },
  adapt = { tolerance = 0.5, min_size = 0.02 },
  -- It runs in this file's folder, with the state to read and the one to write as its arguments.
  stages = { indicator = { "build/gradient_jumps" } },
  time = { stop = 2 },
  output = { every = 0.5 },
}
