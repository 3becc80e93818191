// Making elements. Strings become text nodes, so that no name is ever read as markup.

const byId = (id) => document.getElementById(id);
const alphabetical = new Intl.Collator("en", { numeric: true }).compare;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

function quiet(text, tag = "p") {
  return element(tag, { className: "quiet" }, text);
}

function factList(facts) {
  return element("dl", {}, ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

/** One line of at most `limit` letters. Names often differ at their ends. */
function shortened(text, limit) {
  const letters = [...text.replace(/\s/g, " ")];
  if (letters.length > limit) letters.splice(limit / 2, letters.length - limit + 1, "…");
  return letters.join("");
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Say something to those who use a screen reader. */
function announce(text) {
  byId("announcement").textContent = text;
}

function download(href, title, suffix) {
  const name = title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80).replace(/^-|-$/g, "") || "network";
  element("a", { href, download: `${name}.${suffix}` }).click();
}
