// Two painters for the same shapes: one makes Bokeh's glyphs, and one paints on a canvas, which is quicker for very many.
// Places are in the scene's units. Widths and dashes are in pixels.

const NO_DASH = [];
const FAINTEST_INK = 0.035;
const MOST_LINES_IN_ONE = 6;

/** One Bokeh renderer, filled row by row. A row has a value for each of `fields`, in order. */
class Glyphs {
  constructor({ figure, level }, Glyph, fields, fixed = {}) {
    this.fields = fields;
    this.source = new Bokeh.ColumnDataSource();
    this.columns = fields.map(() => []);
    this.show();
    const glyph = new Glyph({ ...Object.fromEntries(fields.map((field) => [field, { field }])), ...fixed });
    this.renderer = new Bokeh.GlyphRenderer({ data_source: this.source, glyph, level });
    figure.add_renderers(this.renderer);
  }

  add(...row) {
    for (let i = 0; i < row.length; i++) this.columns[i].push(row[i]);
  }

  /** Replace what is drawn by the rows added since the last call. */
  show() {
    const count = this.columns[0].length;
    const data = Object.fromEntries(this.fields.map((field, i) => [field, this.columns[i]]));
    if (count || this.count !== 0) this.source.setv({ data }, { check_eq: false });
    this.columns = this.fields.map(() => []);
    this.count = count;
  }
}

const xsAndYs = (path) => [0, 1].map((axis) => path.filter((_, i) => i % 2 === axis));

/** Areas lie beneath lines, and lines beneath polygons and ellipses. */
class GlyphPainter {
  constructor(target, viewport) {
    const fields = ["xs", "ys", "line_color", "line_width"];
    this.viewport = viewport;
    this.areas = new Glyphs(target, Bokeh.Patches, [...fields, "fill_color"], { line_join: "round" });
    this.lines = new Glyphs(target, Bokeh.MultiLine, [...fields, "line_dash"], { line_join: "round" });
    this.polygons = new Glyphs(target, Bokeh.Patches, [...fields, "fill_color"], { line_join: "round" });
  }

  area(path, fill, rim, width) {
    this.areas.add(...xsAndYs(path), rim, width, fill);
  }

  line(path, colour, width, dash) {
    this.lines.add(...xsAndYs(path), colour, width, dash.map(Math.ceil));
  }

  polygon(path, fill, rim, width) {
    this.polygons.add(...xsAndYs(path), rim, width, fill);
  }

  ellipse(x, y, across, down, ...style) {
    this.polygon(arc(x, y, across, down, this.viewport.scale), ...style);
  }

  show() {
    for (const glyphs of [this.areas, this.lines, this.polygons]) glyphs.show();
  }
}

class CanvasPainter {
  /** The context's origin shows the scene's `left` and `top`, at `scale` of its units to one of the scene's. */
  constructor(context, left = 0, top = 0, scale = 1) {
    Object.assign(this, { context, scale, now: {} });
    context.scale(scale, scale);
    context.translate(-left, -top);
    context.lineJoin = "round";
  }

  area(...shape) {
    this.polygon(...shape);
  }

  line(path, colour, width, dash) {
    this.trace(path);
    this.stroke(colour, width, dash);
  }

  polygon(path, ...style) {
    this.trace(path);
    this.context.closePath();
    this.fill(...style);
  }

  ellipse(x, y, across, down, ...style) {
    this.context.beginPath();
    this.context.ellipse(x, y, across, down, 0, 0, 2 * Math.PI);
    this.fill(...style);
  }

  trace(path) {
    this.context.beginPath();
    for (let i = 0; i < path.length; i += 2) this.context.lineTo(path[i], path[i + 1]);
  }

  fill(fill, rim, width) {
    if (this.now.fill !== fill) this.context.fillStyle = toHex((this.now.fill = fill));
    if (fill & 255) this.context.fill();
    if (width) this.stroke(rim, width, NO_DASH);
  }

  /** Changing the look costs as much as a short line, so what holds already is not set again. */
  stroke(colour, width, dash) {
    const { context, now, scale } = this;
    if (now.colour !== colour) context.strokeStyle = toHex((now.colour = colour));
    if (now.width !== width) context.lineWidth = (now.width = width) / scale;
    if (now.dash !== dash) context.setLineDash((now.dash = dash).map((length) => length / scale));
    context.stroke();
  }
}

/** A canvas painter for crowded views, which puts the same ink on the page with less work. */
class DensePainter extends CanvasPainter {
  constructor(context, left, top, scale, pixelRatio) {
    super(context, left, top, scale);
    Object.assign(this, { hair: 0.999 / pixelRatio, faintLines: 0 });
  }

  /**
   * A line no wider than the screen's pixel is painted many times faster, so a faint one gives up width for opacity.
   * Of lines too faint to be seen singly, one stands for several: a canvas would round their colour to another hue.
   */
  line(path, colour, width, dash) {
    const ink = (opacity(colour) * width) / this.hair;
    if (ink > 1 || width > 2) return super.line(path, colour, width, dash);
    const several = clamped(Math.floor(FAINTEST_INK / ink), 1, MOST_LINES_IN_ONE);
    if (several > 1 && this.faintLines++ % several) return;
    super.line(path, withOpacity(colour, ink * several), this.hair, dash);
  }
}
