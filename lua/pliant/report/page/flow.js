// The velocity as arrows or as streamlines, evenly spaced on the screen.
"use strict";

/**
 * Adds a chevron with its tip at (x, y).
 * @param {Path2D} path
 * @param {number} x
 * @param {number} y
 * @param {number} angle
 * @param {number} size
 */
function addArrowhead(path, x, y, angle, size) {
  path.moveTo(x - size * Math.cos(angle - 0.5), y - size * Math.sin(angle - 0.5));
  path.lineTo(x, y);
  path.lineTo(x - size * Math.cos(angle + 0.5), y - size * Math.sin(angle + 0.5));
}

/**
 * @param {Raster} raster
 * @param {Frame["fields"]} fields
 * @param {number} gap in pixels
 * @param {number} fast the speed of the longest arrow
 */
function arrows(raster, { u, v }, gap, fast) {
  const path = new Path2D();
  for (let y = gap / 2; y < raster.height; y += gap) {
    for (let x = gap / 2; x < raster.width; x += gap) {
      const right = raster.sample(u, x, y), down = -raster.sample(v, x, y);
      const half = 0.46 * gap * Math.min(1, Math.hypot(right, down) / fast);
      if (!(half > 0.5)) continue;
      const angle = Math.atan2(down, right);
      const dx = half * Math.cos(angle), dy = half * Math.sin(angle);
      path.moveTo(x - dx, y - dy);
      path.lineTo(x + dx, y + dy);
      addArrowhead(path, x + dx, y + dy, angle, Math.min(half, gap / 4));
    }
  }
  return path;
}

/**
 * Lines start from a grid of seeds, and end where they come too near another.
 * @param {Raster} raster
 * @param {Frame["fields"]} fields
 * @param {number} gap in pixels
 * @param {number} fast a speed beside which a few thousandths are only noise
 */
function streamlines(raster, { u, v }, gap, fast) {
  const square = gap / 2, stride = square / 3, columns = Math.ceil(raster.width / square) + 2;
  const taken = new Uint8Array(columns * (Math.ceil(raster.height / square) + 2));
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * columns + column));

  /** @type {(x: number, y: number) => number} */
  const squareAt = (x, y) => Math.floor(y / square + 1) * columns + Math.floor(x / square + 1);

  /** @type {(x: number, y: number) => number} NaN outside the flow */
  const angleAt = (x, y) => {
    const right = raster.sample(u, x, y), down = -raster.sample(v, x, y);
    return Math.hypot(right, down) > 0.003 * fast ? Math.atan2(down, right) : NaN;
  };

  /** @type {(x: number, y: number, step: number) => number[][]} by the midpoint rule */
  const trace = (x, y, step) => {
    const points = [];
    for (let here = squareAt(x, y), stay = 0; stay < 8; stay++) {
      const first = angleAt(x, y);
      const angle = angleAt(x + (step / 2) * Math.cos(first), y + (step / 2) * Math.sin(first));
      if (!(Math.cos(angle - first) > 0.5)) break;
      points.push([x, y, first]);
      x += step * Math.cos(angle);
      y += step * Math.sin(angle);
      if (squareAt(x, y) === here) continue;
      [here, stay] = [squareAt(x, y), 0];
      if (taken[here] !== 0) break;
      taken[here] = 1;
    }
    return points;
  };

  const path = new Path2D();
  for (let y = square / 2; y < raster.height; y += square) {
    for (let x = square / 2; x < raster.width; x += square) {
      if (around.some((offset) => taken[squareAt(x, y) + offset])) continue;
      const ahead = trace(x, y, stride), line = trace(x, y, -stride).reverse().concat(ahead);
      if (line.length * stride < 1.5 * gap) continue;
      taken[squareAt(x, y)] = 1;
      path.moveTo(line[0][0], line[0][1]);
      for (const point of line) path.lineTo(point[0], point[1]);
      const heads = Math.ceil((line.length * stride) / (14 * gap));
      for (let k = 0.5; k < heads; k++) {
        const [tipX, tipY, angle] = line[Math.floor((k * line.length) / heads)];
        addArrowhead(path, tipX, tipY, angle, gap / 4);
      }
    }
  }
  return path;
}
