// Reads the data, and ties the slider, the pictures and the charts together.
"use strict";

const LEAST_FOCUS = 1e-7; // of all times

class Page {
  /** @type {Chart[]} */
  charts = [];
  /** @type {Interval | undefined} the times that the charts are zoomed in on */
  focus;

  /** @param {Run[]} runs */
  constructor(runs) {
    this.all = this.runs = runs;
    this.stage = new Stage(runs);
    this.timeline = new Timeline((time) => {
      this.stage.show(time);
      this.point(time);
    });
    this.stage.form.addEventListener("change", () => this.zoom(this.focus)); // they may have moved
    byId("focus-reset").addEventListener("click", () => this.zoom());
  }

  /** @param {Run[]} runs those to show */
  choose(runs) {
    const time = this.stage.runs.length ? this.timeline.time : Number.MAX_VALUE;
    this.runs = runs;
    this.timeline.setStops(runs.map((run) =>
      (run.times.length ? run.times : run.span.filter(Number.isFinite))));
    this.charts = chartSubjects(runs, this.all.length > 1)
      .map((subject) => new Chart(subject, this));
    byId("charts").replaceChildren(...this.charts.map((chart) => chart.element));
    byId("history").hidden = this.charts.length === 0;
    this.arrange();
    this.seek(time);
  }

  arrange() {
    this.stage.arrange(this.runs);
    this.zoom(this.focus);
  }

  /** @param {number} time */
  seek(time) {
    this.timeline.seek(time);
  }

  /** @param {number} [time] for the charts' cursors; by default the slider's */
  point(time = this.timeline.time) {
    for (const chart of this.charts) chart.show(time);
  }

  /** @param {Interval} [times] by default all of them */
  zoom(times) {
    const span = extentOf(this.runs.map((run) => run.span));
    const whole = lengthOf(span) > 0 ? span : padded(span);
    const length = Math.max(lengthOf(times ?? whole), LEAST_FOCUS * lengthOf(whole));
    const from = clamp((times ?? whole)[0], whole[0], whole[1] - length);
    this.focus = length < (1 - 1e-9) * lengthOf(whole) ? [from, from + length] : undefined;
    for (const chart of this.charts) chart.draw(this.focus ?? whole, !this.focus);
    this.#showFocus();
    this.point();
  }

  #showFocus() {
    byId("focus").hidden = !this.focus;
    if (!this.focus) return;
    const digits = 3 + Math.max(0, Math.floor(Math.log10(this.focus[1] / lengthOf(this.focus))));
    const [from, to] = this.focus.map((time) => formatNumber(time, digits));
    byId("focus-times").textContent = `The charts show only t = ${from} to ${to}`;
  }
}

/** @type {Report} */
const report = JSON.parse(byId("data").textContent ?? "");
const labels = shortNames(report.runs.map((data) => data.name));
const page = new Page(report.runs.map((data, index) => new Run(data, index, labels[index])));
showHeader(page.all, report);
if (page.all.length > 1) showKey(page.all, (runs) => page.choose(runs));
showNotes(report);
showSettings(report);
page.choose(page.all);
let windowWidth = window.innerWidth;
window.addEventListener("resize", () => {
  // A phone's window changes its height as the page scrolls, and the pictures must not jump.
  if (window.innerWidth !== windowWidth || !matchMedia("(hover: none)").matches) page.arrange();
  windowWidth = window.innerWidth;
});
