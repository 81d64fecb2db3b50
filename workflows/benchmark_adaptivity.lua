-- A part of benchmark.lua: the adaptive disc against a uniform mesh that is as fine everywhere.
--
-- A cell's size is sqrt(2 area). Bisection leaves the band's cells between 0.71 and 1 times
-- adapt.size, so the uniform mesh takes the mean size that they turn out to have at the interface.
local pliant = require "pliant"
local runs = require "benchmark_runs"

local SIZE_PER_EDGE = math.sqrt(math.sqrt(3) / 2) -- of Gmsh's equilateral cells

local function size_at_interface(run)
  local state <close> = pliant.read(run.folder .. "/final.h5")
  local points, phi, doubled_area, count = state:points(), state:get("solids/disc/phi"), 0, 0
  for _, cell in ipairs(state:cells()) do
    local i, j, k = table.unpack(cell)
    if math.min(phi[i], phi[j], phi[k]) < 0 and math.max(phi[i], phi[j], phi[k]) >= 0 then
      local a, b, c = points[i], points[j], points[k]
      doubled_area = doubled_area + (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])
      count = count + 1
    end
  end
  return math.sqrt(doubled_area / count)
end

local function row(name, run, asked)
  return { name, asked, size_at_interface(run), run.nodes, run.last.t, run.last.step,
    run.last.disc_x, run.last.disc_y, run.seconds, run.bytes / 1e6 }
end

---@param study Study
return function(study)
  local stop = study:pick(5, 0.2)
  local adaptive = runs.simulation(study, "adaptive", "disc.lua", { ["time.stop"] = stop })
  local size = size_at_interface(adaptive)
  local uniform = runs.simulation(study, "uniform", "disc.lua",
    { ["time.stop"] = stop, adapt = false, ["mesh.size"] = size / SIZE_PER_EDGE })
  study:table("adaptivity", { "mesh", "size asked", "mean size at the interface", "mean nodes",
    "t", "steps", "x", "y", "seconds", "peak MB" }, {
    row("adaptive", adaptive, runs.case(study, "disc.lua", {}).adapt.size),
    row("uniform", uniform, size),
  })
  runs.figure(study, "uniform mesh of the same size at the interface: time over the adaptive",
    uniform.seconds / adaptive.seconds, { at_least = 5 })
end
