// One scene in one Bokeh figure: what to draw at each zoom, and what lights up.

const MOST_GLYPHS = 1200; // more shapes are painted as a picture
const MOST_WORDS_WHILE_MOVING = 300;
const REST_MILLISECONDS = 120;
const MANY_HIGHLIGHTED_STROKES = 100;
const DOT_PIXELS = [6, 22]; // the largest dot is kept between these, where there is room
const FADE = 0.78;

const nextFrame = () => new Promise(requestAnimationFrame);

class Plot {
  constructor(scene, stage, dark) {
    Object.assign(this, { scene, stage, appearance: new Appearance(scene, dark, null), held: false, rest: null, pending: 0 });
    this.viewport = new Viewport(scene.bounds, stage.clientWidth || 1, stage.clientHeight || 1);
    this.labels = new Map(scene.marks.labels.map((label) => [label.mark, label]));
    const { order, nodes, shapes } = scene.marks;
    const { degrees } = scene.network;
    const unlabelled = order.filter((mark) => !this.labels.has(mark));
    // Rectangles among dots are resized with them, so that their sizes can still be compared.
    this.dots = unlabelled.some((mark) => shapeTables.shapes[shapes[mark]][0] !== "rectangle") ? unlabelled : [];
    this.byDegree = [...order].sort((a, b) => degrees[nodes[b]] - degrees[nodes[a]]);
    this.drawnStrokes = Uint32Array.from({ length: scene.strokes.drawn }, (_, stroke) => stroke);
    this.headings = strokeHeadings(scene.strokes);
    this.highlight = new Highlight(scene, null);
    this.makeFigure();
  }

  makeFigure() {
    const wheel = new Bokeh.WheelZoomTool({ zoom_on_axis: false, speed: 1 / 800 });
    const figure = new Bokeh.Plot({
      x_range: this.viewport.x,
      y_range: this.viewport.y,
      toolbar: new Bokeh.Toolbar({ tools: [new Bokeh.PanTool(), wheel], active_scroll: wheel }),
      toolbar_location: null,
      title: null,
      sizing_mode: "stretch_both",
      min_border: 0,
      outline_line_color: null,
      border_fill_color: null,
      background_fill_color: null,
      lod_threshold: null,
    });
    // Bokeh paints overlays on a canvas of their own, so a selection does not repaint the edges.
    [this.base, this.overlay] = ["glyph", "overlay"].map((level) => new Layer({ figure, level }, this.viewport));
    this.words = new LabelLayer({ figure, level: "overlay" }, this.scene.font);
    this.figure = figure;
  }

  async show() {
    const surface = element("div", { className: "surface" });
    this.stage.prepend(this.base.element, this.overlay.element, surface);
    this.view = await Bokeh.Plotting.show(this.figure, surface);
    for (const range of [this.viewport.x, this.viewport.y]) range.change.connect(() => this.moved());
    new ResizeObserver(() => this.resized()).observe(this.stage);
    this.draw();
  }

  get palette() {
    return this.appearance.palette;
  }

  get moving() {
    return this.heavy && this.rest !== null;
  }

