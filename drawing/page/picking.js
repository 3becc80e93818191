// What lies under a point of the screen: a mark, a stroke or a region.

const STROKE_REACH = 4; // pixels
const MOST_STROKES_TOLD_APART = 8;

/** The mark under the point, or else the nearest within `reach` pixels; or `null`. */
function markAt({ scene, viewport, inView, sizes }, point, reach) {
  const { xy } = scene.marks;
  const [x, y] = viewport.toScene(...point);
  let [best, least] = [null, reach / viewport.scale];
  for (const mark of inView) {
    const [dx, dy] = [Math.abs(x - xy[2 * mark]), Math.abs(y - xy[2 * mark + 1])];
    const outside = Math.max(0, dx - sizes[2 * mark] / 2, dy - sizes[2 * mark + 1] / 2);
    // Among marks that overlap, the nearest centre wins, and then the one on top.
    const distance = outside + (dx + dy) / 1000;
    if (distance <= least) [best, least] = [mark, distance];
  }
  return best;
}

/** The nearest stroke and those that run with it between the same marks. Where very many pass, none can be meant. */
function strokesAt({ scene: { strokes }, viewport, highlight, strokesInView, frame }, point) {
  const [x, y] = viewport.toScene(...point);
  const reach = STROKE_REACH / viewport.scale;
  const halfWidth = (stroke) => lineWidth(strokes.styleWidths[strokes.styles[stroke]], 1, viewport.zoom) / 2;
  const margin = reach + strokes.styleWidths.reduce((most, width) => Math.max(most, width), 0) / 2;
  const ends = (stroke) => [strokes.sources[stroke], strokes.targets[stroke]].sort().join();
  const [near, pairs] = [[], new Set()];
  for (const stroke of strokes.within([x - margin, y - margin, x + margin, y + margin], highlight.active ? highlight.strokes : strokesInView)) {
    const distance = distanceToPath(x, y, strokes.path(stroke, frame));
    if (distance > Math.max(reach, halfWidth(stroke))) continue;
    near.push({ stroke, distance });
    if (pairs.add(ends(stroke)).size > MOST_STROKES_TOLD_APART && !highlight.isOneNode) return [];
  }
  near.sort((a, b) => a.distance - b.distance);
  return near.map(({ stroke }) => stroke).filter((stroke) => ends(stroke) === ends(near[0].stroke));
}

function regionNameAt({ words }, [x, y]) {
  return words.shown.find(({ region, box }) => region && overlaps(box, [x, y, x, y]))?.region ?? null;
}

/** The finest of the regions shown whose outline holds the point; or `null`. */
function regionAt({ scene, viewport, finerRegions }, point) {
  const [x, y] = viewport.toScene(...point);
  const shown = [...finerRegions, ...scene.regions.filter((region) => region.level === 0)];
  return shown.find(({ outlines }) => outlines.some((outline) => isInside(x, y, outline))) ?? null;
}

/** The nodes whose marks' centres lie in a polygon on the screen. */
function nodesInside({ scene: { marks }, viewport, inView }, polygon) {
  const inside = inView.filter((mark) => isInside(...viewport.toScreen(marks.xy[2 * mark], marks.xy[2 * mark + 1]), polygon));
  return [...new Set(Array.from(inside, (mark) => marks.nodes[mark]))];
}
