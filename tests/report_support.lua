-- What the specs of reports share: small cases, and the data in a page.
local support = require "support"

local report_support = {}

-- For support.write_disc. In step $AT, the run has a shell run $DO, in which
-- $RUN is its own process.
report_support.ACTING = [[
case.stages = { phase = function(state, ...)
  if state.step + 1 == tonumber(os.getenv("AT") or 0) and not rawget(_G, "has_acted") then
    rawset(_G, "has_acted", true)
    local own = io.open("/proc/self/stat"):read("n")
    local command = { "env", "RUN=" .. own, "sh", "-c", os.getenv("DO") }
    require("pliant.core.system").execute(command, ".")
  end
  return pliant.built_in.phase(state, ...)
end }]]

-- channel.lua: a uniform flow carries a disc out by the right side, between t = 0.2 and 0.6.
function report_support.write_channel(extra)
  support.write("channel.lua", [[
local case = {
  mesh = { box = { { 0, 0 }, { 1.4, 1 } }, size = 0.125 },
  fluid = { density = 1, viscosity = 0.05 },
  solids = {
    { name = "cell", shape = circle { center = { 1, 0.5 }, radius = 0.2 }, density = 1,
      shear_modulus = 1 },
  },
  boundaries = { left = { velocity = { 1, 0 } }, right = { pressure = 0 }, default = "slip" },
  interface = { thickness = 0.04 },
  time = { stop = 0.8 },
  output = { every = 0.2 },
}
]] .. (extra or "") .. "\nreturn case\n")
end

-- FOLDER/drawn.lua, whose drawing takes the width of its square from a file that it includes.
function report_support.write_drawn(folder, width)
  support.succeed(("mkdir -p %s/parts"):format(folder))
  support.write(folder .. "/parts/size.geo", ("// The size\nwidth = %g;\n"):format(width))
  support.write(folder .. "/square.geo", [[
Include "parts/size.geo";
Point(1) = {0, 0, 0, 0.25}; Point(2) = {width, 0, 0, 0.25};
Point(3) = {width, 1, 0, 0.25}; Point(4) = {0, 1, 0, 0.25};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("lid") = {3};
]])
  support.write(folder .. "/drawn.lua", [[
return {
  mesh = { file = param("drawing", "square.geo") },
  fluid = { density = 1, viscosity = 0.1 },
  boundaries = { lid = { velocity = { 1, 0 } }, default = "no-slip" },
  time = { stop = 0.1, step = 0.05 },
}]])
end

-- The data of a page, by a JSON parser that is not Pliant's.
function report_support.data(name)
  support.write("data.json", support.read(name):match('type="application/json">(.-)</script>'))
  return load("return " .. support.succeed [[/usr/bin/python3 - <<'END'
import json
def lua(v):
    if isinstance(v, str): return '"' + "".join("\\%d" % byte for byte in v.encode()) + '"'
    if isinstance(v, list): return "{" + ",".join(map(lua, v)) + "}"
    if isinstance(v, dict):
        return "{" + ",".join(f"[{lua(k)}]={lua(x)}" for k, x in v.items() if k != "film") + "}"
    return json.dumps(v)
print(lua(json.load(open("data.json", encoding="utf-8"))))
END]])()
end

return report_support
