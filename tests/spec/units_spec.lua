-- A case gives the same answer in any units.
local pliant = require "pliant"
local support = require "support"

-- Each scene is written for a length, a speed, a stress and a density.
local SCENES = {
  ["a lid"] = function(_, U)
    return { boundaries = { top = { velocity = { U, 0 } }, default = "no-slip" } }
  end,
  ["gravity, from rest"] = function(L, U)
    return { boundaries = { default = "slip" }, gravity = { 0, -U ^ 2 / L } }
  end,
  ["a pressure that rises from 0"] = function(L, U, S)
    local function pressure(_, _, t) return 2 * S * math.sin(t * U / L) end
    return {
      boundaries = { left = { pressure = pressure }, right = "outflow", default = "no-slip" } }
  end,
}

local function last_row(scene, L, T, R)
  local U = L / T
  local case = scene(L, U, R * U ^ 2)
  case.mesh = { box = { { 0, 0 }, { L, L } }, size = 0.1 * L }
  case.fluid = { density = R, viscosity = 0.02 * R * U * L }
  case.solids = { { name = "cell", density = 3 * R, shear_modulus = 0.5 * R * U ^ 2,
    shape = pliant.shapes.ellipse {
      center = { 0.4 * L, 0.6 * L }, radii = { 0.25 * L, 0.17 * L } } } }
  case.interface, case.time = { thickness = 0.04 * L }, { stop = 0.8 * T }
  local _, history = support.simulate(case)
  local row = history[#history]
  return { steps = row.step, x = row.cell_x / L, y = row.cell_y / L,
    energy = row.kinetic_energy / (R * U ^ 2 * L ^ 2) }
end

describe("the units do not matter", function()
  support.use_scratch_folder(before_each, after_each)

  for name, scene in pairs(SCENES) do
    it("under " .. name, function()
      local plain = last_row(scene, 1, 1, 1)
      assert.is_true(plain.energy > 1e-3)
      for _, units in ipairs { { 1e-4, 1e-2, 1000 }, { 1e-6, 10, 1e-3 }, { 300, 1e-3, 2e4 } } do
        local other = last_row(scene, table.unpack(units))
        assert.near(plain.x, other.x, 1e-3)
        assert.near(plain.y, other.y, 1e-3)
        assert.near(1, other.energy / plain.energy, 0.01)
        assert.near(1, other.steps / plain.steps, 0.05)
      end
    end)
  end
end)
