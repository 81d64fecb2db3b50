-- Three bodies of different stiffness sink in a narrow tank, and settle on each other.
--
--   pliant run workflows/settling.lua -o out/settling
local function body(name, x, y, modulus)
  return { name = name, shape = circle { center = { x, y }, radius = 0.25 },
    density = 3, viscosity = 0.05, shear_modulus = modulus }
end

return {
  mesh = { box = { { 0, 0 }, { 0.85, 2 } }, size = 0.05 },
  fluid = { density = 1, viscosity = 0.02 },
  solids = { body("soft", 0.35, 0.4, 1.5), body("firm", 0.52, 1, 5), body("stiff", 0.35, 1.6, 50) },
  gravity = { 0, -1 },
  boundaries = { default = "no-slip" },
  interface = { thickness = 0.0125 },
  time = { stop = 15 },
  output = { every = 0.25, forces = { "bottom" } },
}
