-- A solid that leaves by an open boundary, and one that really loses area.
local locate = require "pliant.core.locate"
local pliant = require "pliant"
local report_support = require "report_support"
local support = require "support"

local succeed, rows = support.succeed, support.rows

-- Once, at that time, a stage takes a skin off the last solid: over a third of its area.
local function shrinking(time)
  return ([[
    local has_shrunk = false
    case.adapt = { every = 1 }
    case.stages = { adapt = function(state, ...)
      if state.time > %g and not has_shrunk then
        local field = "solids/" .. case.solids[#case.solids].name .. "/phi"
        local phi, shift = state:get(field), 0.6
        for node, value in ipairs(phi) do phi[node] = (value - shift) / (1 - value * shift) end
        state:set(field, phi)
        has_shrunk = true
      end
      return pliant.built_in.adapt(state, ...)
    end }]]):format(time)
end

-- The last progress line's e_vol as a share, and what the line says after it.
local function last_progress(messages)
  local percent, remark = messages:match(".*e_vol (%S+)%% ?(.-)  ")
  return tonumber(percent) / 100, remark
end

describe("a solid at an open boundary", function()
  support.use_scratch_folder(before_each, after_each)

  it("leaves at the rate that the flow carries through its section", function()
    local state = support.first_state(support.load_disc())
    state:set("solids/disc/phi", function(x, y) return x + y - 1.37 end)
    state:set("velocity", function(_, y) return y, 2 end)
    assert.near((1 - 0.37 ^ 2) / 2 + 2 * 0.63, locate.leaving(state, "disc"), 1e-12)
  end)

  it("does not leave through a curved wall that it slides along", function()
    local state = pliant.mesh_prep "workflows/annulus.geo"
    state:set("solids/disc/phi", function(x, y) return x + 0.3 * y - 0.123 end)
    state:set("velocity", function(x, y) return -y, x end)
    assert.equal(0, locate.leaving(state, "disc"))
  end)

  it("is said to leave, and is no loss, also when the run is resumed", function()
    report_support.write_channel(report_support.ACTING)
    local _, messages = succeed "pliant run channel.lua -o whole"
    assert.matches("%(cell is leaving%).*%(cell has left%)", messages)
    for percent in messages:gmatch("e_vol (%S+)%%") do assert.near(0, tonumber(percent), 0.5) end
    local history, record = rows(support.read("whole/history.csv")), support.read(
      "whole/run-crossings.csv")
    assert.equal(-1, history[#history].e_vol)
    for _, row in ipairs(rows(record)) do -- a segment of the circle
      local angle = 2 * math.acos(math.max(-1, math.min(1, (0.4 - row.t) / 0.2)))
      assert.near((angle - math.sin(angle)) / (2 * math.pi), row.cell_outside, 0.04)
    end

    local step = math.tointeger(rows(record)[#rows(record) // 2].step)
    support.shell(("AT=%d DO='kill -9 $RUN' pliant run channel.lua -o out"):format(step))
    _, messages = succeed "pliant run channel.lua -o out --resume"
    assert.equal("(cell has left)", select(2, last_progress(messages)))
    assert.equal(record, support.read("out/run-crossings.csv"))
  end)

  it("still shows what it loses before it leaves, or as it does", function()
    report_support.write_channel(shrinking(0.05))
    local shown, lost = last_progress(select(2, succeed "pliant run channel.lua -o early")), 0
    for _, row in ipairs(rows(support.read("early/history.csv"))) do
      if row.t < 0.2 then lost = row.e_vol end
    end
    assert.is_true(lost < -0.3)
    assert.near(lost, shown, 0.01)
    report_support.write_channel(shrinking(0.22))
    assert.near(lost, last_progress(select(2, succeed "pliant run channel.lua -o late")), 0.12)
  end)

  it("does not hide what another solid loses", function()
    report_support.write_channel([[
      case.mesh.box[1][1] = -0.6
      case.solids[2] = { name = "slow", shape = circle { center = { -0.1, 0.5 }, radius = 0.2 },
        density = 1, shear_modulus = 1 }]] .. shrinking(0.65))
    local lost, remark = last_progress(select(2, succeed "pliant run channel.lua -o out"))
    local last = table.remove(rows(support.read("out/history.csv")))
    assert.is_true(last.slow_e_vol < -0.3)
    assert.near(last.slow_e_vol / 2, lost, 0.005)
    assert.equal("(cell has left)", remark)
  end)
end)
