// The search box and its list of matches.

function connectSearch(networks, scenes, select) {
  const [box, list] = [byId("search"), byId("matches")];
  let [matches, active, entries, index] = [[], 0, null, null];

  function found(query) {
    entries ??= searchEntries(networks, scenes);
    const names = /[\s,;]/.test(query) && listMatch((index ??= nameIndex(entries)), query);
    return [...matching(entries, query), ...(names ? [names] : [])];
  }

  function close() {
    list.hidden = true;
    box.ariaExpanded = "false";
    box.removeAttribute("aria-activedescendant");
  }

  function open() {
    const query = box.value.trim();
    matches = query ? found(query) : [];
    if (!query) return close();
    const options = matches.map((match, n) => {
      const note = match.note ? quiet(shortened(match.note, 60), "small") : "";
      return element("li", { id: `match-${n}`, role: "option", onclick: () => take(match) }, shortened(match.text, 120), note);
    });
    const none = element("li", { role: "option", ariaDisabled: "true" }, "Nothing has such a name.");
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

  function take(match) {
    box.value = "";
    close();
    select(match?.select() ?? null);
  }

  box.addEventListener("input", open);
  // The box would turn line ends into blanks, and names may hold blanks.
  box.addEventListener("paste", (event) => {
    const lines = event.clipboardData.getData("text").trim().split(/\s*[\t\r\n]\s*/);
    if (lines.length < 2) return;
    event.preventDefault();
    box.setRangeText(lines.join(", "), box.selectionStart, box.selectionEnd, "end");
    open();
  });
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
