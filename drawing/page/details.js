// What is known of a node: briefly in the tooltip, and fully in the side panel.

const MOST_TOOLTIP_FACTS = 14;
const NEIGHBOURS_AT_FIRST = 300;

function showTooltip(scene, mark, { clientX, clientY }) {
  const { xy, nodes } = scene.marks;
  const node = nodes[mark];
  const stacked = nodes.filter((_, own) => xy[2 * own] === xy[2 * mark] && xy[2 * own + 1] === xy[2 * mark + 1]).length;
  const facts = [...scene.network.attributes(node), ...measures(scene, node)];
  // Where there are too many, the layout's measures at the end matter more than the last attributes.
  const hidden = facts.splice(MOST_TOOLTIP_FACTS / 2, Math.max(0, facts.length - MOST_TOOLTIP_FACTS)).length;
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(
    element("strong", {}, shortened(scene.network.labels[node], 120)),
    factList(facts.map((fact) => fact.map((text) => shortened(text, 120)))),
    hidden ? quiet(`Click for ${hidden} more.`) : "",
    stacked > 1 ? quiet(`One of ${stacked.toLocaleString("en")} nodes in this place.`) : "",
  );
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

function showDetails(label, plots, select) {
  const details = byId("details");
  const hadFocus = details.contains(document.activeElement);
  details.hidden = label === null;
  byId("hint").hidden = label !== null;
  byId("announcement").textContent = label === null ? "Nothing is selected." : `Selected ${label}.`;
  if (label === null) {
    details.replaceChildren();
    if (hadFocus) byId("search").focus();
    return;
  }
  const heading = element("h2", { tabIndex: -1 }, label);
  details.replaceChildren(
    element("div", { className: "heading" }, heading, button("Clear", () => select(null), { title: "Escape" })),
    ...factSections(label, plots),
    ...neighbourSections(label, plots, select),
  );
  details.parentElement.scrollTop = 0;
  if (hadFocus) heading.focus();
}

/** Each plot's account of the node. Attributes are given once for a network that several plots share. */
function factSections(label, plots) {
  const told = new Set();
  return plots.flatMap(({ scene, selection }) => {
    const { network, title } = scene;
    const nodes = network.nodesCalled(label);
    const parts = nodes.flatMap((node, n) => {
      const facts = [...(told.has(network) ? [] : network.attributes(node)), ...measures(scene, node)];
      const number = nodes.length > 1 ? [element("h3", {}, `${n + 1} of ${nodes.length} with this name`)] : [];
      return facts.length ? [...number, factList(facts)] : [];
    });
    told.add(network);
    const absence = nodes.length ? "Left out of this plot." : "Not in this network.";
    if (!selection.marks.size) parts.push(quiet(absence));
    return parts.length && title ? [element("h3", {}, title), ...parts] : parts;
  });
}

function neighbourSections(label, plots, select) {
  const groups = { Neighbours: new Set(), Targets: new Set(), Sources: new Set() };
  for (const network of new Set(plots.map((plot) => plot.scene.network))) {
    const { targets, sources } = network.around(network.nodesCalled(label));
    for (const [group, nodes] of [[groups.Targets, targets], [groups.Sources, sources]]) {
      for (const node of nodes) (network.directed ? group : groups.Neighbours).add(network.labels[node]);
    }
  }
  const sections = Object.entries(groups).filter(([, names]) => names.size);
  if (!sections.length) return [element("h3", {}, "No neighbours")];
  return sections.flatMap(([heading, names]) => [
    element("h3", {}, `${heading} (${names.size.toLocaleString("en")})`),
    neighbourList([...names].sort(alphabetical), select),
  ]);
}

function neighbourList(names, select) {
  const list = element("ul", { className: "neighbours" });
  const extend = (from, to) => {
    for (const name of names.slice(from, to)) list.append(element("li", {}, button(name, () => select(name))));
    if (to >= names.length) return;
    const more = element("li", {}, button(`${(names.length - to).toLocaleString("en")} more…`, () => {
      more.remove();
      extend(to, 4 * to);
      list.children[to].firstChild.focus();
    }));
    list.append(more);
  };
  extend(0, NEIGHBOURS_AT_FIRST);
  return list;
}
