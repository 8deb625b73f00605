// Shows each .records as a table of cells. Its textarea is what the form sends, so the two are kept in step.

const form = document.getElementById("inputs");
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const firstCells = (table) => (form.elements[table]?.value ?? "").split("\n").slice(1).map((line) => line.split("\t")[0]);
const namesNow = () => JSON.parse(document.getElementById("state").dataset.state).names;
let picked = namesNow();
form.addEventListener("calculated", () => (picked = namesNow()));
const catalogNames = (table) => picked[table] ?? {};
const unitIn = (heading) => (heading.match(/[([]([^)\]]+)[)\]]/) ?? heading.trim().match(/[\s_,](m|ft|feet|km|kPa|psi|bar|mca|gpm|m[3³]\/h|L\/s)$/i))?.[1];
let pickers = 0;

function offerSaved(choice, take) {
  if (!choice) return;
  async function list() {
    const groups = (await (await ask(choice.dataset.list)).json()).map(({ name, designs }) =>
      make("optgroup", { label: name }, ...designs.map((each) => new Option(each.name, each.id))),
    );
    choice.replaceChildren(choice.options[0], ...(groups.length ? groups : [make("option", { disabled: true }, choice.dataset.none)]));
  }
  choice.addEventListener("input", async (event) => {
    event.stopPropagation();
    const id = choice.value;
    choice.value = "";
    if (id) take(await (await ask(`/designs/${id}/${choice.dataset.row}`, { headers: drawnIn })).json());
  });
  addEventListener("focus", list); // one may have been saved in another tab
  list();
}

// Takes what is at a path out of an object, with whatever that leaves empty.
function remove(data, [key, ...more]) {
  if (more.length && data[key] instanceof Object) remove(data[key], more);
  if (!more.length || (data[key] instanceof Object && !Object.keys(data[key]).length)) delete data[key];
}

// What a row has besides its cells. The server tells of one that is damaged.
function restOf(row) {
  try {
    return JSON.parse(row.dataset.rest || "{}") ?? {};
  } catch {
    return {};
  }
}

