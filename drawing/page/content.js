// Reading what content.py wrote, and looking nodes and edges up in it.

const ARRAY_TYPES = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float32: Float32Array, float64: Float64Array };

function unpacked({ dtype, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAY_TYPES[dtype](bytes.buffer);
}

function withArrays(record) {
  const entries = Object.entries(record).map(([key, value]) => [key, value?.dtype ? unpacked(value) : value]);
  return Object.fromEntries(entries);
}

function readContent() {
  const content = JSON.parse(document.getElementById("content").textContent);
  const networks = content.networks.map((network) => new Network(withArrays(network)));
  const scenes = content.plots.map((plot) => readScene(plot, networks[plot.network]));
  return { networks, scenes, captions: content.captions, shapeTables: content.shapeTables };
}

function readScene(plot, network) {
  const marks = withArrays(plot.marks);
  const scene = {
    ...plot,
    network,
    marks,
    strokes: new Strokes(withArrays(plot.strokes), marks),
    columns: plot.columns.map((column) => new Column(column)),
    colourings: [...plot.colourings.map(withArrays), ...(plot.recolourable ? network.colourings : [])],
  };
  scene.regions = plot.regions.map((region) => readRegion(withArrays(region), scene));
  scene.modules = modulesOf(scene);
  return scene;
}

/** A column holds `numbers`; or `texts`, and for each row a code that says which. */
class Column {
  constructor(fields) {
    Object.assign(this, withArrays(fields));
  }

  exact(row) {
    if (this.texts) return this.texts[this.codes[row]];
    return Number.isNaN(this.numbers[row]) ? "" : String(this.numbers[row]).replace("Infinity", "inf");
  }

  /** As it is shown: a number has four digits, or all those before the point. */
  text(row) {
    const value = this.numbers?.[row];
    if (!Number.isFinite(value)) return this.exact(row);
    const size = Math.abs(value);
    if (size >= 1e4 && size < 1e15) return value.toFixed(0);
    const rounded = Number(value.toPrecision(4));
    return size && (size < 1e-4 || size >= 1e15) ? rounded.toExponential() : String(rounded);
  }

  /** The rows that hold each of its texts. */
  get rowsByText() {
    if (!this.rows) {
      this.rows = this.texts.map(() => []);
      this.codes.forEach((code, row) => this.rows[code].push(row));
    }
    return this.rows;
  }
}

/** `labels` are what is written, and `names` what the file calls the nodes. */
class Network {
  constructor(fields) {
    Object.assign(this, fields);
    this.names ??= this.labels;
    this.columns = this.columns.map((column) => new Column(column));
    this.edgeColumns = this.edgeColumns.map((column) => new Column(column));
    this.colourings = this.colourings.map(withArrays);
    this.degrees = new Uint32Array(this.labels.length);
    for (const ends of [this.sources, this.targets]) for (const node of ends) this.degrees[node]++;
  }

  /** The nodes that have one of a Set of labels. */
  nodesCalled(labels) {
    return [...this.labels.keys()].filter((node) => labels.has(this.labels[node]));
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
    const name = this.names[node] === this.labels[node] ? [] : [["node", this.names[node]]];
    return [...name, ["edges", this.degrees[node].toLocaleString("en")], ...cells(this.columns, node)];
  }
}

/** What the layout computed for a node, less what only repeats an attribute. */
function measures({ network, columns }, node) {
  const attributes = new Map(cells(network.columns, node));
  return cells(columns, node).filter(([name, value]) => attributes.get(name) !== value);
}

function cells(columns, row) {
  return columns.map((column) => [column.name, column.text(row)]).filter(([, value]) => value !== "");
}
