// Forms made from the options' declarations. `values` holds only what the user has set.

import { make } from "./elements.js";

export function fillForm(form, options, values, onChange) {
  const fields = options.map((option) => field(form, option, values, onChange));
  document.querySelector(`[data-form=${form}]`).replaceChildren(...fields);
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
  const error = make("p", { id: `${id}.error`, className: "error", role: "alert" });
  error.dataset.error = id;
  return make(
    "div",
    { className: "field", title: option.help },
    make("label", { htmlFor: id }, words[0].toUpperCase() + words.slice(1)),
    input,
    make("span", { id: `${id}.help`, className: "help" }, option.help + range),
    error,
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
  // Text even for numbers: a number field would swallow what is mistyped, and the message with it.
  const input = make("input", { type: "text", value: value ?? "", placeholder: option.default ?? "", autocomplete: "off" });
  if (["COLUMN", "MEASURE", "WHAT"].includes(option.metavar)) input.setAttribute("list", "columns");
  return input;
}
