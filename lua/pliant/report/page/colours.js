// The colours of curves and of fields.
"use strict";

const INK = "#1c2530";
const LINE_COLOURS = ["#1f66b3", "#e0611a", "#1d9660", "#b83a8e", "#c79a00", "#6f52c9", "#1aa3b8",
  "#8a5a3c", "#d22f3d", "#65717f"];

/** @param {number} index */
function lineColour(index) {
  return LINE_COLOURS[index] ?? `hsl(${(index * 137.5) % 360} 60% 42%)`;
}

const RAMP_STEPS = 256;

/**
 * Opaque pixels, as ImageData holds them, that blend through evenly spaced colours.
 * @param {number[]} stops each 0xRRGGBB
 */
function ramp(stops) {
  const bytes = new Uint8ClampedArray(4 * RAMP_STEPS).fill(255);
  for (let i = 0; i < RAMP_STEPS; i++) {
    const place = (i / RAMP_STEPS) * (stops.length - 1), stop = Math.floor(place);
    for (const [channel, shift] of [16, 8, 0].entries()) {
      bytes[4 * i + channel] =
        along([(stops[stop] >> shift) & 255, (stops[stop + 1] >> shift) & 255], place - stop);
    }
  }
  return new Uint32Array(bytes.buffer);
}

/** @typedef {"speed" | "pressure" | "vorticity" | "strain"} FieldName */

/**
 * All are light enough for dark lines to show on them.
 * @type {Record<FieldName, { title: string, colours: Uint32Array, fit(r: Interval): Interval }>}
 */
const FIELDS = {
  speed: {
    title: "Speed",
    colours: ramp([0xf7fbf2, 0xc4e8c8, 0x7fd0c3, 0x48aed0, 0x3d82c9, 0x5a58b5]),
    fit: ([, high]) => [0, high],
  },
  pressure: {
    title: "Pressure",
    colours: ramp([0x6a5fb5, 0x5aa0d0, 0xaadcc8, 0xfbf7cf, 0xf9c877, 0xee8452, 0xc9414d]),
    fit: (range) => range,
  },
  vorticity: {
    title: "Vorticity",
    colours: ramp([0x2f68b0, 0x6ba6d6, 0xbcd9ec, 0xfafafa, 0xf8c9b0, 0xe8866a, 0xbf3539]),
    fit: ([low, high]) => [-Math.max(-low, high), Math.max(-low, high)],
  },
  strain: {
    title: "Strain, ln λ",
    colours: ramp([0xfff7d6, 0xfdd880, 0xf9a34d, 0xec6447, 0xc0356b, 0x7d2a86]),
    fit: ([, high]) => [0, high],
  },
};
