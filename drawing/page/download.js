// The present view of every plot as one PNG, each with its title, legends and keys.

const IMAGE_MARGIN = 14;
const TITLE_HEIGHT = 34;
const RAMP_ROWS = 7;

/** A plot's legends and keys as rows of text. Some have something to `paint` before it, or are taller than one line. */
function legendRows({ appearance, scene }) {
  const withSwatch = (swatch, legend) => ({ text: swatch.label, paint: (context) => paintSwatch(context, swatch, legend, appearance) });
  return [
    ...appearance.legends.flatMap((legend) => [
      { text: legend.title, bold: true },
      ...(legend.ramp.length ? [{ text: "", lines: RAMP_ROWS, paint: (context) => paintRamp(context, legend, appearance) }] : []),
      ...plainSwatches(legend).map((swatch) => withSwatch(swatch, legend)),
    ]),
    ...scene.keys.flatMap(({ swatch, entries }) => [
      { ...withSwatch(swatch, { swatches: [swatch], ramp: [] }), bold: true },
      ...entries.map(([label, name]) => ({ text: `${label}  ${name}` })),
    ]),
  ].map((row) => ({ lines: 1, ...row, text: shortened(row.text, 48), font: `${row.bold ? "bold " : ""}12px ${FONT}` }));
}

function paintRamp(context, legend, { palette }) {
  const [top, bottom] = [SWATCH.height / 2, (RAMP_ROWS - 0.5) * SWATCH.height];
  const gradient = context.createLinearGradient(0, bottom, 0, top);
  legend.ramp.forEach((colour, n) => gradient.addColorStop(n / (legend.ramp.length - 1 || 1), colour));
  context.fillStyle = gradient;
  context.fillRect(5, top, 14, bottom - top);
  Object.assign(context, { font: `12px ${FONT}`, fillStyle: toHex(palette.ink), textBaseline: "middle" });
  for (const { label, at } of ticks(legend)) context.fillText(`– ${label}`, 19, bottom + at * (top - bottom));
}

/** Give each row its place, in columns to the right of the plot, and return the width of it all. */
function setInColumns(rows, { width, height }) {
  const perColumn = Math.max(1, Math.floor(height / SWATCH.height));
  let [left, right, line] = [width, width, Infinity];
  for (const row of rows) {
    if (line + row.lines > perColumn) [left, line] = [right + IMAGE_MARGIN, 0];
    Object.assign(row, { x: left, y: line * SWATCH.height, indent: row.paint ? SWATCH.width + 6 : 0 });
    ruler.font = row.font;
    right = Math.max(right, left + row.indent + ruler.measureText(row.lines > 1 ? "≥ 0.000001" : row.text).width);
    line += row.lines;
  }
  return right + IMAGE_MARGIN;
}

function paintTile(context, { plot: { scene, palette, base, overlay, view, viewport }, rows }) {
  const write = (text, x, y, font) => {
    Object.assign(context, { font, fillStyle: toHex(palette.ink), textBaseline: "middle" });
    context.fillText(text, x, y);
  };
  for (const layer of [base, overlay].filter((own) => own.last)) {
    context.globalAlpha = layer.element.style.opacity || 1;
    context.drawImage(layer.last.canvas, 0, 0, viewport.width, viewport.height);
  }
  context.globalAlpha = 1;
  context.drawImage(view.export("png", true).canvas, 0, 0, viewport.width, viewport.height);
  write(scene.title, IMAGE_MARGIN, -TITLE_HEIGHT / 2, `bold 14px ${FONT}`);
  write(scene.notices.join(" "), IMAGE_MARGIN, viewport.height - IMAGE_MARGIN, `12px ${FONT}`);
  for (const row of rows) {
    context.save();
    context.translate(row.x, row.y);
    row.paint?.(context);
    write(row.text, row.indent, SWATCH.height / 2, row.font);
    context.restore();
  }
}

function downloadImage(plots, across, heading) {
  const tiles = plots.map((plot) => ({ plot, rows: legendRows(plot) }));
  const width = Math.max(...tiles.map(({ plot, rows }) => setInColumns(rows, plot.viewport)));
  const titleHeight = plots.some((plot) => plot.scene.title) ? TITLE_HEIGHT : 0;
  const height = titleHeight + Math.max(...plots.map((plot) => plot.viewport.height));
  const top = heading ? TITLE_HEIGHT : 0;
  const canvas = element("canvas", {
    width: across * width * devicePixelRatio,
    height: (top + Math.ceil(plots.length / across) * height) * devicePixelRatio,
  });
  const context = canvas.getContext("2d");
  const { background, ink } = plots[0].palette;
  context.fillStyle = toHex(background);
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { font: `bold 17px ${FONT}`, fillStyle: toHex(ink) });
  context.fillText(heading, IMAGE_MARGIN, 24);
  tiles.forEach((tile, n) => {
    context.save();
    context.translate((n % across) * width, top + Math.floor(n / across) * height + titleHeight);
    paintTile(context, tile);
    context.restore();
  });
  download(canvas.toDataURL("image/png"), heading, "png");
}
