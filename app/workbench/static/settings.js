// The page's state, and saving and loading it. Files are saved by their names, not their content.

import { Failure } from "./server.js";

const FORMAT = "cytolayout.workbench";
const VERSION = 2;

export const POSITIONS = "own positions"; // in the place of a strategy's name

export const freshState = () => ({
  networks: [], // each has a name, and is from the catalogue or has a file's id
  algorithm: "multilevel",
  options: {}, // by strategy, so that trying another loses nothing
  forms: { reading: {}, selection: {}, difference: {}, style: {}, atlas: {}, print: {}, picture: {}, release: {}, scoring: {}, study: {} },
  difference: false,
  atlas: false,
  rules: {}, // by strategy too
  files: {}, // by the option that takes the file, each with a name and an id
  go: "human-2019",
  rivals: ["multilevel", "mll-c", "igraph-fr", POSITIONS],
});

export function settingsText(state) {
  const withoutIds = (key, value) => (value?.name && value.id ? { name: value.name } : value);
  return JSON.stringify({ format: FORMAT, version: VERSION, ...state }, withoutIds, 2) + "\n";
}

/** The state that a settings file holds. Its files are those of the present state that have the same names. */
export function loadedState(text, present, strategies) {
  const saved = parsed(text);
  if (saved?.format !== FORMAT) throw new Failure("This is not a file of workbench settings.", "settings");
  if (![1, VERSION].includes(saved.version)) throw new Failure("These settings are from a newer cytolayout. Upgrade it.", "settings");
  if (saved.version === 1) saved.rules = { hive: String(saved.rules ?? "") };
  const state = freshState();
  const kind = (value) => Object.prototype.toString.call(value);
  for (const [key, usual] of Object.entries(state)) {
    if (kind(saved[key] ?? usual) !== kind(usual)) throw new Failure(`These settings are damaged at "${key}".`, "settings");
    state[key] = saved[key] ?? usual;
  }
  if (![...strategies, POSITIONS].includes(state.algorithm)) {
    throw new Failure(`These settings need the strategy "${state.algorithm}", which is not installed.`, "settings");
  }
  const tables = (given) => Object.fromEntries(Object.entries(given).map(([name, values]) => [name, { ...values }]));
  state.forms = tables({ ...freshState().forms, ...state.forms });
  state.options = tables(state.options);
  const known = [...present.networks, ...Object.values(present.files)];
  const found = (entry) => ({ name: String(entry?.name), id: known.find((file) => file.name === entry?.name)?.id });
  state.networks = state.networks.map((entry) => (entry?.catalogue ? { name: String(entry.name), catalogue: true } : found(entry)));
  state.files = Object.fromEntries(Object.entries(state.files).map(([role, entry]) => [role, found(entry)]));
  return state;
}

export const areSettings = async (file) => file.size < 2e6 && file.name.endsWith(".json") && parsed(await file.text())?.format === FORMAT;

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
