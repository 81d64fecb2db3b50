// A mesh laid over a grid of pixels, so that a field can be read or painted at any of them.
"use strict";

/** @typedef {{ x(x: number): number, y(y: number): number, scale: number }} Projection */

class Raster {
  /**
   * @param {Mesh} mesh
   * @param {Projection} project to pixels
   * @param {number} width
   * @param {number} height
   */
  constructor(mesh, project, width, height) {
    this.cells = mesh.cells;
    this.x = mesh.x.map(project.x);
    this.y = mesh.y.map(project.y);
    this.width = width;
    this.height = height;
    /** By pixel: where in `cells` the cell at its centre starts, or -1. */
    this.cellAt = new Int32Array(width * height).fill(-1);
    for (let cell = 0; cell < this.cells.length; cell += 3) this.#cover(cell);
  }

  /** @param {number} cell */
  #cover(cell) {
    const { y, cells, width, cellAt } = this;
    let top = cells[cell], middle = cells[cell + 1], bottom = cells[cell + 2];
    if (y[top] > y[middle]) [top, middle] = [middle, top];
    if (y[middle] > y[bottom]) [middle, bottom] = [bottom, middle];
    if (y[top] > y[middle]) [top, middle] = [middle, top];
    const end = Math.min(this.height, y[bottom] - 0.5);
    for (let row = Math.max(0, Math.ceil(y[top] - 0.5)); row < end; row++) {
      const level = row + 0.5, long = this.#crossing(top, bottom, level);
      const short = level < y[middle] ? this.#crossing(top, middle, level)
        : this.#crossing(middle, bottom, level);
      const last = Math.min(width, Math.max(long, short) - 0.5);
      for (let i = Math.max(0, Math.ceil(Math.min(long, short) - 0.5)); i < last; i++) {
        cellAt[row * width + i] = cell;
      }
    }
  }

  /** @type {(a: number, b: number, level: number) => number} */
  #crossing = (a, b, level) =>
    this.x[a] + ((this.x[b] - this.x[a]) * (level - this.y[a])) / (this.y[b] - this.y[a]);

  /**
   * A field at a point in pixels, or NaN outside the mesh.
   * @param {Float64Array} values by node
   * @param {number} atX
   * @param {number} atY
   */
  sample(values, atX, atY) {
    if (!(atX >= 0 && atX < this.width && atY >= 0 && atY < this.height)) return NaN;
    const cell = this.cellAt[Math.floor(atY) * this.width + Math.floor(atX)];
    if (cell < 0) return NaN;
    const { x, y, cells } = this, a = cells[cell], b = cells[cell + 1], c = cells[cell + 2];
    const bx = x[b] - x[a], by = y[b] - y[a], cx = x[c] - x[a], cy = y[c] - y[a];
    const dx = atX - x[a], dy = atY - y[a];
    return values[a] + ((values[b] - values[a]) * (dx * cy - dy * cx)
      + (values[c] - values[a]) * (bx * dy - by * dx)) / (bx * cy - by * cx);
  }

  /**
   * @param {Float64Array} values by node
   * @param {Interval} range
   * @param {Uint32Array} colours
   */
  paint(values, range, colours) {
    const image = new ImageData(this.width, this.height);
    const pixels = new Uint32Array(image.data.buffer);
    const low = range[0], scale = RAMP_STEPS / lengthOf(range);
    for (let row = 0, i = 0; row < this.height; row++) {
      for (let column = 0; column < this.width; column++, i++) {
        if (this.cellAt[i] < 0) continue;
        const value = this.sample(values, column + 0.5, row + 0.5);
        pixels[i] = colours[clamp((value - low) * scale, 0, RAMP_STEPS - 1) | 0];
      }
    }
    return image;
  }

  /**
   * Darkens the pixels along each edge. A canvas takes seconds to stroke a large mesh.
   * @param {ImageData} image
   * @param {number} darkness from 0 to 1
   */
  paintEdges(image, darkness) {
    const { x, y, cells, width, height } = this, cover = new Float32Array(width * height);
    for (let i = 0; i < cells.length; i++) {
      const a = cells[i], b = cells[i % 3 === 2 ? i - 2 : i + 1];
      const isSteep = Math.abs(y[b] - y[a]) > Math.abs(x[b] - x[a]);
      const run = isSteep ? y : x, rise = isSteep ? x : y;
      const slope = (rise[b] - rise[a]) / (run[b] - run[a]);
      const end = Math.min(isSteep ? height : width, Math.max(run[a], run[b]) - 0.5);
      for (let k = Math.max(0, Math.ceil(Math.min(run[a], run[b]) - 0.5)); k < end; k++) {
        const across = rise[a] + slope * (k + 0.5 - run[a]) - 0.5, near = Math.floor(across);
        for (let j = Math.max(0, near); j <= near + 1 && j < (isSteep ? width : height); j++) {
          const pixel = isSteep ? k * width + j : j * width + k;
          cover[pixel] = Math.max(cover[pixel], 1 - Math.abs(j - across));
        }
      }
    }
    for (let pixel = 0; pixel < cover.length; pixel++) {
      if (cover[pixel] > 0) image.data[4 * pixel + 3] = 255 * darkness * cover[pixel];
    }
    return image;
  }
}
