// The parts of the page that show what the service found.

import { byId, errorPlace, make } from "./elements.js";
import { forget } from "./server.js";

export function showNetworks(networks, onRemove, onUseAsTable) {
  const items = networks.map((network, number) => {
    const remove = make("button", { className: "quiet", ariaLabel: `Remove ${network.name}`, onclick: () => onRemove(number) }, "Remove");
    const asTable = make("button", { className: "quiet as-table", onclick: () => onUseAsTable(number) }, "This is a node table");
    const mayBeTable = networks.length > 1 && !network.catalogue && /\.([ct]sv|txt|xlsx|parquet)(\.gz)?$/i.test(network.name);
    const parts = [remove, make("strong", {}, network.name), make("div", { className: "read" })];
    return make("li", {}, ...parts, errorPlace(`network.${number}`), mayBeTable ? asTable : "");
  });
  byId("networks").replaceChildren(...items);
}

/** A file's row: its name with a Remove button, or a button that asks for it. */
export function showFile(place, file, onChoose, onRemove, ...more) {
  const { label, file: role } = place.dataset;
  const input = make("input", { type: "file", hidden: true, onchange: () => onChoose(input.files[0]) });
  const choose = make("button", { onclick: () => input.click(), ariaLabel: `Choose a file: ${label}` }, "Choose…");
  const remove = make("button", { className: "quiet", onclick: onRemove, ariaLabel: `Remove ${file?.name}` }, "Remove");
  const parts = file?.id ? [file.name, remove, ...more] : file ? [choose, file.name, remove] : [choose];
  const row = make("div", { className: "field" }, make("span", {}, label), make("span", { className: "file" }, ...parts, input));
  place.replaceChildren(row, errorPlace(role));
  if (file) place.closest("details").open = true;
}

export function suggestColumns(found, computed, measures) {
  const suggest = (id, names) => byId(id).replaceChildren(...[...new Set(names)].map((name) => new Option(name)));
  suggest("node-columns", [...found.flatMap((network) => network.node_columns), ...computed, ...measures]);
  suggest("edge-columns", found.flatMap((network) => network.edge_columns));
}

export function showWhatWasRead(found) {
  byId("joined").textContent = found.flatMap(({ notes }) => /Joined by .*/.exec(notes.join("\n")) ?? []).join(" ");
  for (const [number, place] of document.querySelectorAll("#networks .read").entries()) {
    const { size, notes, node_columns, edge_columns } = found[number];
    const columns = Object.entries({ Node: node_columns, Edge: edge_columns }).filter(([, names]) => names.length);
    const lines = [...notes, ...columns.map(([kind, names]) => `${kind} columns: ${names.join(", ")}.`)];
    const list = make("ul", {}, ...lines.map((line) => make("li", {}, line)));
    place.replaceChildren(make("details", { className: "inner", open: place.firstChild?.open }, make("summary", {}, size), list));
  }
}

export function showNotices(notices) {
  byId("notices").replaceChildren(...notices.map((notice) => make("li", { className: notice.startsWith("Warning") ? "warning" : "" }, notice)));
}

/** The old plot stays until the new one has loaded behind it. */
export function showPlot(job) {
  const frame = make("iframe", { title: "The plot", className: "loading", src: `/workbench/jobs/${job.id}/content` });
  frame.setAttribute("sandbox", "allow-scripts allow-downloads");
  frame.addEventListener("load", () => {
    while (frame.previousSibling) frame.previousSibling.remove();
    frame.className = "";
    forget(job.id);
  });
  byId("plot").append(frame);
}

export function showScores(tables) {
  const row = ([title, value, hint]) => make("tr", {}, make("th", {}, title), make("td", {}, value, make("small", {}, hint)));
  const table = ({ name, rows }) => make("table", {}, make("caption", {}, name), ...rows.map(row));
  byId("scores").replaceChildren(...tables.map(table));
}

export function showReport({ answer, networks }, content) {
  URL.revokeObjectURL(byId("open-report").href);
  byId("open-report").href = byId("save-report").href = URL.createObjectURL(content);
  byId("compared").textContent = `The last comparison, on ${networks.join(", ")}:`;
  byId("answer").textContent = answer;
  byId("report").hidden = false;
}

/** Number the lines of the rules, and mark the one that a message names. */
export function showRuleLines(message = "") {
  const wrong = Number(/, line (\d+)/.exec(message)?.[1]);
  const count = (byId("rules").rows = Math.max(4, byId("rules").value.split("\n").length + 1));
  const lines = Array.from({ length: count }, (_, line) => make("div", { className: line + 1 === wrong ? "wrong" : "" }, `${line + 1}`));
  byId("rule-lines").replaceChildren(...lines);
}

/** A browser may refuse to open a tab so long after the click, so the link is shown too. */
export function showWebLink(url) {
  const link = make("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, "use this link");
  byId("pushed").replaceChildren("If no tab opens, ", link, ". It works for ten minutes.");
  link.click();
}
