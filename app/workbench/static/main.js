// The workbench: joining its controls to the state.

import { offerChoices, showAll, showFunctions, showStrategy } from "./controls.js";
import { byId, save } from "./elements.js";
import { addFiles, addNetwork, loadSettings } from "./files.js";
import { showRuleLines } from "./panels.js";
import { changed, functionsChanged, listenToActions } from "./plot.js";
import { reporting } from "./server.js";
import { settingsText } from "./settings.js";
import { state } from "./state.js";

/** Take a file input's files, and empty it so that the same file can be chosen again. */
function taken(input) {
  const files = [...input.files];
  input.value = "";
  return files;
}

function listenToFiles() {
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
  byId("save-settings").onclick = () => save(settingsText(state), "workbench-settings.json");
  byId("settings-file").onchange = reporting(["settings"], (event) => loadSettings(taken(event.target)[0]));
  for (const button of document.querySelectorAll("[data-opens]")) button.onclick = () => byId(button.dataset.opens).click();
}

function listenToChoices() {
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
  byId("reset-style").onclick = () => {
    state.forms.style = {};
    showStrategy();
  };
  byId("rules").oninput = (event) => {
    state.rules[state.algorithm] = event.target.value;
    showRuleLines();
    changed(true);
  };
  byId("go").onchange = (event) => {
    state.go = event.target.value;
    showFunctions();
    functionsChanged();
  };
  byId("atlas").onchange = (event) => {
    state.atlas = event.target.checked;
    showFunctions();
    changed();
  };
  byId("rivals").onchange = () => (state.rivals = [...byId("rivals").querySelectorAll(":checked")].map((box) => box.value));
}

offerChoices();
listenToFiles();
listenToChoices();
listenToActions();
showAll();
