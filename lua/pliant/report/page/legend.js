// The colour bar and its range.
"use strict";

/** Of the range. Fields are rounded to half of this, so a smaller excess may be none. */
const CLIPPING_SLACK = 1 / 200;

/**
 * A range that suits most frames of each run, so that a violent start does not wash out the rest.
 * The peak of the strain is what one looks for, so fewer frames may pass it.
 * @param {PackedFrame[][]} films
 * @param {FieldName} field
 * @returns {Interval}
 */
function sharedRange(films, field) {
  const [least, most] = extentOf(films.map((frames) => {
    const ranges = frames.map((frame) => frame.ranges[field]);
    const lively = ranges.filter((range) => lengthOf(range) > 0);
    const usable = lively.length ? lively : ranges;
    const outliers = Math.floor(usable.length * (field === "strain" ? 0.02 : 0.1));
    return [usable.map((range) => range[0]).sort((a, b) => a - b)[outliers],
      usable.map((range) => range[1]).sort((a, b) => b - a)[outliers]];
  }));
  const [low, high] = FIELDS[field].fit(least <= most ? [least, most] : [0, 0]);
  if (high > low) return [low, high];
  return FIELDS[field].fit([low - (Math.abs(low) || 1), low + (Math.abs(low) || 1)]);
}

/**
 * An end that values go beyond gets a point, and says how far they go.
 * @param {Look} look
 * @param {Frame[]} frames those in the pictures
 */
function showLegend({ field, range }, frames) {
  byId("legend").hidden = !field;
  if (!field) return;
  const { title, colours } = FIELDS[field];
  const bar = /** @type {HTMLCanvasElement} */ (byId("legend-colours"));
  const image = new ImageData((bar.width = RAMP_STEPS), 1);
  new Uint32Array(image.data.buffer).set(colours);
  penOf(bar).putImageData(image, 0, 0);
  byId("legend-name").textContent = title;
  byId("legend-ticks").replaceChildren(...ticksOf(range, 6).map(({ value, label }) =>
    html("span", { style: `left: ${(100 * (value - range[0])) / lengthOf(range)}%` }, [label])));

  const [least, most] = extentOf(frames.map((frame) => frame.fields[field]));
  const slack = CLIPPING_SLACK * lengthOf(range);
  const ends = [
    { id: "below", words: "down to", value: least, excess: range[0] - least, byte: 0 },
    { id: "above", words: "up to", value: most, excess: most - range[1], byte: 4 * RAMP_STEPS - 4 },
  ];
  for (const { id, words, value, excess, byte } of ends) {
    const point = byId(`legend-${id}`), isClipped = excess > slack;
    point.hidden = !isClipped;
    point.style.background = `rgb(${image.data.subarray(byte, byte + 3).join(" ")})`;
    byId(`clipped-${id}`).textContent =
      isClipped ? `clipped: ${words} ${formatNumber(value, 3)}` : "";
  }
}
