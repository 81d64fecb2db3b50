// The page's text: how each run ended, what is left out, and the settings.
"use strict";

/** @typedef {{ runs: RunData[], settings: [string, string][], notes: string[] }} Report */

/** @param {Run} run */
function badge({ data }) {
  return html("span", { class: `badge ${data.outcome}` }, [data.outcome]);
}

/**
 * @param {Run} run
 * @param {Report} report
 */
function summaryOf(run, report) {
  const stop = new Map(report.settings).get("time.stop"), facts = [run.data.caseFile];
  if (Number.isFinite(run.span[1])) {
    const goal = run.data.outcome !== "finished" && stop ? ` of ${stop}` : "";
    facts.push(`reached t = ${formatNumber(run.span[1], 6)}${goal}`);
  }
  for (const [column, noun] of [["step", "steps"], ["elements", "cells"]]) {
    const last = run.curves.get(column)?.values.at(-1);
    if (last !== undefined) facts.push(`${last} ${noun}`);
  }
  const params = report.settings.filter(([key]) => key.startsWith("param "));
  return [...facts, ...params.map(([key, value]) => `${key.slice(6)} = ${value}`)]
    .filter(Boolean).join(" · ");
}

/**
 * @param {Run[]} runs
 * @param {Report} report
 */
function showHeader(runs, report) {
  const title = runs.length > 1 ? `${runs.length} runs compared` : runs[0].name;
  byId("title").textContent = title;
  document.title = `${title} – Pliant`;
  if (runs.length === 1) {
    byId("outcome").append(badge(runs[0]));
    byId("summary").textContent = summaryOf(runs[0], report);
  }
  for (const { name, data } of runs.filter((run) => run.data.failure)) {
    byId("failures").append(html("pre", { class: "failed" },
      [runs.length > 1 ? `${name}: ` : "", data.failure.trimEnd()]));
  }
}

/**
 * Lists the runs of a comparison, each with a box to tick.
 * @param {Run[]} runs
 * @param {(ticked: Run[]) => void} choose
 */
function showKey(runs, choose) {
  const boxes = runs.map(() => html("input", { type: "checkbox", checked: "" }));
  runs.forEach((run, i) => {
    const params = run.data.settings.filter(([key]) => key.startsWith("param "))
      .map(([key, value]) => `${key.slice(6)} = ${value}`);
    byId("key").append(html("label", {}, [boxes[i], swatch(run.colour), run.name,
      html("small", {}, [params.join(", ")]), run.data.outcome === "finished" ? "" : badge(run)]));
  });
  const update = () => choose(runs.filter((_, i) => boxes[i].checked));
  byId("key").addEventListener("change", update);
  if (runs.length <= 4) return;
  for (const [label, isTicked] of Object.entries({ All: true, None: false })) {
    const button = html("button", { type: "button" }, [label]);
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = isTicked;
      update();
    });
    byId("outcome").append(button, " ");
  }
}

/** @param {Report} report */
function showNotes({ runs, notes }) {
  const all = notes.concat(runs.flatMap((run) =>
    run.notes.map((note) => (runs.length > 1 ? `${run.name}: ${note}` : note))));
  byId("notes").hidden = all.length === 0;
  byId("notes").append(html("ul", {}, all.map((note) => html("li", {}, [note]))));
}

/** @param {RunData[]} runs */
function differences(runs) {
  const own = runs.map((run) => new Map(run.settings));
  const keys = [...new Set(runs.flatMap((run) => run.settings.map(([key]) => key)))];
  if (keys.length === 0) return html("div", {}, ["None. A function shows only in its case file."]);
  const head = html("tr", {}, [html("th"), ...runs.map((run) => html("th", {}, [run.name]))]);
  const rows = keys.map((key) => html("tr", {},
    [html("th", {}, [key]), ...own.map((values) => html("td", {}, [values.get(key) ?? "–"]))]));
  return html("div", { class: "scroll" },
    [html("table", {}, [html("thead", {}, [head]), html("tbody", {}, rows)])]);
}

/** @param {Report} report */
function showSettings({ runs, settings }) {
  const section = byId("settings"), isComparison = runs.length > 1;
  if (isComparison) section.append(html("h2", {}, ["Settings that differ"]), differences(runs));
  section.append(html("h2", {}, [isComparison ? "Settings in common" : "Settings"]),
    html("dl", {}, settings.map(([key, value]) =>
      html("div", {}, [html("dt", {}, [key]), html("dd", {}, [value])]))));
  for (const run of runs) {
    section.append(html("details", {}, [
      html("summary", {}, ["Case file and versions", isComparison ? ` of ${run.name}` : ""]),
      ...[run.caseFile, run.source, run.versions].map((text) => html("pre", {}, [text])),
    ]));
  }
}
