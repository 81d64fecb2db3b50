-- The most that a case may ask for. docs/case-file.md states each.
local failure = require "pliant.failure"

local limits = {
  CELLS = 2e7,
  SAVED_STATES = 2e5,
  STEPS = 1e8,
  ITERATIONS = 1000,
  -- Products of several such numbers, squared, are still far from overflow.
  LARGEST = 1e30,
  SMALLEST = 1e-30,
}

local BYTES_PER_CELL = 1800 -- at the peak of a step; see docs/speed.md

-- A file, the pattern of the number in it, and that number's unit in bytes.
local MEMORY_BOUNDS = {
  { "/proc/meminfo", "MemTotal:%s*(%d+)", 1024 },
  { "/proc/self/limits", "Max address space%s+(%d+)", 1 },
  { "/sys/fs/cgroup/memory.max", "^%d+", 1 },
  { "/sys/fs/cgroup/memory/memory.limit_in_bytes", "^%d+", 1 },
}

local function memory()
  local least = math.huge
  for _, bound in ipairs(MEMORY_BOUNDS) do
    local file <close> = io.open(bound[1])
    local number = file and (file:read("a") or ""):match(bound[2])
    if number then least = math.min(least, tonumber(number) * 1.0 * bound[3]) end
  end
  return least
end

---@return number cells the most that a step could hold in this process's memory
function limits.cells_in_memory() return memory() / BYTES_PER_CELL end

---About how many cells a box gets. A very slender one has them only along its sides.
---@param box number[][] two corners
---@param size number
---@return number
function limits.box_cells(box, size)
  local across, up = (box[2][1] - box[1][1]) / size, (box[2][2] - box[1][2]) / size
  return math.max(across * up / (math.sqrt(3) / 4), 2 * (across + up))
end

---Refuses a mesh that is above the limit, or that a step could not hold in this process's memory.
---@param cells number
---@param key string what asks for them
function limits.check_cells(cells, key)
  if cells > limits.CELLS then
    failure.bad_input("%s: gives %.2g cells; the limit is %g", key, cells, limits.CELLS)
  end
  local needed, available = cells * BYTES_PER_CELL, memory()
  if needed > available then
    failure.bad_input("%s: gives %.2g cells, which need about %.3g GB of memory; there are %.3g GB",
      key, cells, needed / 1e9, available / 1e9)
  end
end

local function check_count(case, interval, key, limit, what)
  local count = interval and case.time.stop / interval or 0
  if count >= limit + 1 then
    failure.bad_input("%s: %g gives %.3g %s until time.stop = %g; the limit is %g", key, interval,
      count, what, case.time.stop, limit)
  end
end

---Refuses a run with too many steps or saved states.
---@param case table
---@param key string the case's, which ends in a colon
function limits.check_run(case, key)
  check_count(case, case.time.step, key .. " time.step", limits.STEPS, "steps")
  check_count(case, case.output.every, key .. " output.every", limits.SAVED_STATES, "saved states")
end

---Refuses a run that would take too many steps of the size that it starts with.
---@param case Case
---@param step number
function limits.check_automatic_step(case, step)
  local count = case.time.stop / step
  if count > limits.STEPS then
    failure.bad_input("%s: time.stop: %g is %.3g steps of %.3g away; the limit is %g. The step "
      .. "follows from the velocities, the cells, time.courant and interface.mobility",
      case.origin.file, case.time.stop, count, step, limits.STEPS)
  end
end

return limits
