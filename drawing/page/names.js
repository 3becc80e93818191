// Setting nodes' names beside their marks, where there is room.

const NAME_PIXELS = 12;
const MOST_NAMES_TRIED = 1500;
const ruler = document.createElement("canvas").getContext("2d");

/** Name `marks`, best first, until `most` are set. `taken` holds the boxes on the screen to keep clear of. */
function placeNames(marks, most, taken, { scene, viewport, sizes, palette, chosen }) {
  const { xy, nodes } = scene.marks;
  const words = [];
  for (const mark of marks.slice(0, MOST_NAMES_TRIED)) {
    if (words.length >= most) break;
    const text = shortened(scene.network.labels[nodes[mark]], 32);
    const bold = chosen.has(mark);
    ruler.font = `${bold ? "bold " : ""}${NAME_PIXELS}px ${FONT}`;
    const [across, down] = [ruler.measureText(text).width / 2 + 3, NAME_PIXELS / 2 + 2];
    const [x, y] = viewport.toScreen(xy[2 * mark], xy[2 * mark + 1]);
    const [dx, dy] = [across, down].map((half, axis) => half + (sizes[2 * mark + axis] * viewport.scale) / 2 + 1);
    const boxAt = ([left, top]) => [left - across, top - down, left + across, top + down];
    const fits = ([left, top]) =>
      left >= across && top >= down && left + across <= viewport.width && top + down <= viewport.height;
    const places = [[x + dx, y], [x - dx, y], [x, y - dy], [x, y + dy]].filter(fits);
    const place = places.find((own) => !taken.some((box) => overlaps(box, boxAt(own)))) ?? (bold && places[0]);
    if (!place) continue;
    taken.push(boxAt(place), [x - 2, y - 2, x + 2, y + 2]);
    const backing = withOpacity(palette.paper, bold ? 0.95 : 0.75);
    words.push({ at: viewport.toScene(...place), text, pixels: NAME_PIXELS, ink: palette.ink, bold, backing });
  }
  return words;
}
