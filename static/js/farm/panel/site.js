// The steps Site and Rows: outlines, ground, and each field's rows.

import { polygonsOf } from "../map/geometry.js";
import { figure } from "../map/words.js";
import { edit, farm, select } from "../store.js";
import * as current from "./current.js";
import { amount, byId, offer, onDo, report, say, typable } from "./page.js";
import { assign, declare, refresh } from "./parts.js";

const MOST_SPOTS = 2000; // more are a survey, which is changed in its file
const [outlines, rings, fields] = ["outline", "ring", "field"].map((each) => byId(`panel-${each}`));
const outlineOf = (whole, { kind, index }) => (kind === "field" ? whole.fields[index]?.outline : whole.keep_out[index]);
const rowsOf = ({ name, outline, ...rows }) => rows;

// Each as "polygon ring", and its label.
function ringsOf(outline) {
  const label = (polygon, ring) => (ring ? say("hole", { number: ring, outline: polygon + 1 }) : say("outline", { number: polygon + 1 }));
  return polygonsOf(outline).flatMap((each, polygon) => each.map((_, ring) => [`${polygon} ${ring}`, label(polygon, ring)]));
}

function currentRing() {
  const outline = current.outline();
  const key = outline && (ringsOf(outlineOf(farm(), outline)).some(([each]) => each === current.last.ring) ? current.last.ring : "0 0");
  const [polygon, ring] = key?.split(" ").map(Number) ?? [];
  return outline && { ...outline, polygon, ring };
}

declare("name", {
  subject: () => (current.outline()?.kind === "field" ? current.field() : null),
  read: (index) => farm().fields[index] && { field: { name: farm().fields[index].name } },
  write(draft, { field: { name } }, _, index) {
    for (const block of draft.blocks) if (block.field === draft.fields[index].name) block.field = name;
    draft.fields[index].name = name;
  },
  taken: (index) => farm().fields.toSpliced(index, 1).map((each) => each.name),
  paths: (index) => [[`fields.${index}.name.`, "field.name."]],
});

declare("ring", {
  subject: currentRing,
  read(subject) {
    const outline = outlineOf(farm(), subject);
    const ring = outline && polygonsOf(outline)[subject.polygon]?.[subject.ring];
    return ring && { ring };
  },
  write: (draft, { ring }, _, subject) => void (polygonsOf(outlineOf(draft, subject))[subject.polygon][subject.ring] = ring),
  paths: ({ kind, index }) => [[kind === "field" ? `fields.${index}.outline.` : `keep_out.${index}.`, "ring."]],
});

declare("spots", {
  subject: () => 0,
  read: () => (!farm().ground ? {} : farm().ground.points?.length <= MOST_SPOTS && { spots: farm().ground.points }),
  write(draft, { spots }) {
    if (spots) draft.ground = { ...draft.ground, points: spots };
    else delete draft.ground;
  },
  paths: () => [["ground.points.", "spots."]],
});

declare("rows", {
  subject: current.field,
  read: (index) => farm().fields[index] && rowsOf(farm().fields[index]),
  write: (draft, value, base, index) => assign(draft.fields[index], value, base),
  paths: (index) => [[`fields.${index}.`, ""]],
  chosen(index) {
    const field = farm().fields[index];
    const found = field?.row_bearing_deg == null && current.solved("fields", "name", field?.name);
    return found ? { hints: { row_bearing_deg: say("chosen", { value: typable(found.row_bearing_deg, "angle") }) } } : {};
  },
});

declare("criteria", {
  subject: () => 0,
  read: () => (farm().criteria ? { farm: { criteria: farm().criteria } } : {}),
  write: (draft, value, base) => assign(draft, value.farm, base.farm),
  paths: () => [["criteria.", "farm.criteria."]],
});

export function describeGround({ name, grid, points, resolution_m }) {
  const heights = grid ? grid.elevations_m.flat().filter((each) => each !== null) : points.map((each) => each[2]);
  const [low, high] = [Math.min, Math.max].map((pick) => amount(heights.reduce((one, other) => pick(one, other)), "height", 1));
  const apart = resolution_m ?? (grid && farm().coordinates === "plan" && Math.max(...grid.step));
  const facts = [name ?? say(grid ? "grid" : "spots"), low === high ? low : say("range", { low, high })];
  const count = points && say("count", { count: figure(points.length, 0) });
  return [...facts, apart ? say("resolution", { length: amount(apart, "length") }) : count].filter(Boolean).join(" · ");
}

