// Building the page, and joining pointer and keyboard to its plots.

const CLICK_SLACK = 5; // pixels that a pointer may move in a click
const KEY_STEP = 80;
const ZOOM_STEP = 1.6;

const { networks, scenes, captions } = readContent();
const across = scenes.length === 4 ? 2 : Math.min(scenes.length, 3);
let dark = isDark(fromHex(scenes[0].background)) || matchMedia("(prefers-color-scheme: dark)").matches;

function addStage({ title, notices }) {
  const ariaLabel = `${title || "Network plot"}. Arrow keys pan, plus and minus zoom, and 0 fits.`;
  const stage = element("div", { className: "stage", tabIndex: 0, role: "group", ariaLabel, ariaBusy: "true" });
  const notes = notices.map((text) => element("p", { className: "notice" }, text));
  byId("plots").append(element("figure", {}, title ? element("h2", {}, title) : "", ...notes, stage));
  return stage;
}

function select(label) {
  for (const plot of plots) plot.select(label);
  showDetails(label, plots, selectAndReveal);
}

function selectAndReveal(label) {
  select(label);
  for (const plot of plots) plot.reveal();
}

function connectPointer(plot) {
  const { stage, scene } = plot;
  let press = null;
  const markUnder = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    if (event.target.closest(".zoom")) return null;
    return plot.markAt(event.clientX - left, event.clientY - top, event.pointerType === "touch" ? 14 : 5);
  };
  const listen = (target, type, handle) => target.addEventListener(type, handle, { capture: true, passive: true });

  listen(stage, "pointerdown", (event) => {
    press = event.isPrimary && event.button === 0 && !event.target.closest(".zoom") ? event : null;
    plot.hold(true);
    hideTooltip();
  });
  listen(stage, "pointermove", (event) => {
    if (press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > CLICK_SLACK) press = null;
    const mark = event.buttons || plot.moving ? null : markUnder(event);
    stage.classList.toggle("over-node", mark !== null);
    if (mark === null) hideTooltip();
    else showTooltip(scene, mark, event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    listen(window, type, (event) => {
      if (press && type === "pointerup") {
        const mark = markUnder(event);
        select(mark === null ? null : scene.network.labels[scene.marks.nodes[mark]]);
      }
      press = null;
      plot.hold(false);
    });
  }
  for (const type of ["pointerleave", "wheel"]) listen(stage, type, hideTooltip);
}

function connectZoomControls({ stage, viewport }) {
  const [zoomIn, zoomOut] = [ZOOM_STEP, 1 / ZOOM_STEP].map((factor) => () => viewport.zoomBy(factor));
  const fit = () => viewport.fit();
  const actions = {
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: fit,
    ArrowLeft: () => viewport.panBy(-KEY_STEP, 0),
    ArrowRight: () => viewport.panBy(KEY_STEP, 0),
    ArrowUp: () => viewport.panBy(0, -KEY_STEP),
    ArrowDown: () => viewport.panBy(0, KEY_STEP),
  };
  stage.addEventListener("keydown", (event) => {
    if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
  const buttons = [
    button("+", zoomIn, { ariaLabel: "Zoom in" }),
    button("−", zoomOut, { ariaLabel: "Zoom out" }),
    button("Fit", fit),
  ];
  stage.append(element("div", { className: "zoom" }, ...buttons));
}

function showTheme() {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  byId("theme").textContent = dark ? "Light" : "Dark";
  showLegends(plots, captions);
}

byId("plots").style.setProperty("--across", across);
byId("plots").classList.toggle("several", scenes.length > 1);
const plots = scenes.map(addStage).map((stage, n) => new Plot(scenes[n], stage, dark));
showTheme();
for (const plot of plots) {
  await plot.show();
  connectPointer(plot);
  connectZoomControls(plot);
}

connectSearch([...new Set(networks.flatMap((network) => network.labels))], selectAndReveal);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    hideTooltip();
    select(null);
  } else if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  }
});
byId("theme").addEventListener("click", () => {
  dark = !dark;
  for (const plot of plots) plot.setDark(dark);
  showTheme();
});
byId("download").addEventListener("click", () => {
  downloadImage(plots, across, document.querySelector("h1")?.textContent ?? "");
});
window.cytolayout = { plots };
