// Reading what content.py wrote, and looking nodes up in it.

const ARRAY_TYPES = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float32: Float32Array };

function unpacked({ dtype, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAY_TYPES[dtype](bytes.buffer);
}

function readContent() {
  const content = JSON.parse(document.getElementById("content").textContent);
  const networks = content.networks.map((network) => new Network(withArrays(network)));
  const scenes = content.plots.map((plot) => ({
    ...plot,
    network: networks[plot.network],
    marks: withArrays(plot.marks),
    strokes: withArrays(plot.strokes),
  }));
  return { networks, scenes, captions: content.captions };
}

function withArrays(record) {
  const entries = Object.entries(record).map(([key, value]) => [key, value?.dtype ? unpacked(value) : value]);
  return Object.fromEntries(entries);
}

class Network {
  constructor(fields) {
    Object.assign(this, fields);
    this.degrees = new Uint32Array(this.labels.length);
    for (const ends of [this.sources, this.targets]) for (const node of ends) this.degrees[node]++;
  }

  nodesCalled(label) {
    return this.labels.flatMap((own, node) => (own === label ? [node] : []));
  }

  /** The nodes that edges lead to from any of these nodes, and those that they come from. */
  around(nodes) {
    const chosen = new Set(nodes);
    const [targets, sources] = [new Set(), new Set()];
    this.sources.forEach((source, edge) => {
      if (chosen.has(source)) targets.add(this.targets[edge]);
      if (chosen.has(this.targets[edge])) sources.add(source);
    });
    return { targets, sources };
  }

  /** Pairs of a heading and a value. The page counts edges itself, since a layout need not have measured them. */
  attributes(node) {
    return [["edges", this.degrees[node].toLocaleString("en")], ...cells(this.columns, node)];
  }
}

/** What the layout computed for a node, less what only repeats an attribute. */
function measures({ network, columns }, node) {
  const attributes = new Map(cells(network.columns, node));
  return cells(columns, node).filter(([name, value]) => attributes.get(name) !== value);
}

function cells(columns, node) {
  return columns.map(([name, values]) => [name, values[node]]).filter(([, value]) => value !== "");
}
