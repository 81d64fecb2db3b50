-- A tool that is killed takes what it started with it.
local support = require "support"

-- Kills the tool once its child has written `pid`, and gives that child some seconds to go.
local KILL = [=[
tool=$!
for _ in $(seq 400); do [[ -s pid ]] && break; sleep 0.05; done
child=$(cat pid)
kill -9 $tool
is_running() { [[ $(cut -d ' ' -f 3 /proc/$child/stat 2>/dev/null) == [RSD] ]]; }
for _ in $(seq 400); do is_running || exit 0; sleep 0.05; done
kill -9 $child
exit 1
]=]

describe("kill -9 ends", function()
  support.use_scratch_folder(before_each, after_each)
  before_each(function() support.write("slow.sh", "echo $$ >pid; exec sleep 100\n") end)

  it("an outside stage, though a shell stands between", function()
    support.write_disc 'case.stages = { flow = "sh slow.sh {input} {output} | cat; true" }'
    support.succeed("TMPDIR=$PWD pliant run disc.lua -o out &\n" .. KILL)
  end)

  it("a command of a study", function()
    support.write("study.lua", 'require("pliant.study.child").run({ "sh", "slow.sh" }, "trial")')
    support.succeed("pliant study.lua &\n" .. KILL)
  end)
end)
