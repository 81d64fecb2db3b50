-- The solver against closed forms and invariants.
local pliant = require "pliant"
local support = require "support"

local circle, rectangle = pliant.shapes.circle, pliant.shapes.rectangle
local largest_error = support.largest_error

local function unit_box(size)
  return { box = { { 0, 0 }, { 1, 1 } }, size = size }
end

describe("a fluid", function()
  support.use_scratch_folder(before_each, after_each)

  local function simulate(raw)
    local case = pliant.case(raw)
    local state = pliant.run(case, support.path("out"), { force = true })
    return state, pliant.diagnose(state, case)
  end

  it("follows the Taylor-Green vortex between slip walls, at second order", function()
    local function vortex(x, y, t)
      local size, pi = math.exp(-2 * math.pi ^ 2 * 0.02 * t), math.pi
      return size * math.sin(pi * x) * math.cos(pi * y), -size * math.cos(pi * x) * math.sin(pi * y)
    end
    local function error_at(size)
      local state = simulate {
        mesh = unit_box(size), fluid = { density = 2, viscosity = 0.04 },
        boundaries = { default = "slip" }, initial = { velocity = vortex },
        time = { stop = 0.5, step = size / 2 },
      }
      return largest_error(state, "velocity", function(x, y) return vortex(x, y, 0.5) end)
    end
    local coarse, fine = error_at(0.05), error_at(0.025)
    assert.is_true(fine < 0.005)
    assert.is_true(coarse / fine > 3)
  end)

  it("gives Poiseuille's profile and drag under a pressure difference", function()
    local state, row = simulate {
      mesh = unit_box(0.04), fluid = { density = 1, viscosity = 1 }, adapt = false,
      boundaries = { left = { pressure = 8 }, right = "outflow", default = "no-slip" },
      time = { stop = 1.5 }, output = { probes = { middle = { 0.25, 0.5 } }, forces = { "top" } },
    }
    local function parabola(_, y) return 4 * y * (1 - y), 0 end
    assert.near(0, largest_error(state, "velocity", parabola), 0.001)
    assert.near(6, row.middle_p, 0.03)
    assert.near(4, row.top_fx, 0.04)
    assert.near(4, row.top_fy, 0.04)
  end)

  it("rests under gravity and a body force, with hydrostatic pressure", function()
    local state = simulate {
      mesh = unit_box(0.1), fluid = { density = 1000, viscosity = 1e-3 },
      gravity = { 0, -10 }, body_force = function() return 500, 0 end,
      boundaries = { default = "no-slip" }, time = { stop = 0.1, step = 0.02 },
      iteration = { tolerance = 1e-5 },
    }
    assert.near(0, largest_error(state, "velocity", function() return 0, 0 end), 1e-9)
    assert.near(0, largest_error(state, "pressure", function(x, y)
      return 500 * (x - 0.5) - 1e4 * (y - 0.5)
    end), 1e-4)
  end)

  it("shears under a traction", function()
    local state = simulate {
      mesh = unit_box(0.1), fluid = { density = 1, viscosity = 2 }, time = { stop = 4 },
      boundaries = {
        top = { traction = { 3, 0 } }, bottom = "no-slip", default = { pressure = 0 },
      },
    }
    assert.near(0, largest_error(state, "velocity", function(_, y) return 1.5 * y, 0 end), 0.03)
  end)
end)

