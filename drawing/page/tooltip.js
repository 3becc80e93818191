// The tooltip, and what it says of a node, an edge or a region.

const MOST_TOOLTIP_FACTS = 14;
const MOST_TOOLTIP_EDGES = 3;

const tooltipTitle = (text) => element("strong", {}, shortened(text, 120));
const briefFacts = (facts) => factList(facts.map((fact) => fact.map((text) => shortened(text, 120))));

function aboutMark(scene, mark) {
  const { xy, nodes } = scene.marks;
  const node = nodes[mark];
  const stacked = nodes.filter((_, own) => xy[2 * own] === xy[2 * mark] && xy[2 * own + 1] === xy[2 * mark + 1]).length;
  const facts = [...scene.network.attributes(node), ...measures(scene, node)];
  // Where there are too many, the layout's measures at the end matter more than the last attributes.
  const hidden = facts.splice(MOST_TOOLTIP_FACTS / 2, Math.max(0, facts.length - MOST_TOOLTIP_FACTS)).length;
  return [
    tooltipTitle(scene.network.labels[node]),
    briefFacts(facts),
    hidden ? quiet(`Click for ${hidden} more.`) : "",
    stacked > 1 ? quiet(`One of ${counted(stacked, "node")} in this place.`) : "",
  ];
}

/** Strokes between the same two marks lie on one another, so each is told of. */
function aboutStrokes({ network, strokes }, chosen) {
  const edges = [...new Set(chosen.map((stroke) => strokes.edges[stroke]))].sort((a, b) => a - b);
  const told = edges.slice(0, MOST_TOOLTIP_EDGES).flatMap((edge) => {
    const ends = [network.sources[edge], network.targets[edge]].map((node) => shortened(network.labels[node], 50));
    const facts = cells(network.edgeColumns, edge);
    const hidden = facts.splice(2 * MOST_TOOLTIP_FACTS / Math.min(edges.length, MOST_TOOLTIP_EDGES)).length + network.edgeColumnsLeftOut;
    return [tooltipTitle(ends.join(network.directed ? " → " : " – ")), briefFacts(facts), hidden ? quiet(`${counted(hidden, "more column")} not shown.`) : ""];
  });
  const others = edges.length - MOST_TOOLTIP_EDGES;
  return [...told, others > 0 ? quiet(`And ${counted(others, "more edge")} between these two.`) : ""];
}

function aboutRegion({ name, summary, nodes }) {
  return [tooltipTitle(name), element("p", {}, summary), quiet(`Click to list its ${counted(nodes.length, "node")}.`)];
}

function showTooltip(parts, { clientX, clientY }) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...parts);
  Object.assign(tooltip.style, { left: 0, top: 0 });
  tooltip.hidden = false;
  const beside = (at, size, room) => `${Math.max(4, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  Object.assign(tooltip.style, {
    left: beside(clientX, tooltip.offsetWidth, innerWidth),
    top: beside(clientY, tooltip.offsetHeight, innerHeight),
  });
}

function hideTooltip() {
  byId("tooltip").hidden = true;
}
