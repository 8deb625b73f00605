// The tool that selects, drags and removes.

import { moveValve, placeSource, remove } from "../editing.js";
import { edit, farm, select, state, undo } from "../store.js";
import { lengthOf } from "./geometry.js";
import { hint, measure, refuse } from "./hint.js";
import { areJoined, passes } from "./joints.js";
import { emitterAt, fixturesAt, isSelected, manifoldsAt, near, pipingAt, snap, thingAt } from "./picking.js";
import { handles, isSameHandle, showSelection, within } from "./selection.js";
import { addVertex, linesOf, moveVertex, removeHole, removeVertex, reshapeManifold } from "./vertices.js";
import { isEmpty, isReadOnly, isTooFar, keepInSight } from "./view.js";
import { amount } from "./words.js";

const DOUBLE_CLICK_MS = 500;
let [drag, clickedAt] = [null, 0];

const handleAt = (pointer) => near(handles, pointer, 8)[0];

// What it could snap to: all but itself, and the mains that move with it.
function snapping(start, from, selection) {
  const others = (kind, list, key) => list.filter((each, index) => selection.kind !== kind || (key ? each.id !== selection.id : index !== selection.index));
  const rest = {
    ...start,
    fields: others("field", start.fields),
    keep_out: others("keep_out", start.keep_out),
    blocks: others("block", start.blocks, "id"),
    mains: others("main", start.mains, "id").filter((each) => !passes(start, each.path, from)),
  };
  const isPipe = !["field", "keep_out"].includes(selection.kind);
  return (pointer) => snap(pointer, { isPipe, from: rest, isFree: (each) => !areJoined(start, each, from) }).position;
}

// What a drag from here would do to a draft, if anything.
function moveFrom(pointer) {
  if (isReadOnly || state.looked) return null;
  const [start, handle, fixtures] = [farm(), handleAt(pointer), fixturesAt(pointer)];
  if (handle && !(handle.isNew && fixtures.length)) {
    const snapped = snapping(start, handle.position, handle.selection);
    return (draft, now) => {
      if (handle.isNew) addVertex(draft, handle);
      moveVertex(draft, handle, snapped(now), now.shift || handle.isNew);
      if (handle.ring === undefined) measure(amount(lengthOf(draft, linesOf(draft, handle.selection)[0].path), "length"));
    };
  }
  const fixture = fixtures.find((each) => isSelected(each.selection)) ?? fixtures[0];
  // Each keeps its place under the pointer.
  const moved = (position, now) => [0, 1].map((axis) => position[axis] + now.position[axis] - pointer.position[axis]);
  if (fixture?.selection.kind === "source") return (draft, now) => placeSource(draft, moved(fixture.position, now));
  if (fixture) return (draft, now) => moveValve(draft, fixture.selection.id, moved(fixture.position, now));
  const manifold = manifoldsAt(pointer).find((each) => isSelected(each.selection));
  return manifold && ((draft, now) => reshapeManifold(draft, manifold.selection.id, (each) => moved(each, now)));
}

function dropVertex(handle) {
  let reason;
  edit((draft) => void (reason = removeVertex(draft, handle)));
  if (typeof reason === "string") refuse(reason);
}

export function removeSelected() {
  const [{ selected }, { vertex, hole }] = [state, within];
  if (!selected || selected.kind === "row" || drag) return;
  if (vertex) return dropVertex(vertex);
  if (hole) return edit((draft) => removeHole(draft, selected, hole));
  select(null);
  edit((draft) => remove(draft, selected));
}

export const selecting = {
  hint() {
    const { kind, part } = state.selected ?? {};
    const reshaping = { field: "reshape", keep_out: "reshape", main: "reshapeMain", block: part !== "valve" && "reshapeBlock" }[kind];
    hint(isReadOnly ? "look" : reshaping || (!isEmpty() ? "select" : isTooFar() ? "tooFar" : "empty"));
  },
  cursor: (pointer) => (moveFrom(pointer) ? "move" : pipingAt(pointer) || emitterAt(pointer) ? "pointer" : ""),
  click(pointer) {
    if (state.looked) return;
    const handle = handleAt(pointer);
    if (handle && !fixturesAt(pointer).length && !handle.isNew) {
      const isDouble = isSameHandle(within.vertex, handle) && performance.now() - clickedAt < DOUBLE_CLICK_MS;
      [within.vertex, clickedAt] = [handle, performance.now()];
      return isDouble ? dropVertex(handle) : showSelection();
    }
    const { selection = null, hole = null } = thingAt(pointer) ?? {};
    select(selection);
    if (selection) keepInSight(pointer.position);
    within.hole = hole;
    if (hole) showSelection();
  },
  press(pointer) {
    keepInSight(null);
    const move = moveFrom(pointer);
    const { ground, backdrop, ...start } = farm();
    drag = move && { move, start, before: farm() };
    return Boolean(drag);
  },
  // Each step starts from the farm as it was, so that nothing is picked up on the way.
  drag(pointer) {
    if (!drag) return;
    edit((draft) => drag.move(Object.assign(draft, structuredClone(drag.start)), pointer), { dragging: true });
  },
  release() {
    if (drag) edit(() => {});
    drag = null;
    measure();
  },
  isBusy: () => Boolean(drag),
  cancel() {
    if (!drag) return select(null);
    if (farm() !== drag.before) undo();
    drag = null;
    measure();
  },
};
