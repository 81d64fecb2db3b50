-- Runs every study, and sets each figure beside the paper's in figures.csv.
--
--   pliant workflows/all_studies.lua out/studies --jobs 2
pliant.studies({
  "range", "disc", "wall_thickness", "improvements", "wall_convergence", "two_balls", "ball",
  "cylinder", "wall_adaptivity", "interface", "manufactured", "cavity", "wall_shape", "ring",
  "beam", "shear", "taylor_green",
}, arg)