let described = null;
export function showSite() {
  const [whole, ring] = [farm(), currentRing()];
  const names = whole.fields.map(({ name }) => {
    const found = current.solved("fields", "name", name);
    return found ? `${name} · ${amount(found.area_ha, "area", 2)}` : name;
  });
  const keptOut = whole.keep_out.map((_, index) => [`keep_out ${index}`, say("keptOut", { number: index + 1 })]);
  offer(outlines, [...names.map((each, index) => [`field ${index}`, each]), ...keptOut], `${ring?.kind} ${ring?.index}`);
  offer(fields, names.map((each, index) => [String(index), each]), current.field());
  offer(rings, ring ? ringsOf(outlineOf(whole, ring)) : [], `${ring?.polygon} ${ring?.ring}`);
  if (described !== whole.ground) byId("panel-ground").textContent = whole.ground ? describeGround(whole.ground) : say("level");
  [described, byId("panel-levelled").checked] = [whole.ground, Boolean(whole.ground?.levelled)];
  return { field: names.length, fields: names.length > 1, outline: ring, rings: rings.length > 1, ground: whole.ground };
}

outlines.addEventListener("change", () => select({ kind: outlines.value.split(" ")[0], index: Number(outlines.value.split(" ")[1]) }));
fields.addEventListener("change", () => select({ kind: "field", index: Number(fields.value) }));
rings.addEventListener("change", () => {
  current.last.ring = rings.value;
  refresh();
});
byId("panel-levelled").addEventListener("change", ({ target }) => edit((draft) => (draft.ground = { ...draft.ground, levelled: target.checked })));

// An outline goes with its holes. The last one is removed with its field.
onDo("remove-ring", (_, button) => {
  const { polygon, ring, ...subject } = currentRing();
  if (!ring && polygonsOf(outlineOf(farm(), subject)).length === 1) return byId("farm").querySelector("[data-do='remove outline']").click();
  current.last.ring = "0 0";
  button.closest("details").firstElementChild.focus();
  edit((draft) => {
    const polygons = polygonsOf(outlineOf(draft, subject));
    if (ring) polygons[polygon].splice(ring, 1);
    else polygons.splice(polygon, 1);
  });
});
onDo("remove-ground", (_, button) => {
  button.closest(".row").firstElementChild.focus();
  edit((draft) => delete draft.ground);
});
onDo("copy-rows", (_, button) => {
  const shared = ({ row_bearing_deg, row_offset_m, ...rest }) => rowsOf(rest);
  const from = shared(farm().fields[current.field()]);
  edit((draft) => draft.fields.forEach((each) => assign(each, from, shared(each))));
  report(button, "copied");
});

byId("gross_need_mm_per_day:help").after(Object.assign(byId("panel-to-need"), { hidden: false }));

// Rows from a spreadsheet whose heading puts the longitude first, or y before x, are turned to suit the table.
byId("inputs").addEventListener("paste", (event) => {
  const table = event.target.closest(".records:is([id$='.wgs84'], [id$='.plan'])");
  const lines = event.clipboardData.getData("text").split(/\r?\n/);
  const isTurned = table?.id.endsWith(".plan") ? /^\s*(y|n|nor\w*)\b.*\t/i : /^\s*(x|lon\w*|lng)\b.*\t/i;
  const isBare = /^\s*[xyne]\b[^\t]*\t/i.test(lines[0]); // a heading of one letter is too short for the table to know it
  if (!table || !event.target.closest("td") || !(isTurned.test(lines[0]) || isBare)) return;
  event.preventDefault();
  event.stopPropagation();
  const turned = isTurned.test(lines[0]) ? lines.map((each) => each.replace(/^([^\t]*)\t([^\t]*)/, "$2\t$1")) : lines;
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", turned.with(0, `heading ${turned[0]}`).join("\n"));
  event.target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}, true);
