// One run, as lua/pliant/report/init.lua describes it: its curves, and its frame at any time.
"use strict";

/**
 * @typedef {object} PackedFrame
 * @property {number} time
 * @property {number} step
 * @property {number} cells
 * @property {boolean} exact whether the mesh is the run's own
 * @property {Record<FieldName, Interval>} ranges
 * @property {number} mesh which of the film's first meshes
 * @property {number} cast which of its lists of solids
 * @property {string} data
 */
/**
 * @typedef {object} RunData
 * @property {string} name
 * @property {"finished" | "unfinished" | "failed"} outcome
 * @property {string} failure
 * @property {string} versions
 * @property {string} caseFile
 * @property {string} source
 * @property {[string, string][]} settings those that not all runs share
 * @property {{ names: string[], data: string }[]} tracks
 * @property {{ frames: PackedFrame[], meshes: string[], casts: string[][] }} film
 * @property {string[]} notes
 */
/** @typedef {{ t: Float64Array, values: Float64Array }} Curve */

/**
 * The times, and then the other columns, of what lib/io/history.c packs.
 * @param {string} packed
 * @param {number} width
 */
function unpackTrack(packed, width) {
  const view = new DataView(bytesOf(packed).buffer), size = view.byteLength / width;
  return Array.from({ length: width }, (_, k) => new Float64Array((size - 8) / 4).map(
    (_, row) => view.getFloat64(k * size, true) + view.getFloat32(k * size + 8 + 4 * row, true)));
}

/** Times in curves have only the digits of a float. */
const TIME_SLACK = 2e-7;

/**
 * The value at a time, or NaN outside the curve.
 * @param {Curve} curve
 * @param {number} time
 */
function valueAt({ t, values }, time) {
  const near = nearestIndex(t, time), below = lastUpTo(t, time);
  if (Math.abs(t[near] - time) <= TIME_SLACK * time) return values[near];
  return along([values[below], values[below + 1]], (time - t[below]) / (t[below + 1] - t[below]));
}

class Run {
  /** @type {Map<string, Curve>} by column */
  curves = new Map();
  /** @type {{ packed: PackedFrame, first: Mesh, frame: Frame } | undefined} */
  #latest;
  /** @type {Box | undefined} */
  #box;

  /**
   * @param {RunData} data
   * @param {number} index
   */
  constructor(data, index) {
    this.data = data;
    this.name = data.name;
    this.colour = lineColour(index);
    this.times = data.film.frames.map((frame) => frame.time);
    for (const { names, data: packed } of data.tracks) {
      const [t, ...columns] = unpackTrack(packed, names.length + 1);
      names.forEach((name, k) => this.curves.set(name, { t, values: columns[k] }));
    }
    this.solids = this.owners("_area");
    for (const solid of this.solids) this.#endWhereGone(solid);
    this.span = extentOf([this.times, this.curves.values().next().value?.t ?? []]);
  }

  /** @param {string} suffix as "_fx", which finds the boundaries that have a force */
  owners(suffix) {
    return [...this.curves.keys()].filter((name) => name.endsWith(suffix))
      .map((name) => name.slice(0, -suffix.length));
  }

  /** @param {string} solid whose columns are 0 once it has left the domain */
  #endWhereGone(solid) {
    const area = /** @type {Curve} */ (this.curves.get(`${solid}_area`));
    const gone = area.t[area.values.indexOf(0)];
    for (const suffix of gone === undefined ? [] : ["_x", "_y", "_u", "_v", "_e_vol"]) {
      const curve = this.curves.get(solid + suffix);
      curve?.values.fill(NaN, lastUpTo(curve.t, gone * (1 - TIME_SLACK / 2)) + 1);
    }
  }

  /** @param {number} time */
  packedAt(time) {
    return this.data.film.frames.at(Math.max(0, lastUpTo(this.times, time * (1 + 1e-12))));
  }

  /** @param {number} time */
  frameAt(time) {
    const packed = this.packedAt(time), { meshes, casts } = this.data.film;
    if (packed && packed !== this.#latest?.packed) {
      const first = this.#latest?.packed.mesh === packed.mesh ? this.#latest.first
        : unpackFirstMesh(meshes[packed.mesh]);
      this.#latest = { packed, first, frame: unpackFrame(packed, first, casts[packed.cast]) };
    }
    return this.#latest?.frame;
  }

  /** The domain's bounds. */
  get box() {
    return this.#box ??= boxAround(this.frameAt(this.times[0])?.walls ?? []);
  }
}

/**
 * @param {{ x: Iterable<number>, y: Iterable<number> }[]} parts
 * @returns {Box}
 */
function boxAround(parts) {
  const x = extentOf(parts.map((part) => part.x)), y = extentOf(parts.map((part) => part.y));
  return x[0] <= x[1] ? { x, y } : { x: [0, 1], y: [0, 1] };
}
