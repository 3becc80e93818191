// Which part of a scene a plot shows. Bokeh's tools move the two ranges; both axes keep one scale.

const ZOOM_LIMITS = [0.25, 2000];
const LARGEST_FITTED_SCALE = 1; // a few nodes are not blown up to fill the window

class Viewport {
  constructor(bounds, width, height) {
    Object.assign(this, { bounds, width, height, x: new Bokeh.Range1d(), y: new Bokeh.Range1d() });
    this.fit();
  }

  get scale() {
    return this.width / (this.x.end - this.x.start);
  }

  get fittedScale() {
    const [left, top, right, bottom] = this.bounds;
    const largest = Math.max(LARGEST_FITTED_SCALE, 300 / Math.max(right - left, bottom - top));
    return Math.min(this.width / (right - left), this.height / (bottom - top), largest);
  }

  get zoom() {
    return this.scale / this.fittedScale;
  }

  get centre() {
    return [(this.x.start + this.x.end) / 2, (this.y.start + this.y.end) / 2];
  }

  /** Left, top, right and bottom. The y range runs backward, since a scene's y grows downward. */
  get box() {
    return [this.x.start, this.y.end, this.x.end, this.y.start];
  }

  get showsAll() {
    const [left, top, right, bottom] = this.bounds;
    return this.toScreen(left, top).every((at) => at > -1) &&
      this.toScreen(right, bottom).every((at, axis) => at < [this.width, this.height][axis] + 1);
  }

  toScreen(x, y) {
    return [(x - this.x.start) * this.scale, (y - this.y.end) * this.scale];
  }

  toScene(x, y) {
    return [this.x.start + x / this.scale, this.y.end + y / this.scale];
  }

  look([x, y], zoom) {
    const scale = this.fittedScale * clamped(zoom, ...ZOOM_LIMITS);
    const [across, down] = [this.width / scale / 2, this.height / scale / 2];
    this.x.setv({ start: x - across, end: x + across });
    this.y.setv({ start: y + down, end: y - down });
  }

  fit() {
    const [left, top, right, bottom] = this.bounds;
    this.look([(left + right) / 2, (top + bottom) / 2], 1);
  }

  /** Show a box with room around it. */
  frame([left, top, right, bottom]) {
    const scale = 0.7 * Math.min(this.width / (right - left), this.height / (bottom - top));
    const zoom = Math.min(scale, LARGEST_FITTED_SCALE) / this.fittedScale;
    if (zoom > 1) this.look([(left + right) / 2, (top + bottom) / 2], zoom);
    else this.fit();
  }

  zoomBy(factor) {
    this.look(this.centre, this.zoom * factor);
  }

  /** Bokeh's wheel knows no limits. */
  keepWithinLimits() {
    if (this.zoom < ZOOM_LIMITS[0] || this.zoom > ZOOM_LIMITS[1]) this.zoomBy(1);
  }

  panBy(across, down) {
    this.look(this.toScene(this.width / 2 + across, this.height / 2 + down), this.zoom);
  }

  resize(width, height) {
    const { centre, zoom } = this;
    Object.assign(this, { width, height });
    this.look(centre, zoom);
  }
}
