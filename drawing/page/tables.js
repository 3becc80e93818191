// A selection's nodes and terms as tables, for the clipboard or a file.

/** One row for each node, with all its columns. Networks that differ are told apart in a column. */
function nodeRows(selection, plots) {
  const records = [...selection.nodes].flatMap(([network, nodes]) => {
    const scenes = plots.map((plot) => plot.scene).filter((scene) => scene.network === network);
    const columns = [...network.columns.map((column) => [column.name, column]), ...scenes.flatMap((scene) => measureColumns(scene, scenes.length > 1))];
    return [...nodes].sort((a, b) => alphabetical(network.labels[a], network.labels[b])).map((node) => {
      const record = new Map([["node", network.names[node]]]);
      const add = (heading, cell) => (record.has(heading) && record.get(heading) !== cell ? add(`${heading}_`, cell) : record.set(heading, cell));
      if (network.names !== network.labels) add("label", network.labels[node]);
      if (networks.length > 1) add("network", scenes[0].title);
      for (const [heading, column] of columns) add(heading, column.exact(node));
      return record;
    });
  });
  const headings = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return [headings, ...records.map((record) => headings.map((heading) => record.get(heading) ?? ""))];
}

const measureColumns = ({ columns, title }, withTitle) =>
  columns.map((column) => [withTitle ? `${column.name} (${title})` : column.name, column]);

/** The terms of some regions, or no rows if they have none. `count` is how many of a region's nodes are selected. */
function termRows(shares) {
  const known = shares.filter(({ region }) => region.terms.length > 1);
  const rows = known.flatMap(({ region: { name, nodes, terms }, count }) =>
    terms.slice(1).map((term) => [name, String(nodes.length), String(count), ...term]),
  );
  return rows.length ? [["region", "nodes", "selected", ...known[0].region.terms[0]], ...rows] : [];
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, which cytolayout takes off on reading. */
function cellText(text) {
  const isFormula = /^'*[=+\-@\t\r]/.test(text) && !/^[+-]?(\d+\.?\d*(e[+-]?\d+)?|inf)$/i.test(text);
  const safe = isFormula ? `'${text}` : text;
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const tableText = (rows) => rows.map((row) => `${row.map(cellText).join("\t")}\n`).join("");

/** A notebook's frame may not use the clipboard's own interface, but it may copy what is selected. */
async function copied(text) {
  const [focused, holder] = [document.activeElement, element("textarea", { className: "unseen", value: text })];
  document.body.append(holder);
  holder.select();
  const isDone = document.execCommand("copy");
  holder.remove();
  focused?.focus();
  return isDone || (await navigator.clipboard?.writeText(text).then(() => true, () => false));
}

function downloadTable(rows, title) {
  const href = URL.createObjectURL(new Blob([tableText(rows)], { type: "text/tab-separated-values" }));
  download(href, title, "tsv");
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
