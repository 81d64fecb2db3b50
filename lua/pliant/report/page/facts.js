// The foot of the page: what is left out, and the settings.
"use strict";

/** @typedef {{ runs: RunData[], settings: [string, string][], notes: string[] }} Report */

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
  if (keys.length === 0) return html("div", {}, ["None that the runs have on record."]);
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
      html("summary", {}, ["Files and versions", isComparison ? ` of ${run.name}` : ""]),
      ...[run.caseFile, run.source, run.versions].map((text) => html("pre", {}, [text])),
      ...run.files.flatMap(([name, text]) => [html("h2", {}, [name]), html("pre", {}, [text])]),
    ]));
  }
}
