-- Meshes from Gmsh files.
local paths = require "pliant.paths"
local pliant = require "pliant"
local support = require "support"

-- A channel with a block on its floor, as a second surface. Its lid is in two groups.
local CHANNEL = [[
h = 0.1;
Point(1) = {0, 0, 0, h}; Point(2) = {0.8, 0, 0, h}; Point(3) = {1.2, 0, 0, h};
Point(4) = {2, 0, 0, h}; Point(5) = {2, 1, 0, h}; Point(6) = {0, 1, 0, h};
Point(7) = {0.8, 0.5, 0, h}; Point(8) = {1.2, 0.5, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 7}; Line(3) = {7, 8}; Line(4) = {8, 3}; Line(5) = {3, 4};
Line(6) = {4, 5}; Line(7) = {5, 6}; Line(8) = {6, 1}; Line(9) = {2, 3};
Curve Loop(1) = {1:8}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -9}; Plane Surface(2) = {2};
Physical Curve("walls") = {1, 9, 5, 7}; Physical Curve("lid") = {7}; Physical Curve(40) = {6, 8};
Physical Surface("water") = {1}; Physical Surface("block") = {2};
]]

describe("a drawing", function()
  support.use_scratch_folder(before_each, after_each)

  it("is found beside its case, and gives boundaries and shapes by name or number", function()
    support.write("channel.geo", CHANNEL)
    local case = support.load_disc({}, [[
      case.mesh = { file = "channel.geo" }
      case.solids[1].shape = "block"
      case.boundaries = { walls = "no-slip", lid = { velocity = { 2, 0 } }, [40] = "outflow" }]])
    local state = support.first_state(case)
    local row = pliant.diagnose(state, case)
    assert.near(0.2, row.disc_area, 0.002)
    assert.near(0.25, row.disc_y, 0.002)
    assert.equal(0, support.largest_error(state, "velocity", function(_, y)
      return y == 1 and 2 or 0, 0
    end))
    assert.near(0, support.largest_error(state, "solids/disc/phi", function(x, y)
      if y == 0 and math.abs(x - 1) < 0.02 then return 1 end -- solid right up to the floor
    end), 0.01)
  end)

  it("has its groups listed by mesh-prep", function()
    support.write("channel.geo", CHANNEL)
    local _, messages = support.succeed "pliant-mesh-prep channel.geo -o mesh.h5"
    assert.matches("area 2,.*boundaries: walls, lid, 40\n.*regions: water, block", messages)
  end)
end)

describe("the public test files", function()
  support.use_scratch_folder(before_each, after_each)

  for _, folder in ipairs { "../shared/geometry", "../shared/meshes" } do
    local index = paths.kind(folder .. "/INDEX.tsv") and paths.read(folder .. "/INDEX.tsv")
    if not index then pending(folder .. " is absent") end
    for file, verdict, area in (index or ""):gmatch("\n([^\t]+)\t(%a+)[^\t]*\t([^\t]*)") do
      it(("%s %s"):format(verdict, file), function()
        local path = support.quote(paths.absolute(folder .. "/" .. file))
        local status, _, messages = support.shell("pliant-mesh-prep -o mesh.h5 " .. path)
        assert.equal(verdict == "read" and 0 or 2, status, messages)
        if status == 0 then
          assert.near(1, pliant.read(support.path("mesh.h5")).area / tonumber(area), 1e-5)
        end
      end)
    end
  end
end)
