// The words on a plot. Guides and labels grow with the zoom; nodes' names keep their size, and come as room allows.

const FONT = "Helvetica, Arial, sans-serif";
const SMALLEST_WORD_PIXELS = 2.5;
const LEGIBLE_PIXELS = 6;
const REGION_NAME_PIXELS = [15, 12]; // by level
const AREA_PER_NAME = 5000; // square pixels
const MANY_NAMES = 100;
const MOST_NAMES_TRIED = 1500;
const MOST_MARKS_AVOIDED = 2000;
const ruler = document.createElement("canvas").getContext("2d");

const fontFamily = ({ family }) => (family ? `"${CSS.escape(family)}", ${FONT}` : FONT);
const fontStyle = ({ bold, italic }) => [bold && "bold", italic && "italic"].filter(Boolean).join(" ") || "normal";

class LabelLayer {
  constructor(target, font) {
    const fields = ["x", "y", "text", "text_font_size", "text_color", "text_align", "angle", "text_font_style"];
    const fixed = { text_font: fontFamily(font), text_baseline: "middle", padding: [0, 1], border_radius: 3 };
    this.glyphs = new Glyphs(target, Bokeh.Text, [...fields, "background_fill_color"], fixed);
    this.shown = [];
  }

  draw(words) {
    for (const own of words) {
      const { at, text, pixels, ink, anchor = "middle", angle = 0, backing = 0 } = own;
      const align = { start: "left", middle: "center", end: "right" }[anchor];
      this.glyphs.add(...at, text, `${pixels.toFixed(1)}px`, ink, align, (-angle * Math.PI) / 180, fontStyle(own), backing);
    }
    this.glyphs.show();
    this.shown = words;
  }
}

/** Half the width and height, in pixels, of one line of words with its backing. */
function halfSize(words, font) {
  ruler.font = `${fontStyle(words)} ${words.pixels}px ${fontFamily(font)}`;
  return [ruler.measureText(words.text).width / 2 + 3, words.pixels / 2 + 2];
}

/** Guides and the labels on marks. A guide's `box` is where it is on the screen. */
function scaledWords(plot) {
  const { scene, palette, viewport, highlight, appearance } = plot;
  const { xy, labels } = scene.marks;
  // On a map, words name places: they need not grow once they can be read, and stay at their pivots.
  const grown = ({ size }) => (scene.regions.length ? Math.min(viewport.scale, Math.max(viewport.fittedScale, 16 / size)) : viewport.scale);
  const guides = scene.guides.filter((guide) => guide.kind === "Text").flatMap((guide) => {
    const [pivot, scale] = [guide.pivot ?? guide.at, grown(guide)];
    const onScreen = (place, i) => viewport.toScreen(...pivot)[i % 2] + (place - pivot[i % 2]) * scale;
    const box = guide.box.map(onScreen);
    if (!overlaps(box, [0, 0, viewport.width, viewport.height])) return [];
    const colours = { ink: palette.adapted(fromHex(guide.colour)), backing: withOpacity(palette.background, 0.7) };
    const at = viewport.toScene(...guide.at.map(onScreen));
    return [{ ...guide, ...colours, at, box, pixels: guide.size * scale, region: regionNamed(scene, guide.text) }];
  });
  const onMarks = labels.flatMap(({ mark, text, size, angle, offset }) => {
    const at = offset.map((shift, axis) => xy[2 * mark + axis] + shift);
    const reach = size * text.length;
    if (!overlaps([at[0] - reach, at[1] - reach, at[0] + reach, at[1] + reach], viewport.box)) return [];
    const beneath = highlight.has(mark) ? withOpacity(appearance.colour(mark), 1) : appearance.colour(mark);
    const own = offset.some(Boolean) ? palette.ink : palette.inkOver(beneath);
    const ink = highlight.has(mark) || !highlight.active ? own : withOpacity(palette.ink, 0.25);
    const italic = scene.font.italic && /\p{L}/u.test(text);
    return [{ at, text: shortened(text, 200), pixels: size * viewport.scale, angle, ink, italic }];
  });
  // A name stays only while its region is in view, and while it can be read whole.
  const whole = ({ box }) => box[0] >= 0 && box[1] >= 0 && box[2] <= viewport.width && box[3] <= viewport.height;
  const staying = guides.filter((own) => !own.region || viewport.showsAll || (isWellInView(own.region, viewport) && whole(own)));
  return [...staying, ...onMarks].filter((words) => words.pixels >= SMALLEST_WORD_PIXELS);
}

