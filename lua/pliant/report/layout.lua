-- The names in a run's folder, which a run writes and a report reads.
local paths = require "pliant.paths"

local layout = {
  HISTORY = "history.csv",
  SETTINGS = "settings.txt",
  FINAL = "final.h5",
  FAILURE = "failure.txt",
  REPORT = "report.html",
}

---@param folder string of a run
---@return string[] names of its saved states, relative to it, oldest first
function layout.saved_states(folder)
  local names = paths.list(paths.join(folder, "states"), "^step%-%d+%.h5$")
  table.sort(names, function(a, b) return #a < #b or #a == #b and a < b end)
  for i, name in ipairs(names) do names[i] = "states/" .. name end
  return names
end

return layout
