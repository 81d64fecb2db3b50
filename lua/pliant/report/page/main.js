// Reads the data, and ties the slider, the pictures and the charts together.
"use strict";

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
    this.focus = times;
    const whole = extentOf(this.runs.map((run) => run.span));
    const shown = times ?? (lengthOf(whole) > 0 ? whole : padded(whole));
    for (const chart of this.charts) chart.draw(shown, !times);
    this.point();
  }
}

/** @type {Report} */
const report = JSON.parse(byId("data").textContent ?? "");
const page = new Page(report.runs.map((data, index) => new Run(data, index)));
showHeader(page.all, report);
if (page.all.length > 1) showKey(page.all, (runs) => page.choose(runs));
showNotes(report);
showSettings(report);
page.choose(page.all);
window.addEventListener("resize", () => page.arrange());