describe("a solid", function()
  support.use_scratch_folder(before_each, after_each)

  local simulate = support.simulate

  local function body(shape, density, viscosity, modulus)
    return { name = "body", shape = shape, density = density, viscosity = viscosity,
      shear_modulus = modulus }
  end

  local everywhere = function() return -1 end

  it("in simple shear has B = (1 + t^2, t, 1), and pulls on the lid with G t", function()
    local state, history = simulate {
      mesh = unit_box(0.2), fluid = { density = 1, viscosity = 1 },
      solids = { body(everywhere, 1, 0, 3) }, interface = { thickness = 0.01 },
      boundaries = { default = { velocity = function(_, y) return y, 0 end } },
      initial = { velocity = function(_, y) return y, 0 end },
      time = { stop = 1, step = 0.01 }, output = { forces = { "top" } },
    }
    assert.near(0, largest_error(state, "solids/body/B", function() return 2, 1, 1 end), 1e-3)
    assert.near(1.5, history[#history].strain_energy, 2e-3)
    assert.near(-3, history[#history].top_fx, 0.01)
  end)

  it("carries a standing shear wave at the speed sqrt(G / rho)", function()
    local function wave(x, y, t)
      local size, pi = 1e-3 * math.cos(math.sqrt(2 * 8 / 2) * math.pi * t), math.pi
      return size * math.sin(pi * x) * math.cos(pi * y), -size * math.cos(pi * x) * math.sin(pi * y)
    end
    local period = 1 / math.sqrt(2)
    local state, history = simulate {
      mesh = unit_box(0.04), fluid = { density = 1, viscosity = 1 },
      solids = { body(everywhere, 2, 0, 8) }, interface = { thickness = 0.01 },
      boundaries = { default = "slip" }, initial = { velocity = wave },
      time = { stop = 0.75 * period },
    }
    local last = history[#history]
    assert.near(0, largest_error(state, "velocity", function() return 0, 0 end), 3e-5)
    assert.near(1, last.strain_energy / history[1].kinetic_energy, 0.05)
  end)

  it("drifts with a uniform stream, and leaves through the outlet", function()
    local _, history = simulate {
      mesh = { box = { { 0, 0 }, { 1.5, 1 } }, size = 0.1 },
      fluid = { density = 1, viscosity = 0.01 },
      solids = { body(circle { center = { 0.4, 0.5 }, radius = 0.2 }, 1, 0, 1) },
      boundaries = { left = { velocity = { 1, 0 } }, right = "outflow", default = "slip" },
      initial = { velocity = { 1, 0 } }, interface = { thickness = 0.025 }, time = { stop = 1.6 },
    }
    for _, row in ipairs(history) do
      if row.t < 0.7 then
        assert.near(0.4 + row.t, row.body_x, 0.003)
        assert.near(0, row.e_vol, 0.005)
      end
    end
    assert.equal(0, history[#history].body_area)
    assert.near(0.75, history[#history].kinetic_energy, 1e-4)
  end)

  it("as a layer under a sheared fluid settles at the strain stress / G", function()
    local state = simulate {
      mesh = { box = { { 0, 0 }, { 0.4, 1 } }, size = 0.05 },
      fluid = { density = 0.1, viscosity = 1 },
      solids = { body(rectangle { { -1, -1 }, { 2, 0.5 } }, 0.1, 1, 10) },
      boundaries = {
        top = { velocity = { 0.5, 0 } }, bottom = "no-slip",
        left = { traction = { 0, -1 } }, right = { traction = { 0, 1 } },
      },
      interface = { thickness = 0.02 }, time = { stop = 1 },
    }
    assert.near(0, largest_error(state, "velocity", function(_, y)
      if math.abs(y - 0.5) > 0.1 then return math.max(y - 0.5, 0), 0 end
    end), 0.02)
    assert.near(0, largest_error(state, "solids/body/B", function(x, y)
      if y < 0.4 and math.abs(x - 0.2) < 0.05 then return 1, 0.1, 1 end
    end), 0.02)
  end)

  it("starts to sink as its added mass allows, ever closer as the interface thins", function()
    local function error_at(thickness)
      local _, history = simulate {
        mesh = { box = { { -3, -3 }, { 3, 3 } }, size = 0.15 },
        fluid = { density = 1, viscosity = 1e-5 },
        solids = { body(circle { center = { 0, 0 }, radius = 0.25 }, 2, 0, 100) },
        gravity = { 0, -3 }, boundaries = { default = "slip" },
        interface = { thickness = thickness }, time = { stop = 0.05, step = 0.005 },
      }
      -- The disc's images in the walls sum to 3.44 / 6^2, and raise its added mass.
      local added = 1 + 2 * 3.44 * (0.25 / 6) ^ 2
      return math.abs(history[#history].body_v / (-3 * (2 - 1) / (2 + added) * 0.05) - 1)
    end
    local thick, thin = error_at(0.02), error_at(0.005)
    assert.is_true(thin < 0.01 and thin < thick / 2, thick .. " " .. thin)
  end)

  it("does not wet the lid that it is pressed against, even if the interface is thick", function()
    local case = support.load_disc { ["time.stop"] = 7 }
    local highest = -1
    pliant.run(case, support.path("out"), { after = function(state)
      local phi = state:get("solids/disc/phi")
      for node, at in ipairs(state:points()) do
        if at[2] == 1 then highest = math.max(highest, phi[node]) end
      end
    end })
    assert.is_true(highest > -0.9 and highest < -0.2) -- near, but the lid carries no elastic stress
  end)

  it("takes the same steps along the same path in other units", function()
    local function disc(length, time, density)
      local speed, viscosity = length / time, 0.01 * density * length ^ 2 / time
      local _, history = simulate {
        mesh = { box = { { 0, 0 }, { length, length } }, size = 0.1 * length },
        fluid = { density = density, viscosity = viscosity },
        solids = { body(circle { center = { 0.6 * length, 0.5 * length }, radius = 0.2 * length },
          density, viscosity, 0.1 * density * speed ^ 2) },
        boundaries = { top = { velocity = { speed, 0 } }, default = "no-slip" },
        interface = { thickness = 0.04 * length }, time = { stop = 2 * time },
      }
      return history[#history]
    end
    local plain, tiny = disc(1, 1, 1), disc(1e-4, 1e-2, 1000)
    assert.equal(plain.step, tiny.step)
    assert.near(plain.body_x, tiny.body_x / 1e-4, 1e-5)
    assert.near(plain.eta, tiny.eta, 1e-5)
  end)
end)