/** Name the finer regions in view, and those whose own names a zoom has left outside, clear of the `other` words. */
function regionNames({ scene, viewport, palette, finerRegions }, others) {
  const taken = others.flatMap((words) => (words.box ? [words.box] : []));
  const isUnnamed = (region) => region.level === 0 && !others.some((words) => words.region === region);
  return [...(viewport.showsAll ? [] : scene.regions.filter(isUnnamed)), ...finerRegions].flatMap((region) => {
    if (!isWellInView(region, viewport)) return [];
    const words = { text: shortened(region.name, 60), pixels: REGION_NAME_PIXELS[region.level], bold: true, region };
    const [across, down] = halfSize(words, scene.font);
    const [[left, top], [right, bottom]] = [0, 2].map((i) => viewport.toScreen(region.box[i], region.box[i + 1]));
    const x = clamped((Math.max(left, 0) + Math.min(right, viewport.width)) / 2, across, viewport.width - across);
    const boxes = [top - down, bottom + down, (top + bottom) / 2]
      .map((y) => clamped(y, down, viewport.height - down))
      .map((y) => [x - across, y - down, x + across, y + down]);
    const box = boxes.find((own) => !taken.some((other) => overlaps(other, own)));
    if (!box) return [];
    taken.push(box);
    const colours = { ink: palette.legible(fromHex(region.colour)), backing: withOpacity(palette.background, 0.85) };
    return [{ ...words, ...colours, box, at: viewport.toScene(x, box[1] + down) }];
  });
}

/** At first the scene's callouts; others, by falling degree, as the zoom grows. A selection names its own marks. */
function marksToName({ scene, viewport, highlight, labels, byDegree, inView }) {
  const visible = new Set(inView);
  const needsName = (mark) => {
    const label = labels.get(mark);
    const name = scene.network.labels[scene.marks.nodes[mark]];
    const isName = label && (label.offset.some(Boolean) || label.text === name);
    return visible.has(mark) && !(isName && label.size * viewport.scale >= LEGIBLE_PIXELS);
  };
  const unlabelled = byDegree.filter((mark) => visible.has(mark) && !labels.has(mark));
  const candidates = highlight.active
    ? [...[...highlight.marks].filter((mark) => highlight.singlesOut(mark)), ...unlabelled.filter((mark) => highlight.has(mark))]
    : [...scene.callouts, ...unlabelled.slice(0, Math.max(0, 25 * (viewport.zoom - 1.2)) ** 1.3)];
  return [...new Set(candidates)].filter(needsName).slice(0, MOST_NAMES_TRIED);
}

/** Set names beside their marks: never over other words, and over as little as can be of the marks in `prominent`. */
function placeNames(plot, prominent, sizes, others) {
  const { scene, viewport, palette, highlight } = plot;
  const { xy, nodes } = scene.marks;
  const onScreen = (box) => [...viewport.toScreen(box[0], box[1]), ...viewport.toScreen(box[2], box[3])];
  const taken = others.flatMap((words) => (words.box ? [words.box] : []));
  const avoided = prominent.length > MOST_MARKS_AVOIDED ? [] : Array.from(prominent, (mark) => onScreen(plot.boxOf(mark)));
  const most = Math.max(20, scene.promised, (viewport.width * viewport.height) / AREA_PER_NAME);
  const isCrowded = scene.promised > MANY_NAMES * viewport.zoom ** 2;
  const [pixels, italic] = [scene.font.pixels * (isCrowded ? 0.8 : 1), scene.font.italic];
  const names = [];
  for (const mark of marksToName(plot)) {
    if (names.length >= most) break;
    const bold = highlight.singlesOut(mark);
    const words = { mark, text: shortened(scene.network.labels[nodes[mark]], 32), pixels, bold, italic };
    const [across, down] = halfSize(words, scene.font);
    const [x, y] = viewport.toScreen(xy[2 * mark], xy[2 * mark + 1]);
    const [dx, dy] = [across, down].map((half, axis) => half + (sizes[2 * mark + axis] * viewport.scale) / 2 + 1);
    const boxAt = ([left, top], inset = 0) => [left - across + inset, top - down + inset, left + across - inset, top + down - inset];
    const fits = ([left, top]) =>
      left >= across && top >= down && left + across <= viewport.width && top + down <= viewport.height;
    const [side, level] = [0, 1].map((axis) => (plot.headings[2 * mark + axis] > 0 ? -1 : 1));
    const straight = [[side, 0], [0, level], [-side, 0], [0, -level]].map(([a, b]) => [x + a * dx, y + b * dy]);
    const [slantX, slantY] = [across + 0.6 * (dx - across), down + 0.6 * (dy - down)];
    const slanted = [side, -side].flatMap((a) => [level, -level].map((b) => [x + a * slantX, y + b * slantY]));
    const places = [...straight, ...slanted].filter(fits);
    const reach = [x - dx - across, y - dy - down, x + dx + across, y + dy + down];
    const [nearWords, nearMarks] = [taken, avoided].map((boxes) => boxes.filter((box) => overlaps(box, reach)));
    const free = places.filter((own) => !nearWords.some((box) => overlaps(box, boxAt(own))));
    const covered = free.map((own) => nearMarks.reduce((sum, box) => sum + shareCovered(box, boxAt(own, 2)), 0));
    const place = free[covered.indexOf(Math.min(...covered))] ?? (bold && highlight.isOneNode && places[0]);
    if (!place) continue;
    taken.push(boxAt(place), [x - 2, y - 2, x + 2, y + 2]);
    const backing = withOpacity(palette.background, bold ? 0.95 : 0.75);
    names.push({ ...words, at: viewport.toScene(...place), ink: palette.ink, backing });
  }
  return names;
}
