-- Headless Chromium, for the specs that open reports.
local support = require "support"

local browser = {}

-- Its %s is for a program that starts the browser.
browser.COMMAND = [[
  browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome) ||
    { echo "these tests need chromium on PATH" >&2; exit 1; }
  [ "$(id -u)" != 0 ] || unconfined=--no-sandbox
  %s "$browser" $unconfined --headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --user-data-dir="$(mktemp -d -p "$PWD")"]]

-- Runs `actions`, as spec/report_browser.js describes them. Returns what they put in `seen`.
-- Back loads a page again, as it does once a browser has dropped it from memory.
function browser.use(actions)
  support.write("actions.js", actions)
  local answer = support.succeed(browser.COMMAND:format('node "$ROOT/tests/spec/report_browser.js"')
    .. " --disable-features=BackForwardCache <actions.js")
  local seen = load("return " .. answer, "=seen", "t", {})()
  assert(#seen.problems == 0, seen.problems[1])
  return seen
end

return browser
