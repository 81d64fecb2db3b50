-- Geometry that cannot be used: each refusal gives its cause, and a cure that works.
local geometry = require "geometry_support"
local support = require "support"

local TANK, CASCADE = geometry.TANK, geometry.CASCADE
local FRAGMENTS = "BooleanFragments{ Surface{:}; Delete; }{}"

local function beside_square(x, y)
  return CASCADE .. "Rectangle(1) = {0, 0, 0, 1, 1};"
    .. ("Rectangle(2) = {%g, %g, 0, 1, 1};"):format(x, y)
end

-- A disc that fills a hole of 24 facets, but has a circle of its own.
local function plug(facets)
  return CASCADE .. ([[
    Rectangle(1) = {0, 0, 0, 2, 1}; Disk(3) = {1, 0.5, 0, 0.3};
    BooleanDifference{ Surface{1}; Delete; }{ Surface{3}; Delete; }
    Transfinite Curve{:} = 25; Disk(2) = {1, 0.5, 0, 0.3};
    Transfinite Curve{ Abs(Boundary{ Surface{2}; }) } = %d;]]):format(facets + 1)
end

describe("surfaces", function()
  support.use_scratch_folder(before_each, after_each)

  local UNGLUED = "surface 1 and surface 2 are not glued"
  local OVERLAP = "surface 1 and surface 2 overlap"
  local disc_on_tank = CASCADE .. "Rectangle(1) = {0, 0, 0, 2, 1}; Disk(2) = {1.1, 0.6, 0, %g};"
  for title, drawn in pairs {
    ["with matching but doubled nodes"] = { beside_square(1, 0), UNGLUED, "near (1, ", area = 2 },
    ["that share part of a facet"] = { beside_square(1, 0.97), UNGLUED, "(1, 0.985)", area = 2 },
    ["whose corners cross"] = { beside_square(0.99, 0.99), UNGLUED, "0.99", area = 1.9999 },
    ["that half cover each other"] = { beside_square(0.5, 0), OVERLAP, area = 1.5 },
    ["that are drawn twice"] = { beside_square(0, 0), OVERLAP, area = 1 },
    ["one inside the other"] = { disc_on_tank:format(0.2), OVERLAP, area = 2 },
    ["one inside a cell of the other"] = { disc_on_tank:format(0.01), OVERLAP, area = 2 },
    ["on a circle, with equal nodes"] = { plug(24), UNGLUED, area = 2 },
    ["on a circle, with every other node equal"] = { plug(12), UNGLUED, area = 2 },
    ["on a circle, with different nodes"] = { plug(17), UNGLUED, area = 2 },
  } do
    it(title .. " are refused until they are cut from each other", function()
      geometry.assert_refused("a.geo", drawn[1], { FRAGMENTS, table.unpack(drawn, 2) })
      assert.near(drawn.area, geometry.read("b.geo", drawn[1] .. FRAGMENTS).whole.measure, 1e-9)
    end)
  end

  it("are judged alike at any scale and place", function()
    for _, frame in ipairs { { 1e-6, 0 }, { 1e6, 0 }, { 1, 1e7 } } do
      local scale, shift = table.unpack(frame)
      local function squares(gap)
        local nodes = {}
        for i, at in ipairs { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 },
          { 1 + gap, 0 }, { 2, 0 }, { 2, 1 }, { 1 + gap, 1 } } do
          nodes[i] = ("%.17g %.17g"):format(at[1] * scale + shift, at[2] * scale + shift)
        end
        return geometry.msh(nodes, { "3 0 1 1 2 3 4", "3 0 2 5 6 7 8" })
      end
      geometry.assert_refused("a.msh", squares(1e-7), { UNGLUED })
      assert.equal(2, #geometry.read("b.msh", squares(1e-3)).loops)
    end
  end)

  for plane, turn in pairs {
    xz = { "{1, 0, 0}, {0, 0, 0}, Pi/2", "{1, 0, 0}, {0, 0, 0}, -Pi/2" },
    yz = { "{1, 1, 1}, {0, 0, 0}, 2*Pi/3", "{1, 1, 1}, {0, 0, 0}, -2*Pi/3" },
  } do
    it(("in the %s plane are refused until they are turned"):format(plane), function()
      local rotate = "Rotate {%s} { Surface{:}; }"
      local drawn, cure = TANK .. rotate:format(turn[1]), rotate:format(turn[2])
      geometry.assert_refused("a.geo", drawn, { plane .. " plane", cure })
      local corner = geometry.read("b.geo", drawn .. cure).whole.high
      assert.near(0, math.abs(corner[1] - 2) + math.abs(corner[2] - 1), 1e-12)
    end)
  end
end)

