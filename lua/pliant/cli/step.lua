-- pliant-step
local failure = require "pliant.failure"
local options = require "pliant.cli.options"
local pliant = require "pliant"
local process = require "pliant.process"
local setup = require "pliant.setup"

local function to_count(word)
  local count = word:match("^%d+$") and math.tointeger(tonumber(word))
  return count or nil, ("--steps takes a whole number, not '%s'"):format(word)
end

local function to_time(word)
  local time = tonumber(word)
  return time and time < math.huge and time or nil, ("--until takes a time, not '%s'"):format(word)
end

local function report(state)
  process.say("step %d  t = %.6g  dt = %.3g  iterations %d  e_UC %.2e  e_CGT %.2e  e_AC %.2e",
    state.step, state.time, state:note("dt"), state:note("iterations") // 1,
    state:note("e_UC") or 0, state:note("e_CGT") or 0, state:note("e_AC") or 0)
end

---@param arguments string[]
return function(arguments)
  local parser = options.parser("pliant-step", "Take time steps on the mesh as it is.")
  parser:argument("case", "The case."):argname("CASE.lua")
  options.add_states(parser, "STATE.h5")
  parser:mutex(
    parser:option("--steps", "How many; by default one."):argname("N"):convert(to_count),
    parser:option("--until", "Step to exactly this time."):argname("T"):convert(to_time))
  local parsed = options.parse(parser, arguments)
  local stop = parsed["until"]

  local case, destination = options.case(parsed), options.destination(parsed)
  local state = options.read(parsed.state, case)
  if stop and stop < state.time then
    failure.bad_input("--until %g: the state is already at t = %g", stop, state.time)
  end
  setup.check(state, case, stop)
  pliant.step(state, case, { steps = parsed.steps, stop = stop, after = report })
  pliant.write(state, destination, case)
end
