// One canvas: a run with its field, or the outlines of several runs over each other.
"use strict";

/**
 * Shared by all pictures, so the centre is a share of each one's own box.
 * @typedef {{ zoom: number, x: number, y: number }} Camera
 */
/**
 * @typedef {object} Look
 * @property {FieldName | undefined} field
 * @property {Interval} range of the field's colours
 * @property {string} flow "lines", "arrows" or "none"
 * @property {number} fast the speed of the longest arrow
 * @property {boolean} mesh
 * @property {boolean} paths
 */

const PICTURE_MARGIN = 4, SCALE_BAR_HEIGHT = 20; // in CSS pixels

/**
 * @param {Loop[]} loops
 * @param {Projection} project
 */
function pathOfLoops(loops, project) {
  const path = new Path2D();
  for (const { x, y } of loops) {
    path.moveTo(project.x(x[0]), project.y(y[0]));
    for (let i = 1; i < x.length; i++) path.lineTo(project.x(x[i]), project.y(y[i]));
    path.closePath();
  }
  return path;
}

class Picture {
  canvas = html("canvas", { role: "img", "aria-label": "The bodies and the flow" });
  pen = penOf(this.canvas);
  caption = html("small");
  /** Canvas pixels to a CSS pixel. */
  density = Math.min(window.devicePixelRatio, 2);
  /** @type {{ frame: Frame, raster: Raster } | undefined} */
  drawn;

  /**
   * @param {Run[]} runs
   * @param {Camera} camera
   * @param {boolean} isOverlay
   */
  constructor(runs, camera, isOverlay) {
    this.runs = runs;
    this.camera = camera;
    this.isOverlay = isOverlay;
    this.box = boxAround(runs.filter((run) => run.times.length).map((run) => run.box));
  }

  /** @param {number} tallest in CSS pixels */
  resize(tallest) {
    const width = Math.max(this.canvas.clientWidth, 40), { x, y } = this.box;
    const natural = ((width - 2 * PICTURE_MARGIN) * lengthOf(y)) / lengthOf(x) + 2 * PICTURE_MARGIN;
    const least = Math.min(200, tallest / 2); // which leaves room to zoom in on a thin channel
    const height = Math.round(clamp(natural, least, tallest)) + SCALE_BAR_HEIGHT;
    this.canvas.style.height = `${height}px`;
    this.canvas.width = width * this.density;
    this.canvas.height = height * this.density;
  }

  get height() {
    return Math.round(this.canvas.height - SCALE_BAR_HEIGHT * this.density);
  }

  /** @returns {Projection} */
  get projection() {
    const { box, camera, height } = this, { width } = this.canvas;
    const margins = 2 * PICTURE_MARGIN * this.density;
    const scale = camera.zoom
      * Math.min((width - margins) / lengthOf(box.x), (height - margins) / lengthOf(box.y));
    const centreX = along(box.x, camera.x), centreY = along(box.y, camera.y);
    return {
      scale,
      x: (x) => width / 2 + scale * (x - centreX),
      y: (y) => height / 2 - scale * (y - centreY),
    };
  }

  /**
   * Where the pointer is, in canvas pixels and in the run's own coordinates.
   * @param {Spot} spot
   */
  locate({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    const column = (clientX - left) * this.density, row = (clientY - top) * this.density;
    const { x, y, scale } = this.projection;
    return { column, row, x: (column - x(0)) / scale, y: (y(0) - row) / scale };
  }

  /**
   * @param {number} time
   * @param {Look} look
   */
  draw(time, look) {
    const { pen, canvas } = this, project = this.projection;
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.lineJoin = pen.lineCap = "round";
    pen.font = `${11 * this.density}px system-ui, sans-serif`;
    for (const run of this.runs) {
      const frame = run.frameAt(time);
      if (!frame) continue;
      const walls = pathOfLoops(frame.walls, project);
      if (!this.isOverlay) this.#drawInterior(frame, walls, look);
      this.#stroke(walls, "#56616e", 1.25);
      const isDashed = this.isOverlay && !run.hasFrameAt(time);
      pen.setLineDash(isDashed ? [3 * this.density, 5 * this.density] : []);
      for (const { loops } of frame.solids) {
        const outline = pathOfLoops(loops, project);
        if (!this.isOverlay) this.#stroke(outline, "#ffffffb0", 4);
        this.#stroke(outline, this.isOverlay ? run.colour : INK, 2);
      }
      pen.setLineDash([]);
      if (look.paths) for (const solid of run.solids) this.#drawPath(run, solid, time);
    }
    pen.clearRect(0, this.height, canvas.width, canvas.height);
    if (this.runs.some((run) => run.times.length)) this.#drawScaleBar();
    else pen.fillText("There is no saved state to show.", 0, canvas.height / 2);
    this.caption.replaceChildren(...(this.isOverlay ? this.#moments(time) : this.#facts(time)));
  }

  /** @param {number} time */
  #facts(time) {
    const [run] = this.runs, packed = run.packedAt(time);
    if (!packed) return [];
    const kind = run.hasFrameAt(time) ? "" : "elsewhen";
    return [html("span", { class: kind }, [`t = ${formatNumber(packed.time, 6)}`]),
      ` · step ${packed.step} · ${packed.cells} cells${packed.exact ? "" : ", drawn coarser"}`];
  }

  /** @param {number} time that the clock shows, which not every run has saved */
  #moments(time) {
    const others = this.runs.filter((run) => run.times.length && !run.hasFrameAt(time));
    const clock = `t = ${formatNumber(time, 6)}`;
    if (others.length === 0) return [`All outlines are at ${clock}`];
    const moments = others.map((run) => html("span", { class: "moment elsewhen" },
      [swatch(run.colour, "3 3"),
        `${run.shortName}: t = ${formatNumber(run.packedAt(time)?.time ?? NaN, 6)} `]));
    return [`Dashed outlines are not at ${clock}, which their runs did not save: `, ...moments];
  }

  /** @type {(path: Path2D, colour: string, width: number) => void} */
  #stroke = (path, colour, width) => {
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width * this.density;
    this.pen.stroke(path);
  };

