-- Geometry that was made for something else: other units, another Gmsh, or another program.
local geometry = require "geometry_support"
local pliant = require "pliant"
local support = require "support"

local TANK = geometry.TANK .. 'Physical Curve("lid") = {3}; Physical Surface("water") = {1};'

local function write_case(mesh)
  support.write("case.lua", ([[return { mesh = %s, time = { stop = 0.1 },
    fluid = { density = 1, viscosity = 1 }, boundaries = { default = "no-slip" } }]]):format(mesh))
end

local function refusal_of(command)
  local status, _, messages = support.shell(command)
  assert.equal(2, status, messages)
  return messages
end

describe("mesh.scale", function()
  support.use_scratch_folder(before_each, after_each)

  it("multiplies the coordinates of a drawing or a mesh, and keeps its cells", function()
    local cells = geometry.read("tank.geo", TANK).cells
    geometry.save_in_each_form(TANK)
    for _, name in ipairs { "tank.geo", "v2.2-text.msh", "v4.1-binary.msh" } do
      for scale, measures in pairs { [1e-6] = { 2e-6, 2e-12 }, [25.4] = { 50.8, 1290.32 } } do
        local found = geometry.read(name, nil, { scale = scale })
        assert.same({ ["curve lid"] = measures[1], ["surface water"] = measures[2] },
          geometry.measures(found))
        assert.equal(cells, found.cells)
      end
    end
  end)

  it("leaves mesh.size in the case's units, and parameters in the drawing's", function()
    local plain = geometry.read("a.geo", TANK, { size = 0.1, parameters = { width = 3 } })
    local found = geometry.read("a.geo", nil,
      { size = 1e-4, scale = 1e-3, parameters = { width = 3 } })
    assert.equal(plain.cells, found.cells)
    assert.near(3e-6, found.whole.measure, 1e-18)
    found = geometry.read("b.geo", TANK .. "Mesh.ScalingFactor = 10;",
      { size = 1e-3, scale = 1e-3 })
    assert.near(2e-4, found.whole.measure, 1e-16)
    assert.near(1e-3, found.largest_size.value, 2e-4)
  end)

  it("counts in the estimate of the cells", function()
    -- An area of 2e6 holds 2.9e7 equilateral triangles with sides of 0.4.
    geometry.assert_refused("a.geo", TANK, { "2.9e+07 cells", "after mesh.scale" },
      { size = 0.4, scale = 1e3 })
  end)

  it("gives a refusal's place in the case's units, and says so", function()
    local flat = geometry.msh({ "0 0", "2 2", "1 1", "2 0" }, { "2 0 1 1 4 2", "2 0 1 1 3 2" })
    geometry.assert_refused("a.msh", flat, { "(10, 10)", "times mesh.scale = 10" }, { scale = 10 })
  end)

  it("comes from a case or from --set, and is listed", function()
    geometry.write("tank.geo", TANK)
    write_case '{ file = "tank.geo", scale = 0.5 }'
    for _, source in ipairs { "case.lua", "tank.geo --set mesh.scale=0.5" } do
      local _, messages = support.succeed("pliant-mesh-prep -o m.h5 " .. source)
      assert.matches("x = 0 to 1, y = 0 to 0.5\n.*coordinates multiplied by 0.5", messages)
      assert.near(0.5, pliant.read(support.path("m.h5")).area, 1e-12)
    end
  end)

  it("is refused for a box, and if it is no usable factor", function()
    assert.error_matches(function() support.load_disc { ["mesh.scale"] = 2 } end,
      "mesh.scale: only a file")
    geometry.write("tank.geo", TANK)
    for _, scale in ipairs { "0", "-1", "mm", "1e30", "1e-30" } do
      assert.matches("mesh.scale: ",
        refusal_of("pliant-mesh-prep tank.geo -o m.h5 --set mesh.scale=" .. scale))
    end
  end)
end)

describe("what this Gmsh does not know", function()
  support.use_scratch_folder(before_each, after_each)

  local version = require("pliant.core.system").built_with:match("Gmsh %d+%.%d+")

  for _, statement in ipairs { "Mesh.Newer = 1;", 'Geometry.Newer = "a";', "Field[1] = Newer;",
    "Field[1] = Box; Field[1].Newer = 1;", "Plugin(Newer).Run;", "x = Newer(1);", "Newer;",
    "Newer Curve{1} Surface{1};" } do
    it("is put down to its version: " .. statement, function()
      geometry.assert_refused("a.geo", TANK .. statement, { "Pliant uses " .. version, "gmsh -2" })
    end)
  end

  for newer, older in pairs {
    ["Field[1].Sampling"] = "Field[1].NumPointsPerCurve",
    ["Mesh.MinCircleNodes"] = "Mesh.MinimumCircleNodes",
    ["Mesh.MinCurveNodes"] = "Mesh.MinimumCurveNodes",
  } do
    it("has a cure that works for " .. newer, function()
      local drawing = TANK .. "Field[1] = Distance; %s = 20;"
      local done, problem = pcall(geometry.read, "a.geo", drawing:format(newer))
      assert.is_true(done or problem.message:find(older:match("%a+$")) ~= nil, tostring(problem))
      assert.near(2, geometry.read("b.geo", drawing:format(older)).whole.measure, 1e-12)
    end)
  end
end)

describe("a file of another program", function()
  support.use_scratch_folder(before_each, after_each)

  local FILES = {
    ["part.DXF"] = { "0\nSECTION\n2\nHEADER\n", "(DXF)", "export it as STEP" },
    ["logo.svg"] = { '<svg><path d="M0 0H1V1Z"/></svg>', "(SVG)", "export it as STEP" },
    ["part.step"] = { "ISO-10303-21;", 'SetFactory("OpenCASCADE"); Merge "part.step";' },
    ["grid.unv"] = { "    -1\n  2411\n", 'Merge "grid.unv";' },
    ["wing.su2"] = { "NDIME= 2\n% cells\n", "Convert it to a .msh" },
  }

  for name, file in pairs(FILES) do
    it("gets advice: " .. name, function()
      support.write(name, file[1])
      write_case(("{ file = %q }"):format(name))
      for _, command in ipairs { "pliant check case.lua", "pliant check case.lua --set mesh.size=1",
        "pliant-mesh-prep -o m.h5 " .. name, "pliant run -o out " .. name, "pliant " .. name,
        "pliant-step -o m.h5 " .. name } do
        local messages = refusal_of(command)
        for i = 2, #file do assert.matches(file[i], messages, 1, true) end
      end
    end)
  end

  it("gets it in a Merge too", function()
    support.write("part.dxf", FILES["part.DXF"][1])
    geometry.assert_refused("a.geo", 'Merge "part.dxf";', { "part.dxf: ", "export it as STEP" })
  end)

  it("is not Gmsh's own, which is told to get a case", function()
    geometry.write("tank.geo", TANK)
    assert.matches('write a case with mesh = { file = "tank.geo" }',
      refusal_of "pliant run tank.geo -o out", 1, true)
  end)

  it("is told from a case with such a name", function()
    support.write_disc()
    support.succeed "mv disc.lua disc.inp; pliant-mesh-prep disc.inp -o m.h5"
  end)
end)
