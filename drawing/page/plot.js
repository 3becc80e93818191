// One scene in one Bokeh figure: what to draw at each zoom, and what lights up.

const MOST_GLYPHS_WHILE_MOVING = 1500;
const REST_MILLISECONDS = 160;
const MANY_LIT_STROKES = 100;
const DOT_PIXELS = [6, 22]; // the largest dot is kept between these, where there is room

class Plot {
  constructor(scene, stage, dark) {
    Object.assign(this, { scene, stage, palette: new Palette(scene.background, dark), held: false, glyphCount: 0 });
    this.viewport = new Viewport(scene.bounds, stage.clientWidth || 1, stage.clientHeight || 1);
    this.standIn = new StandIn(this.viewport);
    this.labels = new Map(scene.marks.labels.map((label) => [label.mark, label]));
    const { order, nodes, shapes, shapeNames } = scene.marks;
    const { degrees } = scene.network;
    const unlabelled = order.filter((mark) => !this.labels.has(mark));
    // Other shapes among dots are resized with them, so that their sizes can still be compared.
    this.dots = unlabelled.some((mark) => shapeNames[shapes[mark]] === "ellipse") ? unlabelled : [];
    this.byDegree = [...order].sort((a, b) => degrees[nodes[b]] - degrees[nodes[a]]);
    this.headings = strokeHeadings(scene);
    this.selection = new NodeSelection(scene, null);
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
      lod_threshold: null,
    });
    // Bokeh paints overlays on a canvas of their own, so a selection does not repaint the edges.
    const [base, overlay] = ["glyph", "overlay"].map((level) => ({ figure, level }));
    const { guides } = this.scene;
    const lines = guides.filter((guide) => guide.kind !== "Text" && !guide.fill);
    this.figure = figure;
    this.areas = new GuideLayer(base, guides.filter((guide) => guide.fill));
    this.strokes = new StrokeLayer(base, this.scene);
    this.lines = new GuideLayer(base, lines);
    this.marks = new MarkLayer(base, this.scene);
    this.veil = new Glyphs(overlay, Bokeh.Quad, ["left", "top", "right", "bottom", "fill_color"], { line_color: null });
    this.litLines = new GuideLayer(overlay, lines);
    this.litStrokes = new StrokeLayer(overlay, this.scene);
    this.litMarks = new MarkLayer(overlay, this.scene);
    this.words = new WordLayer(overlay);
  }

  async show() {
    const surface = element("div", { className: "surface" });
    this.stage.prepend(surface, this.standIn.element);
    this.draw();
    this.view = await Bokeh.Plotting.show(this.figure, surface);
    this.view.repainted.connect(() => this.painted());
    for (const range of [this.viewport.x, this.viewport.y]) range.change.connect(() => this.moved());
    new ResizeObserver(() => this.resized()).observe(this.stage);
    await this.view.ready;
    this.painted();
  }

  /** Bokeh's two canvases, lower first. */
  get canvases() {
    return [this.view.canvas_view.primary.canvas, this.view.canvas_view.overlays.canvas];
  }

  get heavy() {
    return this.glyphCount > MOST_GLYPHS_WHILE_MOVING;
  }

  resized() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width && height && (width !== this.viewport.width || height !== this.viewport.height)) {
      this.viewport.resize(width, height);
    }
  }

  moved() {
    this.stage.ariaBusy = "true";
    if (this.heavy) {
      this.setMoving(true);
      this.standIn.follow();
    }
    // The two ranges change one after the other; one drawing serves both.
    clearTimeout(this.rest);
    this.rest = setTimeout(() => this.rested(), this.heavy ? REST_MILLISECONDS : 0);
  }

  rested() {
    if (this.held && this.moving) return;
    this.viewport.keepWithinLimits();
    this.draw();
  }

  /** A heavy plot is not drawn anew in the middle of a drag. */
  hold(held) {
    this.held = held;
    if (!held && this.moving) this.moved();
  }

  setMoving(moving) {
    this.moving = moving;
    for (const renderer of this.figure.renderers) renderer.visible = !moving;
  }

  painted() {
    if (this.rest !== null || !this.canvases[0].width || !this.canvases[0].height) return;
    if (this.heavy) this.standIn.remember(...this.canvases, this.selection.active);
    this.standIn.element.hidden = true;
    this.stage.ariaBusy = "false";
  }

  setDark(dark) {
    this.palette = new Palette(this.scene.background, dark);
    this.standIn.forget();
    this.draw();
  }

  /** Light up the nodes with this label, their edges and their neighbours; or with `null`, nothing. */
  select(label) {
    this.selection = new NodeSelection(this.scene, label);
    if (!this.moving) this.drawOverlay();
  }

  /** Pan to the selected node, if none of its marks is in view. */
  reveal() {
    const marks = [...this.selection.marks];
    if (!marks.length || marks.some((mark) => overlaps(this.boxOf(mark), this.viewport.box))) return;
    this.viewport.look(this.scene.marks.xy.slice(2 * marks[0], 2 * marks[0] + 2), this.viewport.zoom);
  }

  boxOf(mark) {
    const { xy } = this.scene.marks;
    const [x, y] = [xy[2 * mark], xy[2 * mark + 1]];
    const [across, down] = [this.sizes[2 * mark] / 2, this.sizes[2 * mark + 1] / 2];
    return [x - across, y - down, x + across, y + down];
  }

  /** The mark under a point of the screen, or else the nearest within `reach` pixels; or `null`. */
  markAt(screenX, screenY, reach) {
    const { xy } = this.scene.marks;
    const [x, y] = this.viewport.toScene(screenX, screenY);
    let [best, least] = [null, reach / this.viewport.scale];
    for (const mark of this.inView) {
      const [dx, dy] = [Math.abs(x - xy[2 * mark]), Math.abs(y - xy[2 * mark + 1])];
      const outside = Math.max(0, dx - this.sizes[2 * mark] / 2, dy - this.sizes[2 * mark + 1] / 2);
      // Among marks that overlap, the nearest centre wins, and then the one on top.
      const distance = outside + (dx + dy) / 1000;
      if (distance <= least) [best, least] = [mark, distance];
    }
    return best;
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

  /** A colour and a width for each style of stroke, as `adjust` makes them from the scene's own. */
  strokeLooks(adjust) {
    const { styleColours, styleWidths } = this.scene.strokes;
    const { scale, zoom } = this.viewport;
    return Array.from(styleColours, (colour, style) =>
      adjust(this.palette.adapted(colour), lineWidth(styleWidths[style], scale, zoom)),
    );
  }

  draw() {
    const { marks, strokes } = this.scene;
    const { paper } = this.palette;
    clearTimeout(this.rest);
    this.rest = null;
    this.setMoving(false);
    this.figure.background_fill_color = this.stage.style.background = toHex(paper);
    this.sizes = this.visibleSizes();
    const { frame } = this;
    this.inView = marks.order.filter((mark) => overlaps(this.boxOf(mark), frame.box));
    // Edges that were faded because they crowd gain strength as the zoom parts them.
    const looks = this.strokeLooks((colour, width) => [
      withOpacity(colour, Math.max(opacity(colour), Math.min(0.6, opacity(colour) * frame.zoom ** 0.6))),
      Math.max(width, Math.min(1, THINNEST_LINE * Math.sqrt(frame.zoom))),
    ]);
    const rimmed = (mark) => {
      const rim = Math.min(0.6, 0.05 * this.sizes[2 * mark] * frame.scale);
      return [this.palette.adapted(marks.colours[mark]), withOpacity(paper, opacity(marks.colours[mark])), rim];
    };
    this.glyphCount =
      this.areas.draw(frame) +
      this.strokes.draw(Array(strokes.drawn).keys(), looks, frame) +
      this.lines.draw(frame) +
      this.marks.draw(this.inView, rimmed, frame);
    this.drawOverlay();
    this.view?.request_repaint();
  }

  drawOverlay() {
    const { frame, palette, selection, viewport } = this;
    this.stage.ariaBusy = "true";
    if (selection.active) {
      // It reaches past the view, so that a move uncovers nothing.
      const { width, height } = viewport;
      const corners = [...viewport.toScene(-width, -height), ...viewport.toScene(2 * width, 2 * height)];
      this.veil.add(...corners, withOpacity(palette.paper, 0.78));
      this.litLines.draw(frame);
    } else {
      this.litLines.show();
    }
    this.veil.show();
    const [strength, thinnest] = selection.strokes.length > MANY_LIT_STROKES ? [0.55, 1] : [0.85, 1.4];
    const looks = this.strokeLooks((colour, width) => [withOpacity(colour, strength), Math.max(width, thinnest)]);
    this.litStrokes.draw(selection.strokes, looks, frame);

    const neighbours = this.inView.filter((mark) => selection.neighbours.has(mark) && !selection.marks.has(mark));
    const lit = [...neighbours, ...selection.marks];
    const sizes = this.sizes.slice();
    for (const mark of lit.filter((own) => !this.labels.has(own))) {
      const least = (selection.marks.has(mark) ? 12 : 5) / frame.scale;
      for (const i of [2 * mark, 2 * mark + 1]) sizes[i] = Math.max(sizes[i], least);
    }
    this.names = placeNames(this, selection.active ? lit : this.inView, sizes);
    const rimmed = (mark) => [
      withOpacity(palette.adapted(this.scene.marks.colours[mark]), 1),
      palette.ink,
      selection.marks.has(mark) ? 2.5 : 0.8,
    ];
    // Among unnamed marks, a rim shows which one a name means.
    this.litMarks.draw(selection.active ? lit : this.names.map((name) => name.mark), rimmed, { sizes });
    this.words.draw([...scaledWords(this), ...this.names]);
    this.view?.request_paint(this.view.computed_renderer_views.at(-1));
  }
}
