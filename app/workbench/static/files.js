// Dropped files: finding what each one is, and putting it in its place.

import { byId, showError } from "./elements.js";
import { setFile, showAll, showNetworks } from "./controls.js";
import { Failure, forget, runJob, upload } from "./server.js";
import { areSettings, loadedState } from "./settings.js";
import { networkChoice, offer, state } from "./state.js";

const MOST_NETWORKS = 16;
const ROLES = {
  nodes: "the node table",
  positions: "positions",
  obo: "the ontology",
  annotations: "annotations",
  gene_sets: "gene sets",
  overlay: "the overlay of the atlas",
  regions: "the edited regions of the atlas",
};

export async function loadSettings(file) {
  Object.assign(state, loadedState(await file.text(), state, offer.strategies.map(({ name }) => name)));
  showAll();
}

export function addNetwork(network) {
  const same = state.networks.findIndex(({ name, catalogue }) => name === network.name && catalogue === network.catalogue);
  if (same < 0 && state.networks.length === MOST_NETWORKS) throw new Failure(`${MOST_NETWORKS} networks are the most.`, "files");
  if (same >= 0 && state.networks[same].id && state.networks[same].id !== network.id) {
    showError("files", `${network.name} has replaced the earlier file of that name. Rename one to have both.`);
  }
  state.networks[same < 0 ? state.networks.length : same] = network;
  showNetworks();
}

/** A file that the state already names keeps its role. For any other, the service looks into it. */
async function roleOf(file, beside) {
  if (state.networks.some(({ name }) => name === file.name)) return "network";
  const known = Object.keys(state.files).find((role) => state.files[role].name === file.name);
  if (known) return known;
  const job = await runJob({ action: "identify", file: file.id, networks: beside.slice(0, 1).map(networkChoice) });
  if (job) forget(job.id);
  return job?.about.role;
}

export async function addFiles(dropped) {
  const files = [];
  byId("dropped").replaceChildren();
  for (const file of dropped) {
    if (await areSettings(file)) await loadSettings(file);
    else files.push(await upload(file, offer.max_bytes, "files"));
  }
  const present = state.networks.filter((network) => network.catalogue || network.id);
  const roles = new Map();
  for (const file of files) roles.set(file, await roleOf(file, present));
  // Files that come together may come in any order, so each is then looked at beside another.
  for (const file of present.length ? [] : files.filter((own) => roles.get(own) === "network")) {
    const others = files.filter((other) => other !== file && roles.get(other) === "network");
    if (others.length) roles.set(file, await roleOf(file, others));
  }
  for (const [file, role] of roles) {
    if (role === "network") addNetwork(file);
    else if (role) take(file, role);
  }
}

function take(file, role) {
  const earlier = state.files[role]?.name;
  const instead = earlier && earlier !== file.name ? `, instead of ${earlier}` : "";
  if (role in ROLES) byId("dropped").append(`Took ${file.name} as ${ROLES[role]}${instead}. `);
  if (["overlay", "regions"].includes(role)) state.atlas = true;
  setFile(role, file);
}
