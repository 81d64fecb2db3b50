-- A part of benchmark.lua: two MPI ranks against one, on a uniform mesh.
local measure = require "pliant.core.measure"
local pliant = require "pliant"
local runs = require "benchmark_runs"
local system = require "pliant.core.system"
local uniform = require "benchmark_uniform"

local FIELDS = { "fields/velocity", "solids/disc/phi", "solids/disc/B" }

-- Open MPI counts two threads of one core as one place, and would refuse a second rank.
local function launcher(ranks)
  if ranks == 1 then return {} end
  return { "mpiexec", "-n", tostring(ranks), "--oversubscribe",
    system.is_root() and "--allow-run-as-root" or nil }
end

-- The largest of the fields' relative differences, each as a root mean square.
local function difference(first, second)
  local one <close> = pliant.read(first)
  local other <close> = pliant.read(second)
  local largest = 0
  for _, name in ipairs(FIELDS) do
    largest = math.max(largest, measure.norms(one, name, other) / measure.norms(one, name))
  end
  return math.sqrt(largest)
end

---@param study Study
return function(study)
  local start = uniform.prepare(study, study:pick(100000, 1000))
  local rows, seconds, answers = {}, {}, {}
  for ranks = 1, 2 do
    local label = "ranks-" .. ranks
    answers[ranks] = runs.path(study, start.name, label .. "/last.h5")
    local run = uniform.step(study, start, label, launcher(ranks), "-o", answers[ranks])
    seconds[ranks] = run.step.seconds
    rows[ranks] = { ranks, run.step.nodes, run.step.iterations, run.step.seconds, run.bytes / 1e6 }
  end
  study:table("ranks", { "ranks", "nodes", "iterations a step", "seconds a step",
    "peak MB of one rank" }, rows)
  runs.figure(study, "two ranks: speed over that of one", seconds[1] / seconds[2],
    { at_least = 1.6 })
  study:figure("two ranks: relative difference from one", difference(answers[1], answers[2]),
    { at_most = runs.case(study, "disc.lua", start.settings).iteration.tolerance })
end
