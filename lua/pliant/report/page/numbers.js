// Numbers as text, the ticks of an axis, and searches in sorted lists.
"use strict";

/** @typedef {[number, number]} Interval */
/** @typedef {{ x: Interval, y: Interval }} Box */

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(interval: Interval) => number} */
const lengthOf = ([low, high]) => high - low;

/** @type {(interval: Interval, share: number) => number} */
const along = ([low, high], share) => low + share * (high - low);

/**
 * The least and greatest of the finite values; [Infinity, -Infinity] if there are none.
 * @param {Iterable<number>[]} lists
 * @returns {Interval}
 */
function extentOf(lists) {
  let low = Infinity, high = -Infinity;
  for (const list of lists) {
    for (const value of list) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return [low, high];
}

/**
 * @param {number} value
 * @param {number} [digits] significant
 * @param {number} [size] which decides whether there is an exponent
 */
function formatNumber(value, digits = 4, size = Math.abs(value)) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const isPlain = value === 0 || (size >= 1e-3 && size < 1e6);
  const text = !isPlain ? rounded.toExponential().replace("e+", "e")
    : String(Number.isInteger(value) ? value : rounded);
  return text.replace(/-/g, "−");
}

/**
 * Round values within an interval, no more than about `count` of them.
 * @param {Interval} interval
 * @param {number} count
 */
function ticksOf([low, high], count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.999) ?? 10);
  const first = Math.ceil(low / step - 1e-9), last = Math.floor(high / step + 1e-9);
  return Array.from({ length: clamp(last - first + 1, 0, 50) || 0 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(14));
    return { value, label: formatNumber(value, 14, Math.max(-first, last) * step) };
  });
}

/**
 * The index of the last value that is at most `limit`, or -1.
 * @param {ArrayLike<number>} sorted
 * @param {number} limit
 */
function lastUpTo(sorted, limit) {
  let low = -1, high = sorted.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * @param {ArrayLike<number>} sorted
 * @param {number} value
 */
function nearestIndex(sorted, value) {
  const below = Math.max(0, lastUpTo(sorted, value));
  return sorted[below + 1] - value < value - sorted[below] ? below + 1 : below;
}
