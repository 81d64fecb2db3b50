-- What ParaView is given of a state, as h5py and an XML parser find it.
local pliant = require "pliant"
local support = require "support"

local PRELUDE = [[
import h5py, numpy as np, xml.etree.ElementTree as xml
def in_space(plane, zz):
    xx, xy, yy = plane[...].T
    zero = 0 * xx
    return np.stack([xx, xy, zero, xy, yy, zero, zero, zero, zz + zero], axis=1)
def attributes(series):
    for array in xml.parse(series).iter("Attribute"):
        file, path = array[0].text.split(":")
        yield array, h5py.File(file), path
]]

local function python(script)
  support.write("check.py", PRELUDE .. script)
  support.succeed "/usr/bin/python3 check.py"
end

describe("a state's view", function()
  support.use_scratch_folder(before_each, after_each)

  local SECOND = [[case.solids[2] = { name = "50%b", density = 1, shear_modulus = 1,
    shape = circle { center = { 0.2, 0.75 }, radius = 0.15 } }]]

  local function write_stepped(extra)
    support.start_disc(extra)
    support.succeed "pliant-step disc.lua start.h5 --steps 2 -o state.h5"
  end

  it("has the fields as vectors and tensors in space", function()
    write_stepped(SECOND)
    python [[
state = h5py.File("state.h5")
shown, disc, other = state["VTKHDF/PointData"], state["solids/disc"], state["solids/50%b"]
assert np.abs(disc["B"][:, 1]).max() > 0 and np.abs(state["fields/pressure"]).max() > 0
assert np.array_equal(shown["velocity"], np.pad(state["fields/velocity"], ((0, 0), (0, 1))))
assert np.array_equal(shown["disc_B"], in_space(disc["B"], 1))
assert np.array_equal(shown["50%b_B"], in_space(other["B"], 1))
assert np.array_equal(shown["stress"],
                      in_space(state["derived/stress"], -state["fields/pressure"][:]))
in_other = other["phi"][:] > disc["phi"][:]
assert np.array_equal(shown["phi"], np.where(in_other, other["phi"], disc["phi"]))
assert np.array_equal(shown["B"], in_space(np.where(in_other[:, None], other["B"], disc["B"]), 1))
]]
  end)

  it("makes velocity the first vector, declares the tensors, and has no soft link", function()
    write_stepped()
    python [[
with h5py.File("state.h5", "r+") as state:
    state["fields/a_drift"] = state["fields/velocity"][:]
]]
    support.succeed "pliant-step disc.lua state.h5 --steps 1 -o state.h5"
    python [[
kinds = {}
for array, state, path in attributes("state.xdmf"):
    kinds.setdefault(array.get("AttributeType"), []).append(array.get("Name"))
    assert isinstance(state.get(path, getlink=True), h5py.HardLink), path
    assert state[path].shape == tuple(map(int, array[0].get("Dimensions").split()))
assert kinds["Vector"] == ["velocity", "a_drift"], kinds
assert sorted(kinds["Tensor"]) == ["B", "disc_B", "stress"], kinds
assert {"phi", "pressure", "eta"} <= set(kinds["Scalar"]), kinds
active = state["VTKHDF/PointData"].attrs
assert (active["Vectors"], active["Tensors"]) == (b"velocity", b"B")
]]
  end)

  it("is described as it stands when a run of the first release is resumed", function()
    support.succeed [[
      cp "$ROOT"/tests/fixtures/version-1/case.lua .
      pliant run case.lua -o out --set time.stop=0.01
      cp "$ROOT"/tests/fixtures/version-1/between-steps.h5 out/states/step-0000000.h5
      pliant run case.lua -o out --resume --set time.stop=0.02]]
    python [[
import os
os.chdir("out")
widths = set()
for array, state, path in attributes("run.xdmf"):
    assert isinstance(state.get(path, getlink=True), h5py.HardLink), path
    assert state[path].shape == tuple(map(int, array[0].get("Dimensions").split()))
    if array.get("Name") == "B":
        widths.add(state[path].shape[1])
assert widths == {3, 9}, widths
]]
  end)

  it("takes no room for a vector or a tensor, and shows an edit that Pliant takes too", function()
    write_stepped()
    python [[
with h5py.File("state.h5", "r+") as state:
    state["fields/pressure"][...] = 7
    state["fields/velocity"][...] = 3, 4
    state["solids/disc/B"][...] = 2, 1, 5
shown = h5py.File("state.h5")["VTKHDF/PointData"]
assert (shown["pressure"][:] == 7).all() and (shown["velocity"][:] == [3, 4, 0]).all()
assert (shown["B"][:] == [2, 1, 0, 1, 5, 0, 0, 0, 1]).all()
assert all(shown[name].id.get_storage_size() == 0 for name in ("velocity", "B", "disc_B", "stress"))
]]
    local state = pliant.read(support.path("state.h5"))
    assert.equal(0, support.largest_error(state, "pressure", function() return 7 end))
    assert.equal(0, support.largest_error(state, "solids/disc/B", function() return 2, 1, 5 end))
  end)
end)
