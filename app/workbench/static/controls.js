// Showing the state in the forms and lists at the side.

import { byId, make } from "./elements.js";
import { fillForm } from "./forms.js";
import * as panels from "./panels.js";
import { changed, functionsChanged } from "./plot.js";
import { reporting, upload } from "./server.js";
import { POSITIONS } from "./settings.js";
import { canDiffer, offer, rules, state, strategy } from "./state.js";

const FUNCTION_FILES = ["obo", "annotations", "id_map", "gene_sets"];

export function offerChoices() {
  const names = [...offer.strategies.map(({ name }) => name), POSITIONS];
  byId("algorithm").append(...names.map((name) => new Option(name, name)));
  byId("rivals").append(...names.map((name) => make("label", {}, make("input", { type: "checkbox", value: name }), name)));
  const entry = ({ name, description, bundled }) => make("option", { value: name, title: description }, name + (bundled ? "" : " (download)"));
  byId("catalogue").append(...offer.catalogue.map(entry));
  byId("go").append(
    ...(offer.has_go ? [new Option("GO, as given to the service", "server")] : []),
    new Option("human GO, 2019", "human-2019"),
    new Option("yeast GO, 2012 (download)", "yeast-2012"),
    ...offer.organisms.map((name) => new Option(`${name} GO (download)`, `organism:${name}`)),
    new Option("my own GO files", "files"),
    new Option("my own gene sets (GMT)", "sets"),
    new Option("nowhere: score readability only", "none"),
  );
}

export function showAll() {
  const handlers = { scoring: functionsChanged, release: functionsChanged, study: () => {} };
  for (const [form, options] of Object.entries(offer.forms)) fillForm(form, options, state.forms[form], handlers[form] ?? changed);
  for (const place of document.querySelectorAll("[data-file]")) showFile(place.dataset.file);
  for (const box of byId("rivals").querySelectorAll("input")) box.checked = state.rivals.includes(box.value);
  showFunctions();
  showStrategy();
  showNetworks();
}

export function showFunctions() {
  [byId("go").value, byId("atlas").checked] = [state.go, state.atlas];
  byId("go-files").hidden = state.go !== "files";
  byId("set-files").hidden = state.go !== "sets";
  document.querySelector("[data-form=release]").hidden = !state.go.startsWith("organism:");
  byId("go-options").hidden = ["sets", "none"].includes(state.go);
  byId("atlas-options").hidden = !state.atlas;
  if (state.atlas) byId("functions").open = byId("atlas-section").open = true;
}

export function showStrategy() {
  const { summary, options, style } = strategy();
  const own = (state.options[state.algorithm] ??= {});
  // Settings of version 1 have a strategy's style among its options.
  for (const { name } of style.filter((option) => option.name in own)) {
    state.forms.style[name] = own[name];
    delete own[name];
  }
  [byId("summary").textContent, byId("algorithm").value, byId("rules").value] = [summary, state.algorithm, rules()];
  byId("reset").hidden = !options.length;
  if (rules()) byId("rules-editor").open = true;
  fillForm("options", options, own, changed);
  fillForm("style", style, state.forms.style, changed);
  showDifference();
}

function showDifference() {
  byId("difference-choice").hidden = state.networks.length !== 2;
  byId("difference").checked = state.difference && canDiffer();
  document.querySelector("[data-form=difference]").hidden = !byId("difference").checked;
  changed();
}

export function showNetworks() {
  const remove = (number) => {
    const [removed] = state.networks.splice(number, 1);
    byId("dropped").replaceChildren();
    showNetworks();
    byId("catalogue").focus();
    return removed;
  };
  panels.showNetworks(state.networks, remove, (number) => setFile("nodes", remove(number)));
  showDifference(); // the forms stay: an upload may end while the user is typing in one
}

/** Give a file its role; or with `null`, take it away. */
export function setFile(role, file) {
  if (file) state.files[role] = file;
  else delete state.files[role];
  if (file && ["obo", "annotations", "gene_sets"].includes(role)) state.go = role === "gene_sets" ? "sets" : "files";
  showFunctions();
  showFile(role);
  if (role === "positions" && (file || state.algorithm === POSITIONS)) {
    state.algorithm = file ? POSITIONS : offer.strategies[0].name;
    showStrategy();
  } else (FUNCTION_FILES.includes(role) ? functionsChanged : changed)();
}

function showFile(role) {
  const [place, file] = [document.querySelector(`[data-file=${role}]`), state.files[role]];
  const set = (chosen) => {
    byId("dropped").replaceChildren();
    setFile(role, chosen);
    place.querySelector("button").focus();
  };
  const choose = reporting([role], async (chosen) => set(await upload(chosen, offer.max_bytes, role)));
  const useAsNetwork = () => {
    state.networks.push(file);
    set(null);
    showNetworks();
  };
  const mayBeNetwork = ["nodes", "positions", "gene_sets"].includes(role);
  const asNetwork = make("button", { className: "quiet", onclick: useAsNetwork }, "This is a network");
  panels.showFile(place, file, choose, () => set(null), mayBeNetwork ? asNetwork : "");
}
