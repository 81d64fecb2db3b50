// The pictures together: their controls, layout, zoom and pan.
"use strict";

const MOST_PICTURES = 12, MOST_ZOOM = 5000;
const STAGE_HINT = "Drag to pan. Double-click, pinch, or scroll with Ctrl to zoom.";

class Stage {
  form = /** @type {HTMLFormElement} */ (byId("controls"));
  /** @type {Camera} */
  camera = { zoom: 1, x: 0.5, y: 0.5 };
  /** @type {Picture[]} */
  pictures = [];
  /** @type {Run[]} */
  runs = [];
  time = 0;

  /** @param {Run[]} all */
  constructor(all) {
    this.isComparison = all.length > 1;
    const hasSolids = all.some((run) => run.data.film.casts.some((cast) => cast.length));
    for (const [name, isOfUse] of Object.entries({
      paths: hasSolids, overlay: hasSolids && this.isComparison,
    })) if (!isOfUse) this.form.querySelector(`[name=${name}]`)?.parentElement?.remove();
    if (!hasSolids) this.form.querySelector("[value=strain]")?.remove();
    this.form.addEventListener("change", () => this.arrange(this.runs));
    byId("legend").addEventListener("change", () => this.show(this.time));
    byId("zoom-in").addEventListener("click", () => this.#zoom(1.6));
    byId("zoom-out").addEventListener("click", () => this.#zoom(1 / 1.6));
    byId("zoom-fit").addEventListener("click", () => this.#zoom(0));
  }

  /** @param {Run[]} runs those to show */
  arrange(runs) {
    this.runs = runs;
    const isOverlay = new FormData(this.form).has("overlay");
    for (const control of this.form.querySelectorAll(".of-one")) {
      control.toggleAttribute("hidden", isOverlay);
    }
    const groups = isOverlay ? [runs] : runs.slice(0, MOST_PICTURES).map((run) => [run]);
    this.pictures = groups.map((group) => new Picture(group, this.camera, isOverlay));
    const widest = Math.max(...this.pictures.map(({ box }) => lengthOf(box.x) / lengthOf(box.y)));
    const holder = byId("pictures"), count = groups.length;
    document.querySelector("main")?.classList.toggle("beside", count === 1 && widest < 1.7);

    // As many columns as make the pictures largest, with all of them in the window.
    const above = document.querySelector("main")?.offsetTop ?? 0;
    const room = Math.max(320, window.innerHeight - above - 165);
    /** @type {(columns: number) => number} */
    const tallestFor = (columns) => room / Math.ceil(count / columns) - (count > 1 ? 40 : 0);
    /** @type {(columns: number) => number} */
    const heightFor = (columns) =>
      Math.min(holder.clientWidth / columns / widest, tallestFor(columns));
    const columns = groups.reduce((best, _, i) =>
      (heightFor(i + 1) > heightFor(best) ? i + 1 : best), 1);
    holder.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
    holder.replaceChildren(...this.pictures.map((picture) => this.#mount(picture)));
    for (const picture of this.pictures) picture.resize(Math.max(160, tallestFor(columns)));
    this.show(this.time);
  }

  /** @param {number} time */
  show(time) {
    this.time = time;
    const choices = new FormData(this.form), chosen = String(choices.get("field"));
    const field = chosen in FIELDS && !choices.has("overlay")
      ? /** @type {FieldName} */ (chosen) : undefined;
    const films = this.pictures.flatMap((picture) => picture.runs).map((run) =>
      (choices.get("range") === "run" ? run.data.film.frames : [run.packedAt(time) ?? []].flat()));
    /** @type {Look} */
    const look = {
      field,
      range: sharedRange(films, field ?? "speed"),
      flow: String(choices.get("flow")),
      fast: 0.6 * sharedRange(films, "speed")[1],
      mesh: choices.has("mesh"),
      paths: choices.has("paths"),
    };
    for (const picture of this.pictures) picture.draw(time, look);
    showLegend(look, this.pictures.flatMap((picture) => picture.drawn?.frame ?? []));
    this.#showReadout();
  }

  /** @param {string[]} values under the pointer */
  #showReadout(values = []) {
    const hidden = this.runs.length - this.pictures.flatMap((picture) => picture.runs).length;
    byId("readout").textContent = values.join(" · ")
      || (hidden ? `Untick runs above to see the other ${hidden}. ` : "") + STAGE_HINT;
  }

  /**
   * @param {Picture} picture
   * @param {MouseEvent} event
   */
  #read(picture, event) {
    const at = picture.locate(event), { drawn } = picture;
    const values = [`x = ${formatNumber(at.x)}`, `y = ${formatNumber(at.y)}`];
    for (const name of /** @type {const} */ (["u", "v", "pressure", "vorticity", "strain"])) {
      const value = drawn?.raster.sample(drawn.frame.fields[name], at.column, at.row) ?? NaN;
      const isAbsent = Number.isNaN(value) || (name === "strain" && !(value > 1e-3));
      if (!isAbsent) values.push(`${name} ≈ ${formatNumber(value, 3)}`);
    }
    this.#showReadout(values);
  }

  /**
   * @param {number} factor
   * @param {{ x: number, y: number }} [fixed] the place that stays still, as the camera gives it
   */
  #zoom(factor, fixed = this.camera) {
    const { camera } = this, zoom = clamp(camera.zoom * factor, 1, MOST_ZOOM);
    for (const axis of /** @type {const} */ (["x", "y"])) {
      const moved = along([fixed[axis], camera[axis]], camera.zoom / zoom);
      camera[axis] = zoom === 1 && factor !== 1 ? 0.5 : clamp(moved, 0, 1);
    }
    camera.zoom = zoom;
    byId("pictures").classList.toggle("zoomed", zoom > 1); // a finger then pans it
    this.show(this.time);
  }

  /** @param {Picture} picture */
  #mount(picture) {
    const { canvas, box } = picture;
    /** @type {(spot: Spot) => { x: number, y: number }} */
    const shareAt = (spot) => {
      const { x, y } = picture.locate(spot);
      return { x: (x - box.x[0]) / lengthOf(box.x), y: (y - box.y[0]) / lengthOf(box.y) };
    };
    /** @type {(factor: number, held: { x: number, y: number }, spot: Spot) => void} */
    const carry = (factor, held, spot) => {
      const now = shareAt(spot);
      this.camera.x += held.x - now.x;
      this.camera.y += held.y - now.y;
      this.#zoom(factor, held);
    };
    const pinch = new Pinch(canvas, (factor, from, to) => carry(factor, shareAt(from), to));
    /** @type {{ x: number, y: number } | undefined} */
    let grip;
    canvas.addEventListener("pointerdown", (event) => {
      const scrolls = event.pointerType === "touch" && this.camera.zoom === 1;
      grip = pinch.isUnderWay || scrolls ? undefined : shareAt(event);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (grip && event.buttons) carry(1, grip, event);
      else if (event.pointerType !== "touch") this.#read(picture, event);
    });
    canvas.addEventListener("pointerleave", () => {
      grip = undefined;
      this.#showReadout();
    });
    canvas.addEventListener("click", (event) => this.#read(picture, event)); // for a finger
    canvas.addEventListener("dblclick", (event) =>
      this.#zoom(event.shiftKey ? 0.5 : 2, shareAt(event)));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // a plain scroll moves the page
      event.preventDefault();
      this.#zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100), shareAt(event));
    }, { passive: false });

    const [run] = picture.runs, isNamed = this.isComparison && !picture.isOverlay;
    const name = !isNamed ? []
      : [swatch(run.colour), html("span", { title: run.name }, [run.shortName])];
    return html("figure", { class: picture.isOverlay ? "overlay" : "" },
      [html("figcaption", {}, [...name, picture.caption]), canvas]);
  }
}
