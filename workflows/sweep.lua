-- A sweep over the disc's stiffness, with a table and a report that compares the runs.
--
--   pliant workflows/sweep.lua out/sweep
--
-- The folder must hold no earlier sweep. A second argument is the time to stop at.
local out, stop = arg[1] or "out/sweep", tonumber(arg[2] or 5)
local beside, folders = arg[0]:match("^.*/") or "", {}

print("G     x       y       strain energy")
for i, G in ipairs { 0.1, 0.3, 1 } do
  local case = pliant.load_case(beside .. "disc.lua", { G = G, ["time.stop"] = stop })
  folders[i] = out .. "/G" .. G
  local last = pliant.diagnose(pliant.run(case, folders[i]), case)
  print(("%-4g  %.4f  %.4f  %.4g"):format(G, last.disc_x, last.disc_y, last.strain_energy))
end
print("Compare them in " .. pliant.report(folders, out .. "/sweep.html"))
