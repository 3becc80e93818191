// The present view of every plot as one PNG, each with its title, legends and keys.

const IMAGE_MARGIN = 14;
const TITLE_HEIGHT = 34;

/** A plot's legends and keys as rows of text, some with a swatch. */
function legendRows({ legends, keys }) {
  return [
    ...legends.flatMap((legend) => [
      { text: legend.title, bold: true },
      ...legend.swatches.map((swatch) => ({ text: swatch.label, swatch, largest: largestSize(legend) })),
    ]),
    ...keys.flatMap(({ swatch, entries }) => [
      { text: swatch.label, bold: true, swatch, largest: swatch.size },
      ...entries.map(([label, name]) => ({ text: `${label}  ${name}` })),
    ]),
  ].map((row) => ({ ...row, text: shortened(row.text, 48), font: `${row.bold ? "bold " : ""}12px ${FONT}` }));
}

/** Give each row its place, in columns to the right of the plot, and return the width of it all. */
function setInColumns(rows, { width, height }) {
  const perColumn = Math.max(1, Math.floor(height / SWATCH.height));
  let [left, right] = [width, width];
  rows.forEach((row, n) => {
    if (n % perColumn === 0) left = right + IMAGE_MARGIN;
    Object.assign(row, { x: left, y: (n % perColumn) * SWATCH.height, indent: row.swatch ? SWATCH.width + 6 : 0 });
    ruler.font = row.font;
    right = Math.max(right, left + row.indent + ruler.measureText(row.text).width);
  });
  return right + IMAGE_MARGIN;
}

function paintTile(context, { plot: { scene, palette, canvases, viewport }, rows }) {
  const write = (text, x, y, font) => {
    Object.assign(context, { font, fillStyle: toHex(palette.ink), textBaseline: "middle" });
    context.fillText(text, x, y);
  };
  for (const canvas of canvases) context.drawImage(canvas, 0, 0, viewport.width, viewport.height);
  write(scene.title, IMAGE_MARGIN, -TITLE_HEIGHT / 2, `bold 14px ${FONT}`);
  write(scene.notices.join(" "), IMAGE_MARGIN, viewport.height - IMAGE_MARGIN, `12px ${FONT}`);
  for (const row of rows) {
    context.save();
    context.translate(row.x, row.y);
    if (row.swatch) paintSwatch(context, row.swatch, row.largest, palette);
    write(row.text, row.indent, SWATCH.height / 2, row.font);
    context.restore();
  }
}

function downloadImage(plots, across, heading) {
  const tiles = plots.map((plot) => ({ plot, rows: legendRows(plot.scene) }));
  const width = Math.max(...tiles.map(({ plot, rows }) => setInColumns(rows, plot.viewport)));
  const titleHeight = plots.some((plot) => plot.scene.title) ? TITLE_HEIGHT : 0;
  const height = titleHeight + Math.max(...plots.map((plot) => plot.viewport.height));
  const top = heading ? TITLE_HEIGHT : 0;
  const canvas = element("canvas", {
    width: across * width * devicePixelRatio,
    height: (top + Math.ceil(plots.length / across) * height) * devicePixelRatio,
  });
  const context = canvas.getContext("2d");
  const { paper, ink } = plots[0].palette;
  context.fillStyle = toHex(paper);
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
  const name = heading.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "network";
  element("a", { href: canvas.toDataURL("image/png"), download: `${name}.png` }).click();
}
