// The search box and its list of matches.

const MOST_MATCHES = 10;

/** The very name comes first, then names that begin with the query, then those that hold it; short before long. */
function matching(labels, query) {
  const wanted = query.toLowerCase();
  const rank = (label) => (label === query ? 0 : label.toLowerCase().startsWith(wanted) ? 1 : 2);
  return labels
    .filter((label) => label.toLowerCase().includes(wanted))
    .map((label) => [rank(label), label])
    .sort(([rankA, a], [rankB, b]) => rankA - rankB || a.length - b.length || alphabetical(a, b))
    .slice(0, MOST_MATCHES)
    .map(([, label]) => label);
}

function connectSearch(labels, select) {
  const [box, list] = [byId("search"), byId("matches")];
  let [matches, active] = [[], 0];

  function close() {
    list.hidden = true;
    box.ariaExpanded = "false";
    box.removeAttribute("aria-activedescendant");
  }

  function open() {
    const query = box.value.trim();
    matches = query ? matching(labels, query) : [];
    if (!query) return close();
    const options = matches.map((label, n) =>
      element("li", { id: `match-${n}`, role: "option", onclick: () => take(label) }, shortened(label, 120)),
    );
    const none = element("li", { role: "option", ariaDisabled: "true" }, "No node has such a name.");
    list.replaceChildren(...(options.length ? options : [none]));
    list.hidden = false;
    box.ariaExpanded = "true";
    activate(0);
  }

  function activate(n) {
    if (!matches.length) return box.removeAttribute("aria-activedescendant");
    active = (n + matches.length) % matches.length;
    [...list.children].forEach((option, own) => (option.ariaSelected = String(own === active)));
    box.setAttribute("aria-activedescendant", `match-${active}`);
  }

  function take(label) {
    box.value = "";
    close();
    select(label);
  }

  box.addEventListener("input", open);
  box.addEventListener("focus", open);
  box.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // a blur would close it before the click
  box.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    if (event.key === "ArrowDown") activate(active + 1);
    else if (event.key === "ArrowUp") activate(active - 1);
    else if (event.key === "Enter" && matches.length) take(matches[active]);
    else if (event.key === "Escape") take(null);
    else return;
    event.preventDefault();
  });
}
