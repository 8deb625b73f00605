// The table of all the blocks, in which shifts and settings are given, and that of the mains.

import { lengthOf } from "../map/geometry.js";
import { farm, select } from "../store.js";
import * as current from "./current.js";
import { amount, byId, isReadOnly, make, number, say, typable } from "./page.js";
import { typeInto } from "./parts.js";

const [blocks, mains] = ["blocks", "mains"].map((each) => byId(`panel-${each}`).tBodies[0]);

// Rows are kept and written into, so that the focus stays where it is.
function showRows(body, kind, list, newCells, write) {
  while (body.rows.length > list.length) body.lastChild.remove();
  list.forEach((each, at) => {
    const row = body.rows[at] ?? body.appendChild(make("tr", {}, make("th", { scope: "row", className: "text" }, make("button", { type: "button", className: "link" })), ...newCells()));
    const [button, isOther] = [row.querySelector("button"), row.dataset.id !== each.id];
    button.textContent = row.dataset.id = each.id;
    row.cells[0].querySelector(".padlock")?.remove();
    if (each.locked) button.after(make("i", { className: "padlock", role: "img", ariaLabel: say("locked"), title: say("locked") }));
    button.ariaCurrent = each.id === current[kind]() ? "true" : null;
    write([...row.cells].slice(1), each, isOther);
  });
  byId(`panel-${kind}`).textContent = current[kind]() ?? "";
}

function cell(key) {
  const input = make("input", { type: "text", inputMode: "decimal", disabled: isReadOnly });
  input.dataset.key = key;
  input.setAttribute("aria-describedby", "panel-blocks-error");
  return make("td", {}, input);
}

// What was typed stays until the figure itself changes.
function showCell({ firstChild: input }, text, placeholder, ariaLabel, isOther) {
  if (isOther || input.dataset.shown !== text) Object.assign(input, { value: text, ariaInvalid: null }).dataset.shown = text;
  Object.assign(input, { placeholder, ariaLabel });
}

function showErrors() {
  const wrong = [...blocks.querySelectorAll("[aria-invalid]")];
  byId("panel-blocks-error").textContent = wrong.map((each) => `${each.ariaLabel}: ${each.dataset.error}`).join(" ");
}

export function showTables() {
  const pressure = (value) => (value == null ? "" : typable(value, "pressure"));
  const newCells = () => [cell("shift"), cell("set_pressure_kpa"), make("td"), make("td")];
  showRows(blocks, "block", farm().blocks, newCells, ([shift, setting, flow, time], block, isOther) => {
    const [found, name] = [current.solved("blocks", "id", block.id), block.id];
    showCell(shift, String(block.shift ?? ""), found?.shift ?? "", say("shiftOf", { name }), isOther);
    showCell(setting, pressure(block.set_pressure_kpa), pressure(found?.set_pressure_kpa), say("settingOf", { name }), isOther);
    flow.textContent = found?.summary ? number(found.summary.inlet_flow_lph / 1000, "flow") : "–";
    time.textContent = found?.state === "unreached" ? say("notReached") : found?.run_time_h == null ? "–" : number(found.run_time_h, "hours");
  });
  showErrors();
  const total = ({ id, flow_m3_per_h: flow, run_time_h: hours }) => say("shiftTotal", { number: id, flow: amount(flow, "flow"), hours: hours == null ? "–" : amount(hours, "hours") });
  byId("panel-shifts").replaceChildren(...(current.result()?.shifts ?? []).map((each) => make("li", {}, total(each))));
  showRows(mains, "main", farm().mains, () => [make("td"), make("td")], ([length, pipe], main) => {
    const found = current.solved("mains", "id", main.id);
    length.textContent = number(lengthOf(farm(), main.path), "length");
    pipe.textContent = found ? [...new Set(found.sections.map((each) => each.label))].join(" → ") || say("notReached") : "–";
    pipe.className = found?.is_sized_for_you ? "chosen" : "";
  });
  const [count, { source }] = [farm().blocks.length, farm()];
  return { block: count, blocks: count > 1, main: farm().mains.length, source, "no-source": !source };
}

for (const [body, kind] of [[blocks, "block"], [mains, "main"]]) {
  body.addEventListener("click", ({ target }) => {
    const { id } = target.closest("button")?.closest("tr").dataset ?? {};
    if (id) select(kind === "block" ? { kind, id, part: "manifold" } : { kind, id, at_m: 0 });
  });
}

blocks.addEventListener("change", ({ target: input }) =>
  typeInto("block", input.closest("tr").dataset.id, { [`block.${input.dataset.key}`]: input.value }, (errors) => {
    const [error] = Object.values(errors);
    Object.assign(input, { ariaInvalid: error ? "true" : null }).dataset.error = error ?? "";
    showErrors();
  }),
);

// Enter goes down a column, as in a spreadsheet.
blocks.addEventListener("keydown", ({ key, shiftKey, target }) => {
  const at = key === "Enter" && target.closest("td");
  const next = at && at.parentElement[shiftKey ? "previousElementSibling" : "nextElementSibling"]?.cells[at.cellIndex].firstChild;
  if (!next) return;
  next.focus();
  next.select();
});
