// What is under the pointer, and what a new point snaps to.

import { farm, state } from "../store.js";
import { closed, distance, isWithin, nearestOn, polygonsOf } from "./geometry.js";
import { valveOf } from "./joints.js";
import { isShown } from "./layers.js";
import { showNames } from "./site.js";
import { drawnBlocks } from "./solved.js";
import { fromMap, map, metresPerPixel, metresPerUnit, toMap } from "./view.js";

const FINGER_PX = 8; // more than for a mouse

// A pointer's event in the farm's terms. `reach` gives the metres that so many pixels span.
export function pointerOf({ coordinate, pixel, originalEvent }) {
  const more = originalEvent.pointerType === "touch" ? FINGER_PX : 0;
  const perPixel = metresPerPixel();
  return { position: fromMap(coordinate), pixel, shift: originalEvent.shiftKey, reach: (pixels) => (pixels + more) * perPixel };
}

// Those of the `things`, each with a `position`, that are within reach: the nearest first.
export function near(things, { position, reach }, pixels) {
  const measured = things.map((each) => ({ ...each, gap: distance(farm(), position, each.position) }));
  return measured.filter((each) => each.gap <= reach(pixels)).sort((a, b) => a.gap - b.gap);
}

const onLines = (things, pointer, pixels) =>
  near(things.map((each) => ({ ...each, ...nearestOn(farm(), each.path, pointer.position) })), pointer, pixels);
const ringsOf = (outline) => polygonsOf(outline).flat().map(closed);

export function fixturesAt(pointer, from = farm()) {
  const valves = from.blocks.map((each) => ({ position: valveOf(from, each), selection: { kind: "block", id: each.id, part: "valve" } }));
  return near([...valves, ...(from.source ? [{ position: from.source.position, selection: { kind: "source" } }] : [])], pointer, 11);
}

export const manifoldsAt = (pointer, pixels = 6) =>
  onLines(farm().blocks.map(({ id, manifold }) => ({ path: manifold, selection: { kind: "block", id, part: "manifold" } })), pointer, pixels);

const mainsAt = (pointer) =>
  onLines(farm().mains, pointer, 6).map(({ id, along }) => ({ selection: { kind: "main", id, at_m: Number(along.toFixed(2)) } }));

const outlines = () => [
  ...farm().keep_out.map((outline, index) => ({ outline, selection: { kind: "keep_out", index } })),
  ...farm().fields.map(({ outline }, index) => ({ outline, selection: { kind: "field", index } })),
];

// The nearest emitter, if the pointer is on its row: its `block`, the index of its `lateral`, and its own along that.
export function emitterAt({ position, reach }) {
  const [[x, y], perUnit] = [toMap(position), metresPerUnit()];
  let best = null;
  for (const block of isShown("emitters") ? drawnBlocks() : []) {
    const [most, beyond] = [block.row_spacing_m, block.emitter_spacing_m].map((each) => Math.max(0.51 * each, reach(2)) / perUnit);
    if (!ol.extent.containsXY(ol.extent.buffer(block.extent, Math.max(most, beyond)), x, y)) continue;
    block.laterals.forEach(({ first, last, count }, lateral) => {
      const [dx, dy] = [last[0] - first[0], last[1] - first[1]];
      const share = Math.min(Math.max(((x - first[0]) * dx + (y - first[1]) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const gap = Math.hypot(first[0] + share * dx - x, first[1] + share * dy - y);
      if (gap <= most && !(best?.gap <= gap)) best = { gap, block, lateral, index: Math.round(share * (count - 1)) };
    });
  }
  return best;
}

// The outline that a position is in. `hole` is the polygon and the ring of the hole that it is in, if any.
function areaAt({ position }) {
  let holed = null;
  for (const { outline, selection } of outlines()) {
    for (const [polygon, rings] of polygonsOf(outline).entries()) {
      if (!isWithin(position, rings[0])) continue;
      const ring = rings.findIndex((each, at) => at && isWithin(position, each));
      if (ring < 0) return { selection };
      holed ??= { selection, hole: [polygon, ring] };
    }
  }
  return holed;
}

export const isSelected = ({ kind, id, index }) => ["kind", "id", "index"].every((name) => state.selected?.[name] === { kind, id, index }[name]);

// Of things that lie on one another, each click takes the next.
function nextOf(found) {
  const at = found.findIndex(({ selection }) => isSelected(selection) && selection.part === state.selected.part);
  return found[(at + 1) % found.length];
}

export const pipingAt = (pointer) => nextOf(fixturesAt(pointer)) ?? nextOf([...mainsAt(pointer), ...manifoldsAt(pointer)]);

export function thingAt(pointer) {
  const named = () => map.forEachFeatureAtPixel(pointer.pixel, (each) => each.getProperties(), { layerFilter: (each) => each === showNames.layer, hitTolerance: 3 });
  const edges = () => outlines().flatMap(({ outline, selection }) => ringsOf(outline).map((path) => ({ path, selection })));
  const row = (found) => found && { selection: { kind: "row", id: found.block.id, lateral: found.lateral } };
  return pipingAt(pointer) ?? onLines(edges(), pointer, 4)[0] ?? row(emitterAt(pointer)) ?? named() ?? areaAt(pointer);
}

// Where a point goes, and whether it `isSnapped`. It takes to joints before vertices, and to those before edges.
// An outline's corner takes only to other outlines. `from` is the farm to look in, less whatever is being moved.
export function snap(pointer, { isPipe, from = farm(), isFree = () => true }) {
  const rings = [...from.fields.map((each) => each.outline), ...from.keep_out].flatMap(ringsOf);
  const [mains, manifolds] = isPipe ? [from.mains.map((each) => each.path), from.blocks.map((each) => each.manifold)] : [[], []];
  const vertices = (paths) => near(paths.flat().map((position) => ({ position })), pointer, 9);
  const edges = (paths) => onLines(paths.map((path) => ({ path })), pointer, 7);
  const tries = [() => (isPipe ? fixturesAt(pointer, from) : []), () => vertices(mains), () => edges(mains), () => vertices([...manifolds, ...rings]), () => edges(manifolds), () => edges(rings)];
  for (const each of pointer.shift && !isPipe ? [] : tries) {
    const found = each().find(({ position }) => isFree(position));
    if (found) return { position: found.position.slice(0, 2), isSnapped: true };
  }
  return { position: pointer.position, isSnapped: false };
}
