// Marks, strokes, guides and words as Bokeh glyphs. Each layer is refilled with what is in view.

const FONT = "Helvetica, Arial, sans-serif";
const THINNEST_LINE = 0.5; // pixels
const MOST_ARROWHEADS = 5000;
const LOOP = [0, 0, -1.3, -1.5, 1.3, -1.5, 0, 0]; // in the sizes of its mark
const CORNERS = {
  diamond: [[0, 0.5, 0, -0.5], [-0.5, 0, 0.5, 0]],
  triangle: [[0, 0.5, -0.5], [-0.5, 0.5, 0.5]],
};

/** One Bokeh renderer, filled row by row. A row has a value for each of `fields`, in order. */
class Glyphs {
  constructor({ figure, level }, Glyph, fields, fixed = {}) {
    this.fields = fields;
    this.source = new Bokeh.ColumnDataSource();
    this.columns = fields.map(() => []);
    this.show();
    const glyph = new Glyph({ ...Object.fromEntries(fields.map((field) => [field, { field }])), ...fixed });
    figure.add_renderers(new Bokeh.GlyphRenderer({ data_source: this.source, glyph, level }));
  }

  add(...row) {
    for (let i = 0; i < row.length; i++) this.columns[i].push(row[i]);
  }

  /** Replace what is drawn by the rows added since the last call, and count them. */
  show() {
    const count = this.columns[0].length;
    const data = Object.fromEntries(this.fields.map((field, i) => [field, this.columns[i]]));
    if (count || this.count !== 0) this.source.setv({ data }, { check_eq: false });
    this.columns = this.fields.map(() => []);
    return (this.count = count);
  }
}

const showAll = (glyphs) => glyphs.reduce((sum, own) => sum + own.show(), 0);

class StrokeLayer {
  constructor(target, scene) {
    const look = ["line_color", "line_width"];
    this.scene = scene;
    this.straight = new Glyphs(target, Bokeh.Segment, ["x0", "y0", "x1", "y1", ...look]);
    this.curved = new Glyphs(target, Bokeh.Bezier, ["x0", "y0", "cx0", "cy0", "cx1", "cy1", "x1", "y1", ...look]);
    this.heads = new Glyphs(target, Bokeh.Scatter, ["x", "y", "angle", "size", "fill_color"], {
      marker: "triangle",
      line_color: null,
    });
  }

  /** The x and y, by turns, of a stroke's two ends or of its cubic curves. */
  path(stroke, sizes) {
    const { marks: { xy }, strokes: { sources, targets, curves } } = this.scene;
    if (curves) {
      const length = curves.length / sources.length;
      return curves.subarray(stroke * length, (stroke + 1) * length);
    }
    const [from, to] = [2 * sources[stroke], 2 * targets[stroke]];
    if (from === to) return LOOP.map((share, i) => xy[from + (i % 2)] + share * sizes[from + (i % 2)]);
    return [xy[from], xy[from + 1], xy[to], xy[to + 1]];
  }

  /** `looks` has a colour and a width in pixels for each of the scene's styles. */
  draw(strokes, looks, { sizes, box, scale }) {
    const { styles, styleWidths, sources, targets, curves, arrows } = this.scene.strokes;
    const arrowed = [];
    for (const stroke of strokes) {
      const path = this.path(stroke, sizes);
      if (!overlaps(boxAround(path), box)) continue;
      const [plain, asLine] = looks[styles[stroke]];
      const colour = dithered(plain, stroke);
      const trueWidth = styleWidths[styles[stroke]];
      const width = curves && isBlock(path, trueWidth) ? trueWidth * scale : asLine;
      if (path.length === 4) this.straight.add(path[0], path[1], path[2], path[3], colour, width);
      for (let i = 0; i + 8 <= path.length; i += 6) this.curved.add(...path.slice(i, i + 8), colour, width);
      const hasHead = arrows && sources[stroke] !== targets[stroke];
      if (hasHead && arrowed.length <= MOST_ARROWHEADS) arrowed.push([path, 2 * targets[stroke], colour]);
    }
    for (const [path, to, colour] of arrowed.length > MOST_ARROWHEADS ? [] : arrowed) {
      const [fromX, fromY, x, y] = path.slice(-4);
      const heading = Math.atan2(y - fromY, x - fromX);
      const radius = Math.min(sizes[to], sizes[to + 1]) / 2;
      const size = Math.min(radius * scale, 10);
      const back = radius + (0.55 * size) / scale;
      this.heads.add(x - back * Math.cos(heading), y - back * Math.sin(heading), -heading - Math.PI / 2, size, colour);
    }
    return showAll([this.straight, this.curved, this.heads]);
  }
}

