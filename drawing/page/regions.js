// The named parts of a scene: its regions, and the modules that the layout found. Each has a name, a scene and nodes.

const FINER_REGION_ZOOM = 1.5;
const FINER_REGION_PIXELS = 45; // the least width or height at which a finer region shows
const VIEW_MARGIN = 30; // pixels

function readRegion(region, scene) {
  const nodes = [...new Set(Array.from(region.marks, (mark) => scene.marks.nodes[mark]))];
  const places = region.outlines.length ? region.outlines.flat() : region.label_at;
  return { ...region, scene, nodes, box: boxAround(places), kind: "region" };
}

/** Largest first. A node alone is no module. */
function modulesOf(scene) {
  const column = scene.columns.find(({ name, texts }) => name === "module" && texts);
  if (!column) return [];
  const placed = new Set(scene.marks.nodes);
  const modules = column.texts.map((text, code) => {
    const nodes = text ? column.rowsByText[code].filter((node) => placed.has(node)) : [];
    return { name: `Module ${text}`, scene, nodes, kind: "module" };
  });
  return modules.filter(({ nodes }) => nodes.length > 1).sort((a, b) => b.nodes.length - a.nodes.length);
}

function finerRegionsInView({ regions }, { box, scale, zoom }) {
  if (zoom < FINER_REGION_ZOOM) return [];
  const isLarge = ([left, top, right, bottom]) => Math.max(right - left, bottom - top) * scale >= FINER_REGION_PIXELS;
  return regions.filter((region) => region.level > 0 && overlaps(region.box, box) && isLarge(region.box));
}

/** A region that only touches the view is not named, or its name would seem to be another's. */
function isWellInView(region, { box, scale }) {
  return overlaps(region.box, box.map((edge, i) => edge + ((i < 2 ? 1 : -1) * VIEW_MARGIN) / scale));
}

/** The region that a guide's words name, which may have been broken into lines. */
function regionNamed({ regions }, text) {
  const unbroken = (words) => words.replace(/\s/g, "");
  return regions.find((region) => region.level === 0 && unbroken(region.name) === unbroken(text));
}

/** A node's regions, widest first, and then its module. */
function groupsOf({ regions, modules }, node) {
  return [...[...regions].sort((a, b) => a.level - b.level), ...modules].filter(({ nodes }) => nodes.includes(node));
}
