// The dialog that does by figures what the map's tools do by clicks.

import { addBlock, addField, addHole, addMain, blockOf, mergeBlocks, outlineOf, splitBlock, valveOf } from "../editing.js";
import { areaOf, crossesItself, distance, isOnGlobe, offset, polygonsOf, rounded, scaleAt } from "../map/geometry.js";
import { edit, farm, select, tell, useTool } from "../store.js";
import * as current from "./current.js";
import { Unfit, byId, onDo, say } from "./page.js";
import { assign, declare, fill, inTurn, placed, post, show, textsOf } from "./parts.js";
import { along, manifoldLength } from "./pipes.js";
import { putSource, someSupply } from "./placing.js";

const dialog = byId("farm-adding");
const part = dialog && declare("new", {});

// The place so many metres along a bearing from an origin, and so many to the right of that.
function mover(origin, bearing) {
  const [[east, north], sin, cos] = [scaleAt(farm(), origin), Math.sin((bearing * Math.PI) / 180), Math.cos((bearing * Math.PI) / 180)];
  const move = (ahead, right) => rounded(farm(), [origin[0] + (ahead * sin + right * cos) / east, origin[1] + (ahead * cos - right * sin) / north]);
  function measure(position) {
    const [x, y] = offset(farm(), origin, position);
    return [x * sin + y * cos, x * cos - y * sin];
  }
  return { move, measure };
}

function sidesOf({ area_ha, side_m, width_m, length_m }) {
  if (!area_ha) return [width_m, length_m];
  const width = side_m ?? Math.sqrt(1e4 * area_ha);
  return [width, (1e4 * area_ha) / width];
}

function cornersOf({ ring, corner, bearing_deg: bearing = 0, ...size }) {
  const [width, length] = sidesOf(size);
  if (!ring) return [[0, 0], [0, width], [length, width], [length, 0]].map((each) => mover([corner.x, corner.y], bearing).move(...each));
  if (ring.length < 2000 && crossesItself(ring.slice(1))) throw new Unfit("crossed");
  if (areaOf(farm(), ring) < 0.01) throw new Unfit("noArea");
  return ring;
}

const firstRing = () => (current.field() === null ? null : polygonsOf(farm().fields[current.field()].outline)[0][0]);
function someCorner() {
  const [x, y] = firstRing()?.[0] ?? (isOnGlobe(farm()) ? [] : [0, 0]);
  return x === undefined ? undefined : { x, y };
}

// Across the middle of the field's rows, to be changed from there.
function someManifold() {
  const ring = firstRing();
  const found = ring && current.solved("fields", "name", farm().fields[current.field()].name);
  if (!found) return undefined;
  const { move, measure } = mover(ring[0], found.row_bearing_deg);
  const [ahead, right] = [0, 1].map((axis) => ring.map((each) => measure(each)[axis]).sort((a, b) => a - b));
  return [right[0], right.at(-1)].map((each) => move((ahead[0] + ahead.at(-1)) / 2, each));
}

// The source and the valves: a key, a label and a place.
const ends = () => [
  ...(farm().source ? [["source", say("sourceName"), farm().source.position]] : []),
  ...farm().blocks.map((each) => [`valve ${each.id}`, say("valveName", { name: each.id }), valveOf(farm(), each)]),
];

function someEnds() {
  const [all, dry] = [ends().map(([key, label]) => [key, label]), current.result()?.blocks.find((each) => each.state === "unreached")];
  const value = all.length > 1 ? { from: all[0][0], to: dry && all[0][0] !== `valve ${dry.id}` ? `valve ${dry.id}` : all[1][0] } : {};
  return { value, options: { "new.from": all, "new.to": all }, inputs: all.length > 1 ? {} : { "new.route": "points" } };
}

function straight({ from, to }) {
  const path = [from, to].map((key) => ends().find(([each]) => each === key)[2]);
  if (distance(farm(), ...path) < 0.01) throw new Unfit("samePlace");
  return path;
}

const ASKED_OF_ROWS = ["row_spacing_m", "plant_spacing_m", "laterals_per_row", "gross_need_mm_per_day"];
const someRows = () => Object.fromEntries(Object.entries(farm().fields[current.field()]).filter(([key]) => ASKED_OF_ROWS.includes(key)));

