// The head of the page: how each run ended, and all that bears on trusting it.
"use strict";

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(pairs: [string, string][]) => string[]} */
const asAssignments = (pairs) => pairs.map(([key, value]) => `${key} = ${value}`);

/** @param {RunData} data */
function outcomeBadge({ outcome }) {
  return html("span", { class: `badge ${outcome}` }, [outcome]);
}

/** @param {RunData} data */
function flagsOf({ warnings, changes }) {
  const flags = [warnings.count && counted(warnings.count, "warning"),
    changes.count && "changed on resuming"];
  return flags.flatMap((words) => (words ? html("span", { class: "flag warning" }, [words]) : []));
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
  return [...facts, ...asAssignments(run.data.headline)].filter(Boolean).join(" · ");
}

/** @param {Run} run */
function departuresOf(run) {
  return run.solids.flatMap((solid) => {
    const { from, share, gone } = run.departureOf(solid);
    const [start, end] = [from, gone].map((time) => `t = ${formatNumber(time ?? NaN, 3)}`);
    if (from === undefined) return gone === undefined ? [] : `${solid} has no area from ${end} on.`;
    if (gone !== undefined && share > 0.5) {
      return `${solid} has left the domain, between ${start} and ${end}.`;
    }
    return `${solid} began leaving the domain at ${start}. By the end, `
      + `${formatNumber(100 * share, 3)}% of it has left.`;
  });
}

/**
 * @param {string} label
 * @param {Messages} messages
 */
function labelled(label, { count, first }) {
  const rest = count > first.length ? [`and ${count - first.length} more, in warnings.txt`] : [];
  return [...first, ...rest].map((message) => `${label}: ${message}`);
}

/**
 * @param {Run} run
 * @param {boolean} isComparison
 */
function showRemarks(run, isComparison) {
  const { data } = run, name = isComparison ? `${run.name}: ` : "";
  if (data.failure) {
    byId("failures").append(html("pre", { class: "failed" }, [name, data.failure.trimEnd()]));
  }
  /** @type {(kind: string, words: string, ...more: Node[]) => void} */
  const remark = (kind, words, ...more) =>
    byId("remarks").append(html("li", { class: kind }, [name, words, ...more]));
  if (isComparison && data.superseded) remark("failed", data.superseded);
  if (data.advice) {
    remark("unfinished", [data.cause, data.advice].filter(Boolean).join(" "),
      ...(data.command ? [html("code", { class: "command" }, [data.command])] : []));
  }
  for (const words of labelled("Changed", data.changes)) remark("warning", words);
  for (const words of labelled("Warning", data.warnings)) remark("warning", words);
  for (const words of departuresOf(run)) remark("departure", words);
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
    byId("outcome").append(outcomeBadge(runs[0].data), ...flagsOf(runs[0].data));
    byId("summary").textContent = summaryOf(runs[0], report);
    byId("timing").textContent = runs[0].data.timing;
  }
  for (const run of runs) showRemarks(run, runs.length > 1);
}

/**
 * Lists the runs of a comparison, each with a box to tick and with what sets it apart.
 * @param {Run[]} runs
 * @param {(ticked: Run[]) => void} choose
 */
function showKey(runs, choose) {
  const boxes = runs.map(() =>
    html("input", { type: "checkbox", checked: "", autocomplete: "off" }));
  const headlines = runs.map((run) => asAssignments(run.data.headline));
  runs.forEach(({ colour, name, data }, i) => {
    const own = headlines[i].filter((one) => !headlines.every((other) => other.includes(one)));
    const words = html("span", {}, [name, " ", html("small", {}, [own.join(", ")]), " ",
      data.outcome === "finished" ? "" : outcomeBadge(data), ...flagsOf(data),
      html("small", { class: "timing" }, [data.timing])]);
    byId("key").append(html("label", {}, [boxes[i], swatch(colour), words]));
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
    byId("outcome").append(button);
  }
}
