// Asking the service for a new plot whenever the state changes, and the buttons that act on that plot.

import { byId, save } from "./elements.js";
import * as panels from "./panels.js";
import { Failure, ask, contentOf, forget, reporting, runJob } from "./server.js";
import { POSITIONS } from "./settings.js";
import { found, hasPositions, offer, order, rules, state } from "./state.js";

const TYPING_PAUSE = 450;
const FUNCTION_FIELDS = ["go", "release", "scoring", "obo", "annotations", "id_map", "gene_sets"];
const PLOT_FIELDS = [
  ...["network", "nodes", "positions", "reading", "selection", "algorithm", "difference", "options", "style", "rules"],
  ...["atlas", "overlay", "regions", "print", "picture", ...FUNCTION_FIELDS],
];

let changes = 0;

/** Whatever was made from the old state no longer holds. */
export function changed(isTyping = false) {
  const change = ++changes;
  byId("plot").classList.add("stale");
  for (const id of ["scores", "pushed", "command", "python"]) byId(id).replaceChildren();
  showWhatCanBeDone(false);
  const replot = reporting(PLOT_FIELDS, () => drawPlot(() => change === changes));
  setTimeout(async () => {
    if (change !== changes) return;
    await replot();
    panels.showRuleLines(byId("rules-error").textContent);
  }, isTyping ? TYPING_PAUSE : 0);
}

/** The genes' functions bear on the plot only if it is an atlas. */
export function functionsChanged(isTyping) {
  if (state.atlas) changed(isTyping);
  else byId("scores").replaceChildren();
}

async function drawPlot(isWanted) {
  panels.showNotices([]);
  byId("joined").hidden = !state.files.nodes || !state.networks.length;
  byId("welcome").hidden = state.networks.length > 0;
  if (!state.networks.length) return byId("plot").replaceChildren();
  const job = await runJob(order("view"), isWanted);
  if (!job) return isWanted() && panels.showNotices(["Cancelled. Change an option to draw again."]);
  const { networks, computed = [], error, field } = job.about;
  found.networks = networks;
  panels.showWhatWasRead(networks);
  panels.suggestColumns(networks, computed, offer.measures);
  panels.showNotices(job.notices);
  showWhatCanBeDone(!error);
  if (error) {
    forget(job.id);
    throw new Failure(error, field);
  }
  panels.showPlot(job);
  byId("plot").classList.remove("stale");
  for (const id of ["command", "python"]) byId(id).textContent = job.about[id];
}

function showWhatCanBeDone(hasPlot) {
  const needingPlot = "[data-download], [data-code], #score, #push, #open-web, #region-table";
  for (const button of document.querySelectorAll(needingPlot)) button.disabled = !hasPlot;
  byId("compare").disabled = !state.networks.length;
  byId("save-rules").hidden = !rules().trim();
  document.querySelector(`#algorithm [value="${POSITIONS}"]`).disabled = !hasPositions();
  document.querySelector(`#rivals [value="${POSITIONS}"]`).parentElement.hidden = !hasPositions();
}

async function openInWeb(job) {
  const { url, error } = await (await ask(`jobs/${job.id}/link`, { method: "POST" })).json();
  if (error) throw new Failure(error, "push");
  panels.showWebLink(url);
}

export function listenToActions() {
  const onClick = (button, fields, action, more, then) => {
    button.onclick = reporting(fields, async () => {
      const change = changes;
      const job = await runJob(order(action, more), () => action !== "score" || change === changes);
      if (!job) return;
      panels.showNotices(job.notices);
      try {
        await then(job);
      } finally {
        forget(job.id);
      }
    });
  };
  const download = async (job) => save(await contentOf(job), job.filename);
  for (const button of document.querySelectorAll("[data-download]")) {
    onClick(button, ["download", "print", "picture"], "download", { suffix: button.dataset.download }, download);
  }
  const scoringFields = [...FUNCTION_FIELDS, "study", "rivals"];
  onClick(byId("region-table"), [], "regions", {}, download);
  onClick(byId("score"), scoringFields, "score", {}, (job) => panels.showScores(job.about.tables));
  onClick(byId("compare"), scoringFields, "compare", {}, async (job) => panels.showReport(job.about, await contentOf(job)));
  onClick(byId("push"), ["push"], "push", {}, (job) => (byId("pushed").textContent = job.about.message));
  onClick(byId("open-web"), ["push"], "download", { suffix: "cx2" }, openInWeb);
  for (const [code, filename] of Object.entries({ command: "plot.sh", python: "plot.py" })) {
    document.querySelector(`[data-code=${code}]`).onclick = () => save(byId(code).textContent.trimEnd() + "\n", filename);
  }
  byId("save-rules").onclick = () => save(rules(), "rules.txt");
}
