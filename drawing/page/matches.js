// What a query finds: nodes, regions, modules and the values of text columns; or the nodes of a list.

const MOST_MATCHES = 10;
const LIST_SEPARATORS = /[,;\t\r\n]+/;

/** Everything that can be found. Each has the `text` to match, and `select`, which makes its Selection. */
function searchEntries(networks, scenes) {
  const entries = [];
  const add = (text, order, more) => text && entries.push({ text, key: text.toLowerCase(), order, ...more });
  for (const label of new Set(networks.flatMap((network) => network.labels))) {
    add(label, 0, { labels: [label], select: () => Selection.ofLabel(label) });
  }
  for (const group of scenes.flatMap((scene) => [...scene.regions, ...scene.modules])) {
    const note = [group.kind, counted(group.nodes.length, "node"), scenes.length > 1 && group.scene.title].filter(Boolean).join(", ");
    add(group.name, 1, { note, select: () => Selection.ofGroup(group) });
  }
  const addValue = (network, heading, text, nodes, order) => {
    const labels = nodes.map((node) => network.labels[node]);
    if (nodes.length > 1) {
      const select = () => Selection.ofNodes(`${heading}: ${text}`, network, nodes, { isList: true });
      add(text, order, { labels, note: `${heading}, ${counted(nodes.length, "node")}`, select });
    } else if (labels[0] !== text) {
      add(text, order, { labels, note: `${heading} of ${labels[0]}`, select: () => Selection.ofLabel(labels[0]) });
    }
  };
  for (const network of networks) {
    if (network.names !== network.labels) network.names.forEach((name, node) => addValue(network, "name", name, [node], 2));
    // A layout's columns of regions would only repeat the regions.
    const computed = scenes.filter((scene) => scene.network === network).flatMap(({ columns, regions }) =>
      columns.filter(({ name }) => !(["region", "subregion"].includes(name) && regions.length)),
    );
    for (const column of [...network.columns, ...computed].filter((own) => own.isText)) {
      column.texts.forEach((text, code) => addValue(network, column.name, text, column.rowsByText[code], 3));
    }
  }
  return entries;
}

/** The very text comes first, then texts that begin with the query, then those that hold it; short before long. */
function matching(entries, query) {
  const wanted = query.toLowerCase();
  const rank = ({ text, key }) => (text === query ? 0 : key === wanted ? 1 : key.startsWith(wanted) ? 2 : 3);
  const found = entries.filter(({ key }) => key.includes(wanted)).map((entry) => [rank(entry), entry]);
  found.sort(([rankA, a], [rankB, b]) => rankA - rankB || a.order - b.order || a.text.length - b.text.length || alphabetical(a.text, b.text));
  const best = found.slice(0, MOST_MATCHES).map(([, entry]) => entry);
  // Very many names that begin alike must not crowd out a region.
  const groups = found.map(([, entry]) => entry).filter((entry) => entry.order === 1 && !best.includes(entry));
  const labels = new Set(found.flatMap(([, entry]) => entry.labels ?? []));
  const select = () => new Selection(`“${query}”`, labels, { isList: true });
  const all = found.length > 1 && labels.size > 1 ? [{ text: `All ${counted(labels.size, "node")} that match`, select }] : [];
  return [...best, ...groups.slice(0, 3), ...all];
}

/** For each word in lower case, the labels that it stands for. A label beats a name, and a name a column's value. */
function nameIndex(entries) {
  const index = new Map();
  for (const { key, order, labels } of entries.filter((entry) => entry.labels)) {
    for (const word of order === 3 ? new Set([key, ...key.split(/\s*[,;|]\s*/)]) : [key]) {
      const known = index.get(word);
      if (!known || order < known.order) index.set(word, { order, labels: [labels] });
      else if (order === known.order) known.labels.push(labels);
    }
  }
  return index;
}

/** The offer to select a list of names, or `null` if the query is none. Blanks part names that are not found whole. */
function listMatch(index, query) {
  const unquoted = (name) => (index.has(name.toLowerCase()) ? name : name.replace(/^["'[(]+|["'\])]+$/g, ""));
  const isKnown = (name) => index.has(name.toLowerCase());
  const pieces = query.split(LIST_SEPARATORS).map((piece) => unquoted(piece.trim())).filter(Boolean);
  const names = pieces.flatMap((piece) => {
    const words = piece.split(/\s+/).map(unquoted);
    return isKnown(piece) || !words.some(isKnown) ? [piece] : words;
  });
  const distinct = [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];
  if (names.length < 2) return null;
  const missing = distinct.filter((name) => !isKnown(name));
  const labels = distinct.flatMap((name) => index.get(name.toLowerCase())?.labels.flat() ?? []);
  return {
    text: `A list of ${counted(distinct.length, "name")}`,
    note: `${(distinct.length - missing.length).toLocaleString("en")} found`,
    select: () => new Selection("Your list", labels, { isList: true, missing }),
  };
}
