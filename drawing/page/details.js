// What is selected, in the side panel: all that is known of a node, or the members and terms of a group.

const NAMES_AT_FIRST = 60;
const MOST_REGIONS_LISTED = 20;

function showDetails(selection, plots, select) {
  const details = byId("details");
  const hadFocus = details.contains(document.activeElement);
  details.hidden = selection === null;
  byId("hint").hidden = selection !== null;
  announce(selection === null ? "Nothing is selected." : `Selected ${selection.title}.`);
  if (selection === null) {
    details.replaceChildren();
    if (hadFocus) byId("search").focus();
    return;
  }
  const heading = element("h2", { tabIndex: -1 }, selection.title);
  const ofGroup = selection.group?.kind === "region" ? [termSections, memberSections] : [memberSections, termSections];
  const sections = selection.isOneNode ? [factSections, neighbourSections] : [groupSummary, ...ofGroup];
  details.replaceChildren(
    element("div", { className: "heading" }, heading, button("Clear", () => select(null), { title: "Escape" })),
    ...sections.flatMap((section) => section(selection, plots, select)),
  );
  details.parentElement.scrollTop = 0;
  if (hadFocus) heading.focus();
}

/** Each plot's account of the node. Attributes are given once for a network that several plots share. */
function factSections(selection, plots, select) {
  const told = new Set();
  return plots.flatMap(({ scene, highlight }) => {
    const { network, title } = scene;
    const nodes = selection.nodes.get(network);
    const parts = nodes.flatMap((node, n) => {
      const facts = [...(told.has(network) ? [] : network.attributes(node)), ...measures(scene, node)];
      const number = nodes.length > 1 ? [element("h3", {}, `${n + 1} of ${nodes.length} with this name`)] : [];
      const groups = groupsOf(scene, node);
      return [...(facts.length ? [...number, factList(facts)] : []), ...(groups.length ? [groupList(groups, select)] : [])];
    });
    told.add(network);
    const absence = nodes.length ? "Left out of this plot." : "Not in this network.";
    if (!highlight.marks.size) parts.push(quiet(absence));
    return parts.length && title ? [element("h3", {}, title), ...parts] : parts;
  });
}

function neighbourSections(selection, plots, select) {
  const groups = { Neighbours: new Set(), Targets: new Set(), Sources: new Set() };
  for (const [network, own] of selection.nodes) {
    const { targets, sources } = network.around(own);
    for (const [group, nodes] of [[groups.Targets, targets], [groups.Sources, sources]]) {
      for (const node of nodes) (network.directed ? group : groups.Neighbours).add(network.labels[node]);
    }
  }
  const sections = Object.entries(groups).filter(([, names]) => names.size);
  if (!sections.length) return [element("h3", {}, "No neighbours")];
  return sections.flatMap(([heading, names]) => [
    element("h3", {}, `${heading} (${names.size.toLocaleString("en")})`),
    nameList([...names].sort(alphabetical), select),
  ]);
}

function groupSummary({ group, missing }) {
  const lost = `Not found (${missing.length.toLocaleString("en")}): ${missing.join(", ")}`;
  return [group?.summary ? element("p", {}, group.summary) : "", missing.length ? element("p", { className: "notice" }, lost) : ""];
}

/** A region's own terms. Any other group gets the regions that its nodes lie in, each with its terms. */
function termSections(selection, plots, select) {
  const isRegion = selection.group?.kind === "region";
  const shares = isRegion ? [{ region: selection.group, count: selection.group.nodes.length }] : sharesOfRegions(selection, plots);
  const rows = termRows(shares);
  if (!shares.length || (isRegion && !rows.length)) return [];
  const folded = ({ region, count }) => {
    const summary = element("summary", {}, `${region.name} `, quiet(`${count.toLocaleString("en")}\u00a0of\u00a0${region.nodes.length.toLocaleString("en")}`, "span"));
    return element("details", {}, summary, termList(region.terms), button("Select the region", () => select(Selection.ofGroup(region))));
  };
  const others = shares.length - MOST_REGIONS_LISTED;
  return [
    element("h3", {}, isRegion ? "Terms" : "Regions and their terms"),
    rows.length ? takeAway("terms", () => tableText(rows), () => rows, `${selection.title} terms`) : "",
    ...(isRegion ? [termList(selection.group.terms)] : shares.slice(0, MOST_REGIONS_LISTED).map(folded)),
    others > 0 ? quiet(`The table has ${counted(others, "more region")}.`) : "",
  ];
}

/** How many of the selected nodes each region holds, most first. */
function sharesOfRegions(selection, plots) {
  const shares = plots.flatMap(({ scene }) => {
    const own = new Set(selection.nodes.get(scene.network));
    return scene.regions.map((region) => ({ region, count: region.nodes.filter((node) => own.has(node)).length }));
  });
  return shares.filter(({ count }) => count).sort((a, b) => b.count - a.count);
}

/** The panel is too narrow for a table, so each term has its figures beneath it. */
function termList([headings, ...rows]) {
  const item = ([first, ...rest]) =>
    element("li", {}, first, quiet(rest.map((cell, n) => `${headings[n + 1]}: ${shortened(cell, 80)}`).join(" · ")));
  return element("ul", { className: "terms" }, ...rows.map(item));
}

function memberSections(selection, plots, select) {
  const { labels } = selection;
  if (!labels.length) return [];
  return [
    element("h3", {}, `Nodes (${labels.length.toLocaleString("en")})`),
    takeAway("nodes", () => tableText(labels.map((label) => [label])), () => nodeRows(selection, plots), selection.title),
    nameList(labels, select),
  ];
}

function takeAway(what, text, rows, filename) {
  const copy = button("Copy", async () => {
    announce((copy.textContent = (await copied(text())) ? "Copied" : "Copying is not allowed here"));
  }, { ariaLabel: `Copy the ${what}` });
  const download = button("Download", () => downloadTable(rows(), filename), { ariaLabel: `Download the ${what}` });
  return element("p", { className: "actions" }, copy, download);
}

function nameList(names, select) {
  return growingList("names", names, (name) => button(name, () => select(Selection.ofLabel(name))));
}

function groupList(groups, select) {
  return growingList("groups", groups, (group) => {
    const choose = button(group.name, () => select(Selection.ofGroup(group)));
    choose.append(quiet(group.nodes.length.toLocaleString("en"), "span"));
    if (group.colour) choose.style.borderLeftColor = group.colour;
    return choose;
  });
}

function growingList(className, items, made) {
  const list = element("ul", { className });
  const extend = (from, to) => {
    for (const item of items.slice(from, to)) list.append(element("li", {}, made(item)));
    if (to >= items.length) return;
    const more = element("li", {}, button(`${(items.length - to).toLocaleString("en")} more…`, () => {
      more.remove();
      extend(to, 8 * to);
      list.children[to].firstChild.focus();
    }));
    list.append(more);
  };
  extend(0, NAMES_AT_FIRST);
  return list;
}
