// Suggestions under the search box, and branches of the tree that open in place. Every page works without this.

function element(name, attributes, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children); // a string becomes text, never markup
  return made;
}

// A combobox, as the ARIA Authoring Practices describe one.
function suggest(form) {
  const { label, see, similar } = form.dataset;
  const input = form.elements.q;
  const list = element("ul", { id: "suggested", role: "listbox", "aria-label": label });
  const notice = element("p", {}, similar);
  const box = element("div", { id: "suggestions", hidden: "" }, notice, list);
  const status = element("span", { class: "spoken", role: "status" });
  let chosen = -1, timer, request;

  function choose(place) {
    chosen = place;
    [...list.children].forEach((option, own) => option.setAttribute("aria-selected", own === place));
    if (place < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[place].id);
  }

  function show(open) {
    box.hidden = !open;
    input.setAttribute("aria-expanded", open);
    choose(-1);
  }

  function stop() {
    clearTimeout(timer);
    request?.abort();
  }

  function option(result, place) {
    const name = (text, language) => element("bdi", { lang: language ?? "" }, text);
    const variant = result.variant ? [name(result.variant.text, result.variant.language), ", ", element("i", {}, see), " "] : [];
    const attributes = { id: `suggested-${place}`, role: "option", "data-link": result.link };
    return element("li", attributes, ...variant, name(result.heading, result.language), " ", element("small", {}, result.kind));
  }

  async function ask() {
    const address = new URL(form.dataset.suggest, location);
    address.searchParams.set("q", input.value);
    request = new AbortController();
    try {
      const { results, corrected } = await (await fetch(address, { signal: request.signal })).json();
      list.replaceChildren(...results.map(option));
      notice.hidden = !corrected.length;
      status.textContent = `${corrected.length ? similar : label}: ${results.length}`;
      show(results.length > 0);
    } catch (error) {
      if (error.name !== "AbortError") show(false);
    }
  }

  input.addEventListener("input", () => {
    stop();
    choose(-1);
    if (input.value.trim()) timer = setTimeout(ask, 120);
    else show(false);
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const places = list.children.length + 1; // the box itself is one
    if (step && box.hidden && input.value.trim()) stop(), ask();
    else if (step && !box.hidden) choose(((chosen + 1 + step + places) % places) - 1);
    else if (event.key === "Enter" && chosen >= 0) location.assign(list.children[chosen].dataset.link);
    else if (event.key === "Escape" && !box.hidden) stop(), show(false);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => (stop(), show(false)));
  box.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
  list.addEventListener("click", (event) => location.assign(event.target.closest("li").dataset.link));

  const roles = { role: "combobox", autocomplete: "off", "aria-autocomplete": "list", "aria-controls": list.id };
  for (const [key, value] of Object.entries(roles)) input.setAttribute(key, value);
  form.append(box, status);
  show(false);
}

// Each link to a branch becomes a button, which takes the list from that branch's own page.
function unfold(tree) {
  for (const link of tree.querySelectorAll("a.twig")) {
    const button = element("button", { class: "twig", "aria-label": link.getAttribute("aria-label"), "aria-expanded": false });
    let branch;
    button.addEventListener("click", async () => {
      const open = button.getAttribute("aria-expanded") !== "true";
      button.setAttribute("aria-expanded", open);
      try {
        branch ??= fetch(link.href).then(async (answer) => {
          const list = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector(".tree");
          button.parentElement.append(unfold(document.adoptNode(list)));
          return list;
        });
        (await branch).hidden = !open;
      } catch {
        location.assign(link.href);
      }
    });
    link.replaceWith(button);
  }
  return tree;
}

document.querySelectorAll("form[data-suggest]").forEach(suggest);
document.querySelectorAll(".tree").forEach(unfold);
