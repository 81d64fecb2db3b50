-- The automatic step follows what drives a flow, and the flow's own error in time.
local pliant = require "pliant"
local support = require "support"

local pi, sin, cos, exp = math.pi, math.sin, math.cos, math.exp

-- Between slip walls the fluid moves as a block at the inflow's speed. The pressure at the probe,
-- half a unit from the outlet, is half of its acceleration.
local function block(speed, stop, extra)
  local case = {
    mesh = { box = { { 0, 0 }, { 2, 1 } }, size = 0.25 },
    fluid = { density = 1, viscosity = 0.01 },
    boundaries = { left = { velocity = function(_, _, t) return speed(t), 0 end },
      right = { pressure = 0 }, default = "slip" },
    initial = { velocity = { speed(0), 0 } },
    time = { stop = stop }, output = { every = stop, probes = { m = { 1.5, 0.5 } } },
  }
  for key, value in pairs(extra or {}) do case[key] = value end
  return select(2, support.simulate(case))
end

-- How far the history, with straight lines between its rows, is from `exact`: in shares of the
-- largest exact value, at many more times than it has rows.
local function miss(history, column, exact, from, to)
  local curve, worst, size = pliant.curves.of(history, "t", column), 0, 0
  from, to = from or 0, to or history[#history].t
  for i = 1, 20011 do
    local t = from + (to - from) * i / 20011
    worst = math.max(worst, math.abs(pliant.curves.at(curve, t) - exact(t)))
    size = math.max(size, math.abs(exact(t)))
  end
  return worst / size
end

local function largest(history, column)
  return pliant.curves.largest(pliant.curves.of(history, "t", column))
end

local function has_time(history, time)
  for _, row in ipairs(history) do
    if math.abs(row.t - time) < 1e-10 then return true end
  end
  return false
end

describe("the automatic step", function()
  support.use_scratch_folder(before_each, after_each)

  for _, duty in ipairs { 0.1, 0.002 } do
    it(("follows every beat of a pump that rests for all but %g of the time"):format(duty),
      function()
        local function pump(t) return t % 1 < duty and sin(pi * (t % 1) / duty) or 0 end
        local history = block(pump, 4)
        assert.near(0, miss(history, "m_u", pump), 0.01)
        assert.near(1, largest(history, "m_p") / (pi / duty / 2), 0.03)
      end)
  end

  it("finds one smooth pulse late in a long, steady run", function()
    local function speed(t) return 1e-3 * (1 + exp(-((t - 731.3) / 0.05) ^ 2)) end
    local history = block(speed, 1000)
    assert.near(0, miss(history, "m_u", speed, 731, 732), 0.01)
    assert.is_true(#history < 400)
  end)

  it("resolves a ripple too small to show in the speed, for its pressure", function()
    local history = block(function(t) return 1 + 0.002 * sin(60 * t) end, 1)
    assert.near(0, miss(history, "m_p", function(t) return 0.06 * cos(60 * t) end, 0.01), 0.03)
  end)

  it("ends on each jump, whichever side it belongs to, and does not ring after it", function()
    local history = block(function(t) return t >= 1 and 3 or t > 0.37 and 2 or 1 end, 2,
      { output = { every = 0.5, probes = { m = { 1.5, 0.5 } } } })
    assert.is_true(has_time(history, 0.37) and has_time(history, 1))
    for _, row in ipairs(history) do
      assert.near(row.t > 1 and 3 or row.t > 0.37 + 1e-10 and 2 or 1, row.m_u, 0.01)
      if math.abs(row.t - 0.7) < 0.3 or row.t > 1.03 then assert.near(0, row.m_p, 0.05) end
    end
  end)

  it("follows a body force and a pressure", function()
    local function push(t) return math.abs(t - 6.1) < 0.01 and 50 or 0 end
    local open = { left = { pressure = 0 }, right = { pressure = 0 }, default = "slip" }
    local forced = block(function() return 0 end, 10,
      { boundaries = open, body_force = function(_, _, t) return push(t), 0 end })
    open.left = { pressure = function(_, _, t) return 2 * push(t) end }
    local pressed = block(function() return 0 end, 10, { boundaries = open })
    assert.near(1, forced[#forced].m_u, 0.01) -- the impulse
    assert.near(1, pressed[#pressed].m_u, 0.01)
  end)

  it("sees a short jet from a small part of a wall", function()
    local function jet(x, _, t)
      return 0, math.abs(t - 3.347) < 0.02 and math.max(0, 1 - ((x - 1) / 0.1) ^ 2) or 0
    end
    local history = block(function() return 0 end, 10, {
      mesh = { box = { { 0, 0 }, { 2, 1 } }, size = 0.1 }, adapt = false,
      boundaries = { bottom = { velocity = jet }, right = "outflow", default = "slip" } })
    assert.near(0.1, largest(history, "m_u"), 0.01) -- the jet is one node wide
  end)

  it("follows a slow oscillation after a flow a thousand times as fast", function()
    -- With a force of sin(pi y) between walls at rest, du/dt = force - pi^2 u.
    local function speed(t) return sin(pi * math.min(t, 1)) ^ 4 + 1e-3 * sin(5 * t) end
    local function force(_, y, t)
      local rate = (speed(t + 1e-4) - speed(t - 1e-4)) / 2e-4
      return (rate + pi ^ 2 * speed(t)) * sin(pi * y), 0
    end
    local history = block(speed, 5, { fluid = { density = 1, viscosity = 1 }, body_force = force,
      boundaries = { left = { pressure = 0 }, right = { pressure = 0 }, default = "no-slip" } })
    assert.near(0, miss(history, "m_u", speed, 0, 1), 0.03)
    assert.near(0, miss(history, "m_u", speed, 2.5), 0.03)
  end)

  it("follows a vortex that decays a hundredfold, at any speed", function()
    for _, U in ipairs { 1, 0.01 } do
      local _, history = support.simulate {
        mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.04 },
        fluid = { density = 1, viscosity = 1 }, boundaries = { default = "slip" },
        initial = { velocity = function(x, y)
          return U * sin(pi * x) * cos(pi * y), -U * cos(pi * x) * sin(pi * y)
        end },
        time = { stop = 0.24 }, output = { every = 1, probes = { m = { 0.5, 0.2 } } },
      }
      for _, row in ipairs(history) do
        assert.near(1, row.m_u / history[1].m_u / exp(-2 * pi ^ 2 * row.t), 0.03)
      end
    end
  end)

  it("does not chase the jolts that its own changes give a coarse mesh", function()
    local state = support.simulate {
      mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.1 }, adapt = false,
      fluid = { density = 1, viscosity = 0.01 },
      boundaries = { top = { velocity = { 1, 0 } }, default = "no-slip" }, time = { stop = 2 },
    }
    assert.is_true(state.step < 50)
  end)

  it("goes on under noise, and under a function that fails beyond the stop", function()
    assert.is_true(#block(function() return 1 + 1e-4 * math.random() end, 1) < 2000)
    local history = block(function(t) return t + (t <= 1 and 0 or nil) end, 1)
    assert.near(1, history[#history].m_u, 0.01)
  end)

  for name, speed in pairs {
    ["a pulse's tail"] = function(t) return exp(-((t - 2) / 0.1) ^ 2) end,
    ["a square root's end"] = function(t) return math.sqrt(math.max(1 - t / 3.3, 0)) end,
    ["round-off"] = function(t) return 1 - 1 / (1 + exp((1 - t) / 0.02)) end,
    ["rounded values"] = function(t) return math.floor(1e4 * sin(t) + 0.5) / 1e4 end,
    ["noise"] = function(t) return 1 + 0.002 * (sin(t * 1e15) * 1e4 % 1) end,
  } do
    it("is not held up by " .. name, function()
      local history = block(speed, 4)
      assert.near(0, miss(history, "m_u", speed), 0.01)
      assert.is_true(#history < 600, #history)
    end)
  end

  it("sees small square pulses after a flow ten thousand times as fast", function()
    local function speed(t) return t < 0.5 and 1 or t % 1 > 0.99 and 1e-4 or 0 end
    local history = block(speed, 3.5)
    for _, time in ipairs { 1.99, 2, 2.99, 3 } do assert.is_true(has_time(history, time), time) end
  end)

  it("starts a function again that only searches forward in a table", function()
    local speeds, row = { 0, 1, 0.2, 2, 2 }, 1
    local function searching(t)
      if t == 0 then row = 1 end
      while row < 4 and t > row do row = row + 1 end
      return speeds[row] + (t - row + 1) * (speeds[row + 1] - speeds[row])
    end
    local exact = { { 0, 0 }, { 1, 1 }, { 2, 0.2 }, { 3, 2 } }
    assert.near(0, miss(block(searching, 3), "m_u", function(t)
      return pliant.curves.at(exact, t)
    end), 0.01)
  end)

  it("repeats an unbroken run when one under a pulsing load is extended", function()
    support.write_disc [[case.solids = {}
      case.boundaries.top.velocity = function(_, _, t)
        return t < 0.33 and 1 or math.cos(9 * t), 0
      end]]
    support.succeed [[
      pliant run disc.lua -o whole; pliant run disc.lua -o parts --set time.stop=0.4
      pliant run disc.lua -o parts --resume; cmp whole/history.csv parts/history.csv]]
  end)
end)

describe("a table's rows", function()
  support.use_scratch_folder(before_each, after_each)

  local function spike()
    support.write("u.csv", "t,u\n0,1\n0.7,1\n0.700001,3\n0.700002,1\n1.25,1.1\n2,1\n")
    return pliant.tabulated(support.path("u.csv"))
  end

  it("end automatic steps, even closer together than any sampling would see", function()
    local history = block(spike(), 2)
    for _, time in ipairs { 0.7, 0.700001, 0.700002, 1.25 } do
      assert.is_true(has_time(history, time), time)
    end
    assert.near(3, largest(history, "m_u"), 0.03)
  end)

  it("end fixed steps too, where a function shifts, stretches or repeats them", function()
    local speed = spike()
    local history = block(function(t) return speed((2 * t + 0.5) % 2) end, 2,
      { time = { stop = 2, step = 0.09 } })
    for _, time in ipairs { 0.1000005, 0.375, 0.75, 1.1000005, 1.375 } do
      assert.is_true(has_time(history, time), time)
    end
  end)
end)
