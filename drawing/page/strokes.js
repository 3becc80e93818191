// A scene's strokes: where each runs, and drawing them with their dashes and heads.

const THINNEST_LINE = 0.5; // pixels
const MOST_HEADS = 5000;
const LOOP = [0, 0, -1.3, -1.5, 1.3, -1.5, 0, 0]; // in the sizes of its mark

/** Lines thicken more slowly than the plot grows, so that zooming in pulls them apart. */
const lineWidth = (width, scale, zoom) => (width * scale) / Math.max(1, zoom) ** 0.8;
const dashOf = (pattern, width) => (pattern.length ? pattern.map((length) => length * Math.max(width, 1.5)) : NO_DASH);

class Strokes {
  constructor(fields, marks) {
    Object.assign(this, fields, { marks });
    this.boxes = new Float32Array(4 * this.sources.length);
    for (let stroke = 0; stroke < this.sources.length; stroke++) {
      this.boxes.set(boxAround(this.points(stroke, marks.sizes)), 4 * stroke);
    }
  }

  /** The x and y, by turns, of a stroke's two ends or of its cubic curves. */
  points(stroke, sizes) {
    const { marks: { xy }, sources, targets, curves } = this;
    if (curves) {
      const length = curves.length / sources.length;
      return curves.subarray(stroke * length, (stroke + 1) * length);
    }
    const from = 2 * sources[stroke];
    const to = 2 * targets[stroke];
    if (from === to) return LOOP.map((share, i) => xy[from + (i % 2)] + share * sizes[from + (i % 2)]);
    return [xy[from], xy[from + 1], xy[to], xy[to + 1]];
  }

  path(stroke, { sizes, scale }) {
    const points = this.points(stroke, sizes);
    return points.length === 4 ? points : flattened(points, scale);
  }

  /** Those of `strokes` that may pass through a box. */
  within([left, top, right, bottom], strokes) {
    const { boxes } = this;
    return strokes.filter((n) => boxes[4 * n] <= right && left <= boxes[4 * n + 2] && boxes[4 * n + 1] <= bottom && top <= boxes[4 * n + 3]);
  }

  /** `adjust` makes a colour and a width in pixels from a stroke's own. */
  *draw(painter, strokes, adjust, frame) {
    const { styles, styleColours, styleWidths, dashes, heads, curves } = this;
    const adjusted = new Map();
    const hasHeads = heads && strokes.length <= MOST_HEADS;
    for (const stroke of strokes) {
      const style = styles[stroke];
      if (!adjusted.has(style)) adjusted.set(style, adjust(styleColours[style], lineWidth(styleWidths[style], frame.scale, frame.zoom)));
      const [colour, asLine] = adjusted.get(style);
      let path = this.path(stroke, frame);
      const width = curves && isBlock(path, styleWidths[style]) ? styleWidths[style] * frame.scale : asLine;
      if (hasHeads && heads[stroke]) path = this.drawHead(painter, stroke, path, colour, width, frame);
      painter.line(path, colour, width, dashes ? dashOf(shapeTables.dashes[dashes[stroke]][1], width) : NO_DASH);
      yield;
    }
  }

  /** Set the head against the target's rim, and return the path that leads up to the head. */
  drawHead(painter, stroke, path, colour, width, { sizes, scale }) {
    const { marks: { xy }, targets, heads } = this;
    const to = 2 * targets[stroke];
    const radius = Math.min(sizes[to], sizes[to + 1]) / 2;
    const length = (clamped(radius * scale, 3, 8) + 2 * width) / scale;
    const toTip = stoppedShort(path, xy[to], xy[to + 1], radius + 1 / scale);
    const tip = toTip?.slice(-2);
    const toBase = toTip && stoppedShort(toTip, ...tip, length);
    if (!toBase) return path;
    const corners = shapeTables.heads[heads[stroke]][1];
    drawHead(painter, corners, toBase.slice(-2), tip, colour);
    return stoppedShort(toTip, ...tip, 0.95 * length * headDepth(corners));
  }
}

/** How far back from its tip a head reaches, in its own lengths. */
const headDepth = (corners) => Math.min(1, -boxAround(corners)[0]);

function drawHead(painter, corners, base, tip, colour) {
  const [dx, dy] = [tip[0] - base[0], tip[1] - base[1]];
  const turned = corners.map((own, i) => (i % 2 ? tip[1] + corners[i - 1] * dy + own * dx : tip[0] + own * dx - corners[i + 1] * dy));
  painter.polygon(turned, colour, 0, 0);
}

/** A stroke about as wide as it is long is read as a shape, and must keep its proportions at any zoom. */
function isBlock(path, width) {
  const length = Math.hypot(path.at(-2) - path[0], path.at(-1) - path[1]);
  return length > 0 && length < 1.5 * width;
}

/** For each mark, the x and y of the sum of its strokes' directions. Its name is best set on the other side. */
function strokeHeadings({ marks: { xy }, sources, targets, drawn }) {
  const headings = new Float32Array(xy.length);
  for (let stroke = 0; stroke < drawn; stroke++) {
    const [from, to] = [2 * sources[stroke], 2 * targets[stroke]];
    const length = Math.hypot(xy[to] - xy[from], xy[to + 1] - xy[from + 1]) || 1;
    for (const axis of [0, 1]) {
      const step = (xy[to + axis] - xy[from + axis]) / length;
      headings[from + axis] += step;
      headings[to + axis] -= step;
    }
  }
  return headings;
}
