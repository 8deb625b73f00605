// The list of what a file holds, to choose from: outlines, lines and points.

import { addField, addMain, placeSource } from "../editing.js";
import { offset, polygonsOf } from "../map/geometry.js";
import { amount, byId, make, onDo, say } from "./page.js";

const [MOST_LISTED, MOST_TICKED_AT_FIRST, MOST_BENDS, LONGEST_NAME] = [300, 12, 200, 90];
const MOST = { fields: 200, keep_out: 200, mains: 500 }; // as in app/design/farms/schemas.py
const [list, search, order] = ["list", "search", "sort"].map((each) => byId(`import-${each}`));
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const byName = new Intl.Collator(document.documentElement.lang, { numeric: true }).compare;
const ORDERS = { file: () => 0, name: (a, b) => byName(a.name, b.name), size: (a, b) => (b.area_ha ?? 0) - (a.area_ha ?? 0) || (b.length_m ?? 0) - (a.length_m ?? 0) };
let [items, coordinates] = [[], "plan"];

function thumbnail({ outline, path, position }) {
  const lines = outline ? polygonsOf(outline).flat() : [path ?? [position, position]];
  const thinned = lines.slice(0, 50).map((line) => line.filter((_, at) => at % Math.ceil(line.length / 150) === 0 || at === line.length - 1));
  const flat = thinned.map((line) => line.map((each) => offset({ coordinates }, lines[0][0], each)).map(([x, y]) => [x, -y]));
  const [[west, east], [top, bottom]] = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => pick(...flat.flat().map((each) => each[axis]))));
  const size = Math.max(east - west, bottom - top) || 1;
  const [svg, shape] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", [(west + east - size) / 2, (top + bottom - size) / 2, size, size].join(" "));
  svg.setAttribute("class", outline ? "outline" : path ? "line" : "point");
  shape.setAttribute("d", flat.map((line) => `M${line.join("L")}`).join(""));
  svg.append(shape);
  return Object.assign(svg, { ariaHidden: "true" });
}

function rowOf(item) {
  const name = item.name || say("unnamed");
  const tick = make("input", { type: "checkbox", disabled: item.path?.length > MOST_BENDS });
  const size = item.outline ? amount(item.area_ha, "area", 2) : item.path && amount(item.length_m, "length", 0);
  const facts = [size, item.layer, tick.disabled && say("tooBent", { limit: MOST_BENDS })].filter(Boolean).join(" · ");
  const uses = [new Option(say("asField"), "fields"), new Option(say("asKeptOut"), "keep_out", false, item.use === "keep_out")];
  const use = item.outline ? make("select", { ariaLabel: say("useOf", { name }) }, ...uses) : make("small", {}, say(item.path ? "asMain" : "asSource"));
  tick.addEventListener("change", () => {
    if (item.position) for (const each of items) each.isTicked &&= !each.position; // there is one source
    item.isTicked = tick.checked;
    showTicks();
  });
  use.addEventListener("change", () => {
    Object.assign(item, { use: use.value, isTicked: true });
    showTicks();
  });
  return make("li", {}, make("label", {}, tick, thumbnail(item), make("span", {}, name, make("small", {}, facts))), use);
}

function showTicks() {
  const ticked = items.filter((each) => each.isTicked);
  for (const item of items) if (item.row) item.row.querySelector("input").checked = item.isTicked;
  const area = amount(ticked.reduce((sum, each) => sum + (each.use === "fields" ? each.area_ha : 0), 0), "area", 2);
  byId("import-count").textContent = say("ticked", { count: ticked.length, total: items.length, area });
  byId("import-take").disabled = !ticked.length;
  byId("import-error").textContent = "";
}

const matches = () => items.filter((each) => plain(search.value).split(/\s+/).every((word) => each.words.includes(word)));

function showList() {
  const found = matches().sort((a, b) => a.rank - b.rank || ORDERS[order.value](a, b));
  list.replaceChildren(...found.slice(0, MOST_LISTED).map((each) => (each.row ??= rowOf(each))));
  byId("import-more").textContent = found.length > MOST_LISTED ? say("someShown", { count: MOST_LISTED, total: found.length }) : "";
  showTicks();
}

export function showFound(answer) {
  const lists = { fields: answer.fields, mains: answer.lines, source: answer.points };
  const isTicked = ({ outline, likely_use }) => Boolean(outline) && likely_use !== "boundary" && answer.fields.length <= MOST_TICKED_AT_FIRST;
  const itemOf = (each, use, rank) => ({ ...each, use: each.likely_use === "keep_out" ? "keep_out" : use, rank, isTicked: isTicked(each), words: plain(`${each.name} ${each.layer}`) });
  items = Object.entries(lists).flatMap(([use, found], rank) => found.map((each) => itemOf(each, use, rank)));
  [coordinates, search.value, byId("import-finding").hidden] = [answer.coordinates, "", items.length <= 5];
  showList();
}

// Why what is ticked does not fit in a farm, if it does not.
export function excess(whole) {
  for (const [use, limit] of Object.entries(MOST)) {
    const value = (whole?.[use].length ?? 0) + items.filter((each) => each.isTicked && each.use === use).length;
    if (value > limit) return say("tooMany", { limit, value });
  }
  return "";
}

const label = (name) => [...name.replace(/[\p{C}\p{Z}]+/gu, " ")].slice(0, LONGEST_NAME).join("").trim();

export function takeFound(draft) {
  for (const { use, name, outline, path, position } of items.filter((each) => each.isTicked)) {
    if (use === "fields") addField(draft, outline, label(name));
    if (use === "keep_out") draft.keep_out.push(outline);
    if (use === "mains") addMain(draft, path);
    if (use === "source") placeSource(draft, position);
  }
}

search?.addEventListener("input", showList);
order?.addEventListener("change", showList);
onDo("tick", (which) => {
  for (const each of which === "all" ? matches().filter((item) => item.outline) : items) each.isTicked = which === "all";
  showTicks();
});
