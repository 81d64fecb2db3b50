-- The border between a command and the process: it turns every error into a message and a status.
local failure = require "pliant.failure"
local process = require "pliant.process"

local cli = {}

local function with_traceback(problem)
  return failure.status(problem) and problem or debug.traceback(tostring(problem), 2)
end

---@param command string a module of pliant.cli
---@param arguments string[]
---@return integer status
function cli.main(command, arguments)
  local done, problem = xpcall(function()
    require("pliant.cli." .. command)(arguments)
  end, with_traceback)
  if not done then
    local name = command == "pliant" and command or "pliant-" .. command:gsub("_", "-")
    process.complain("%s: %s", name, tostring(problem))
  end
  -- Ending MPI waits for all ranks. After an error they may not come, and mpiexec ends them.
  local solves = package.loaded["pliant.solves"]
  if solves and (done or process.ranks == 1) then solves.stop() end
  return done and 0 or failure.status(problem) or failure.ERROR
end

return cli
