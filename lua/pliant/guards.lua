-- Checks that stand before the doors of the API: that all ranks agree, and that the work fits in
-- memory. They are put there from outside, so that a user's copy of the time loop has them too.
local agreement = require "pliant.agreement"
local core = require "pliant.core.state"
local lfs = require "lfs"
local memory = require "pliant.memory"
local results = require "pliant.results"
local step = require "pliant.step"

local guards = {}

local function put_before(module, name, check)
  local action = module[name]
  module[name] = function(...)
    check(...)
    return action(...)
  end
end

---Call this once, before the module `pliant` is loaded.
function guards.install()
  put_before(results, "open", function(folder, case, options)
    agreement.on_run(case, folder, options)
    memory.advise("\nThe states saved so far are intact, and --resume goes on from them")
  end)
  put_before(step, "repeatedly", function(state, case, options)
    options = options or {}
    agreement.on_steps(state, case, options)
    local is_far = options.stop and options.stop > state.time + (case.time.step or 0)
    memory.check_steps(state, case, options.steps or is_far and 2 or 1)
  end)
  put_before(core, "read", function(path)
    if type(path) == "string" then memory.check_file(path, lfs.attributes(path, "size") or 0) end
  end)
end

return guards