describe("a file is refused", function()
  support.use_scratch_folder(before_each, after_each)

  local SQUARE = { "0 0", "1 0", "1 1", "0 1", "0.5 0.5" }
  local whole = geometry.msh(SQUARE, { "3 0 1 1 2 3 4" })
  for title, file in pairs {
    ["for a volume"] = { "a.geo", CASCADE .. "Box(4) = {0, 0, 0, 1, 1, 1};", "volume 4", "xy" },
    ["for a tilt"] = { "a.geo", TANK .. "Rotate {{1, 0, 0}, {0, 0, 0}, Pi/6} { Surface{1}; }",
      "from z = 0 to 0.5", "Rotate" },
    ["for having only curves"] = { "a.geo", TANK:gsub("Plane Surface.*", ""), "no surface" },
    ["for an open loop"] = { "a.geo", (TANK:gsub("{1:4}", "{1:3}")), "add the missing curve" },
    ["for a surface drawn twice"] = { "a.geo", TANK .. "Plane Surface(2) = {1};", "overlap" },
    ["for defining a name twice"] =
      { "a.geo", TANK .. 'Physical Curve("a") = {1}; Physical Curve("a") = {2};', "+=" },
    ["for a missing Include"] = { "a.geo", 'Include "gone.geo";\n', "gone.geo", "own folder" },
    ["for having only lines"] =
      { "a.msh", geometry.msh(SQUARE, { "1 1 1 1 2" }), "no triangles", "Physical Surface" },
    ["for a tetrahedron"] = { "a.msh", geometry.msh(SQUARE, { "4 0 1 1 2 3 4" }), "three-dim" },
    ["for a flat cell"] = { "a.msh", geometry.msh(SQUARE, { "2 0 6 1 2 3", "2 0 6 1 5 3" }),
      "surface 6 is flat", "(0.5, 0.5)" },
    ["for a fold"] =
      { "a.msh", geometry.msh(SQUARE, { "2 0 6 1 2 3", "2 0 6 1 2 5" }), "6 overlaps itself" },
    ["for a hanging node"] = { "a.msh",
      geometry.msh(SQUARE, { "2 0 1 1 2 3", "2 0 1 1 5 4", "2 0 1 5 3 4" }), "without sharing" },
    ["for a crossed quadrilateral"] =
      { "a.msh", geometry.msh(SQUARE, { "3 0 1 1 2 4 3" }), "crosses itself" },
    ["for a missing node"] = { "a.msh", geometry.msh(SQUARE, { "2 0 1 1 2 9" }), "node 9" },
    ["for a node that is nowhere"] = { "a.msh", (whole:gsub("3 1 1 0", "3 nan 1 0")), "node 3" },
    ["for a decimal comma"] = { "a.msh", (whole:gsub("0%.5", "0,5")), "damaged at line 10" },
    ["for a later format"] = { "a.msh", (whole:gsub("2%.2", "5.0")), "format 5", "msh41" },
    ["for not being text"] = { "a.geo", "$MeshFormat\n4.1 1 8\n\1\0\0\0", "not text", ".msh" },
    ["for an absurd count"] = { "a.msh", (whole:gsub("Nodes\n5", "Nodes\n2000000000")),
      "$Nodes section claims 2000000000" },
    ["for an absurd total"] = { "a.msh",
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Elements\n0 99999999999 1 1\n$EndElements\n",
      "$Elements section claims 99999999999" },
    ["for being empty"] = { "a.msh", "", "it is empty" },
    ["for being a drawing"] = { "a.msh", TANK, "not a Gmsh mesh", "ends in .geo" },
    ["for being Fluent's"] = { "a.msh", '(0 "grid")\n(2 2)\n', "Fluent" },
    ["for another format"] = { "a.step", "ISO-10303-21;", "Merge" },
  } do
    it(title, function() geometry.assert_refused(file[1], file[2], { table.unpack(file, 3) }) end)
  end

  it("for merging a mesh with an absurd count", function()
    support.write("a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n0 99999999999 1 1\n"
      .. "$EndNodes\n")
    geometry.assert_refused("a.geo", 'Merge "a.msh";', { "a.msh: its $Nodes section claims" })
    assert.near(2, geometry.read("b.geo", TANK).whole.measure, 1e-12)
  end)

  it("for an Exit, which would otherwise pass for success", function()
    geometry.write("a.geo", TANK .. "Mesh 2; Exit;")
    local status, _, messages = support.shell "pliant-mesh-prep a.geo -o mesh.h5"
    assert.equal(2, status)
    assert.matches("a.geo: its Exit statement.*remove it", messages)
  end)
end)

describe("a drawing that would exhaust the machine", function()
  support.use_scratch_folder(before_each, after_each)

  local function with_size(size) return (TANK:gsub("0%.25", size)) end

  -- An area of 2 holds 2.9e7 equilateral triangles with sides of 4e-4.
  for cause, drawn in pairs {
    ["mesh.size"] = { TANK, { size = 4e-4 }, "2.9e+07 cells", "limit is 2e+07", "mesh.size" },
    ["a parameter"] = { TANK, { parameters = { width = 1e13 } }, "mesh.parameters" },
    ["the sizes of its points"] = { with_size "4e-4", {} },
    ["sizes too small to mesh even a curve"] = { with_size "1e-12", {} },
    ["a field"] = { TANK .. 'Field[1] = MathEval; Field[1].F = "1e-5"; Background Field = 1;', {} },
    ["a grid"] = { TANK .. "Transfinite Curve{:} = 20000; Transfinite Surface{1};", {} },
  } do
    it("is refused for " .. cause, function()
      geometry.assert_refused("a.geo", drawn[1], { "cells or more", table.unpack(drawn, 3) },
        drawn[2])
    end)
  end

  it("is told from one that is fine only at a corner", function()
    local found = geometry.read("a.geo", TANK .. "MeshSize{1} = 1e-7;")
    assert.is_true(found.least_size.value < 1e-6)
  end)
end)
