-- A drawing's groups arrive as they were drawn, whatever their names and however it is meshed.
local geometry = require "geometry_support"
local support = require "support"

-- Two surfaces of areas 2 and 4, in a box of 3 by 2.
local PLATES = [[
Point(1) = {0, 0, 0, 1}; Point(2) = {1, 0, 0, 1}; Point(3) = {3, 0, 0, 1};
Point(4) = {3, 2, 0, 1}; Point(5) = {1, 2, 0, 1}; Point(6) = {0, 2, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
]]
local SIZES = { Curve = { 1, 2, 2, 2, 1, 2 }, Surface = { 2, 4 } }

local PIECES = { "_", "_", "__", " ", "  ", "wall", "In", "x", "0", "7", "42", "-", "+=", ".", ",",
  ";", ":", "/", "//", "/*", "*", "#", "%s", "%", "$", "&", "<", ">", "(", ")", "[", "]", "{", "}",
  "'", "|", "é", "ß", "Ω", "вход", "入口", "🌊", "_part", "_physical" }
local LONGEST_SAVED = 128 -- bytes of a name that Gmsh writes into a .msh

local function random_name()
  local name, wanted = "", math.random(8) == 1 and LONGEST_SAVED or math.random(12)
  repeat
    local piece = PIECES[math.random(#PIECES)]
    name = name .. (#name + #piece <= LONGEST_SAVED and piece or "_")
  until #name >= wanted
  return name
end

-- Gmsh's statements for one group, in one of the ways to write it, and the group's size.
local function random_group(kind, name, number)
  local members, size = {}, 0
  for entity, own in ipairs(SIZES[kind]) do
    if math.random(2) == 1 or #members == 0 and entity == #SIZES[kind] then
      members[#members + 1], size = math.random(4) == 1 and -entity or entity, size + own
    end
  end
  local head = math.random(2) == 1 and ('"%s"'):format(name) or ('"%s", %d'):format(name, number)
  local first = math.random(#members)
  local code = ("Physical %s(%s) = {%s};\n"):format(kind, head,
    table.concat(members, ",", 1, first))
  for i = first + 1, #members do
    code = code .. ('Physical %s("%s") += {%d};\n'):format(kind, name, members[i])
  end
  return code, size
end

local function random_drawing(seed)
  math.randomseed(seed)
  local code, expected, name = PLATES, {}, nil
  for i, kind in ipairs { "Curve", "Curve", "Surface", "Curve", "Surface", "Curve" } do
    name = name and math.random(3) == 1 and name or random_name()
    local key = kind:lower() .. " " .. name
    if not expected[key] then
      local statements, size = random_group(kind, name, 400 * i)
      code, expected[key] = code .. statements, size
    end
  end
  expected["surface 9000"] = 6 -- or Gmsh might save only one of them
  return code .. ('Physical Point("%s") = {1}; Physical Surface(9000) = {1, 2};\n'):format(name),
    expected
end

local function titles(found)
  local all = {}
  for _, group in ipairs(found.groups) do
    all[("%d %d"):format(group.dimension, group.number)] = group.name or false
  end
  return all
end

describe("groups with random names", function()
  support.use_scratch_folder(before_each, after_each)

  for title, ending in pairs {
    ["in a plain drawing"] = "",
    ["in a drawing that partitions its mesh"] = "Mesh 2; PartitionMesh 2;",
    ["when Gmsh makes groups for the partitions"] = "Mesh 2; Mesh.PartitionOldStyleMsh2 = 0; "
      .. "Mesh.PartitionCreateGhostCells = 1; PartitionMesh 2;",
  } do
    it("are the same in the .geo and in each .msh, " .. title, function()
      for seed = 1, ending == "" and 40 or 8 do
        local code, expected = random_drawing(seed)
        local drawn = geometry.read("a.geo", code .. ending)
        assert.same(expected, geometry.measures(drawn), code)
        for _, name in ipairs { table.unpack(geometry.save_in_each_form(code, ending), 2) } do
          local saved = geometry.read(name)
          assert.same(expected, geometry.measures(saved), name .. "\n" .. code)
          if ending == "" then assert.same(titles(drawn), titles(saved), name .. "\n" .. code) end
        end
      end
    end)
  end
end)

describe("a group with _ in its name", function()
  support.use_scratch_folder(before_each, after_each)

  local NAMED = geometry.TANK .. [[Physical Curve("left_in") = {4}; Physical Curve("_") = {2};
    Physical Surface("the_water") = {1};]]
  local MEASURES = { ["curve left_in"] = 1, ["curve _"] = 1, ["surface the_water"] = 2 }

  it("takes its condition", function()
    geometry.write("tank.geo", NAMED)
    local state = support.simulate {
      mesh = { file = support.path("tank.geo") }, fluid = { density = 1, viscosity = 1 },
      boundaries = { left_in = { velocity = { 3, 0 } }, _ = "outflow", default = "slip" },
      initial = { velocity = { 3, 0 } }, time = { stop = 0.1, step = 0.1 },
    }
    assert.near(0, support.largest_error(state, "velocity", function() return 3, 0 end), 1e-6)
  end)

  it("outlasts a partitioned mesh that is made again, or merged", function()
    local parted = "Mesh 2; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;"
    local remade = geometry.read("a.geo", NAMED .. parted, { size = 0.1 })
    assert.same(MEASURES, geometry.measures(remade))
    geometry.save_in_each_form(NAMED, parted)
    for _, name in ipairs { "v2.2-text.msh", "v4.1-binary.msh" } do
      assert.same(MEASURES, geometry.measures(geometry.read("b.geo", ('Merge "%s";'):format(name))))
    end
  end)

  it("is missed if it is empty", function()
    assert.matches('"no_curves" is empty',
      geometry.warnings("a.geo", NAMED .. 'Physical Curve("no_curves") = {};')[1])
  end)
end)

describe("a compound", function()
  support.use_scratch_folder(before_each, after_each)

  -- The second surface is a sliver, 0.03 wide.
  local SEAMED = PLATES:gsub("{1, ([02]), 0, 1}", "{2.97, %1, 0, 1}"):gsub("0, 1};", "0, 0.4};")
    .. "Compound Curve{1, 2}; Compound Curve{4, 5}; Compound Surface{1, 2};\n"

  it("is meshed as one piece, though a member gets no cells", function()
    local named = SEAMED .. 'Physical Curve("floor") = {1, 2}; Physical Surface("all") = {1, 2};'
    for _, way in ipairs { { "" }, { "Mesh 2;" }, { "Mesh.CompoundClassify = 0;" },
      { "Mesh.ElementOrder = 2; Mesh.SecondOrderLinear = 1;" }, { "", { size = 0.3 } } } do
      local found = geometry.read("a.geo", named .. way[1], way[2])
      assert.same({ ["curve floor"] = 3, ["surface all"] = 6 }, geometry.measures(found), way[1])
      assert.same({}, found.warnings)
      assert.is_true(found.least_size.value > 0.1)
    end
    assert.near(6, geometry.read("b.geo", SEAMED).whole.measure, 1e-9)
  end)

  it("leaves nothing in a curved wall's group but the wall", function()
    for _, ending in ipairs { "", "Mesh 2;", "Compound Surface{1};",
      "Compound Surface{1}; Mesh 2;" } do
      local half_disc = [[
        Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {0, 1, 0, 0.3};
        Point(4) = {-1, 0, 0, 0.3}; Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 2};
        Curve Loop(1) = {1:3}; Plane Surface(1) = {1}; Compound Curve{1, 2};
        Physical Curve("arc") = {1, 2}; Physical Surface(1) = {1};]] .. ending
      assert.same({}, geometry.warnings("a.geo", half_disc))
      assert.near(math.pi, geometry.measures(geometry.read("a.geo"))["curve arc"], 0.03)
    end
  end)

  it("gives a warning for a group that has only part of it", function()
    for _, ending in ipairs { "", "Mesh 2;" } do
      local warnings = geometry.warnings("a.geo", SEAMED .. [[Physical Curve("jet") = {2};
        Physical Curve("lid") = {4, 5}; Physical Surface(8) = {1}; Physical Surface(9) = {2};]]
        .. ending)
      assert.matches('Curve "jet" has 10000% of the length that was drawn', warnings[1], 1, true)
      assert.matches("Surface 9 has 0% of the area that was drawn", warnings[2], 1, true)
    end
  end)

  it("is refused where Gmsh would mesh it twice", function()
    geometry.assert_refused("a.geo", SEAMED .. "Mesh 2;", { "Mesh statement" }, { size = 0.3 })
    geometry.assert_refused("a.geo", SEAMED .. "Mesh.CompoundClassify = 0; Mesh 2;",
      { "CompoundClassify" })
  end)
end)
