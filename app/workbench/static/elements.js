// Making and finding elements. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function save(content, filename) {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  make("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Put a message beside its field, opening whatever hides that. A field that is not on the page gets it above the plot. */
export function showError(field, message) {
  const places = [...document.querySelectorAll("[data-error]")];
  const at = (name) => places.find((place) => place.dataset.error === name && !place.closest("[hidden]"));
  const place = at(field) ?? at(field.replace("options.", "difference.")) ?? at("");
  place.textContent = message;
  place.closest(".field")?.querySelector("input, select").setAttribute("aria-invalid", "true");
  for (let around = place.closest("details"); around; around = around.parentElement.closest("details")) around.open = true;
  if (!document.activeElement.matches("input[type=text], textarea")) place.scrollIntoView({ block: "nearest" });
}

export function clearErrors(...fields) {
  for (const place of document.querySelectorAll("[data-error]")) {
    if (!fields.includes(place.dataset.error.split(".")[0])) continue;
    place.textContent = "";
    place.closest(".field")?.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  }
}
