// The pointer on a plot: hovering, clicking and the lasso. Bokeh's own tools pan and zoom.

const CLICK_SLACK = 5; // pixels that a pointer may move in a click

function pointOn(stage, { clientX, clientY }) {
  const { left, top } = stage.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** A region's name lies over the marks, and the marks over its area, in which they must be hit more exactly. */
function targetOf(plot, event) {
  if (event.target.closest(".tools")) return { mark: null, region: null };
  const point = pointOn(plot.stage, event);
  const [named, around] = [regionNameAt(plot, point), regionAt(plot, point)];
  const reach = event.pointerType === "touch" ? 14 : around ? 1 : 5;
  return { mark: named ? null : markAt(plot, point, reach), region: named ?? around, isName: named !== null };
}

function hover(plot, event) {
  const { scene, stage } = plot;
  const isIdle = !event.buttons && !plot.moving && !event.target.closest(".tools");
  const { mark = null, region = null, isName } = isIdle ? targetOf(plot, event) : {};
  const strokes = isIdle && mark === null && !isName ? strokesAt(plot, pointOn(stage, event)) : [];
  stage.classList.toggle("over-node", mark !== null || region !== null);
  if (mark !== null) showTooltip(aboutMark(scene, mark), event);
  else if (strokes.length) showTooltip(aboutStrokes(scene, strokes), event);
  else if (region) showTooltip(aboutRegion(region), event);
  else hideTooltip();
}

function connectPointer(plot, select) {
  const { stage, scene } = plot;
  const listen = (target, type, handle) => target.addEventListener(type, handle, { capture: true, passive: true });
  let press = null;

  listen(stage, "pointerdown", (event) => {
    press = event.isPrimary && event.button === 0 && !event.target.closest(".tools") ? event : null;
    plot.hold(true);
    hideTooltip();
  });
  listen(stage, "pointermove", (event) => {
    if (press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > CLICK_SLACK) press = null;
    hover(plot, event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    listen(window, type, (event) => {
      if (press && type === "pointerup") {
        const { mark, region } = targetOf(plot, event);
        if (mark !== null) select(Selection.ofLabel(scene.network.labels[scene.marks.nodes[mark]]));
        else select(region && Selection.ofGroup(region));
      }
      press = null;
      plot.hold(false);
    });
  }
  listen(stage, "dblclick", (event) => {
    const { mark } = targetOf(plot, event);
    const [group] = mark === null ? [] : groupsOf(scene, scene.marks.nodes[mark]);
    if (group) select(Selection.ofGroup(group));
  });
  for (const type of ["pointerleave", "wheel"]) listen(stage, type, hideTooltip);
}

/** A drag with Shift held, or after a press of the button that this returns, selects what it encloses. */
function connectLasso(plot, select) {
  const { stage } = plot;
  const [svg, shape] = ["svg", "polygon"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  const arm = (isArmed) => {
    toggle.ariaPressed = String(isArmed);
    stage.classList.toggle("armed", isArmed);
  };
  const toggle = button("Lasso", () => arm(toggle.ariaPressed === "false"), { ariaPressed: "false", title: "Or drag with Shift held" });
  let path = null;
  const end = () => {
    path = null;
    svg.remove();
    arm(false);
  };
  svg.append(shape);

  const start = (event) => {
    if (event.button || event.target.closest(".tools") || !(event.shiftKey || toggle.ariaPressed === "true")) return;
    event.stopImmediatePropagation(); // Bokeh would pan
    stage.setPointerCapture(event.pointerId);
    path = pointOn(stage, event);
    shape.setAttribute("points", path.join());
    stage.append(svg);
  };
  stage.addEventListener("pointerdown", start, { capture: true });
  stage.addEventListener("pointermove", (event) => {
    path?.push(...pointOn(stage, event));
    if (path) shape.setAttribute("points", path.join());
  });
  stage.addEventListener("pointerup", () => {
    if (!path) return;
    const nodes = nodesInside(plot, path);
    select(nodes.length ? Selection.ofNodes("Lasso", plot.scene.network, nodes) : null);
    end();
  });
  stage.addEventListener("pointercancel", end);
  document.addEventListener("keydown", (event) => event.key === "Escape" && end());
  return toggle;
}
