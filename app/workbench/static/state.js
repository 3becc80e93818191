// What the user has chosen, and the order that it makes for the service.

import { Failure, ask } from "./server.js";
import { POSITIONS, freshState } from "./settings.js";

export const offer = await (await ask("forms")).json();
export const state = { ...freshState(), ...(offer.has_go ? { go: "server" } : {}) };
/** What the service last found in the networks. */
export const found = { networks: [] };

export const strategy = () => offer.strategies.find(({ name }) => name === state.algorithm) ?? offer.positions;
export const rules = () => String(state.rules[state.algorithm] ?? "");
export const canDiffer = () => state.networks.length === 2 && state.algorithm === "hive";
export const hasPositions = () => state.networks.length === 1 && Boolean(state.files.positions || found.networks[0]?.has_positions);
export const networkChoice = (network) => (network.catalogue ? { catalogue: network.name } : { file: network.id });

/** Only the files that this action needs are sent, and so asked for again after loading settings. */
function neededFiles(action) {
  const isScoring = ["score", "compare"].includes(action);
  const functions = { files: ["obo", "annotations", "id_map"], sets: ["gene_sets", "id_map"] }[state.go] ?? ["id_map"];
  const roles = [
    "nodes",
    ...(state.algorithm === POSITIONS || action === "compare" ? ["positions"] : []),
    ...(isScoring || state.atlas ? functions : []),
    ...(state.atlas && !isScoring ? ["overlay", "regions"] : []),
  ].filter((role) => state.files[role]);
  const lost = roles.find((role) => !state.files[role].id);
  if (lost) throw new Failure("Choose this file again.", lost);
  return Object.fromEntries(roles.map((role) => [role, state.files[role].id]));
}

export function order(action, more = {}) {
  const missing = state.networks.findIndex((network) => !network.catalogue && !network.id);
  if (missing >= 0) throw new Failure("Drop this file in again.", `network.${missing}`);
  return {
    action,
    networks: state.networks.map(networkChoice),
    algorithm: state.algorithm,
    forms: { ...state.forms, options: state.options[state.algorithm] },
    difference: state.difference && canDiffer(),
    atlas: state.atlas,
    rules: rules(),
    files: neededFiles(action),
    go: state.go,
    rivals: state.rivals.filter((name) => name !== POSITIONS || hasPositions()),
    ...more,
  };
}
