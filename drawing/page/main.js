// Building the page, and joining pointer and keyboard to its plots.

const KEY_STEP = 80;
const ZOOM_STEP = 1.6;

const { networks, scenes, captions, shapeTables } = readContent();
const across = scenes.length === 4 ? 2 : Math.min(scenes.length, 3);
let dark = isDark(fromHex(scenes[0].background)) || matchMedia("(prefers-color-scheme: dark)").matches;

function addStage({ title, notices }) {
  const ariaLabel = `${title || "Network plot"}. Arrow keys pan, plus and minus zoom, and 0 fits.`;
  const stage = element("div", { className: "stage", tabIndex: 0, role: "group", ariaLabel, ariaBusy: "true" });
  const notes = notices.map((text) => element("p", { className: "notice" }, text));
  byId("plots").append(element("figure", {}, title ? element("h2", {}, title) : "", ...notes, stage));
  return stage;
}

function select(selection) {
  for (const plot of plots) plot.select(selection);
  showDetails(selection, plots, selectAndReveal);
}

function selectAndReveal(selection) {
  select(selection);
  for (const plot of plots) plot.reveal();
}

/** Returns the buttons that do what the keys do. */
function connectZoomKeys({ stage, viewport }) {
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
  return [
    button("+", zoomIn, { ariaLabel: "Zoom in" }),
    button("−", zoomOut, { ariaLabel: "Zoom out" }),
    button("Fit", fit),
  ];
}

function showTheme() {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  byId("theme").textContent = dark ? "Light" : "Dark";
  showLegends(plots, captions, selectAndReveal);
}

function restyle() {
  const column = byId("colour").selectedIndex ? byId("colour").value : null;
  for (const plot of plots) plot.restyle(dark, column);
  showTheme();
}

byId("plots").style.setProperty("--across", across);
byId("plots").classList.toggle("several", scenes.length > 1);
const plots = scenes.map(addStage).map((stage, n) => new Plot(scenes[n], stage, dark));
showTheme();
for (const plot of plots) {
  await plot.show();
  plot.stage.append(element("div", { className: "tools" }, connectLasso(plot, select), ...connectZoomKeys(plot)));
  connectPointer(plot, select);
}

const columns = new Set(scenes.flatMap((scene) => scene.colourings.map(({ name }) => name)));
byId("colour").append(...[...columns].map((name) => new Option(shortened(name, 60), name)));
byId("colour").parentElement.hidden = !columns.size;
byId("colour").addEventListener("change", restyle);
connectSearch(networks, scenes, selectAndReveal);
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
  restyle();
});
byId("download").addEventListener("click", () => {
  downloadImage(plots, across, document.querySelector("h1")?.textContent ?? "");
});
window.cytolayout = { plots };
