// What the specs add to a page: a user's actions, and a way to hand back what is seen.
"use strict";

/** @type {string[]} */
const problems = [];
window.addEventListener("error", (event) => problems.push(event.message));
window.addEventListener("securitypolicyviolation", (event) => problems.push(event.blockedURI));

/** @type {(selector: string) => any[]} */
const all = (selector) => [...document.querySelectorAll(selector)];

/** @type {(selector: string) => string[]} */
const texts = (selector) => all(selector).map((node) => node.textContent);

/** @type {(selector: string, value: string | number) => void} */
const enter = (selector, value) => {
  const [control] = all(selector);
  control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
};

/** @type {(node: Element, type: string, across: number, down: number) => void} as shares of it */
const pointAt = (node, type, across, down) => {
  const { left, top, width, height } = node.getBoundingClientRect();
  node.dispatchEvent(
    new PointerEvent(type, { clientX: left + across * width, clientY: top + down * height }));
};

/** @type {(index?: number) => { colours: number, sum: number }} */
const lookAt = (index = 0) => {
  const canvas = all("#pictures canvas")[index];
  const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new Uint32Array(image.data.buffer);
  return { colours: new Set(pixels).size, sum: pixels.reduce((a, b) => a + b) };
};

/** @type {(label: string) => number[]} the values in the charts' keys under this label */
const valuesOf = (label) => all(".values div").filter((row) => row.title === label)
  .flatMap((row) => row.lastChild.textContent.replaceAll("−", "-").split(", ").map(Number));

/** @type {(value: any) => string} */
const asLua = (value) => {
  if (typeof value === "string") {
    return `"${[...new TextEncoder().encode(value)].map((byte) => `\\${byte}`).join("")}"`;
  }
  if (Number.isNaN(value)) return '"none"';
  if (typeof value !== "object") return String(value);
  const entries = Array.isArray(value) ? value.map(asLua)
    : Object.entries(value).map(([key, entry]) => `[${asLua(key)}]=${asLua(entry)}`);
  return `{${entries.join(",")}}`;
};

/** @param {(seen: Record<string, any>) => Promise<void>} actions */
function drive(actions) {
  window.addEventListener("load", async () => {
    const seen = {};
    await actions(seen).catch((problem) => problems.push(String(problem.stack)));
    const broken = /NaN|Infinity|undefined/.exec(all("main")[0].outerHTML);
    if (broken) problems.push(`the page holds ${broken[0]}`);
    document.documentElement.textContent = `SEEN${asLua({ ...seen, problems })}`;
  });
}
