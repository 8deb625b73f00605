// Fills a box of points from a file or a paste. The server reads it, and may ask how. A failure changes nothing typed.

const MAX_BYTES = 20 * 2 ** 20;
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

// The first rows and the last, under each column's unit and the header that it came from.
function readTable({ columns, rows, row_count: count }, ariaLabel) {
  const table = element("table");
  const heads = table.createTHead().insertRow();
  for (const { label, unit, source, source_unit: from } of columns) {
    const head = heads.appendChild(element("th", { scope: "col", textContent: unit ? `${label} (${unit})` : label }));
    if (source) head.append(element("small", { textContent: `← ${source}${source.includes(from) ? "" : `, ${from}`}` }));
  }
  const body = table.createTBody();
  for (const row of rows) body.insertRow().append(...row.map((textContent) => element("td", { textContent })));
  if (count > rows.length) body.lastChild.className = "after-gap";
  const frame = element("div", { className: "scroll read", tabIndex: 0, role: "group", ariaLabel });
  frame.append(table);
  return frame;
}

function setUp(widget) {
  const box = widget.querySelector("textarea");
  const chooser = widget.querySelector("[type=file]");
  const report = widget.querySelector(".report");
  let asking;

  function tell(kind, lines, ...more) {
    report.className = `report ${kind}`;
    report.replaceChildren(...lines.map((textContent) => element("p", { textContent })), ...more);
  }

  // The box has changed for a reason of ours, so the report stays.
  const changed = (inputs) => box.form.dispatchEvent(new CustomEvent("set", { detail: { inputs } }));

  async function send(files, parts) {
    if (files.reduce((size, each) => size + each.size, 0) > MAX_BYTES) return { errors: [widget.dataset.tooLarge] };
    const body = new FormData();
    for (const part of Object.entries({ ...parts, field: box.name, typed: box.form.elements.typed.value })) body.set(...part);
    for (const file of files) body.append("file", file);
    if (widget.dataset.unitField) body.set("unit", box.form.elements[widget.dataset.unitField].value);
    const token = document.querySelector("meta[name=csrf-token]")?.content;
    try {
      const headers = token ? { "X-CSRF-Token": token } : {};
      return await (await fetch(widget.dataset.url, { method: "POST", body, headers, signal: asking.signal })).json();
    } catch {
      return { errors: [widget.dataset.failed] };
    }
  }

  // With `onlyToAsk`, nothing is changed or said unless there is a question.
  async function read(files, parts, onlyToAsk = false) {
    const name = files.length === 1 && files[0].name; // of several, the server names the one at fault
    asking?.abort();
    const { signal } = (asking = new AbortController());
    if (!onlyToAsk) tell("", [widget.dataset.reading]);
    const { shown, notes, read: table, inputs, errors = [widget.dataset.failed], option, choices = [] } = await send(files, parts);
    if (signal.aborted || (onlyToAsk && !choices.length)) return;
    if (shown !== undefined) {
      box.value = shown;
      const lines = [name && `${name}.`, ...notes].filter(Boolean);
      tell("", chooser.multiple ? lines : [lines.join(" ")], readTable(table, widget.dataset.read));
      return changed(inputs);
    }
    const buttons = choices.map(([value, textContent]) => {
      const button = element("button", { type: "button", textContent });
      button.addEventListener("click", () => {
        box.focus();
        read(files, { ...parts, [option]: value });
      });
      return button;
    });
    tell(buttons.length ? "asks" : "bad", name ? [`${name}: ${errors[0]}`, ...errors.slice(1)] : errors, ...buttons);
    if (!parts.pasted) return;
    report.classList.add("pasted");
    if (!onlyToAsk) changed();
  }

  widget.querySelector("button").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const files = [...chooser.files];
    chooser.value = ""; // so that the same file can be chosen again once it is mended
    if (files.length) read(files, {});
  });

  let pastedRows = false;
  box.addEventListener("paste", (event) => (pastedRows = /\S\s*[\r\n]\s*\S/.test(event.clipboardData.getData("text"))));
  box.addEventListener("input", (event) => {
    asking?.abort();
    tell("", []);
    if (!pastedRows) return;
    pastedRows = false;
    event.stopPropagation(); // the calculation waits for the tidied rows
    read([new Blob([box.value])], { pasted: true });
  });

  // Typed text that the calculation refuses may only need a question answered.
  new MutationObserver(() => {
    if (box.ariaInvalid && box.value.trim() && !report.hasChildNodes()) read([new Blob([box.value])], { pasted: true }, true);
  }).observe(box, { attributeFilter: ["aria-invalid"] });
}

document.querySelectorAll("form .points").forEach(setUp);
