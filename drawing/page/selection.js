// What is selected on the page, and what that lights up in one scene.

const MOST_SINGLED_OUT = 100;

/** It goes by label, so that it holds in every network of the page. */
class Selection {
  /** `group` is the region or module that it is, and `missing` the names of a list that no node has. */
  constructor(title, labels, { isOneNode = false, isList = false, group = null, missing = [] } = {}) {
    Object.assign(this, { title, isOneNode, isList, group, missing });
    const wanted = new Set(labels);
    this.nodes = new Map(networks.map((network) => [network, network.nodesCalled(wanted)]));
  }

  static ofLabel(label) {
    return new Selection(label, [label], { isOneNode: true });
  }

  /** In their own network, just these nodes, without their namesakes. */
  static ofNodes(title, network, nodes, more) {
    const selection = new Selection(title, nodes.map((node) => network.labels[node]), more);
    selection.nodes.set(network, nodes);
    return selection;
  }

  static ofGroup(group) {
    return Selection.ofNodes(group.name, group.scene.network, group.nodes, { group });
  }

  /** The labels, each once, in the order of the alphabet. */
  get labels() {
    const labels = [...this.nodes].flatMap(([network, nodes]) => nodes.map((node) => network.labels[node]));
    return [...new Set(labels)].sort(alphabetical);
  }
}

/** One node lights its edges and its neighbours. Several light the edges among them. */
class Highlight {
  constructor(scene, selection) {
    const { network, marks: { nodes, order }, strokes } = scene;
    const own = new Set(selection?.nodes.get(network));
    this.active = selection !== null;
    this.isOneNode = selection?.isOneNode ?? false;
    this.region = selection?.group?.scene === scene && selection.group.kind === "region" ? selection.group : null;
    this.marks = new Set(order.filter((mark) => own.has(nodes[mark])));
    this.areFew = this.isOneNode || (selection?.isList && own.size <= MOST_SINGLED_OUT);
    const { sources, targets } = network.around(this.isOneNode ? own : []);
    this.neighbours = new Set(order.filter((mark) => sources.has(nodes[mark]) || targets.has(nodes[mark])));
    this.strokes = [];
    strokes.sources.forEach((source, stroke) => {
      const ends = this.marks.has(source) + this.marks.has(strokes.targets[stroke]);
      if (ends >= (this.isOneNode ? 1 : 2)) this.strokes.push(stroke);
    });
  }

  has(mark) {
    return this.marks.has(mark) || this.neighbours.has(mark);
  }

  /** Whether a mark was asked for by name, and is drawn large. */
  singlesOut(mark) {
    return Boolean(this.areFew) && this.marks.has(mark);
  }
}
