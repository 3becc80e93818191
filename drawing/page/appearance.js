// The colours and borders of a plot's marks and strokes, on the present background and under the chosen colouring.

const QUIET_EDGE = 0x8b949eff;

class Appearance {
  /** `column` names the colouring that replaces the scene's own; with `null`, or an unknown name, none does. */
  constructor(scene, dark, column) {
    this.scene = scene;
    this.palette = new Palette(scene.background, dark);
    this.colouring = scene.colourings.find((own) => own.name === column) ?? null;
    const others = scene.legendsBesideColour;
    this.legends = this.colouring ? [...this.colouring.legends, ...others] : scene.legends;
    [this.ofNodes, this.ofEdges, this.ofBorders] = ["node_colour", "edge_colour", "node_border_colour"].map((channel) =>
      this.adapter(this.legends.find((legend) => legend.channel === channel)),
    );
    this.explainsBorders = others.some((legend) => legend.swatches.some((swatch) => swatch.border));
    // Edges often take their nodes' colours, which would then speak of a colouring that is gone.
    if (this.colouring && !scene.legends.some((legend) => legend.channel === "edge_colour")) {
      this.ofEdges = (colour) => this.palette.adapted(withOpacity(QUIET_EDGE, opacity(colour)));
    }
  }

  /** A continuous scale keeps its colours on any background, or it would no longer run evenly. */
  adapter(legend) {
    return legend?.ramp.length ? (colour) => colour : (colour) => this.palette.adapted(colour);
  }

  colour(mark) {
    const { colouring, scene: { marks } } = this;
    return this.ofNodes(colouring ? colouring.colours[colouring.codes[marks.nodes[mark]]] : marks.colours[mark]);
  }

  /** One colour, or those of a pie's slices. */
  fill(mark) {
    const { slices, nodes } = this.scene.marks;
    if (!slices || this.colouring) return this.colour(mark);
    const count = slices.length / nodes.length;
    const visible = [...slices.subarray(mark * count, (mark + 1) * count)].filter(opacity).map(this.ofNodes);
    return visible.length > 1 ? visible : (visible[0] ?? this.colour(mark));
  }

  /** The colour and the width in pixels of a mark's own border, if it has one. `pixels` is the mark's width. */
  border(mark, pixels) {
    const { borderColours, borderWidths, sizes } = this.scene.marks;
    if (!borderWidths?.[mark]) return null;
    return [this.ofBorders(borderColours[mark]), Math.max(0.5, (borderWidths[mark] * pixels) / sizes[2 * mark])];
  }

  /** Without a border, a rim of background parts a mark from its neighbours, and a grey one shows a mark as pale as background. */
  rim(mark, pixels) {
    const { background, ink } = this.palette;
    const colour = this.colour(mark);
    if (pixels < 5) return [0, 0];
    const isPale = Math.abs(brightness(colour) - brightness(background)) < 30;
    return [withOpacity(isPale ? mixed(background, ink, 0.4) : background, opacity(colour)), Math.min(0.6, 0.05 * pixels)];
  }
}
