// Pictures that stand in for a heavy plot while it moves: sliding a picture costs the same for any number of edges.

class StandIn {
  constructor(viewport) {
    this.viewport = viewport;
    // The whole scene lies beneath the last view, and fills what a move uncovers.
    [this.whole, this.last] = [0, 1].map(() => ({ canvas: element("canvas"), box: viewport.box }));
    this.element = element("div", { className: "stand-in", hidden: true }, this.whole.canvas, this.last.canvas);
  }

  /** Copy the canvases of a plot that has just been painted. */
  remember(base, overlay, veiled) {
    this.copy(this.last, [base, overlay]);
    if (this.viewport.showsAll) this.copy(this.whole, [base]);
    this.element.classList.toggle("veiled", veiled);
  }

  /** Drop the picture of the whole scene, once its colours are out of date. */
  forget() {
    this.whole.canvas.width = 0;
  }

  copy(picture, layers) {
    Object.assign(picture.canvas, { width: layers[0].width, height: layers[0].height });
    for (const layer of layers) picture.canvas.getContext("2d").drawImage(layer, 0, 0);
    picture.box = this.viewport.box;
  }

  follow() {
    for (const { canvas, box: [left, top, right] } of [this.whole, this.last]) {
      const [x, y] = this.viewport.toScreen(left, top);
      const scale = ((right - left) * this.viewport.scale) / canvas.width;
      canvas.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    }
    this.element.hidden = false;
  }
}
