-- Telling how far a run is, and how long it will still take.
local process = require "pliant.process"
local system = require "pliant.core.system"

local progress = {}

local STANDARD_ERROR = 2

---@param seconds number
---@return string
function progress.duration(seconds)
  if seconds < 100 then return ("%.0f s"):format(seconds) end
  if seconds < 6000 then return ("%.1f min"):format(seconds / 60) end
  return ("%.1f h"):format(seconds / 3600)
end

---A terminal gets one line that changes. A log gets a line for each twentieth of the run, and at
---least one a minute.
---@param start number the time that the run goes on from
---@param stop number
---@return fun(row: table<string, number>) show call it with each row of the history
function progress.new(start, stop)
  local terminal, began = system.is_terminal(STANDARD_ERROR), system.clock()
  local shown_at, shown_share = began, 0
  return function(row)
    local now, share = system.clock(), (row.t - start) / (stop - start)
    local due = now - shown_at > (terminal and 0.2 or 60) or share - shown_share >= 0.05
    if not due then return end
    shown_at, shown_share = now, share
    local line = ("%3.0f%%  t = %-7.4g step %d  %d cells  e_vol %+.3f%%  %s left"):format(
      100 * row.t / stop, row.t, row.step, row.elements, 100 * row.e_vol,
      progress.duration((now - began) * (1 - share) / share))
    if terminal then process.flash(line) else process.say("%s", line) end
  end
end

return progress
