// What a label selects in one scene: every mark of every node with that label, their strokes and their neighbours.

class NodeSelection {
  /** The label `null` selects nothing. */
  constructor({ network, marks: { nodes, order }, strokes }, label) {
    const own = new Set(network.nodesCalled(label));
    const { sources, targets } = network.around(own);
    this.active = label !== null;
    this.marks = new Set(order.filter((mark) => own.has(nodes[mark])));
    this.neighbours = new Set(order.filter((mark) => sources.has(nodes[mark]) || targets.has(nodes[mark])));
    this.strokes = [];
    strokes.sources.forEach((source, stroke) => {
      if (this.marks.has(source) || this.marks.has(strokes.targets[stroke])) this.strokes.push(stroke);
    });
  }

  lights(mark) {
    return this.marks.has(mark) || this.neighbours.has(mark);
  }
}
