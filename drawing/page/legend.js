// Legends, keys and captions, in the side panel.

const SWATCH = { width: 24, height: 20 };

/** Paint a swatch with its top left corner at the origin. `largest` is the greatest size in its legend. */
function paintSwatch(context, { shape, colour, size }, largest, palette) {
  const { width, height } = SWATCH;
  const share = size ? size / largest : null;
  context.fillStyle = toHex(palette.adapted(fromHex(colour)));
  context.beginPath();
  const across = share ? Math.max(2, 18 * share) : 12;
  if (shape === "line") {
    const thickness = share ? Math.max(0.7, 6 * share) : 3;
    context.rect(0, (height - thickness) / 2, width, thickness);
  } else if (shape === "ellipse") {
    context.arc(width / 2, height / 2, across / 2, 0, 2 * Math.PI);
  } else if (shape === "rectangle") {
    context.rect((width - across) / 2, (height - across) / 2, across, across);
  } else {
    const [xs, ys] = CORNERS[shape];
    xs.forEach((x, i) => context.lineTo(width / 2 + x * across, height / 2 + ys[i] * across));
  }
  context.fill();
}

const largestSize = (legend) => Math.max(...legend.swatches.map((swatch) => swatch.size ?? 0));

function swatchCanvas(swatch, largest, palette) {
  const canvas = element("canvas", { width: 2 * SWATCH.width, height: 2 * SWATCH.height });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  paintSwatch(context, swatch, largest, palette);
  return canvas;
}

function showLegends(plots, captions) {
  const parts = plots.flatMap(({ scene, palette }) => {
    const legends = scene.legends.flatMap((legend) => {
      const row = (swatch) => element("li", {}, swatchCanvas(swatch, largestSize(legend), palette), swatch.label);
      return [element("h3", {}, legend.title), element("ul", {}, ...legend.swatches.map(row))];
    });
    const keys = scene.keys.map(({ swatch, entries }) => {
      const heading = [swatchCanvas(swatch, swatch.size, palette), " ", swatch.label];
      if (!entries.length) return element("h3", {}, ...heading);
      const rows = entries.map(([label, name]) => element("li", {}, quiet(label, "span"), name));
      return element("details", {}, element("summary", {}, ...heading), element("ul", {}, ...rows));
    });
    const notes = [captions && scene.caption, ...scene.omissions].filter(Boolean).map((text) => quiet(text));
    const own = [...legends, ...keys, ...notes];
    return own.length && scene.title ? [element("h2", {}, scene.title), ...own] : own;
  });
  byId("legend").replaceChildren(...parts);
}
