// Legends, keys, regions and captions, in the side panel.

const SWATCH = { width: 24, height: 20 };

const ticks = (legend) => legend.swatches.filter((swatch) => legend.ramp.length && swatch.at !== null);
const plainSwatches = (legend) => legend.swatches.filter((swatch) => !legend.ramp.length || swatch.at === null);
const numberIn = (table, name) => table.findIndex(([own]) => own === name);

/** Paint one of a legend's swatches with its top left corner at the origin. */
function paintSwatch(context, swatch, legend, appearance) {
  const [painter, adapted] = [new CanvasPainter(context), appearance.adapter(legend)];
  const [x, y] = [SWATCH.width / 2, SWATCH.height / 2];
  const share = swatch.size ? swatch.size / Math.max(...legend.swatches.map((own) => own.size ?? 0)) : null;
  const colour = withOpacity(adapted(fromHex(swatch.colour)), swatch.opacity);
  if (swatch.shape === "line") {
    const [, head] = shapeTables.heads[numberIn(shapeTables.heads, swatch.head)];
    const [, pattern] = shapeTables.dashes[numberIn(shapeTables.dashes, swatch.dash)];
    const width = share ? Math.max(0.7, 6 * share) : head.length || pattern.length ? 1.5 : 3;
    painter.line([0, y, 2 * x - (head.length ? 10 * headDepth(head) : 0), y], colour, width, dashOf(pattern, width));
    if (head.length) drawHead(painter, head, [2 * x - 10, y], [2 * x, y], colour);
    return;
  }
  const half = share ? Math.max(1, 9 * share) : swatch.part ? 8 : 6;
  const shape = numberIn(shapeTables.shapes, swatch.shape);
  const border = swatch.border ? [adapted(fromHex(swatch.border)), clamped(swatch.border_width / 2, 0.7, 3.5)] : [0, 0];
  if (swatch.part) drawSlice(painter, x, y, half, half, 1, swatch.part, colour);
  drawShape(painter, shape, x, y, half, half, ...(swatch.part ? [0, colour, 1] : [colour, ...border]));
}

function swatchCanvas(swatch, legend, appearance) {
  const canvas = element("canvas", { width: 2 * SWATCH.width, height: 2 * SWATCH.height });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  paintSwatch(context, swatch, legend, appearance);
  return canvas;
}

function rampBar(legend) {
  const bar = element("div");
  bar.style.background = `linear-gradient(to top, ${legend.ramp.join()})`;
  const labels = ticks(legend).map(({ label, at }) => {
    const tick = element("span", {}, label);
    tick.style.bottom = `${100 * at}%`;
    return tick;
  });
  return element("div", { className: "ramp" }, bar, ...labels);
}

function legendParts(legend, appearance) {
  const row = (swatch) => element("li", {}, swatchCanvas(swatch, legend, appearance), swatch.label);
  const list = element("ul", {}, ...plainSwatches(legend).map(row));
  return [element("h3", {}, legend.title), ...(legend.ramp.length ? [rampBar(legend)] : []), list];
}

function keyPart({ swatch, entries }, appearance) {
  const heading = [swatchCanvas(swatch, { swatches: [swatch], ramp: [] }, appearance), " ", swatch.label];
  if (!entries.length) return element("h3", {}, ...heading);
  const rows = entries.map(([label, name]) => element("li", {}, quiet(label, "span"), name));
  return element("details", {}, element("summary", {}, ...heading), element("ul", {}, ...rows));
}

function groupParts({ regions, modules }, select) {
  const [main, finer] = [true, false].map((isMain) => regions.filter((region) => (region.level === 0) === isMain));
  return Object.entries({ Regions: main, "Finer regions": finer, Modules: modules })
    .filter(([, groups]) => groups.length)
    .map(([heading, groups]) => {
      const summary = element("summary", {}, `${heading} (${groups.length.toLocaleString("en")})`);
      return element("details", { open: groups === main }, summary, groupList(groups, select));
    });
}

function showLegends(plots, captions, select) {
  const parts = plots.flatMap(({ scene, appearance }) => {
    // A caption may speak of the scene's own colours.
    const notes = [captions && !appearance.colouring && scene.caption, ...scene.omissions].filter(Boolean);
    const own = [
      // A legend that is only a title repeats the caption.
      ...appearance.legends.filter(({ swatches }) => swatches.length || !captions).flatMap((legend) => legendParts(legend, appearance)),
      ...scene.keys.map((key) => keyPart(key, appearance)),
      ...groupParts(scene, select),
      ...notes.map((text) => quiet(text)),
    ];
    return own.length && scene.title ? [element("h2", {}, scene.title), ...own] : own;
  });
  byId("legend").replaceChildren(...parts);
}
