-- Runs the disc, and sets its path beside that of Sugiyama et al. Exits 1 if a target is missed.
--
--   pliant workflows/disc_study.lua out/disc-study
local folder = assert(..., "usage: pliant disc_study.lua FOLDER")
local here = arg[0]:match("^(.*)/") or "."

local case = pliant.load_case(here .. "/disc.lua")
local path, e_vol, e_mass, first_area = {}, 0, 0, nil
local function note(state)
  local row = pliant.diagnose(state, case)
  path[#path + 1] = { row.disc_x, row.disc_y }
  e_vol, e_mass = math.max(e_vol, math.abs(row.e_vol)), math.max(e_mass, math.abs(row.e_mass))
  first_area = first_area or row.disc_area / (1 + row.e_vol)
end
pliant.run(case, folder, { force = true, after = note })

local function distance_to_path(x, y)
  local nearest = math.huge
  for i = 2, #path do
    local ex, ey = path[i][1] - path[i - 1][1], path[i][2] - path[i - 1][2]
    local px, py = x - path[i - 1][1], y - path[i - 1][2]
    local t = math.min(math.max((px * ex + py * ey) / (ex * ex + ey * ey), 0), 1)
    nearest = math.min(nearest, math.sqrt((px - t * ex) ^ 2 + (py - t * ey) ^ 2))
  end
  return nearest
end

local farthest = nil
for line in io.lines(here .. "/reference/disc-sugiyama.csv") do
  local x, y = line:match("^([%d.]+),([%d.]+)")
  if x then farthest = math.max(farthest or 0, distance_to_path(tonumber(x), tonumber(y))) end
end

local met = true
for _, figure in ipairs {
  { "farthest reference point", farthest, 0.012 },
  { "largest |e_vol|", e_vol, 0.004 },
  { "largest |e_mass|", e_mass, 1e-10 },
  { "error of the first area", math.abs(first_area / (math.pi * 0.2 ^ 2) - 1), 0.002 },
} do
  print(("%-26s %-10.3g at most %g"):format(table.unpack(figure)))
  met = met and figure[2] <= figure[3]
end
if not met then os.exit(1) end
