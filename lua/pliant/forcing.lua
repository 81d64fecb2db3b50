-- What a case's functions of time ask of the next step: to be short enough to follow them, and to
-- end where they break. A break is a jump, a kink, or a row of a table.
local Signal = require "pliant.signal"
local functions = require "pliant.case.functions"
local groups = require "pliant.groups"
local measure = require "pliant.core.measure"
local scales = require "pliant.scales"
local tabulated = require "pliant.case.tabulated"

local forcing = {}

local LEAST_SAMPLES = 5e4 -- in a run, however long its steps
local FORCE_POINTS = 1024 -- of the nodes, at which a body force is watched

-- A function is judged against its range over these many steps, and not against its size, since a
-- small ripple can make most of the pressure. A sine wave then gets about 40 steps.
local BEHIND, AHEAD = 2, 8
local ROUGHNESS = 4e-5
local LEAST_RANGE = 1e-4 -- of its size

local INSTANT = 1e-11 -- of the time: two that differ by less are the same
local NEAR = 1e-6 -- of a step: a break this near its start or end counts as there
forcing.NEAR = NEAR
local SHARP = 3 -- at a break, the roughness rises by more when the step grows by a twentieth
local JUMP, KINK = 1e-3, 0.02 -- of the range, and of that in a step: smaller ones need no restart
local SLOPE_SPAN = 0.01 -- of a step

-- A table that is read at more times at once travels along a boundary, and is always at some row.
local MOST_READINGS = 4

