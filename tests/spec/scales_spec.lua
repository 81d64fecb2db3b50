-- Defaults follow each body and what is near it now: not the box, the frame or the past.
local pliant = require "pliant"
local support = require "support"

describe("the cells that a flow gets", function()
  support.use_scratch_folder(before_each, after_each)

  it("resolve a small hole in a large domain", function()
    support.write("gap.geo", [[SetFactory("OpenCASCADE");
      Disk(1) = {0, 0, 0, 300}; Disk(2) = {0, 0, 0, 1};
      BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
      Mesh.MeshSizeFromCurvature = 64; Mesh.MeshSizeMax = 100;
      Physical Curve("hole") = Curve In BoundingBox{-2, -2, -1, 2, 2, 1};]])
    local _, history = support.simulate {
      mesh = { file = support.path("gap.geo") }, fluid = { density = 1e-9, viscosity = 1 },
      boundaries = { hole = { velocity = { 1, 0 } }, default = "no-slip" },
      time = { stop = 1 }, output = { every = 1, forces = { "hole" } },
    }
    local drag = 4 * math.pi / (math.log(300) - 1) -- Stokes flow between concentric cylinders
    assert.near(-1, history[#history].hole_fx / drag, 0.01)
  end)

  -- The largest error of a channel's parabola, over its peak, at the end of a run.
  local function parabola_error(peak, wall_speed)
    local function flow(_, y, t) return wall_speed + peak(t) * 4 * y * (1 - y), 0 end
    local state = support.simulate {
      mesh = { box = { { 0, 0 }, { 2, 1 } }, size = 0.25 },
      fluid = { density = 1, viscosity = 10 },
      boundaries = { right = { pressure = 0 }, default = { velocity = flow } },
      time = { stop = 20 }, output = { every = 0.5 },
    }
    local points, worst = {}, 0
    for i = 1, 99 do points[i] = { 0.5 + i / 100, i / 100 } end
    for i, value in ipairs(pliant.sample(state, "velocity", points)) do
      worst = math.max(worst, math.abs(value[1] - flow(0, i / 100, 20)))
    end
    return worst / peak(20)
  end

  it("do not depend on an earlier, faster flow, or on the frame", function()
    assert.near(0, parabola_error(function() return 0.1 end, 0), 0.005)
    assert.near(0, parabola_error(function(t) return t < 0.2 and 10 or 0.1 end, 0), 0.005)
    assert.near(0, parabola_error(function() return 0.1 end, 2), 0.005)
  end)
end)

describe("a stiff flag behind a cylinder", function()
  support.use_scratch_folder(before_each, after_each)

  it("comes to Turek and Hron's steady forces, and does not shake", function()
    support.write("flag.geo", [[SetFactory("OpenCASCADE");
      Rectangle(1) = {0, 0, 0, 1.2, 0.41}; Disk(2) = {0.2, 0.2, 0, 0.05};
      BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
      Mesh.MeshSizeFromCurvature = 80; Mesh.MeshSizeMax = 0.03;
      Physical Curve("inlet") = Curve In BoundingBox{-1, -1, -1, 0.01, 1, 1};
      Physical Curve("outlet") = Curve In BoundingBox{1.19, -1, -1, 2, 1, 1};
      Physical Curve("cylinder") = Curve In BoundingBox{0.14, 0.14, -1, 0.26, 0.26, 1};]])
    local function inflow(_, y, t)
      return 1.2 * y * (0.41 - y) / 0.41 ^ 2 * math.sin(math.pi / 4 * math.min(t, 2)) ^ 2, 0
    end
    local _, history = support.simulate {
      mesh = { file = support.path("flag.geo") }, fluid = { density = 1000, viscosity = 1 },
      solids = { { name = "flag", shape = pliant.shapes.rectangle { { 0.2, 0.19 }, { 0.6, 0.21 } },
        density = 1000, shear_modulus = 0.5e6 / 1.2 } },
      boundaries = { inlet = { velocity = inflow }, outlet = "outflow", default = "no-slip" },
      interface = { thickness = 0.004 },
      time = { stop = 5 }, output = { every = 5, forces = { "cylinder" } },
    }
    for _, row in ipairs(history) do
      if row.t > 4 then
        assert.near(14.294, row.cylinder_fx, 0.3)
        assert.near(0.764, row.cylinder_fy, 0.2)
      end
    end
  end)
end)