function setUp(box) {
  const held = box.querySelector("textarea");
  const columns = JSON.parse(box.dataset.columns);
  const words = JSON.parse(box.dataset.words);
  const asCards = box.classList.contains("cards");
  const body = make("tbody");
  const heads = columns.map((column) => make("th", { scope: "col", title: column.help }, column.label));
  const toggle = make("button", { type: "button", className: "link" });
  const adder = make("button", { type: "button", className: "link" }, words.add);
  const undo = make("button", { type: "button", className: "link", hidden: true }, words.undo);
  let showsAll = false;
  let beforeLoss, oldName;

  // A picker's value is in its second input.
  const holder = (cell) => [...cell.querySelectorAll("input, select")].at(-1);
  const valueOf = (cell) => {
    const input = holder(cell);
    return input.type === "checkbox" ? (input.checked ? "1" : "") : input.value.replace(/\s/g, " ").trim();
  };
  const cellsOf = (row) => [...row.cells].slice(0, columns.length);
  const isBlank = (row) => !cellsOf(row).some(valueOf);

  function put(cell, value) {
    const input = holder(cell);
    if (input.type === "checkbox") input.checked = !["", "0", "false"].includes(value);
    else input.value = value;
    if (input.type === "hidden") cell.querySelector("input").value = cell.title = catalogNames(box.id)[value] ?? value;
  }

  function offerUndo(before) {
    beforeLoss = before;
    undo.hidden = false;
  }

  // Tells whether anything was there.
  function clear(row, { name, clears }) {
    const contents = () => JSON.stringify([cellsOf(row).map(valueOf), restOf(row)]);
    const before = contents();
    const isCleared = (other) => other.name !== name && clears.some((path) => `${other.name}.`.startsWith(`${path}.`));
    columns.forEach((other, index) => isCleared(other) && put(row.cells[index], ""));
    const rest = restOf(row);
    for (const path of clears) remove(rest, path.split("."));
    row.dataset.rest = Object.keys(rest).length ? JSON.stringify(rest) : "";
    return contents() !== before;
  }

  function picker(column, row) {
    const list = make("ul", { id: `${box.id}:options:${pickers++}`, role: "listbox", ariaLabel: words.matches, tabIndex: -1, hidden: true });
    const text = make("input", { type: "text", role: "combobox", ariaExpanded: "false", ariaAutoComplete: "list", spellcheck: false, placeholder: column.hint });
    text.setAttribute("aria-controls", list.id);
    const element = make("div", { className: "picker" }, text, make("input", { type: "hidden" }), list);
    Object.assign(element.dataset, { kind: column.kind, blank: column.blank, inCell: "" });
    let before;
    // The table scrolls, and would cut off a list that was placed inside it.
    element.addEventListener("opening", () => {
      before = held.value;
      const by = column.kindBy && valueOf(row.cells[columns.findIndex((each) => each.name === column.kindBy)]);
      element.dataset.kind = by && by !== "other" ? `${by}s` : column.kind;
      const { left, top, bottom } = text.getBoundingClientRect();
      const upward = bottom > innerHeight * 0.6;
      const width = Math.min(400, innerWidth - 16);
      Object.assign(list.style, { width: `${width}px`, left: `${Math.min(left, innerWidth - width - 8)}px` });
      Object.assign(list.style, upward ? { top: "auto", bottom: `${innerHeight - top}px` } : { top: `${bottom}px`, bottom: "auto" });
    });
    element.addEventListener("chosen", () => {
      const hasLost = valueOf(element) && clear(row, column);
      changed();
      if (hasLost) offerUndo(before);
    });
    setUpPicker(element);
    return element;
  }

  function control(column, row) {
    if (column.type === "picker") return picker(column, row);
    if (column.type === "checkbox") return make("input", { type: "checkbox" });
    if (column.type === "select") return make("select", {}, new Option(column.hint, ""), ...Object.entries(column.choices).map(([value, label]) => new Option(label, value)));
    const input = make("input", { type: "text", placeholder: column.hint, spellcheck: false });
    if (column.of && !column.several) {
      input.setAttribute("list", `${box.id}:names`);
      input.addEventListener("focus", () => offered.replaceChildren(...firstCells(column.of).map((each) => new Option(each))));
    }
    return input;
  }

  function newRow(line = "") {
    const values = line.split("\t");
    const row = make("tr");
    row.dataset.rest = values.slice(columns.length).join("");
    columns.forEach((column, index) => {
      const cell = row.appendChild(make("td", { className: `is-${column.type}${column.wide ? " wide" : ""}` }, control(column, row)));
      cell.dataset.label = column.label;
      if (column.followedBy) cell.append(make("small", { className: "sizes" }));
      put(cell, values[index] ?? "");
    });
    const remover = make("button", { type: "button", className: "remove", title: words.remove }, "×");
    remover.addEventListener("click", () => {
      (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("input, select").focus();
      const before = held.value;
      row.remove();
      changed();
      offerUndo(before);
    });
    const rest = make("span", { className: "rest", title: words.rest, role: "img", ariaLabel: words.rest }, "…");
    row.append(make("td", { className: "last" }, rest, remover));
    return row;
  }

  // The further sizes may be in other columns, or among what no column shows.
  function sizesNote(row, path) {
    const unshown = Object.keys(path.split(".").reduce((data, key) => data?.[key], restOf(row)) ?? {});
    const filled = columns.filter(({ name }, index) => name.startsWith(`${path}.`) && valueOf(row.cells[index]));
    const { size } = new Set([...unshown, ...filled.map(({ name }) => name.slice(path.length).split(".")[1])]);
    return size ? words.sizes.replace("{count}", size + 1) : "";
  }

  // A table ends in a blank row, and a column with anything in it is in view.
  function arrange() {
    const last = body.lastElementChild;
    if (!asCards && !held.matches(":disabled") && body.rows.length < box.dataset.most && (!last || !isBlank(last))) body.append(newRow());
    const rows = [...body.rows];
    const inView = columns.map((column, index) => showsAll || !column.more || rows.some((row) => valueOf(row.cells[index]) || row.cells[index].contains(document.activeElement)));
    heads.forEach((head, index) => {
      head.hidden = !inView[index];
      if (["text", "number"].includes(columns[index].type) && !columns[index].wide) head.style.setProperty("--letters", Math.max(0, ...rows.map((row) => valueOf(row.cells[index]).length)));
    });
    rows.forEach((row, number) => {
      cellsOf(row).forEach((cell, index) => {
        cell.hidden = !inView[index];
        cell.querySelector("input, select").ariaLabel = `${columns[index].label}, ${number + 1}`;
        if (columns[index].followedBy) cell.lastChild.textContent = sizesNote(row, columns[index].followedBy);
      });
      row.querySelector(".rest").hidden = !row.dataset.rest;
      row.querySelector(".remove").ariaLabel = `${words.remove} ${number + 1}`;
      row.classList.toggle("blank", !asCards && row === rows.at(-1) && isBlank(row));
    });
    toggle.textContent = showsAll ? words.fewer : words.more;
    toggle.hidden = !showsAll && inView.every(Boolean);
  }

  function write() {
    undo.hidden = true;
    const rows = [...body.rows].filter((row) => !isBlank(row));
    const lines = rows.map((row) => [...cellsOf(row).map(valueOf), row.dataset.rest].join("\t").replace(/\t+$/, ""));
    held.value = lines.length ? [`# ${columns.map((each) => each.label).join(" | ")}`, ...lines].join("\n") : "";
    arrange();
  }

  function changed() {
    write();
    held.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function read() {
    undo.hidden = true;
    const lines = held.value.split("\n").filter((line, index) => line.trim() && (index || line.includes("\t") || !line.startsWith("#")));
    // Cells for thousands of rows would stall the page, so one that may have as many leaves them as text.
    table.hidden = lines.length > (box.closest("[data-most-cells]")?.dataset.mostCells ?? Infinity);
    held.hidden = !table.hidden;
    body.replaceChildren(...(table.hidden ? [] : lines.map((line) => newRow(line))));
    arrange();
  }

  // Cells from a spreadsheet go into the columns in view, from the one that they are pasted in.
  function paste(event) {
    const lines = event.clipboardData.getData("text").split(/\r?\n/).filter((line) => line.trim());
    const start = event.target.closest("td");
    if (!start || (lines.length < 2 && !lines[0]?.includes("\t"))) return;
    event.preventDefault();
    const places = cellsOf(start.parentElement).filter((cell) => !cell.hidden && cell.cellIndex >= start.cellIndex).map((cell) => cell.cellIndex);
    for (let next = places.at(-1) + 1; next < columns.length; next++) places.push(next);
    // A line of headings is passed over, but a unit there goes with each number under it.
    const isNumber = (index) => columns[places[index]]?.type === "number";
    const isHeaded = lines.length > 1 && lines[0].split("\t").some((text, index) => isNumber(index) && /^\s*\p{L}{2}/u.test(text));
    const units = isHeaded ? lines.shift().split("\t").map(unitIn) : [];
    const withUnit = (text, index) => (isNumber(index) && units[index] && /\d$/.test(text) ? `${text} ${units[index]}` : text);
    let row = start.parentElement;
    for (const line of lines) {
      row ??= body.appendChild(newRow());
      line.split("\t").slice(0, places.length).forEach((text, index) => put(row.cells[places[index]], withUnit(text.trim(), index)));
      row = row.nextElementSibling;
    }
    changed();
  }

  // Enter goes down a column, as in a spreadsheet.
  function move(event) {
    const cell = event.target.closest("td");
    if (event.key !== "Enter" || event.defaultPrevented || !cell || event.target.tagName === "BUTTON") return;
    event.preventDefault();
    const next = cell.parentElement[event.shiftKey ? "previousElementSibling" : "nextElementSibling"]?.cells[cell.cellIndex].querySelector("input, select");
    next?.focus();
    next?.select?.();
  }

  const offered = make("datalist", { id: `${box.id}:names` });
  const table = make("table", {}, make("thead", {}, make("tr", {}, ...heads, make("td"))), body);
  box.append(make("div", { className: "scroll" }, table), make("p", { className: "tools" }, undo, ...(asCards ? [adder] : []), toggle), offered);
  toggle.addEventListener("click", () => {
    showsAll = !showsAll;
    arrange();
  });
  undo.addEventListener("click", () => {
    held.value = beforeLoss;
    read();
    changed();
  });
  adder.addEventListener("click", () => {
    const row = body.appendChild(newRow());
    arrange();
    row.querySelector("input").focus();
  });
  body.addEventListener("input", (event) => event.target.role !== "combobox" && write());
  // What names a row follows it when it is renamed, unless that would merge two or take another's.
  body.addEventListener("focusin", ({ target }) => (oldName = target.value?.trim()));
  body.addEventListener("change", ({ target }) => {
    const [name, names] = [target.value.trim(), firstCells(box.id)];
    if (target.closest("td").cellIndex || !oldName || !name || names.includes(oldName) || names.filter((each) => each === name).length > 1) return;
    for (const other of JSON.parse(box.dataset.namedIn)) if (form.elements[other].value.trim() === oldName) form.elements[other].value = name;
    form.dispatchEvent(new CustomEvent("renamed", { detail: { table: box.id, from: oldName, to: name } }));
    changed();
  });
  form.addEventListener("renamed", ({ detail: { table, from, to } }) => {
    for (const cell of body.querySelectorAll("td")) {
      const column = columns[cell.cellIndex];
      if (column?.of !== table) continue;
      const names = column.several ? valueOf(cell).split(/\s*[,;]\s*/) : [valueOf(cell)];
      if (names.includes(from)) put(cell, names.map((each) => (each === from ? to : each)).join(", "));
    }
    if (columns.some((each) => each.of === table)) write();
  });
  body.addEventListener("paste", paste);
  body.addEventListener("keydown", move);
  // A blank row among the others is not sent, so it would put the rows' numbers in messages out of step.
  box.addEventListener("focusout", (event) => {
    if (asCards || box.contains(event.relatedTarget)) return;
    for (const row of [...body.rows].slice(0, -1)) if (isBlank(row)) row.remove();
    arrange();
  });
  held.addEventListener("filled", read);
  // A saved design is copied, and replaces the row of its name. `opened` gets its exact figures, as those shown are rounded.
  offerSaved(document.getElementById(`${box.id}:saved`), ({ line, exact }) => {
    const opened = new URLSearchParams(form.elements.opened.value);
    opened.set(box.id, [opened.get(box.id), exact].filter(Boolean).join("~"));
    form.elements.opened.value = opened;
    const same = [...body.rows].find((row) => valueOf(row.cells[0]) === line.split("\t")[0]);
    if (same) same.replaceWith(newRow(line));
    else body.append(newRow(line));
    changed();
  });
  form.addEventListener("calculated", () => {
    const names = catalogNames(box.id);
    for (const [text, id] of [...body.querySelectorAll(".picker")].map((each) => each.querySelectorAll("input"))) {
      if (id.value in names && text.ariaExpanded !== "true") text.value = text.closest("td").title = names[id.value];
    }
  });
  read();
}

document.querySelectorAll(".records").forEach(setUp);
