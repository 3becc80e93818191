// Making and finding elements. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function errorPlace(field, properties = {}) {
  const place = make("p", { className: "error", role: "alert", ...properties });
  place.dataset.error = field;
  return place;
}

export function save(content, filename) {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  make("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Put a message beside its field, opening whatever hides that. A field that is not on the page gets it above the plot. */
export function showError(field, message) {
  const places = [...document.querySelectorAll("[data-error]")];
  const first = (isMeant) => places.find((place) => isMeant(place.dataset.error) && !place.closest("[hidden]"));
  // The service does not know in which form the page has put an option.
  const option = field.slice(field.indexOf("."));
  const place = first((own) => own === field) ?? first((own) => field.includes(".") && own.endsWith(option)) ?? first((own) => !own);
  place.textContent = message;
  place.closest(".field")?.querySelector("input, select")?.setAttribute("aria-invalid", "true");
  for (let around = place.closest("details"); around; around = around.parentElement.closest("details")) around.open = true;
  // The field in which the user is typing must stay in view.
  const typingIn = document.activeElement.closest(".field:has(input[type=text]), #rules-editor");
  if (!typingIn || typingIn.contains(place)) place.scrollIntoView({ block: "nearest" });
}

export function clearErrors(...fields) {
  for (const place of document.querySelectorAll("[data-error]")) {
    if (!fields.includes(place.dataset.error.split(".")[0])) continue;
    place.textContent = "";
    place.closest(".field")?.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  }
}
