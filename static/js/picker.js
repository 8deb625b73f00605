// A combobox over the catalog. It asks the server as one types, so the size of the catalog does not matter.

function setUp(picker) {
  const [text, held] = picker.querySelectorAll("input");
  const list = picker.querySelector("ul");
  const options = () => [...list.querySelectorAll("[data-id]")];
  let name = null; // the chosen entry's name, while the list is open
  let asking, loaded;
  const inCell = "inCell" in picker.dataset; // of records.js, where it stands for nothing but its own id
  const sets = JSON.parse(picker.dataset.blankSets ?? "{}");
  const fills = JSON.parse(picker.dataset.blankFills ?? "[]");
  const set = (detail) => held.form.dispatchEvent(new CustomEvent("set", { detail }));

  function point(option) {
    for (const each of options()) each.ariaSelected = String(each === option);
    if (!option) return text.removeAttribute("aria-activedescendant");
    text.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  function show(shown) {
    list.hidden = !shown;
    text.ariaExpanded = String(shown);
    if (!shown) point(null);
  }

  async function search(words) {
    asking?.abort();
    asking = new AbortController();
    picker.dispatchEvent(new Event("opening"));
    const query = new URLSearchParams({ kind: picker.dataset.kind, q: words.slice(0, 200), held: held.value.slice(0, 200) });
    if (inCell) query.set("each", "1");
    const { signal } = asking;
    try {
      list.innerHTML = await (await ask(`/catalog/options?${query}`, { headers: drawnIn, signal })).text();
    } catch {
      if (!signal.aborted) show(false); // or Enter would choose a match of earlier words
      return;
    }
    const blank = Object.assign(document.createElement("li"), { role: "option" });
    blank.dataset.id = "";
    blank.append(Object.assign(document.createElement("span"), { textContent: picker.dataset.blank }));
    if (words) list.append(blank);
    else list.prepend(blank);
    options().forEach((option, index) => (option.id = `${list.id}:${index}`));
    show(true);
    point(words ? options().find((option) => option.dataset.id) : options().find((option) => option.dataset.id === held.value));
  }

  function open(words) {
    name ??= text.value;
    loaded = search(words);
  }

  function close() {
    asking?.abort();
    text.value = name ?? text.value;
    name = null;
    show(false);
  }

  // Figures typed for one entry must not outlive it, or they would silently replace those of the next.
  function cleared(fill = []) {
    const inputs = held.form.elements;
    const prefix = held.name.replace(/catalog_id$/, "");
    const own = JSON.parse(picker.dataset.clears) ?? [...held.form.querySelectorAll(".field [name]")].map((each) => each.name).filter((each) => each.startsWith(prefix) && !each.startsWith(held.name));
    const shownBy = JSON.parse(picker.closest("[data-when]")?.dataset.when ?? "{}"); // a switch must not hide this picker
    const blank = (each) => shownBy[each]?.[0] ?? inputs.namedItem(each).options?.[0].value ?? "";
    return Object.fromEntries([...own, ...Object.keys(sets), ...fill].map((each) => [each, blank(each)]));
  }

  function choose(option) {
    const changed = held.value !== option.dataset.id;
    name = inCell && !option.dataset.id ? "" : option.firstElementChild.textContent;
    held.value = option.dataset.id;
    close();
    text.select();
    if (!changed) return;
    picker.dispatchEvent(new Event("chosen"));
    if (inCell) return;
    if (!held.value) return set({ inputs: sets, fill: fills, carried: true });
    // What the entry lacks, as a loose dripper does a spacing and a bore, stays as the design has it.
    const lacks = (option.dataset.lacks ?? "").split(" ");
    const fill = fills.filter((each) => lacks.includes(each.split(".").at(-1)));
    set({ inputs: cleared(fills.filter((each) => !fill.includes(each))), fill: fill.filter((each) => !isGivenByAnother(each)) });
  }

  // A bore, say, by a pipe from the catalog.
  function isGivenByAnother(input) {
    return Boolean(held.form.querySelector(`[name="${input.replace(/\w+$/, "catalog_id")}"]`)?.value);
  }

  // These come from variants.js. Another spacing is the same emitter, but another flow is not.
  picker.addEventListener("variant", ({ detail: { id, isOtherFlow } }) => set({ inputs: { ...(isOtherFlow && cleared()), [held.name]: id } }));
  picker.addEventListener("product", ({ detail: product }) => {
    if (name !== null) name = product;
    else if (text.value !== product) text.value = product;
  });

  text.addEventListener("focus", () => text.select());
  text.addEventListener("click", () => {
    if (!list.hidden) return;
    text.select();
    open("");
  });
  text.addEventListener("beforeinput", () => (name ??= text.value));
  text.addEventListener("input", () => open(text.value));
  text.addEventListener("blur", close);
  text.addEventListener("keydown", async (event) => {
    const pointed = () => list.querySelector("[aria-selected=true]");
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") return close();
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    if (name === null) return open("");
    await loaded;
    if (list.hidden && name !== null) return open(text.value);
    if (step) point(options().at((options().indexOf(pointed()) + step) % options().length));
    else if (pointed()) choose(pointed());
  });
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => {
    const option = event.target.closest("[data-id]");
    if (option) choose(option);
  });
}

window.setUpPicker = setUp;
document.querySelectorAll(".picker").forEach(setUp);
