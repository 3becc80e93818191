// Forms made from the options' declarations. `values` holds only what the user has set.

import { errorPlace, make } from "./elements.js";

const EXAMPLES = {
  only: "names, or paste a list",
  around: "names",
  keep_nodes: "such as padj < 0.05",
  keep_edges: "such as score >= 0.4",
  node_colour: "a column, or a colour",
  node_radius: "a column, or degree",
  node_label: "a column",
  labels: "all, none, 20, or names",
  highlight: "names",
  edge_colour: "a column, or a colour",
  edge_width: "a column, or pixels",
  overlay: "names, or a column",
  go_release: "the latest",
  width: "such as 89mm",
};

/** The common fields come first. The rest are folded away, unless one of them is set. */
export function fillForm(form, options, values, onChange) {
  const place = document.querySelector(`[data-form=${form}]`);
  const [common, rare] = [true, false].map((isCommon) => options.filter((option) => option.is_common === isCommon));
  const fields = (some) => some.map((option) => field(form, option, values, onChange));
  const open = place.querySelector("details")?.open || rare.some(({ name }) => name in values);
  const more = make("details", { className: "inner", open }, make("summary", {}, `${rare.length} more`), ...fields(rare));
  place.replaceChildren(...fields(common), rare.length ? more : "");
  if (options.some(({ name }) => name in values)) place.closest("details").open = true;
}

function field(form, option, values, onChange) {
  const id = `${form}.${option.name}`;
  const input = Object.assign(control(option, values[option.name]), { id });
  input.setAttribute("aria-describedby", `${id}.help ${id}.error`);
  input.addEventListener("input", () => {
    const value = input.type === "checkbox" ? input.checked : input.value;
    if (value === "" || value === option.default) delete values[option.name];
    else values[option.name] = value;
    onChange(input.type === "text");
  });
  const words = option.name.replaceAll("_", " ");
  const range = ["int", "float"].includes(option.type) ? ` It takes ${option.allowed}.` : "";
  return make(
    "div",
    { className: "field", title: option.help },
    make("label", { htmlFor: id }, words.replace(/^go\b|^./, (start) => start.toUpperCase())),
    input,
    make("span", { id: `${id}.help`, className: "help" }, option.help + range),
    errorPlace(id, { id: `${id}.error` }),
  );
}

function control(option, value) {
  if (option.type === "bool" && option.default !== null) {
    return make("input", { type: "checkbox", checked: value ?? option.default });
  }
  if (option.type === "bool" || option.choices.length) {
    const choices = option.type === "bool" ? ["yes", "no"] : option.choices;
    const unset = option.default === null ? [new Option(option.metavar === "POSITIONS" ? "afresh" : "automatic", "")] : [];
    const select = make("select", {}, ...unset, ...choices.map((choice) => new Option(choice)));
    return Object.assign(select, { value: value ?? option.default ?? "" });
  }
  const placeholder = option.default ?? EXAMPLES[option.name] ?? "";
  // Text even for numbers: a number field would swallow what is mistyped, and the message with it.
  const input = make("input", { type: "text", value: value ?? "", placeholder, autocomplete: "off" });
  if (["COLUMN", "MEASURE", "WHAT", "CONDITION"].includes(option.metavar) || option.name === "overlay") {
    input.setAttribute("list", /edge|weight/.test(option.name) ? "edge-columns" : "node-columns");
  }
  return input;
}