// What each opens with, and how it is made. `make` gives what is then selected.
const outline = () => ({ value: { corner: someCorner(), shape: someCorner() ? "rectangle" : "corners" } });
// It is filled as if by position, so that those inputs have a start too.
const supplied = (more) => ({ value: { where: "position", position: someCorner(), supply: someSupply(), ...more }, inputs: farm().fields.length ? { "new.where": "away" } : {} });
const asBlock = (id) => ({ kind: "block", id, part: "manifold" });
const KINDS = {
  field: { start: outline, make: (draft, given) => ({ kind: "field", index: addField(draft, outlineOf(draft, cornersOf(given))) }) },
  keep_out: { start: outline, make: (draft, given) => ({ kind: "keep_out", index: draft.keep_out.push(outlineOf(draft, cornersOf(given))) - 1 }) },
  hole: {
    start: outline,
    make(draft, given) {
      const index = addHole(draft, cornersOf(given));
      if (index < 0) throw new Unfit("holeOutside");
      return { kind: "field", index };
    },
  },
  block: { start: () => ({ value: { manifold: someManifold() } }), make: (draft, { manifold }) => asBlock(addBlock(draft, manifold)) },
  main: { start: someEnds, make: (draft, given) => ({ kind: "main", id: addMain(draft, given.path ?? straight(given)), at_m: 0 }) },
  source: { start: supplied, make: putSource },
  // What a design needs, of a farm that has only its fields.
  brief: {
    start: () => supplied({ rows: someRows() }),
    make(draft, given) {
      const before = someRows();
      for (const field of draft.fields) assign(field, given.rows, before);
      return putSource(draft, given);
    },
  },
  split: {
    start() {
      const length = manifoldLength(blockOf(farm(), current.block()));
      return { value: { at_m: length / 2 }, beside: { manifold_m: length } };
    },
    make(draft, { at_m }) {
      const id = splitBlock(draft, current.block(), along(draft, blockOf(draft, current.block()).manifold, at_m));
      if (!id) throw new Unfit("nearEnd");
      return asBlock(id);
    },
  },
  merge: {
    start() {
      const [id, fieldOf] = [current.block(), (each) => current.solved("blocks", "id", each)?.field];
      const gap = (block) => distance(farm(), valveOf(farm(), block), valveOf(farm(), blockOf(farm(), id)));
      const near = farm().blocks.filter((each) => each.id !== id && (!fieldOf(id) || !fieldOf(each.id) || fieldOf(each.id) === fieldOf(id))).sort((a, b) => gap(a) - gap(b));
      return { value: { other: near[0]?.id }, options: { "new.other": near.map((each) => [each.id, each.id]) } };
    },
    make(draft, { other }) {
      const bearing = current.solved("fields", "name", current.solved("blocks", "id", current.block())?.field)?.row_bearing_deg;
      return asBlock(mergeBlocks(draft, current.block(), other, bearing));
    },
  },
};

// `preset` are inputs' texts. What is made is told as "added".
export const askFor = (what, preset = {}) =>
  inTurn(async () => {
    const { value, beside, options, inputs = {} } = KINDS[what].start();
    part.held = null;
    await fill(part, what, placed({ new: { what, ...value }, ...beside }), options);
    byId("inputs").dispatchEvent(new CustomEvent("set", { detail: { inputs: { ...inputs, ...preset } } }));
    byId("farm-adding-title").textContent = say(`new:${what}`, { name: current.block() });
    for (const each of dialog.querySelectorAll("[data-for]")) each.hidden = (each.dataset.for === "brief") !== (what === "brief");
    dialog.showModal();
    if (preset["new.shape"]) byId("new.area_ha").focus();
  });
onDo("new", (what) => askFor(what));

function add(given) {
  let made;
  edit((draft) => (made = KINDS[given.what].make(draft, given)));
  dialog.close();
  select(made);
  if (!document.activeElement.checkVisibility() || document.activeElement === document.body) byId("farm-steps").querySelector("[data-step][aria-expanded=true]").focus();
  if (given.what === "source" && !made) useTool("source");
  if (made && !["split", "merge", "hole"].includes(given.what)) tell("goto", {});
  tell("added", given.what);
}

onDo("add", () =>
  inTurn(async () => {
    if (!dialog.open) return;
    const { value, errors, readAs } = await post("new", { value: part.held.value, typed: textsOf(part) });
    Object.assign(part.held, { errors, readAs });
    try {
      if (!Object.keys(errors).length) add(value.new);
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      errors[""] = say(error.message);
    }
    show();
    if (dialog.open) dialog.querySelector("input[aria-invalid], [aria-invalid] td input")?.focus();
  }),
);

dialog?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.defaultPrevented || !event.target.matches("input")) return;
  event.preventDefault();
  dialog.querySelector("[data-do=add]:not([hidden])").click();
});
