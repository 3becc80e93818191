// Drawing a scene's marks, with their shapes, slices and borders; and its guides.

const GUIDE_DASH = [4, 4];

/** `across` and `down` are half the width and height. */
function drawShape(painter, shape, x, y, across, down, fill, rim, width) {
  const [name, corners] = shapeTables.shapes[shape];
  if (name === "ellipse") painter.ellipse(x, y, across, down, fill, rim, width);
  else painter.polygon(corners.map((own, i) => (i % 2 ? y + own * down : x + own * across)), fill, rim, width);
}

function drawSlice(painter, x, y, across, down, scale, [number, count], fill) {
  painter.polygon([x, y, ...arc(x, y, across, down, scale, number / count, (number + 1) / count)], fill, 0, 0);
}

/** `styleOf` gives a mark's fill, or a list for a pie; the colour of its rim; and the rim's width. */
function* drawMarks(painter, { xy, shapes }, marks, styleOf, { sizes, scale }) {
  for (const mark of marks) {
    const [x, y, across, down] = [xy[2 * mark], xy[2 * mark + 1], sizes[2 * mark] / 2, sizes[2 * mark + 1] / 2];
    const [fill, rim, width] = styleOf(mark);
    const isPie = Array.isArray(fill);
    if (isPie) {
      const share = shapeTables.shapes[shapes[mark]][0] === "ellipse" ? 1 : 0.7;
      fill.forEach((slice, n) => drawSlice(painter, x, y, share * across, share * down, scale, [n, fill.length], slice));
    }
    drawShape(painter, shapes[mark], x, y, across, down, isPie ? 0 : fill, rim, width);
    yield;
  }
}

function* drawGuides(painter, guides, { scale, zoom, palette }) {
  for (const guide of guides) {
    const colour = guide.width ? palette.adapted(fromHex(guide.colour)) : 0;
    const width = guide.width && Math.max(lineWidth(guide.width, scale, zoom), THINNEST_LINE);
    const path = guide.kind === "Ring" ? arc(...guide.centre, guide.radius, guide.radius, scale) : guide.points.flat();
    if (guide.closed) path.push(path[0], path[1]);
    if (guide.fill) painter.area(path, palette.adapted(fromHex(guide.fill)), guide.dashed ? 0 : colour, guide.dashed ? 0 : width);
    if (!guide.fill || guide.dashed) painter.line(path, colour, width, guide.dashed ? GUIDE_DASH : NO_DASH);
    yield;
  }
}

/** Regions that are not among the guides, or that are selected, as outlines in their own colours. */
function* drawOutlines(painter, regions, width, dash, { palette }) {
  for (const { outlines, colour } of regions) {
    for (const path of outlines) painter.line([...path, path[0], path[1]], palette.legible(fromHex(colour)), width, dash);
    yield;
  }
}