  /** @type {(image: ImageData, within: Path2D) => void} */
  #stamp = (image, within) => {
    const layer = html("canvas", { width: image.width, height: image.height });
    penOf(layer).putImageData(image, 0, 0);
    this.pen.save();
    this.pen.clip(within);
    this.pen.drawImage(layer, 0, 0);
    this.pen.restore();
  };

  /**
   * @param {Frame} frame
   * @param {Path2D} walls
   * @param {Look} look
   */
  #drawInterior(frame, walls, look) {
    const { pen, canvas, height } = this, project = this.projection;
    const raster = new Raster(frame.mesh, project, canvas.width, height);
    const solids = pathOfLoops(frame.solids.flatMap((solid) => solid.loops), project);
    this.drawn = { frame, raster };
    pen.fillStyle = "#eef3f7";
    pen.fill(walls);
    if (look.field) {
      const image = raster.paint(frame.fields[look.field], look.range, FIELDS[look.field].colours);
      this.#stamp(image, look.field === "strain" ? solids : walls);
    }
    pen.fillStyle = look.field ? "#1c25301c" : "#f6c58c";
    if (look.field !== "strain") pen.fill(solids);
    if (look.mesh) this.#stamp(raster.paintEdges(new ImageData(canvas.width, height), 0.38), walls);

    const narrowest = project.scale * Math.min(lengthOf(this.box.x), lengthOf(this.box.y));
    const gap = clamp(narrowest / 14, 12 * this.density, 24 * this.density);
    if (look.flow === "arrows") {
      this.#stroke(arrows(raster, frame.fields, gap, look.fast), "#1c2530b0", 1);
    } else if (look.flow === "lines") {
      const fast = frame.ranges.speed[1];
      this.#stroke(streamlines(raster, frame.fields, gap, fast), "#1c253068", 0.9);
    }
  }

  /**
   * The centroid's path up to `time`.
   * @param {Run} run
   * @param {string} solid
   * @param {number} time
   */
  #drawPath(run, solid, time) {
    const x = run.curves.get(`${solid}_x`), y = run.curves.get(`${solid}_y`);
    if (!x || !y) return;
    const project = this.projection, path = new Path2D(), dot = new Path2D();
    const until = Math.min(run.packedAt(time)?.time ?? time, x.t[x.t.length - 1]);
    for (let i = 0; x.t[i] <= until; i++) {
      path.lineTo(project.x(x.values[i]), project.y(y.values[i])); // which ignores NaN
    }
    const endX = project.x(valueAt(x, until)), endY = project.y(valueAt(y, until));
    path.lineTo(endX, endY);
    dot.arc(endX, endY, 1.5 * this.density, 0, 2 * Math.PI);
    const colour = this.isOverlay ? run.colour : "#d1283c";
    if (!this.isOverlay) this.#stroke(path, "#ffffff90", 3.5);
    this.#stroke(path, colour, this.isOverlay ? 1 : 1.6);
    this.#stroke(dot, colour, 3.5);
  }

  #drawScaleBar() {
    const { pen, density } = this, project = this.projection;
    const rough = Math.min(this.canvas.width, project.scale * lengthOf(this.box.x)) / project.scale;
    const { value } = ticksOf([0, rough], 8)[1];
    const left = Math.max(PICTURE_MARGIN * density, project.x(this.box.x[0]));
    const level = this.height + 9 * density, right = left + value * project.scale;
    pen.fillStyle = "#65717f";
    pen.fillRect(left, level - density, right - left, 2 * density);
    pen.fillText(formatNumber(value), right + 6 * density, level + 4 * density);
  }
}
