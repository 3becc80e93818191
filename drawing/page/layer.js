// One level of a plot: the drawing itself, or the highlight above it. Few shapes are Bokeh's glyphs, which follow every
// move. Many are painted as a picture, a little at a time so that the page keeps answering, and the picture slides.

const SLICE_MILLISECONDS = 40;
const SHAPES_BETWEEN_CLOCK_READINGS = 200;

/** Let the browser handle what waits. A timer would be slowed down, above all in a hidden tab. */
function pause() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve));
}

class Layer {
  constructor(target, viewport) {
    Object.assign(this, { viewport, painter: new GlyphPainter(target, viewport), whole: null, last: null, job: null });
    this.element = element("div", { className: "layer" });
  }

  /** `shapes` takes a painter, and yields after each shape. A later call, or `stop`, ends this one. */
  async draw(shapes, asPicture, background = 0) {
    const job = (this.job = {});
    if (asPicture) {
      const picture = await this.painted(shapes, background, job);
      if (!picture) return;
      this.last = picture;
      // The whole scene lies beneath the last view, and fills what a move uncovers.
      if (background && this.viewport.showsAll) this.whole = picture;
    } else {
      for (const _ of shapes(this.painter));
      this.last = null;
    }
    this.painter.show();
    if (asPicture) this.showPictures();
  }

  stop() {
    this.job = null;
  }

  async painted(shapes, background, job) {
    const { box, width, height, scale } = this.viewport;
    const [across, down] = [width, height].map((length) => Math.ceil(length * devicePixelRatio));
    const canvas = element("canvas", { width: across, height: down });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.fillStyle = toHex(background);
    context.fillRect(0, 0, across, down);
    context.scale(devicePixelRatio, devicePixelRatio);
    let [count, start] = [0, performance.now()];
    for (const _ of shapes(new DensePainter(context, box[0], box[1], scale, devicePixelRatio))) {
      if (++count % SHAPES_BETWEEN_CLOCK_READINGS) continue;
      context.getImageData(0, 0, 1, 1); // or the browser would put off all the painting until the end
      if (performance.now() - start < SLICE_MILLISECONDS) continue;
      await pause();
      if (this.job !== job) return null;
      start = performance.now();
    }
    return { canvas, box, scale: scale * devicePixelRatio };
  }

  get pictures() {
    return this.last ? [...new Set([this.whole ?? this.last, this.last])] : [];
  }

  showPictures() {
    this.element.replaceChildren(...this.pictures.map((picture) => picture.canvas));
    this.follow();
  }

  follow() {
    for (const { canvas, box, scale } of this.pictures) {
      const [x, y] = this.viewport.toScreen(box[0], box[1]);
      canvas.style.transform = `translate(${x}px, ${y}px) scale(${this.viewport.scale / scale})`;
    }
  }
}
