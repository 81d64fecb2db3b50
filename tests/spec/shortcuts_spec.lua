-- What is done for speed must not change the answer.
local pliant = require "pliant"
local support = require "support"

local circle = pliant.shapes.circle

local function run(case)
  return pliant.run(case, support.path("out"), { force = true, report = false }),
    support.rows(support.read("out/history.csv"))
end

local function disc(settings)
  settings["interface.thickness"], settings["time.stop"] = 0.02, settings["time.stop"] or 2
  local state, history = run(support.load_disc(settings))
  local iterations = 0
  for _, row in ipairs(history) do iterations = iterations + row.iterations end
  return history[#history], state, iterations / state.step
end

local function distance(a, b)
  return math.sqrt((a.disc_x - b.disc_x) ^ 2 + (a.disc_y - b.disc_y) ^ 2)
end

-- A disc in a uniform stream, which carries it 0.7 along.
local function carried(settings)
  local state, history = run(pliant.case({
    mesh = { box = { { 0, 0 }, { 1.5, 1 } }, size = 0.1 },
    fluid = { density = 1, viscosity = 0.01 },
    solids = { { name = "disc", shape = circle { center = { 0.4, 0.5 }, radius = 0.2 },
      density = 1, shear_modulus = 1 } },
    boundaries = { left = { velocity = { 1, 0 } }, right = "outflow", default = "slip" },
    initial = { velocity = { 1, 0 } }, interface = { thickness = 0.025 }, time = { stop = 0.7 },
  }, settings))
  local largest = 0
  for _, ends in ipairs(pliant.outline(state, "disc")) do
    local radius = math.sqrt((ends[1][1] - 1.1) ^ 2 + (ends[1][2] - 0.5) ^ 2)
    largest = math.max(largest, math.abs(radius - 0.2))
  end
  return history[#history], largest, state
end

describe("solving only near a solid", function()
  support.use_scratch_folder(before_each, after_each)

  it("gives the path of solving everywhere, and leaves pure fluid behind", function()
    local near, state = disc {}
    assert.near(0, distance(near, (disc { ["improvements.local_solves"] = false })), 3e-4)
    assert.near(0, near.e_mass, 1e-12)
    local function far_away(...)
      local pure = { ... }
      return function(x, y) if x > 0.9 or y < 0.05 then return table.unpack(pure) end end
    end
    assert.equal(0, support.largest_error(state, "solids/disc/phi", far_away(-1)))
    assert.equal(0, support.largest_error(state, "solids/disc/B", far_away(1, 0, 1)))
  end)

  it("gives the strain of solving everywhere, at two cells a step", function()
    local case = pliant.case {
      mesh = { box = { { 0, 0 }, { 2, 0.8 } }, size = 0.0125 }, adapt = false,
      fluid = { density = 1, viscosity = 0.01 },
      solids = { { name = "disc", shape = circle { center = { 0.4, 0.4 }, radius = 0.2 },
        density = 1, shear_modulus = 1e-6 } },
      boundaries = { left = { velocity = { 1, 0 } }, right = "outflow", default = "slip" },
      initial = { velocity = { 1, 0 } }, interface = { thickness = 0.02 },
      time = { stop = 1, step = 0.025 },
    }
    local function range_of_stretch()
      local state = support.first_state(case)
      state:set("solids/disc/B", function() return 2, 0, 0.5 end)
      state = pliant.step(state, case, { steps = 30 })
      local phi, least, most = state:get("solids/disc/phi"), math.huge, 0
      for node, b in ipairs(state:get("solids/disc/B")) do
        if phi[node] > 0 then least, most = math.min(least, b[1]), math.max(most, b[1]) end
      end
      return least, most
    end
    local least, most = range_of_stretch()
    case.improvements.local_solves = false
    local whole_least, whole_most = range_of_stretch()
    assert.near(whole_least, least, 0.1)
    assert.near(whole_most, most, 0.1)
  end)

  it("takes up a body that is put into a state far from the others", function()
    local case = support.load_disc { adapt = false, ["mesh.size"] = 0.03 }
    local state = pliant.step(support.first_state(case), case, { steps = 3 })
    local phi = state:get("solids/disc/phi")
    state:set("solids/disc/phi", function(x, y, node)
      local depth = (0.13 - math.sqrt((x - 0.2) ^ 2 + (y - 0.2) ^ 2)) / (math.sqrt(2) * 0.04)
      return math.max(phi[node], 2 / (1 + math.exp(-2 * depth)) - 1)
    end)
    local pieces = pliant.pieces(pliant.step(state, case, { steps = 3 }), "disc")
    assert.equal(2, #pieces)
    assert.near(1, math.min(pieces[1].area, pieces[2].area) / (math.pi * 0.13 ^ 2), 0.02)
  end)
end)

describe("accepting a step early", function()
  support.use_scratch_folder(before_each, after_each)

  for _, modulus in ipairs { 0.1, 100 } do
    it(("agrees with iterating to the end, for G = %g"):format(modulus), function()
      local early, _, iterations = disc { G = modulus, ["time.stop"] = 5 }
      local full = disc { G = modulus, ["time.stop"] = 5, ["iteration.tolerance"] = 1e-4,
        ["iteration.limit"] = 30, ["improvements.early_acceptance"] = false }
      assert.is_true(iterations < 2.5)
      assert.near(0, distance(early, full), 0.004)
      assert.near(1, early.strain_energy / full.strain_energy, 0.1)
    end)
  end
end)

describe("a long step", function()
  support.use_scratch_folder(before_each, after_each)

  it("leaves an interface behind by its scheme's lag, unless that is cancelled", function()
    local dt, thickness = 0.015, 0.025
    local function late(on)
      return 1.1 - carried { ["time.step"] = dt, ["improvements.lag_correction"] = on }.disc_x
    end
    -- Generalised-alpha's error constant is 1/9, and cos^4 over cos^2 has the mean 3/4 on a circle.
    local expected = 0.7 * 0.75 * 0.4 * (dt / thickness) ^ 2 / 9
    assert.near(1, late(false) / expected, 0.25)
    assert.near(0, late(true) / expected, 0.2)
  end)

  it("keeps a carried disc round and in place, and phi within its wells", function()
    local thickness = 0.01
    local _, largest, state = carried { ["interface.thickness"] = thickness,
      ["time.step"] = 1.25 * thickness }
    assert.is_true(largest < 0.3 * thickness)
    for _, phi in ipairs(state:get("solids/disc/phi")) do assert.near(0, phi, 1.005) end
  end)
end)

describe("the accuracy of a case", function()
  support.use_scratch_folder(before_each, after_each)

  it("buys a smaller error with more cells and steps", function()
    local coarse, coarse_error = carried { accuracy = 1 }
    local fine, fine_error = carried { accuracy = 2 }
    assert.is_true(fine.nodes > 2 * coarse.nodes and fine.step > 1.5 * coarse.step)
    assert.is_true(fine_error < coarse_error / 2)
  end)

  it("yields to the keys that the case gives", function()
    local case = support.load_disc { accuracy = 2, ["time.courant"] = 5, ["adapt.size"] = 0.03 }
    assert.same({ 5, 0.03 }, { case.time.courant, case.adapt.size })
  end)

  it("is higher by default for the published method", function()
    assert.equal(1, support.load_disc {}.accuracy)
    assert.equal(2, support.load_disc { method = "published" }.time.courant)
    assert.equal(3, support.load_disc { method = "published", accuracy = 1 }.time.courant)
  end)

  it("is refused outside its range", function()
    support.write_disc()
    local status, _, messages = support.shell "pliant check disc.lua --set accuracy=0.01"
    assert.equal(2, status)
    assert.matches("accuracy: [^\n]*from 0.5 to 10", messages)
  end)
end)