---The boundaries' functions and the body force, where they may depend on time.
---@param state State
---@param case Case
---@return Signal[]
function forcing.signals(state, case)
  local signals, of_function, spacing = {}, {}, scales.duration(case) / LEAST_SAMPLES
  local function add(evaluate, points)
    if not of_function[evaluate] then
      of_function[evaluate] = Signal.new(evaluate, {}, spacing)
      table.insert(signals, of_function[evaluate])
    end
    local all = of_function[evaluate].points
    table.move(points, 1, #points, #all + 1, all)
  end
  for _, condition in ipairs(groups.conditions(state, case)) do
    if functions.takes_time(condition.value) then
      add(condition.value, measure.boundary_points(state, condition.label))
    end
  end
  if functions.takes_time(case.body_force) then
    add(case.body_force, measure.some_points(state, FORCE_POINTS))
  end
  return signals
end

local function instant(time, dt)
  return INSTANT * math.max(math.abs(time), dt)
end

-- As a user would write it.
local function rounded(time)
  return tonumber(("%.12g"):format(time))
end

---The function as it is just before a jump, so that a step which ends there does not feel it.
---@param value any a function of place and time, or else a constant
---@param jump_time number
---@return any
function forcing.before_jump(value, jump_time)
  if type(value) ~= "function" then return value end
  local latest = jump_time - instant(jump_time, 0)
  return function(x, y, t) return value(x, y, t == jump_time and latest or t) end
end

-- The first row after `at`, for a table that is read at this pace.
local function row_after(times, at, pace)
  local low, high = 0, #times + 1
  while high - low > 1 do
    local middle = (low + high) // 2
    if times[middle] <= at then low = middle else high = middle end
  end
  return times[pace > 0 and high or low]
end

-- The times at which a signal reads each table, without repeats.
local function readings(signal, time)
  local found = {}
  for _, call in ipairs(tabulated.watch(function() signal:at(time) end)) do
    local own = found[call.times] or { seen = {} }
    if not own.seen[call.at] then table.insert(own, call.at) end
    found[call.times], own.seen[call.at] = own, true
  end
  return found
end

---When a table next reaches a row. A function may shift, stretch or repeat a table's time, so two
---calls find how that runs.
---@param signals Signal[]
---@param time number
---@param dt number about the next step
---@return number time infinite if there is none
function forcing.next_row(signals, time, dt)
  local first, from, span = math.huge, time + NEAR * dt, NEAR * dt
  for _, signal in ipairs(signals) do
    local early = readings(signal, from)
    local late = next(early) and readings(signal, from + span)
    for times, own in pairs(early) do
      for i = 1, #own <= MOST_READINGS and #own == #(late[times] or {}) and #own or 0 do
        local pace = (late[times][i] - own[i]) / span
        pace = math.abs(pace - 1) < 1e-3 and 1 or pace
        local row = pace ~= 0 and row_after(times, own[i], pace)
        if row then first = math.min(first, rounded(from + (row - own[i]) / pace)) end
      end
    end
  end
  return first
end

-- It looks past the stop, so that a run which is extended repeats an unbroken one. A function may
-- fail there, and a table is not to warn.
local function range_of(signal, time, dt)
  local from, done, range, size = math.max(time - BEHIND * dt, math.min(time, 0)), nil, nil, nil
  tabulated.watch(function()
    done, range, size = pcall(signal.range, signal, time, from, time + AHEAD * dt)
  end)
  if not done then range, size = signal:range(time, from, time + dt) end
  return math.max(range, LEAST_RANGE * size)
end

-- How far beyond `from`, up to `to`, one step can follow the signal, and whether it breaks there.
-- `above` is its roughness over all of that.
local function reach(signal, from, to, above, tolerance)
  if above <= tolerance then return to, false end
  local start, low, high, below = from + instant(from, to - from), from, to, 0
  local function try(time)
    local roughness = time > start and signal:roughness(start, time) or 0
    if roughness > tolerance then
      high, above = time, roughness
    else
      low, below = time, roughness
    end
  end
  -- If it is smooth, its roughness goes as the cube of the step.
  try(from + 0.95 * (to - from) * math.max(tolerance / above, 0.1) ^ (1 / 3))
  if above < SHARP * below then return low, false end
  while high - low > (low - from) / 20 and high - from > NEAR * (to - from) do
    try((low + high) / 2)
  end
  if above < SHARP * below then return low, false end
  while above > 2 * tolerance and high - low > instant(high, to - from) / 100 do
    try((low + high) / 2)
  end
  return rounded(high), true -- just past a kink, or on a jump to the last digit
end

---@class Outlook
---@field longest number the longest step that follows every function
---@field next_break number its time, if one is within two steps
---@field begins_on "jump"|"kink"|nil what there is at the step's start

local function look_back(signal, time, dt, range, outlook)
  if time - 3 * SLOPE_SPAN * dt <= 0 then return end
  local jump, kink = signal:break_at(time - instant(time, dt), time + instant(time, dt),
    SLOPE_SPAN * math.min(dt, outlook.longest, outlook.next_break - time))
  outlook.begins_on = jump > JUMP * range and "jump" or outlook.begins_on
    or kink * dt > KINK * range and "kink" or nil
end

-- Returns the range, which a pulse too short for its samples may raise.
local function look_ahead(signal, time, dt, landmark, range, share, outlook)
  local from = time
  for step = 1, 2 do -- a break in the second step would otherwise leave a sliver before it
    local to = math.min(from + math.min(dt, outlook.longest), landmark, outlook.next_break)
    if to - from <= NEAR * dt then break end
    local roughness = signal:roughness(from + instant(from, to - from), to)
    range = math.max(range, roughness)
    local reached, breaks = reach(signal, from, to, roughness, step ^ 3 * share * range)
    if breaks and reached - time > NEAR * dt then
      outlook.next_break = math.min(outlook.next_break, reached)
    elseif breaks then -- faster than any step could follow
      outlook.begins_on = "jump"
    elseif step == 1 and reached < to then
      outlook.longest = reached - time
    end
    if breaks then break end
    from = reached - instant(reached, dt)
  end
  return range
end

---@param signals Signal[]
---@param time number
---@param dt number the step that is otherwise wanted
---@param landmark number the next time that a step must end on
---@param case Case
---@return Outlook
function forcing.outlook(signals, time, dt, landmark, case)
  local outlook = { longest = math.huge, next_break = math.huge }
  local fitted = math.min(dt, landmark - time)
  for _, signal in ipairs(signals) do
    if signal:repeats(time) then
      local range = range_of(signal, time, fitted)
      range = look_ahead(signal, time, dt, landmark, range, ROUGHNESS / case.accuracy ^ 3, outlook)
      look_back(signal, time, fitted, range, outlook)
      signal:at(time) -- a function that remembers its time is left at this one
    end
  end
  return outlook
end

return forcing
