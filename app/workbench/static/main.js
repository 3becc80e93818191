// The workbench: it keeps the state, and asks the service for a new plot whenever that changes.

import { byId, clearErrors, make, save, showError } from "./elements.js";
import { fillForm } from "./forms.js";
import * as panels from "./panels.js";
import { Failure, ask, contentOf, forget, runJob, upload } from "./server.js";
import { freshState, loadedState, settingsText } from "./settings.js";

const TYPING_PAUSE = 450;
const MOST_NETWORKS = 16;
const PLOT_FIELDS = ["", "network", "nodes", "reading", "algorithm", "difference", "options", "rules", "picture"];

const offer = await (await ask("forms")).json();
let state = { ...freshState(), ...(offer.has_go ? { go: "server" } : {}) };
let changes = 0;

const canDiffer = () => state.networks.length === 2 && state.algorithm === "hive";

function order(action, more = {}) {
  const missing = state.networks.findIndex((network) => !network.catalogue && !network.id);
  if (missing >= 0) throw new Failure("Drop this file in again.", `network.${missing}`);
  if (state.files.nodes && !state.files.nodes.id) throw new Failure("Choose this file again.", "nodes");
  const goRoles = ["score", "compare"].includes(action) ? ["id_map", ...(state.go === "files" ? ["obo", "annotations"] : [])] : [];
  const lost = goRoles.map((role) => state.files[role]).find((file) => file && !file.id);
  if (lost) throw new Failure(`Choose ${lost.name} again.`, "go");
  return {
    action,
    networks: state.networks.map((network) => (network.catalogue ? { catalogue: network.name } : { file: network.id })),
    algorithm: state.algorithm,
    forms: { ...state.forms, options: state.options[state.algorithm] },
    difference: state.difference && canDiffer(),
    rules: state.rules,
    files: Object.fromEntries(Object.entries(state.files).map(([role, file]) => [role, file.id])),
    go: state.go,
    rivals: state.rivals,
    ...more,
  };
}

/** Wrap a handler so that its failure shows beside its field, after the old messages of these fields are cleared. */
const reporting = (fields, handler) => async (event) => {
  clearErrors("", ...fields);
  try {
    await handler(event);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    showError(error.field, error.message);
    if (error.field === "rules") panels.showRuleLines(error.message);
  }
};

/** Whatever was made from the old state no longer holds. */
function changed(isTyping = false) {
  const change = ++changes;
  byId("plot").classList.add("stale");
  for (const id of ["scores", "pushed", "command", "python"]) byId(id).replaceChildren();
  enableButtons(false);
  const replot = reporting(PLOT_FIELDS, async () => {
    panels.showRuleLines();
    panels.showNotices([]);
    byId("welcome").hidden = state.networks.length > 0;
    if (!state.networks.length) return byId("plot").replaceChildren();
    const job = await runJob(order("view"), () => change === changes);
    if (!job) return change === changes && panels.showNotices(["Cancelled. Change an option to draw again."]);
    panels.showWhatWasRead(job.about.networks);
    panels.showNotices(job.notices);
    if (job.about.error) {
      forget(job.id);
      throw new Failure(job.about.error, job.about.field);
    }
    panels.showPlot(job);
    byId("plot").classList.remove("stale");
    for (const id of ["command", "python"]) byId(id).textContent = job.about[id];
    enableButtons(true);
  });
  setTimeout(() => change === changes && replot(), isTyping ? TYPING_PAUSE : 0);
}

function enableButtons(hasPlot) {
  for (const button of document.querySelectorAll("[data-download], [data-code], #score, #push")) button.disabled = !hasPlot;
  byId("compare").disabled = !state.networks.length;
  byId("save-rules").hidden = state.algorithm !== "hive" || !state.rules.trim();
}

function showStrategy() {
  const strategy = offer.strategies.find(({ name }) => name === state.algorithm);
  byId("summary").textContent = strategy.summary;
  byId("rules-editor").hidden = state.algorithm !== "hive";
  byId("algorithm").value = state.algorithm;
  fillForm("options", strategy.options, (state.options[state.algorithm] ??= {}), changed);
  showDifference();
}

function showDifference() {
  byId("difference-choice").hidden = state.networks.length !== 2;
  byId("difference").checked = state.difference && canDiffer();
  document.querySelector("[data-form=difference]").hidden = !byId("difference").checked;
  changed();
}

function showNetworks() {
  panels.showNetworks(state.networks, (number) => {
    state.networks.splice(number, 1);
    showNetworks();
    byId("catalogue").focus();
  });
  showDifference(); // the form stays: an upload may end while the user is typing in it
}

function showFile(place) {
  const role = place.dataset.file;
  const chosen = (file) => {
    if (file) state.files[role] = file;
    else delete state.files[role];
    showFile(place);
    place.querySelector("button").focus();
    if (role === "nodes") changed();
    else byId("scores").replaceChildren();
  };
  const field = role === "nodes" ? role : "go";
  const input = make("input", { type: "file", hidden: true });
  input.onchange = reporting([field], async () => chosen(await upload(input.files[0], offer.max_bytes, field)));
  const choose = make("button", { onclick: () => input.click(), ariaLabel: `Choose a file: ${place.previousElementSibling.textContent}` }, "Choose…");
  const remove = make("button", { className: "quiet", onclick: () => chosen(null) }, "Remove");
  const file = state.files[role];
  place.replaceChildren(...(file?.id ? [file.name, remove] : file ? [choose, file.name, remove] : [choose]), input);
}

