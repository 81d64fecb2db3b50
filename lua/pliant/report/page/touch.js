// Two fingers on an element. One finger is left to the element, and to the browser's scrolling.
"use strict";

/** @typedef {{ clientX: number, clientY: number }} Spot */

class Pinch {
  /** @type {Map<number, Spot>} by pointer */
  #fingers = new Map();
  /** From when a second finger comes down until the next gesture begins. */
  isUnderWay = false;

  /**
   * Make it before the element's other listeners, so that they find `isUnderWay` up to date.
   * @param {HTMLElement | SVGElement} element
   * @param {(factor: number, from: Spot, to: Spot) => void} move gets how much the fingers have
   *   spread, and where their middle was and is
   */
  constructor(element, move) {
    const fingers = this.#fingers, target = /** @type {HTMLElement} */ (element);
    target.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) fingers.clear();
      if (event.pointerType === "touch") fingers.set(event.pointerId, event);
      this.isUnderWay = fingers.size > 1;
    });
    target.addEventListener("pointermove", (event) => {
      if (!fingers.has(event.pointerId)) return;
      const before = this.#measure();
      fingers.set(event.pointerId, event);
      const after = this.#measure();
      if (before && after) move(after.spread / before.spread, before, after);
    });
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
      target.addEventListener(type, (event) => fingers.delete(event.pointerId));
    }
    // Some browsers would scroll with two fingers, and so cancel them.
    target.addEventListener("touchmove", (event) => {
      if (fingers.size > 1 && event.cancelable) event.preventDefault();
    }, { passive: false });
  }

  #measure() {
    const [a, b] = this.#fingers.values();
    return b && {
      spread: Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)),
      clientX: (a.clientX + b.clientX) / 2,
      clientY: (a.clientY + b.clientY) / 2,
    };
  }
}
