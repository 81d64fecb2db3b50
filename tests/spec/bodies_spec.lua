-- Solids that touch each other, stand on a wall, or bend.
local pliant = require "pliant"
local support = require "support"

local circle, rectangle = pliant.shapes.circle, pliant.shapes.rectangle
local simulate = support.simulate

local function body(name, shape, modulus)
  return { name = name, shape = shape, density = 3, viscosity = 0.05, shear_modulus = modulus }
end

local function tank(solids, stop)
  return {
    mesh = { box = { { 0, 0 }, { 1, 1.3 } }, size = 0.1 },
    fluid = { density = 1, viscosity = 0.05 }, solids = solids, gravity = { 0, -1 },
    boundaries = { default = "no-slip" }, interface = { thickness = 0.025 }, time = { stop = stop },
    output = { forces = { "bottom", "top", "left", "right" } },
  }
end

local function deepest_in_both(state, first, second)
  local deepest, other = -1, state:get("solids/" .. second .. "/phi")
  for node, phi in ipairs(state:get("solids/" .. first .. "/phi")) do
    deepest = math.max(deepest, math.min(phi, other[node]))
  end
  return deepest
end

describe("two solids", function()
  support.use_scratch_folder(before_each, after_each)

  it("stay separate when one lies on the other, and the tank carries both", function()
    local state, history = simulate(tank({
      body("bed", rectangle { { -1, -1 }, { 2, 0.4 } }, 3),
      body("ball", circle { center = { 0.5, 0.75 }, radius = 0.25 }, 20),
    }, 30))
    local last, touch = history[#history], deepest_in_both(state, "bed", "ball")
    assert.is_true(touch > -0.5 and touch <= 0, touch)
    assert.near(0, last.bed_e_vol, 1e-3)
    assert.near(0, last.ball_e_vol, 1e-3)
    assert.near(0, last.ball_v, 1e-3)
    local weight = 1.3 + 2 * (0.4 + math.pi * 0.25 ^ 2)
    assert.near(-weight, last.bottom_fy + last.top_fy + last.left_fy + last.right_fy, 0.01 * weight)
  end)

  it("may be drawn touching, but not overlapping", function()
    local function pair(height)
      return pliant.case(tank({ body("a", circle { center = { 0.5, 0.3 }, radius = 0.2 }, 1),
        body("b", circle { center = { 0.5, height }, radius = 0.2 }, 1) }, 1))
    end
    assert.near(0, deepest_in_both(support.first_state(pair(0.7)), "a", "b"), 0.3)
    local _, problem = pcall(support.first_state, pair(0.6))
    assert.matches("b overlaps a", tostring(problem))
  end)

  it("are not welded together, even if both are slender", function()
    local case = tank({ body("bed", rectangle { { -1, -1 }, { 2, 0.4 } }, 1e3),
      body("sled", rectangle { { 0.15, 0.41 }, { 0.7, 0.6 } }, 1e3) }, 1)
    case.solids[1].slender, case.solids[2].slender = true, true
    case.gravity, case.improvements = { 1, 0 }, { contact = false }
    local _, history = simulate(case)
    -- A weld would give by about weight / G = 0.0004.
    assert.is_true(history[#history].sled_x - history[1].sled_x > 0.01)
  end)
end)

describe("a solid counts as slender", function()
  local function slender(shape)
    local state = support.first_state(pliant.case(tank({ body("it", shape, 1) }, 1)))
    return state:note("solids/it/slender") == 1
  end

  it("if it is long, hollow, or stands on a narrow foot", function()
    local center = { 0.5, 0.6 }
    assert.is_true(slender(rectangle { center = center, size = { 0.7, 0.15 }, angle = 30 }))
    assert.is_true(slender(circle { center = center, radius = 0.4 }
      - circle { center = center, radius = 0.25 }))
    assert.is_true(slender(rectangle { { 0.4, -1 }, { 0.6, 0.5 } }))
  end)

  it("but not if it is round, in several round pieces, or coats a wall", function()
    assert.is_false(slender(circle { center = { 0.5, 0.6 }, radius = 0.3 }))
    assert.is_false(slender(circle { center = { 0.5, 0.3 }, radius = 0.2 }
      + circle { center = { 0.5, 0.9 }, radius = 0.2 }))
    assert.is_false(slender(rectangle { { -1, -1 }, { 2, 0.15 } }))
  end)
end)

describe("a slender solid", function()
  support.use_scratch_folder(before_each, after_each)

  it("acts on a sheared fluid from where it is drawn", function()
    local _, history = simulate {
      mesh = { box = { { 0, 0 }, { 0.6, 0.6 } }, size = 0.05 },
      fluid = { density = 0.01, viscosity = 1 },
      solids = { { name = "layer", shape = rectangle { { -1, -1 }, { 2, 0.31 } }, density = 0.01,
        shear_modulus = 1e4, slender = true } },
      boundaries = { top = { velocity = { 0.29, 0 } }, bottom = "no-slip",
        default = { velocity = function(_, y) return math.max(y - 0.31, 0), 0 end } },
      interface = { thickness = 0.02 }, time = { stop = 0.1, step = 0.01 },
      output = { probes = { near = { 0.3, 0.37 } } },
    }
    assert.near(0.06, history[#history].near_u, 0.25 * 0.02)
  end)

  it("is not welded to a wall that it lies on", function()
    local case = tank({ body("sled", rectangle { { 0.1, 0.018 }, { 0.7, 0.2 } }, 1e3) }, 1)
    case.gravity, case.improvements = { 1, 0 }, { contact = false }
    local state, history = simulate(case)
    assert.equal(1, state:note("solids/sled/slender"))
    assert.is_true(history[#history].sled_x - history[1].sled_x > 0.01)
  end)

  it("can be a Gmsh surface, which stays on its foot as a stream bends it", function()
    local case = pliant.load_case("workflows/flap.lua",
      { ["interface.thickness"] = 0.025, ["time.stop"] = 1, ["adapt.flow_tolerance"] = 1e-3 })
    local state = pliant.run(case, support.path("out"), { report = false })
    local history = support.rows(support.read("out/history.csv"))
    assert.near(0.12 * 0.54 + math.pi * 0.06 ^ 2 / 2, history[1].flap_area, 1e-3)
    assert.is_true(history[#history].flap_x > 1.26 + 0.05)
    local foot = pliant.sample(state, "solids/flap/phi",
      { { 1.18, 0 }, { 1.22, 0 }, { 1.3, 0 }, { 1.34, 0 } })
    assert.is_true(foot[1] < 0 and foot[2] > 0 and foot[3] > 0 and foot[4] < 0)
  end)
end)

describe("the cell in the constriction", function()
  support.use_scratch_folder(before_each, after_each)

  it("passes whole, and leaves Poiseuille's flow behind", function()
    local case = pliant.load_case("workflows/constriction.lua", { ["interface.thickness"] = 9e-7,
      ["adapt.flow_tolerance"] = 1e-3, ["output.every"] = 1e-3, ["time.stop"] = 9e-3 })
    pliant.run(case, support.path("out"), { report = false })
    local history = support.rows(support.read("out/history.csv"))
    for _, row in ipairs(history) do
      if row.cell_x > 0 and row.cell_x < 80e-6 then assert.near(0, row.cell_e_vol, 1e-3) end
    end
    assert.equal(0, history[#history].cell_area)
    assert.near(0.015, history[#history].upstream_u, 3e-4)
  end)
end)