/** A stroke about as wide as it is long is read as a shape, and must keep its proportions at any zoom. */
function isBlock(path, width) {
  const length = Math.hypot(path.at(-2) - path[0], path.at(-1) - path[1]);
  return length > 0 && length < 1.5 * width;
}

function boxAround(path) {
  const box = [path[0], path[1], path[0], path[1]];
  for (let i = 2; i < path.length; i++) {
    box[i % 2] = Math.min(box[i % 2], path[i]);
    box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], path[i]);
  }
  return box;
}

class MarkLayer {
  constructor(target, scene) {
    const look = ["fill_color", "line_color", "line_width"];
    this.marks = scene.marks;
    this.rectangle = new Glyphs(target, Bokeh.Rect, ["x", "y", "width", "height", ...look]);
    this.polygons = new Glyphs(target, Bokeh.Patches, ["xs", "ys", ...look]);
    this.ellipse = new Glyphs(target, Bokeh.Ellipse, ["x", "y", "width", "height", ...look]);
  }

  /** `lookOf` gives a mark's fill, the colour of its rim, and the rim's width. */
  draw(marks, lookOf, { sizes }) {
    const { xy, shapes, shapeNames } = this.marks;
    for (const mark of marks) {
      const [x, y, width, height] = [xy[2 * mark], xy[2 * mark + 1], sizes[2 * mark], sizes[2 * mark + 1]];
      const shape = shapeNames[shapes[mark]];
      if (shape in CORNERS) {
        const [xs, ys] = CORNERS[shape];
        this.polygons.add(xs.map((own) => x + own * width), ys.map((own) => y + own * height), ...lookOf(mark));
      } else {
        this[shape].add(x, y, width, height, ...lookOf(mark));
      }
    }
    return showAll([this.rectangle, this.polygons, this.ellipse]);
  }
}

class GuideLayer {
  constructor(target, guides) {
    const look = ["line_color", "line_width"];
    this.guides = guides;
    this.areas = new Glyphs(target, Bokeh.Patches, ["xs", "ys", ...look, "fill_color"]);
    [this.solid, this.dashed] = [[], [4, 4]].map((line_dash) => ({
      lines: new Glyphs(target, Bokeh.MultiLine, ["xs", "ys", ...look], { line_dash }),
      rings: new Glyphs(target, Bokeh.Circle, ["x", "y", "radius", ...look], { line_dash, fill_color: null }),
    }));
  }

  draw({ box, scale, zoom, palette }) {
    for (const guide of this.guides.filter((own) => overlaps(own.box, box))) {
      const colour = palette.adapted(fromHex(guide.colour));
      const look = guide.width ? [colour, Math.max(lineWidth(guide.width, scale, zoom), THINNEST_LINE)] : [0, 0];
      const { lines, rings } = guide.dashed ? this.dashed : this.solid;
      if (guide.kind === "Ring") {
        rings.add(...guide.centre, guide.radius, ...look);
        continue;
      }
      const points = guide.closed ? [...guide.points, guide.points[0]] : guide.points;
      const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
      if (guide.fill) this.areas.add(xs, ys, ...look, palette.adapted(fromHex(guide.fill)));
      else lines.add(xs, ys, ...look);
    }
    return this.show();
  }

  show() {
    return showAll([this.areas, ...Object.values(this.solid), ...Object.values(this.dashed)]);
  }
}

/** Lines thicken more slowly than the plot grows, so that zooming in pulls them apart. */
function lineWidth(width, scale, zoom) {
  return (width * scale) / Math.max(1, zoom) ** 0.8;
}

class WordLayer {
  constructor(target) {
    const fields = ["x", "y", "text", "text_font_size", "text_color", "text_align", "angle", "text_font_style"];
    const fixed = { text_font: FONT, text_baseline: "middle", padding: [0, 1], border_radius: 3 };
    this.glyphs = new Glyphs(target, Bokeh.Text, [...fields, "background_fill_color"], fixed);
  }

  draw(words) {
    for (const { at, text, pixels, ink, anchor = "middle", angle = 0, bold = false, backing = 0 } of words) {
      const align = { start: "left", middle: "center", end: "right" }[anchor];
      const size = `${pixels.toFixed(1)}px`;
      this.glyphs.add(...at, text, size, ink, align, (-angle * Math.PI) / 180, bold ? "bold" : "normal", backing);
    }
    return this.glyphs.show();
  }
}
