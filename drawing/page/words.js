// The words on a plot. Guides and labels grow with the zoom; nodes' names keep their size, and come as room allows.

const SMALLEST_WORD_PIXELS = 2.5;
const LEGIBLE_PIXELS = 6;
const NAME_PIXELS = 12;
const AREA_PER_NAME = 5000; // square pixels
const MOST_NAMES_TRIED = 1500;
const MOST_MARKS_AVOIDED = 400;
const ruler = document.createElement("canvas").getContext("2d");

const guidesInView = ({ scene, viewport }) =>
  scene.guides.filter((guide) => guide.kind === "Text" && overlaps(guide.box, viewport.box));

function scaledWords(plot) {
  const { palette, viewport, selection } = plot;
  const { xy, colours, labels } = plot.scene.marks;
  const guides = guidesInView(plot).map((guide) => ({
    ...guide,
    pixels: guide.size * viewport.scale,
    ink: palette.adapted(fromHex(guide.colour)),
    backing: withOpacity(palette.paper, 0.7),
  }));
  const onMarks = labels.flatMap(({ mark, text, size, angle, offset }) => {
    const at = offset.map((shift, axis) => xy[2 * mark + axis] + shift);
    const reach = size * text.length;
    if (!overlaps([at[0] - reach, at[1] - reach, at[0] + reach, at[1] + reach], viewport.box)) return [];
    const lit = selection.lights(mark);
    const beneath = palette.adapted(lit ? withOpacity(colours[mark], 1) : colours[mark]);
    const own = offset.some(Boolean) ? palette.ink : palette.inkOver(beneath);
    const ink = lit || !selection.active ? own : withOpacity(palette.ink, 0.25);
    return [{ at, text: shortened(text, 200), pixels: size * viewport.scale, angle, ink }];
  });
  return [...guides, ...onMarks].filter((words) => words.pixels >= SMALLEST_WORD_PIXELS);
}

/** At first the scene's callouts; others, by falling degree, as the zoom grows. A selection names its own marks. */
function marksToName({ scene, viewport, selection, labels, byDegree, inView }) {
  const visible = new Set(inView);
  const needsName = (mark) => {
    const label = labels.get(mark);
    const name = scene.network.labels[scene.marks.nodes[mark]];
    const isName = label && (label.offset.some(Boolean) || label.text === name);
    return visible.has(mark) && !(isName && label.size * viewport.scale >= LEGIBLE_PIXELS);
  };
  const unlabelled = byDegree.filter((mark) => visible.has(mark) && !labels.has(mark));
  const candidates = selection.active
    ? [...selection.marks, ...unlabelled.filter((mark) => selection.lights(mark))]
    : [...scene.callouts, ...unlabelled.slice(0, Math.max(0, 25 * (viewport.zoom - 1.2)) ** 1.3)];
  return [...new Set(candidates)].filter(needsName).slice(0, MOST_NAMES_TRIED);
}

/** For each mark, the x and y of the sum of its strokes' directions. Its name is best set on the other side. */
function strokeHeadings({ marks: { xy }, strokes: { sources, targets, drawn } }) {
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

/** Set names beside their marks: never over other words, and where possible not over the marks in `prominent`. */
function placeNames(plot, prominent, sizes) {
  const { scene, viewport, palette, selection } = plot;
  const { xy, nodes } = scene.marks;
  const onScreen = (box) => [...viewport.toScreen(box[0], box[1]), ...viewport.toScreen(box[2], box[3])];
  const taken = guidesInView(plot).map((guide) => onScreen(guide.box));
  const avoided = prominent.length > MOST_MARKS_AVOIDED ? [] : prominent.map((mark) => onScreen(plot.boxOf(mark)));
  const most = Math.max(20, (viewport.width * viewport.height) / AREA_PER_NAME);
  const names = [];
  for (const mark of marksToName(plot)) {
    if (names.length >= most) break;
    const text = shortened(scene.network.labels[nodes[mark]], 32);
    const bold = selection.marks.has(mark);
    ruler.font = `${bold ? "bold " : ""}${NAME_PIXELS}px ${FONT}`;
    const [across, down] = [ruler.measureText(text).width / 2 + 3, NAME_PIXELS / 2 + 2];
    const [x, y] = viewport.toScreen(xy[2 * mark], xy[2 * mark + 1]);
    const [dx, dy] = [across, down].map((half, axis) => half + (sizes[2 * mark + axis] * viewport.scale) / 2 + 1);
    const boxAt = ([left, top]) => [left - across, top - down, left + across, top + down];
    const clearOf = (boxes) => (place) => {
      const own = boxAt(place);
      return !boxes.some((box) => overlaps(box, own));
    };
    const fits = ([left, top]) =>
      left >= across && top >= down && left + across <= viewport.width && top + down <= viewport.height;
    const [side, level] = [0, 1].map((axis) => (plot.headings[2 * mark + axis] > 0 ? -1 : 1));
    const places = [[x + side * dx, y], [x, y + level * dy], [x - side * dx, y], [x, y - level * dy]].filter(fits);
    const free = places.filter(clearOf(taken));
    const place = free.find(clearOf(avoided)) ?? free[0] ?? (bold && places[0]);
    if (!place) continue;
    taken.push(boxAt(place), [x - 2, y - 2, x + 2, y + 2]);
    const backing = withOpacity(palette.paper, bold ? 0.95 : 0.75);
    names.push({ mark, at: viewport.toScene(...place), text, pixels: NAME_PIXELS, ink: palette.ink, bold, backing });
  }
  return names;
}