  resized() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width && height && (width !== this.viewport.width || height !== this.viewport.height)) {
      this.viewport.resize(width, height);
    }
  }

  moved() {
    this.stage.ariaBusy = "true";
    for (const layer of [this.base, this.overlay]) {
      layer.stop();
      layer.follow();
    }
    if (this.heavy && this.words.glyphs.count > MOST_WORDS_WHILE_MOVING) this.words.draw([]);
    // The two ranges change one after the other; one drawing serves both.
    clearTimeout(this.rest);
    this.rest = setTimeout(() => this.rested(), this.heavy ? REST_MILLISECONDS : 0);
  }

  rested() {
    if (this.held && this.heavy) return;
    this.viewport.keepWithinLimits();
    this.draw();
  }

  /** A heavy plot is not drawn anew in the middle of a drag. */
  hold(held) {
    this.held = held;
    if (!held && this.moving) this.moved();
  }

  restyle(dark, column) {
    this.appearance = new Appearance(this.scene, dark, column);
    this.base.whole = null;
    this.draw();
  }

  /** Light up a Selection; or with `null`, nothing. */
  select(selection) {
    this.highlight = new Highlight(this.scene, selection);
    if (!this.moving) this.busyWith(this.drawOverlay());
  }

  /** Bring what is selected into view: a node by panning, and several by zooming to them. */
  reveal() {
    const { viewport, highlight } = this;
    const marks = [...highlight.marks];
    if (!marks.length) return;
    const seen = marks.filter((mark) => overlaps(this.boxOf(mark), viewport.box)).length;
    if (highlight.isOneNode && !seen) viewport.look(this.scene.marks.xy.slice(2 * marks[0], 2 * marks[0] + 2), viewport.zoom);
    if (!highlight.isOneNode && (highlight.region || seen < marks.length)) viewport.frame(boxAround(marks.flatMap((mark) => this.boxOf(mark))));
  }

  boxOf(mark) {
    const { xy } = this.scene.marks;
    const [x, y] = [xy[2 * mark], xy[2 * mark + 1]];
    const [across, down] = [this.sizes[2 * mark] / 2, this.sizes[2 * mark + 1] / 2];
    return [x - across, y - down, x + across, y + down];
  }

  /** Dots are enlarged where they would be specks, and stop growing once they are easy to see. */
  visibleSizes() {
    const { sizes, nodes } = this.scene.marks;
    const { scale, fittedScale, width, height, zoom } = this.viewport;
    const largest = this.dots.reduce((most, mark) => Math.max(most, sizes[2 * mark]), 0) || 1;
    const least = Math.min(DOT_PIXELS[0], (0.3 * zoom * Math.min(width, height)) / Math.sqrt(nodes.length));
    const pixels = Math.min(Math.max(largest * scale, least), Math.max(DOT_PIXELS[1], largest * fittedScale));
    const visible = sizes.slice();
    for (const mark of this.dots) for (const axis of [0, 1]) visible[2 * mark + axis] *= pixels / (largest * scale);
    return visible;
  }

  get frame() {
    const { box, scale, zoom } = this.viewport;
    return { box, scale, zoom, sizes: this.sizes, palette: this.palette };
  }

  /** The stage says that it is busy until all that was asked for is on the screen. */
  async busyWith(...drawings) {
    this.pending++;
    this.stage.ariaBusy = "true";
    await Promise.all(drawings);
    await nextFrame();
    await this.view.ready;
    if (--this.pending) return;
    for (const layer of [this.base, this.overlay]) layer.showPictures();
    if (this.rest === null) this.stage.ariaBusy = "false";
  }

  draw() {
    const { marks, strokes, guides } = this.scene;
    const { box } = this.viewport;
    clearTimeout(this.rest);
    this.rest = null;
    this.stage.style.background = toHex(this.palette.background);
    this.sizes = this.visibleSizes();
    this.inView = marks.order.filter((mark) => overlaps(this.boxOf(mark), box));
    this.strokesInView = strokes.within(box, this.drawnStrokes);
    this.guidesInView = guides.filter((guide) => guide.kind !== "Text" && overlaps(guide.box, box));
    this.finerRegions = finerRegionsInView(this.scene, this.viewport);
    this.heavy = this.inView.length + this.strokesInView.length + this.guidesInView.length > MOST_GLYPHS;
    this.busyWith(this.drawOverlay(), this.base.draw((painter) => this.baseShapes(painter), this.heavy, this.palette.background));
  }

  *baseShapes(painter) {
    const { frame, appearance, guidesInView, scene: { marks, strokes } } = this;
    // Edges that were faded because they crowd gain strength as the zoom parts them.
    const parted = (colour, width) => [
      withOpacity(appearance.ofEdges(colour), Math.max(opacity(colour), Math.min(0.6, opacity(colour) * frame.zoom ** 0.6))),
      Math.max(width, Math.min(1, THINNEST_LINE * Math.sqrt(frame.zoom))),
    ];
    const rimmed = (mark) => {
      const pixels = frame.sizes[2 * mark] * frame.scale;
      return [appearance.fill(mark), ...(appearance.border(mark, pixels) ?? appearance.rim(mark, pixels))];
    };
    yield* drawGuides(painter, guidesInView.filter((guide) => guide.fill), frame);
    yield* strokes.draw(painter, this.strokesInView, parted, frame);
    yield* drawGuides(painter, guidesInView.filter((guide) => !guide.fill), frame);
    yield* drawOutlines(painter, this.finerRegions, 1.2, GUIDE_DASH, frame);
    yield* drawMarks(painter, marks, this.inView, rimmed, frame);
  }

  drawOverlay() {
    const { highlight, frame } = this;
    const neighbours = this.inView.filter((mark) => highlight.neighbours.has(mark) && !highlight.marks.has(mark));
    const marks = [...neighbours, ...this.inView.filter((mark) => highlight.marks.has(mark))];
    const strokes = this.scene.strokes.within(frame.box, highlight.strokes);
    const sizes = this.sizes.slice();
    for (const mark of marks.filter((own) => !this.labels.has(own))) {
      const least = (highlight.singlesOut(mark) ? 12 : marks.length < MOST_GLYPHS ? 5 : 0) / frame.scale;
      for (const i of [2 * mark, 2 * mark + 1]) sizes[i] = Math.max(sizes[i], least);
    }
    const words = scaledWords(this);
    words.push(...regionNames(this, words));
    this.names = placeNames(this, highlight.active ? marks : this.inView, sizes, words);
    this.words.draw([...words, ...this.names]);
    this.base.element.style.opacity = highlight.active && this.heavy ? 1 - FADE : 1;
    const shapes = (painter) => (highlight.active ? this.highlightShapes(painter, marks, strokes, { ...frame, sizes }) : this.namedShapes(painter));
    return this.overlay.draw(shapes, this.heavy && marks.length + strokes.length > MOST_GLYPHS);
  }

  /** Among unnamed marks, a rim shows which one a name means. */
  *namedShapes(painter) {
    const { frame, names, scene: { marks } } = this;
    if (names.length === this.inView.length || this.appearance.explainsBorders) return;
    yield* drawMarks(painter, marks, names.map((name) => name.mark), () => [0, this.palette.ink, 0.8], frame);
  }

  *highlightShapes(painter, marks, strokes, frame) {
    const { appearance, palette, highlight, viewport, scene } = this;
    if (!this.heavy) {
      // It reaches past the view, so that a move uncovers nothing.
      const [left, top] = viewport.toScene(-viewport.width, -viewport.height);
      const [right, bottom] = viewport.toScene(2 * viewport.width, 2 * viewport.height);
      painter.area([left, top, right, top, right, bottom, left, bottom], withOpacity(palette.background, FADE), 0, 0);
    }
    const crowding = strokes.length / MANY_HIGHLIGHTED_STROKES;
    const [strength, thinnest] = crowding > 1 ? [Math.min(0.55, 1 / Math.sqrt(crowding)), 1] : [0.85, 1.4];
    const strong = (colour, width) => [withOpacity(appearance.ofEdges(colour), strength), Math.max(width, thinnest)];
    const solid = (fill) => (Array.isArray(fill) ? fill.map(solid) : withOpacity(fill, 1));
    const rimmed = (mark) => {
      const pixels = frame.sizes[2 * mark] * frame.scale;
      const own = [palette.ink, highlight.singlesOut(mark) ? 2.5 : pixels < 4.9 ? 0 : 0.8];
      return [solid(appearance.fill(mark)), ...((appearance.explainsBorders && appearance.border(mark, pixels)) || own)];
    };
    yield* drawGuides(painter, this.guidesInView.filter((guide) => !guide.fill), frame);
    yield* drawOutlines(painter, highlight.region ? [highlight.region] : [], 2, NO_DASH, frame);
    yield* scene.strokes.draw(painter, strokes, strong, frame);
    yield* drawMarks(painter, scene.marks, marks, rimmed, frame);
  }
}
