// The inputs of a block, a main, the source and the rules of sizing.

import { blockOf, mainOf, moveValve, placeSource, valveOf } from "../editing.js";
import { distance, lengthOf, nearestOn, stretchOf } from "../map/geometry.js";
import { farm, isSame, select, state } from "../store.js";
import * as current from "./current.js";
import { amount, say, typable } from "./page.js";
import { assign, declare } from "./parts.js";

const toMillimetres = (length) => Number(length.toFixed(3));
export const manifoldLength = (block) => toMillimetres(lengthOf(farm(), block.manifold));
export const along = (whole, path, length) => stretchOf(whole, path, length)[0] ?? path.at(-1);
const others = (list, id) => list.map((each) => each.id).filter((each) => each !== id);

function sizes(name, found) {
  if (!found?.is_sized_for_you || !found.sections.length) return {};
  const said = found.sections.map((each) => say("section", { size: each.label, length: amount(each.to_m - each.from_m, "length", 0) }));
  return { [`${name}.pipe.catalog_id`]: say("sized", { sizes: said.join("; ") }) };
}

// A valve at one of the manifold's points goes with that point, unless points were added or removed.
function valveAfter(whole, block, manifold) {
  const valve = valveOf(whole, block);
  const at = block.manifold.findIndex((each) => distance(whole, each, valve) < 0.01);
  return (manifold.length === block.manifold.length && manifold[at]) || valve;
}

// What is renamed stays in the panel, and stays selected.
function renamed(kind, id, before) {
  if (current.last[kind] === before) current.last[kind] = id;
  if (id !== before && state.selected?.kind === kind && state.selected.id === before) select({ ...state.selected, id });
}

declare("block", {
  subject: current.block,
  read(id) {
    const block = blockOf(farm(), id);
    const at = block && toMillimetres(nearestOn(farm(), block.manifold, valveOf(farm(), block)).along);
    return block && { block, valve_at_m: at, manifold_m: manifoldLength(block) };
  },
  write(draft, value, base, id) {
    const [block, { manifold, ...rest }] = [blockOf(draft, id), value.block];
    const [isLaid, isMoved] = [!isSame(manifold, base.block.manifold), value.valve_at_m !== base.valve_at_m];
    const valve = isMoved ? along(draft, manifold, value.valve_at_m ?? 0) : valveAfter(draft, block, manifold);
    if (isLaid || isMoved) moveValve(draft, id, valve, isLaid ? manifold : undefined);
    assign(block, { ...rest, manifold: base.block.manifold }, base.block);
    return block.id;
  },
  after: (id, before) => renamed("block", id, before),
  taken: (id) => others(farm().blocks, id),
  options: () => ({ "block.field": farm().fields.map(({ name }) => [name, name]) }),
  paths(id) {
    const at = `blocks.${farm().blocks.findIndex((each) => each.id === id)}.`;
    return [[`${at}valve.`, "valve_at_m."], [at, "block."]];
  },
  chosen(id) {
    const [found, hints] = [current.solved("blocks", "id", id), {}];
    if (found?.is_shift_given_for_you && found.shift) hints["block.shift"] = say("chosen", { value: found.shift });
    if (found?.set_pressure_kpa != null && blockOf(farm(), id)?.set_pressure_kpa == null) hints["block.set_pressure_kpa"] = say("chosen", { value: typable(found.set_pressure_kpa, "pressure") });
    return { hints, sources: { ...sizes("block", found), "block.field": found?.field ? say("feeds", { name: found.field }) : "" } };
  },
});

declare("main", {
  subject: current.main,
  read: (id) => mainOf(farm(), id) && { main: mainOf(farm(), id) },
  write(draft, value, base, id) {
    assign(mainOf(draft, id), value.main, base.main);
    return value.main.id;
  },
  after: (id, before) => renamed("main", id, before),
  taken: (id) => others(farm().mains, id),
  paths: (id) => [[`mains.${farm().mains.findIndex((each) => each.id === id)}.`, "main."]],
  chosen: (id) => ({ sources: sizes("main", current.solved("mains", "id", id)) }),
});

declare("source", {
  subject: () => 0,
  read() {
    const { source } = farm();
    return source && { source, at: { x: source.position[0], y: source.position[1] } };
  },
  write(draft, value, base) {
    assign(draft.source, value.source, base.source);
    if (!isSame(value.at, base.at)) placeSource(draft, [value.at.x, value.at.y]);
  },
  paths: () => [["source.position.", "at."], ["source.", "source."]],
  chosen() {
    const [ground, level] = [current.result()?.nodes[0]?.elevation_m, farm().source?.water_level_m];
    if (ground === undefined) return {};
    const figures = { ground: amount(ground, "height", 1), depth: amount(Math.abs(ground - level) || 0, "height", 1) };
    const said = level == null ? "groundThere" : level > ground ? "waterAbove" : "waterBelow";
    return { sources: { "source.water_level_m": say(said, figures) } };
  },
});

declare("design", {
  subject: () => 0,
  read: () => JSON.parse(JSON.stringify({ design: farm().design, bad_days: farm().bad_days })),
  write: (draft, value, base) => assign(draft, value, base),
  paths: () => [["design.", "design."], ["bad_days.", "bad_days."]],
});
