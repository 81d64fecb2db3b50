// Opens a page in headless Chromium and gives it real input, by the DevTools protocol on a pipe.
//
//   node report_browser.js BROWSER_COMMAND... < ACTIONS
//
// The actions are JavaScript with the functions of `user` and an object `seen`, which is printed as
// Lua. The page has the functions of report_driver.js.
"use strict";

const { spawn } = require("child_process");
const fs = require("fs");
const path = require("path");
const { pathToFileURL } = require("url");

const STEPS = 8; // of a finger's move

const [program, ...flags] = process.argv.slice(2);
const browser = spawn(program, [...flags, "--remote-debugging-pipe"],
  { stdio: ["ignore", "ignore", "inherit", "pipe", "pipe"] });
const waiting = new Map();
let unread = "", lastId = 0, tab;

browser.stdio[4].setEncoding("utf8").on("data", (chunk) => {
  const messages = (unread + chunk).split("\0");
  unread = messages.pop();
  for (const message of messages.map((text) => JSON.parse(text))) {
    waiting.get(message.id ?? message.method)?.(message);
  }
});

async function send(method, params = {}) {
  const id = ++lastId, answered = new Promise((resolve) => waiting.set(id, resolve));
  browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId: tab })}\0`);
  const { result, error } = await answered;
  if (error) throw new Error(`${method}: ${error.message}`);
  return result;
}

/** The value of a function in the page, once it has been drawn again. */
async function look(inPage, ...values) {
  const { result, exceptionDetails } = await send("Runtime.evaluate", {
    expression: `new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))
      .then(() => (${inPage})(...${JSON.stringify(values)}))`,
    awaitPromise: true,
    returnByValue: true,
  });
  if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
  return result.value;
}

async function loading(method, params) {
  const loaded = new Promise((resolve) => waiting.set("Page.loadEventFired", resolve));
  await send(method, params);
  await loaded;
}

/** Waits until a scroll has come to rest. */
async function settle() {
  for (let before, now; (now = await look(() => scrollY)) !== before;) before = now;
}

/** Moves fingers in straight lines. Each is [from, to], as shares of the element's box. */
async function touch(selector, ...fingers) {
  const box = await look((one) => all(one)[0].getBoundingClientRect().toJSON(), selector);
  const steps = fingers.every(([, to]) => to) ? STEPS : 0;
  for (let step = 0; step <= steps; step++) {
    const touchPoints = fingers.map(([from, to = from], id) => {
      const [across, down] = from.map((start, k) => start + ((to[k] - start) * step) / STEPS);
      return { id, x: box.left + across * box.width, y: box.top + down * box.height };
    });
    const type = step ? "touchMove" : "touchStart";
    await send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  if (steps) await new Promise((resolve) => setTimeout(resolve, 150)); // or the page is flung
  await send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await settle();
}

const user = {
  look,
  touch,
  tap: (selector, at = [0.5, 0.5]) => touch(selector, [at]),
  reach: (selector) => look((one) => all(one)[0].scrollIntoView({ block: "center" }), selector),
  open: (name) => loading("Page.navigate", { url: pathToFileURL(name).href }),
  async back() {
    const { currentIndex, entries } = await send("Page.getNavigationHistory");
    await loading("Page.navigateToHistoryEntry", { entryId: entries[currentIndex - 1].id });
  },
  async hold(width, height, mobile) {
    await send("Emulation.setDeviceMetricsOverride",
      { width, height, mobile, deviceScaleFactor: 1 });
    await send("Emulation.setTouchEmulationEnabled", { enabled: true, maxTouchPoints: 5 });
  },
  async photograph(name) {
    fs.writeFileSync(name, (await send("Page.captureScreenshot")).data, "base64");
  },
};

async function main() {
  const { targetId } = await send("Target.createTarget", { url: "about:blank" });
  tab = (await send("Target.attachToTarget", { targetId, flatten: true })).sessionId;
  await send("Page.enable");
  await send("Page.addScriptToEvaluateOnNewDocument",
    { source: fs.readFileSync(path.join(__dirname, "report_driver.js"), "utf8") });
  const AsyncFunction = main.constructor, seen = {};
  await new AsyncFunction("seen", ...Object.keys(user), fs.readFileSync(0, "utf8"))(
    seen, ...Object.values(user));
  console.log(await look((found) => asLua({ ...found, problems }), seen));
}

let isDone = false;
browser.on("exit", () => process.exit(isDone ? 0 : 1));
main().then(() => (isDone = true), console.error).finally(() => {
  tab = undefined;
  send("Browser.close");
});
