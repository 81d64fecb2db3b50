-- Ranks that were given different work refuse it, before anything is written or removed.
local launch = require "launch_support"
local support = require "support"

local succeed, each = support.succeed, launch.each

local SHORT = " -q --set time.stop=0.04 --set time.step=0.02 --set adapt=false"
local RUN = "pliant run disc.lua" .. SHORT
local SQUARE = [[SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, %g};
Physical Curve("top") = {3}; Physical Surface("all") = {1}; Mesh.MeshSizeMax = 0.2;]]

-- The results of a run, without the report, which tells of a --force that has failed.
local RESULTS = "-regex '.*\\(h5\\|xdmf\\|history.csv\\|settings.txt\\)'"

local function listing(filter)
  return (succeed(("find . %s -type f -exec md5sum {} + -o -type d -print | sort"):format(
    filter or "! -name '.std*'")))
end

local function assert_refused(script, cause, kept)
  local before = listing(kept)
  local status, _, messages = support.shell(each(2, script))
  assert.equal(2, status, messages)
  assert.equal(1, launch.count(messages, "the ranks were given different"), messages)
  assert.matches(cause, messages)
  assert.equal(before, listing(kept))
end

describe("pliant run refuses ranks with different", function()
  support.use_scratch_folder(before_each, after_each)
  before_each(function() support.write_disc() end)

  it("folders, though their names are the same", function()
    assert_refused(RUN .. " -o out$R", "%-o is .*/out1, but .*/out0 on rank 0")
    succeed "mkdir 0 1; cp disc.lua 0; cp disc.lua 1"
    assert_refused("cd $R; " .. RUN .. " -o out", "%-o is .*/1/out, but .*/0/out on rank 0")
  end)

  it("settings, flags, PETSc options or commands", function()
    assert_refused(RUN .. " -o out --set G=$((1 + R))", "%-%-set G is 2, but 1 on rank 0")
    assert_refused(RUN .. " -o out $([ $R = 1 ] || echo --force)", "%-%-force is given only on")
    assert_refused(RUN .. " -o out -flow_ksp_rtol 1e-$((3 + R))", "PETSc options.*1e%-4, but")
    assert_refused("[ $R = 0 ] && exec pliant check disc.lua; " .. RUN .. " -o out",
      "the command is pliant run, but pliant check on rank 0")
  end)

  it("texts, of the case or of what it reads", function()
    support.write_disc 'require "helper"'
    succeed "mkdir 0 1; for r in 0 1; do cp disc.lua $r; echo \"return $r\" >$r/helper.lua; done"
    local run = "pliant run $R/disc.lua -o out"
    assert_refused(run, "the file helper.lua departs from rank 0's in line 1")
    succeed "sed -i 's/radius = 0.2/radius = 0.1/' 1/disc.lua"
    assert_refused(run, "1/disc.lua departs from rank 0's in line 5")
  end)

  it("drawings, or random fields, and keeps the run that --force would replace", function()
    succeed(RUN .. " -o out")
    support.write_disc 'case.mesh = { file = "tank.geo" }'
    succeed "mkdir 0 1; cp disc.lua 0; cp disc.lua 1"
    support.write("0/tank.geo", SQUARE:format(1))
    support.write("1/tank.geo", SQUARE:format(1.0001))
    assert_refused("pliant run $R/disc.lua -o out --force" .. SHORT, "different meshes", RESULTS)
    -- Lua seeds by the time and an address, which a sanitizer makes the same on each rank.
    support.write_disc [[math.randomseed(tonumber(os.getenv "R"))
      case.initial = { velocity = function() return math.random() / 9, 0 end }]]
    assert_refused(RUN .. " -o out --force", "velocity is not the same.*randomseed", RESULTS)
  end)

  it("values, even within a function that starts out the same", function()
    support.write_disc 'case.fluid.density = 1 + os.getenv "R"'
    assert_refused(RUN .. " -o out", "fluid.density is 2, but 1 on rank 0")
    support.write_disc [[local push = 1 + os.getenv "R"
      case.body_force = function(_, _, t) return 0, t > 0.03 and push or 0 end]]
    assert_refused(RUN .. " -o out", "body_force at .* t = 0.03%d* is 2, but 1 on rank 0")
  end)
end)

describe("ranks", function()
  support.use_scratch_folder(before_each, after_each)

  it("refuse to step from different states", function()
    support.start_disc()
    succeed "cp start.h5 0.h5; pliant-step disc.lua start.h5 -o 1.h5"
    assert_refused("pliant-step disc.lua $R.h5 -o 0.h5", "different states: the time is")
    assert_refused("pliant-step disc.lua 0.h5 -o 1.h5 --steps $((1 + R))", "%-%-steps is 2, but 1")
  end)

  it("refuse a script with different arguments", function()
    support.write("script.lua", "pliant.make_folder(...)")
    assert_refused("pliant script.lua out$R", "argument 1 is out1, but out0 on rank 0")
  end)

  it("refuse a script's calls that differ, and go on with those that do not", function()
    support.start_disc()
    support.write("script.lua", [[
      local rank = tonumber(os.getenv "R")
      local function case(G)
        return pliant.load_case("disc.lua", { G = G, ["time.stop"] = 0.02 })
      end
      local function start() return pliant.read "start.h5" end
      local function try(action, ...)
        local done, problem = pcall(action, ...)
        if rank > 0 then return end
        print(done and "done" or problem.status .. problem.message:match ".-\n")
      end
      try(pliant.run, case(1), "out" .. rank)
      try(require "pliant.run", case(1 + rank), "out")
      try(pliant.step, start(), case(1), { steps = 1 + rank })
      local edited, changed, drifting, state = start(), case(1), case(1), start()
      edited:set("pressure", rank)
      try(pliant.step, edited, case(1))
      changed.solids[1].density = 1 + rank
      pliant.begin_step(state, changed)
      try(pliant.flow, state, changed)
      try(pliant.step, start(), drifting,
        { steps = 2, after = function(now) now:set("pressure", rank) end })
      try(pliant.run, case(1), rank == 0 and "out" or "./out/")]])
    assert.matches(table.concat({ "^2on rank 1: [^\n]*folders", "2[^\n]*%-%-set G is 2",
      "2[^\n]*steps is 2", "2[^\n]*/fields/pressure", "2[^\n]*solids%[1%].density is 2",
      "2[^\n]*/fields/pressure", "done" }, "[^\n]*%s+"), (succeed(each(2, "pliant -q script.lua"))))
  end)

  it("accept copies of one case, other names for one folder, and seeded random numbers", function()
    support.write_disc [[math.randomseed(1)
      case.initial = { velocity = function() return math.random() / 9, 0 end }]]
    succeed "mkdir 0 1 out; cp disc.lua 0; cp disc.lua 1; ln -s ../out 0/here; ln -s ../out 1/here"
    succeed(each(2, "cd $R; " .. RUN .. " -o here"))
    assert.equal(3, #support.rows(support.read("out/history.csv")))
  end)
end)
