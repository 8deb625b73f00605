// The tools that act at a click: placing the source, and splitting and merging blocks.

import { blockOf, mergeBlocks, placeSource, splitBlock } from "../editing.js";
import { edit, farm, state, useTool } from "../store.js";
import { nearestOn, stretchOf } from "./geometry.js";
import { hint, refuse } from "./hint.js";
import { feature, line, PICKED, stroke, style } from "./layers.js";
import { emitterAt, fixturesAt, manifoldsAt, snap } from "./picking.js";
import { cursorMark, showSketch } from "./sketching.js";
import { answer, drawnBlocks } from "./solved.js";
import { fromMap } from "./view.js";

const CHOSEN = style({ stroke: stroke(`${PICKED}a0`, 9) });
let first = null; // the id of the block that another is to be merged with

export const source = {
  hint: () => hint("source"),
  draws: true,
  hover: (pointer) => showSketch([cursorMark(snap(pointer, { isPipe: true }))]),
  click(pointer) {
    edit((draft) => placeSource(draft, snap(pointer, { isPipe: true }).position));
    useTool("select");
  },
};

// Halfway between two rows, so that neither is in doubt. It has no `position` beyond the first or the last row.
function cutAt(pointer) {
  const [found] = manifoldsAt(pointer, 14);
  if (!found) return null;
  const { selection: { id }, path, along, position } = found;
  const takeoffs = drawnBlocks().find((each) => each.id === id)?.laterals.map((each) => nearestOn(farm(), path, fromMap(each.takeoff)).along);
  if (!takeoffs) return { id, position };
  const middle = (Math.max(...takeoffs.filter((each) => each <= along)) + Math.min(...takeoffs.filter((each) => each > along))) / 2;
  return { id, position: Number.isFinite(middle) ? stretchOf(farm(), path, middle)[0] : null };
}

export const split = {
  hint: () => hint("split"),
  hover(pointer) {
    const position = cutAt(pointer)?.position;
    showSketch(position ? [cursorMark({ position, isSnapped: true })] : []);
  },
  click(pointer) {
    const cut = cutAt(pointer);
    if (!cut) return refuse("split");
    let added = null;
    if (cut.position) edit((draft) => (added = splitBlock(draft, cut.id, cut.position)));
    return added ? useTool("select") : refuse("nearEnd");
  },
};

const blockAt = (pointer) =>
  [...[...manifoldsAt(pointer), ...fixturesAt(pointer)].map((each) => each.selection.id), emitterAt(pointer)?.block.id].find((id) => id !== first && blockOf(farm(), id));
const showBlocks = (...ids) => showSketch(ids.map((id) => blockOf(farm(), id)).filter(Boolean).map((each) => feature(line(each.manifold), CHOSEN)));

export const merge = {
  start() {
    first = state.selected?.kind === "block" ? state.selected.id : null;
    showBlocks(first);
  },
  hint: () => (first ? hint("mergeWith", { name: first }) : hint("merge")),
  hover: (pointer) => showBlocks(first, blockAt(pointer)),
  click(pointer) {
    const id = blockAt(pointer);
    if (!id) return;
    if (!blockOf(farm(), first)) {
      showBlocks((first = id));
      return merge.hint();
    }
    const { blocks = [], fields = [] } = answer()?.result ?? {};
    const names = [first, id].map((one) => blocks.find((each) => each.id === one)?.field).filter(Boolean);
    if (new Set(names).size > 1) return refuse("otherField");
    edit((draft) => mergeBlocks(draft, first, id, fields.find((each) => each.name === names[0])?.row_bearing_deg));
    useTool("select");
  },
};
