// Shows what is selected, with the handles that reshape it.

import { blockOf } from "../editing.js";
import { farm, on, select, state } from "../store.js";
import { bordersOf } from "./borders.js";
import { between, closed, distance } from "./geometry.js";
import { valveOf } from "./joints.js";
import { dot, feature, line, PICKED, point, stroke, style, vectors } from "./layers.js";
import { drawnBlocks } from "./solved.js";
import { linesOf } from "./vertices.js";
import { fromMap, isReadOnly, map, metresPerPixel, toMap } from "./view.js";

const MOST_HANDLES = 1500; // more would only hide the outline: a closer view has fewer
const [showHighlight, showHandles] = [vectors("highlight"), vectors("handles")];
const [GLOW, LINE] = [[style({ stroke: stroke(PICKED, 10) })], [style({ stroke: stroke("#fff", 5.5) }), style({ stroke: stroke(PICKED, 2.5) })]];
const BORDER = style({ stroke: stroke(PICKED, 1.5) });
const [RING, VERTEX, ACTIVE, MIDDLE] = [dot(13, "#0000", PICKED, 3), dot(5, "#fff", PICKED, 2), dot(6, PICKED, "#fff", 2), dot(3.5, PICKED, "#fff", 1.25)];

// The part of the selection that Delete would remove in place of it all: a `vertex`, which is a handle, or a `hole`.
export const within = { vertex: null, hole: null };
export let handles = [];

export const isSameHandle = (one, other) => Boolean(one) && ["polygon", "ring", "at", "isNew"].every((name) => one[name] === other[name]);

function handlesOf(selection) {
  const [extent, shortest] = [map.getView().calculateExtent(), 44 * metresPerPixel()];
  const block = selection.kind === "block" && blockOf(farm(), selection.id);
  const found = linesOf(farm(), selection).flatMap(({ path, ...rest }) => {
    const edges = (rest.ring === undefined ? path : closed(path)).map((to, at, all) => ({ from: all[at - 1], to, at })).slice(1);
    const middles = edges.filter(({ from, to }) => distance(farm(), from, to) > shortest).map(({ from, to, at }) => {
      // It steps aside for a valve.
      const isTaken = block && distance(farm(), valveOf(farm(), block), between(from, to, 0.5)) < shortest / 2;
      return { position: between(from, to, isTaken ? 0.25 : 0.5), at, isNew: true };
    });
    return [...path.map((position, at) => ({ position, at })), ...middles].map((each) => ({ ...each, ...rest, selection }));
  });
  const inView = found.filter((each) => ol.extent.containsCoordinate(extent, toMap(each.position)));
  return inView.length > MOST_HANDLES ? [] : inView;
}

// None if it is there no more.
function highlightOf(selection) {
  const { kind, id, part, lateral } = selection;
  if (kind === "source") return farm().source ? [feature(point(farm().source.position), dot(17, "#0000", PICKED, 3))] : [];
  if (kind === "row") {
    const row = blockOf(farm(), id) && drawnBlocks().find((each) => each.id === id)?.laterals[lateral];
    return row ? [feature(line([row.takeoff, row.first, row.last].map(fromMap)), LINE)] : [];
  }
  const lines = linesOf(farm(), selection).filter(({ polygon, ring }) => !within.hole || String([polygon, ring]) === String(within.hole));
  const found = lines.map(({ path, ring }) => (ring === undefined ? feature(line(path), GLOW) : feature(line(closed(path)), LINE)));
  const block = kind === "block" && found.length && drawnBlocks().find((each) => each.id === id);
  if (block) found.push(feature(new ol.geom.MultiLineString(bordersOf(block).map(closed)), BORDER));
  return part === "valve" && found.length ? [...found, feature(point(valveOf(farm(), blockOf(farm(), id))), RING)] : found;
}

export function showSelection() {
  const { selected, tool } = state;
  const highlight = selected ? highlightOf(selected) : [];
  if (selected && !highlight.length) return queueMicrotask(() => state.selected === selected && select(null));
  handles = selected && tool === "select" && !isReadOnly && selected.part !== "valve" ? handlesOf(selected) : [];
  showHighlight(highlight);
  showHandles(handles.map((each) => feature(point(each.position), each.isNew ? MIDDLE : isSameHandle(within.vertex, each) ? ACTIVE : VERTEX)));
}

for (const name of ["select", "farm"]) {
  on(name, () => {
    within.vertex = within.hole = null;
    showSelection();
  });
}
on("answer", () => ["row", "block"].includes(state.selected?.kind) && showSelection());
on("tool", showSelection);
map.on("moveend", () => state.selected && showSelection());