function showAll() {
  for (const [form, options] of Object.entries(offer.forms)) {
    const rescore = () => byId("scores").replaceChildren();
    fillForm(form, options, state.forms[form], ["scoring", "study"].includes(form) ? rescore : changed);
  }
  document.querySelectorAll("[data-file]").forEach(showFile);
  for (const box of byId("rivals").querySelectorAll("input")) box.checked = state.rivals.includes(box.value);
  [byId("rules").value, byId("go").value] = [state.rules, state.go];
  byId("go-files").hidden = state.go !== "files";
  showStrategy();
  showNetworks();
}

function addNetwork(network) {
  const same = state.networks.findIndex(({ name, catalogue }) => name === network.name && catalogue === network.catalogue);
  if (same < 0 && state.networks.length === MOST_NETWORKS) throw new Failure(`${MOST_NETWORKS} networks are the most.`, "files");
  if (same >= 0 && state.networks[same].id && state.networks[same].id !== network.id) {
    showError("files", `${network.name} has replaced the earlier file of that name. Rename one to have both.`);
  }
  state.networks[same < 0 ? state.networks.length : same] = network;
  showNetworks();
}

async function addFiles(files) {
  for (const file of files) addNetwork(await upload(file, offer.max_bytes, "files"));
}

/** Take a file input's files, and empty it so that the same file can be chosen again. */
function taken(input) {
  const files = [...input.files];
  input.value = "";
  return files;
}

function offerChoices() {
  byId("algorithm").append(...offer.strategies.map(({ name }) => new Option(name)));
  const entry = ({ name, description, bundled }) => make("option", { value: name, title: description }, name + (bundled ? "" : " (download)"));
  byId("catalogue").append(...offer.catalogue.map(entry));
  byId("go").append(
    ...(offer.has_go ? [new Option("as given to the service", "server")] : []),
    new Option("human, 2019 (bundled)", "human-2019"),
    new Option("yeast, 2012 (download)", "yeast-2012"),
    ...offer.organisms.map((name) => new Option(`${name}, current (download)`, `organism:${name}`)),
    new Option("my own files", "files"),
    new Option("none: readability only", "none"),
  );
  byId("rivals").append(...offer.strategies.map(({ name }) => make("label", {}, make("input", { type: "checkbox", value: name }), name)));
}

function listenToSettings() {
  byId("network-files").onchange = reporting(["files"], (event) => addFiles(taken(event.target)));
  byId("add-from-catalogue").onclick = reporting(["files"], () => addNetwork({ name: byId("catalogue").value, catalogue: true }));
  byId("example").onclick = () => addNetwork({ name: "human-ppi-core", catalogue: true });
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover" || event.relatedTarget !== null);
    });
  }
  document.addEventListener("drop", reporting(["files"], (event) => addFiles([...event.dataTransfer.files])));
  byId("algorithm").onchange = (event) => {
    state.algorithm = event.target.value;
    showStrategy();
  };
  byId("difference").onchange = (event) => {
    state.difference = event.target.checked;
    if (state.difference) state.algorithm = "hive";
    showStrategy();
  };
  byId("reset").onclick = () => {
    delete state.options[state.algorithm];
    showStrategy();
  };
  byId("rules").oninput = (event) => {
    state.rules = event.target.value;
    panels.showRuleLines();
    changed(true);
  };
  byId("go").onchange = (event) => {
    state.go = event.target.value;
    byId("go-files").hidden = state.go !== "files";
    byId("scores").replaceChildren();
  };
  byId("rivals").onchange = () => (state.rivals = [...byId("rivals").querySelectorAll(":checked")].map((box) => box.value));
  byId("save-settings").onclick = () => save(settingsText(state), "workbench-settings.json");
  byId("settings-file").onchange = reporting(["settings"], async (event) => {
    state = loadedState(await taken(event.target)[0].text(), state, offer.strategies.map(({ name }) => name));
    showAll();
  });
  for (const button of document.querySelectorAll("[data-opens]")) button.onclick = () => byId(button.dataset.opens).click();
}

function listenToActions() {
  const goFields = ["go", "scoring", "study", "rivals"];
  const onClick = (button, fields, action, more, then) => {
    button.onclick = reporting(fields, async () => {
      const change = changes;
      const job = await runJob(order(action, more), () => action !== "score" || change === changes);
      if (!job) return;
      panels.showNotices(job.notices);
      await then(job, await contentOf(job));
    });
  };
  for (const button of document.querySelectorAll("[data-download]")) {
    onClick(button, ["download", "picture"], "download", { suffix: button.dataset.download }, (job, content) => save(content, job.filename));
  }
  onClick(byId("score"), goFields, "score", {}, (job) => panels.showScores(job.about.tables));
  onClick(byId("compare"), goFields, "compare", {}, (job, content) => panels.showReport(job.about, content));
  onClick(byId("push"), ["push"], "push", {}, (job) => (byId("pushed").textContent = job.about.message));
  for (const [code, filename] of Object.entries({ command: "plot.sh", python: "plot.py" })) {
    document.querySelector(`[data-code=${code}]`).onclick = () => save(byId(code).textContent.trimEnd() + "\n", filename);
  }
  byId("save-rules").onclick = () => save(state.rules, "rules.txt");
}

offerChoices();
listenToSettings();
listenToActions();
showAll();
