// The slider and the play button. The slider stops at each time that has a picture.
"use strict";

const LONGEST_PLAY = 12, SECONDS_PER_STOP = 0.25;

class Timeline {
  slider = /** @type {HTMLInputElement} */ (byId("slider"));
  times = [0];
  timer = 0;

  /** @param {(time: number) => void} show */
  constructor(show) {
    this.show = show;
    this.slider.addEventListener("input", () => this.seek(this.time));
    byId("play").addEventListener("click", () => (this.timer ? this.#pause() : this.#play()));
  }

  get time() {
    return this.times[this.slider.valueAsNumber];
  }

  /** @param {number[][]} lists the times of each run's pictures */
  setStops(lists) {
    /** @type {(a: number, b: number) => boolean} */
    const isSame = (a, b) => Math.abs(a - b) <= SAME_TIME * Math.abs(a);
    const all = lists.flat().sort((a, b) => a - b)
      .filter((time, i, sorted) => !isSame(time, sorted[i + 1]));
    // Keep to the times that all runs still going have, unless that leaves too few.
    const shared = all.filter((time) => lists.every((list) =>
      !(time < list[list.length - 1]) || isSame(time, list[nearestIndex(list, time)])));
    const most = Math.max(...lists.map((list) => list.length));
    this.times = !all.length ? [0] : shared.length > Math.max(2, most / 5) ? shared : all;
    this.slider.max = String(this.times.length - 1);
  }

  /** @param {number} time which goes to the nearest stop */
  seek(time) {
    this.#pause();
    this.#goTo(nearestIndex(this.times, time));
  }

  /** @param {number} index */
  #goTo(index) {
    this.slider.valueAsNumber = index;
    const clock = `t = ${formatNumber(this.time, 6)}`;
    byId("clock").textContent = clock;
    this.slider.setAttribute("aria-valuetext", clock);
    this.show(this.time);
  }

  #pause() {
    window.clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  /** Keeps pace with the clock, and skips the stops that it has no time to draw. */
  #play() {
    const { times, slider } = this, last = times.length - 1;
    if (slider.valueAsNumber === last) this.#goTo(0);
    const milliseconds = 1000 * Math.min(LONGEST_PLAY, SECONDS_PER_STOP * times.length);
    const pace = (times[last] - times[0]) / milliseconds;
    const start = this.time, began = performance.now();
    byId("play").textContent = "Pause";
    this.timer = window.setInterval(() => {
      const index = lastUpTo(times, start + pace * (performance.now() - began));
      if (index !== slider.valueAsNumber) this.#goTo(index);
      if (index === last) this.#pause();
    }, 16);
  }
}
