-- What the specs of several ranks share.
local support = require "support"

local launch = {}

-- A hang ends with timeout's own status, 124. Shared memory alone is the quickest to set up.
function launch.on(count, command)
  return ("timeout 60 mpiexec --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1"
    .. " --mca btl self,vader --mca odls_base_sigkill_timeout 0 --mca mpi_yield_when_idle 1"
    .. " -n %d %s"):format(count, command)
end

-- Runs a shell script on each rank, with its rank in $R.
function launch.each(count, script)
  return launch.on(count, "bash -c " .. support.quote("export R=$PMIX_RANK; " .. script))
end

function launch.count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

return launch
