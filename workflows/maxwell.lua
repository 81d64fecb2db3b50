-- A Maxwell material in simple shear, made by adding a source term to the strain stage.
-- The force on the top wall tends to -(viscosity + G tau), which is -0.21.
--
--   pliant run workflows/maxwell.lua -o out/maxwell
local tau, B = param("tau", 0.2), "solids/gel/B"

-- Adds the source (I - B) / tau. With h the effective step, the new B is B* + h (I - B) / tau,
-- where B* is what Pliant's own solve gives.
local function relaxing_strain(state, case)
  pliant.built_in.strain(state, case)
  local strains, share = state:get(B), pliant.effective_step(state) / tau
  state:set(B, function(_, _, node)
    local xx, xy, yy = table.unpack(strains[node])
    return (xx + share) / (1 + share), xy / (1 + share), (yy + share) / (1 + share)
  end)
end

local function shear(_, y) return y, 0 end

return {
  mesh = { box = { { 0, 0 }, { 1, 1 } }, size = 0.1 },
  fluid = { density = 1, viscosity = 0.01 },
  solids = { { name = "gel", shape = function() return -1 end,
    density = 1, viscosity = 0.01, shear_modulus = 1 } },
  boundaries = { default = { velocity = shear } },
  initial = { velocity = shear },
  interface = { thickness = 0.05 },
  adapt = false,
  improvements = { unit_determinant = false }, -- relaxation does not keep det B = 1
  stages = { strain = relaxing_strain },
  time = { stop = 2 },
  output = { every = 0.1, forces = { "top" } },
}
