// Moving, adding and removing the vertices of what is selected. A handle names one: its selection, any `polygon` and `ring`, and `at`.

import { blockOf, mainOf, moveValve, placeSource } from "../editing.js";
import { between, isClosed, lengthOf, nearestOn, polygonsOf, rounded } from "./geometry.js";
import { areJoined, carry, endsOf, fixtures, passes, pinBeside, valveOf } from "./joints.js";

const outlineIn = (farm, { kind, index }) => (kind === "field" ? farm.fields[index]?.outline : farm.keep_out[index]);

// Its paths or rings. Those have no closing point here.
export function linesOf(farm, selection) {
  const { kind, id } = selection;
  if (kind === "block" || kind === "main") {
    const path = kind === "main" ? mainOf(farm, id)?.path : blockOf(farm, id)?.manifold;
    return path ? [{ path }] : [];
  }
  const outline = ["field", "keep_out"].includes(kind) && outlineIn(farm, selection);
  if (!outline) return [];
  return polygonsOf(outline).flatMap((rings, polygon) => rings.map((each, ring) => ({ polygon, ring, path: isClosed(each) ? each.slice(0, -1) : each })));
}

function changeRing(farm, { selection, polygon, ring }, change) {
  const rings = polygonsOf(outlineIn(farm, selection))[polygon];
  const corners = isClosed(rings[ring]) ? rings[ring].slice(0, -1) : rings[ring];
  change(corners);
  rings[ring] = [...corners, [...corners[0]]];
}

export const removeHole = (farm, selection, [polygon, ring]) => polygonsOf(outlineIn(farm, selection))[polygon].splice(ring, 1);

// A change of size that now lies beyond a pipe's end would be refused.
function dropSizesBeyond(farm, laid, path) {
  if (laid.pipe_changes) laid.pipe_changes = laid.pipe_changes.filter((each) => each.from_m < lengthOf(farm, path));
}

// The valve keeps its share of the edge that it is on.
export function reshapeManifold(farm, id, move) {
  const block = blockOf(farm, id);
  const { edge, share } = nearestOn(farm, block.manifold, valveOf(farm, block));
  const path = block.manifold.map(move);
  moveValve(farm, id, between(path[edge], path[edge + 1], share), path);
  dropSizesBeyond(farm, block, path);
}

function moveOfMain(farm, main, at, to, isPulledOff) {
  const [vertex, from] = [main.path[at], [...main.path[at]]];
  const others = farm.mains.filter((each) => each !== main);
  const block = farm.blocks.find((each) => areJoined(farm, valveOf(farm, each), from));
  const isEnd = at === 0 || at === main.path.length - 1;
  const isMet = others.some(({ path }) => (isEnd ? path : endsOf(path)).some((each) => areJoined(farm, each, from)));
  const host = isEnd && !isPulledOff && others.find((each) => passes(farm, each.path, from));
  if (!isPulledOff && farm.source && areJoined(farm, farm.source.position, from)) return placeSource(farm, to);
  if (!isPulledOff && block) return moveValve(farm, block.id, to);
  if (!isPulledOff && isMet) return carry(farm, from, to);
  pinBeside(farm, main, vertex);
  vertex.splice(0, 3, ...rounded(farm, host ? nearestOn(farm, host.path, to).position : to));
}

// What is joined at a main's vertex goes with it, and a tee slides along its main, unless the vertex `isPulledOff`.
export function moveVertex(farm, handle, to, isPulledOff) {
  const { selection, at } = handle;
  if (selection.kind === "block") return reshapeManifold(farm, selection.id, (each, index) => (index === at ? to : each));
  if (selection.kind !== "main") return changeRing(farm, handle, (corners) => (corners[at] = rounded(farm, to)));
  const main = mainOf(farm, selection.id);
  moveOfMain(farm, main, at, to, isPulledOff);
  dropSizesBeyond(farm, main, main.path);
}

export function addVertex(farm, handle) {
  const add = (path) => path.splice(handle.at, 0, rounded(farm, handle.position));
  if (handle.ring === undefined) add(linesOf(farm, handle.selection)[0].path);
  else changeRing(farm, handle, add);
}

function removeOfMain(farm, main, at) {
  const vertex = main.path[at];
  const others = farm.mains.filter((each) => each !== main);
  const isEnd = at === 0 || at === main.path.length - 1;
  if (fixtures(farm).some((each) => areJoined(farm, each, vertex))) return "isJoint";
  if (isEnd && others.some((each) => passes(farm, each.path, vertex))) return "isJoint";
  pinBeside(farm, main, vertex);
  main.path.splice(main.path.indexOf(vertex), 1);
  for (const branch of others) {
    for (const end of endsOf(branch.path).filter((each) => areJoined(farm, each, vertex))) {
      pinBeside(farm, branch, end);
      end.splice(0, 3, ...rounded(farm, nearestOn(farm, main.path, vertex).position));
    }
  }
  dropSizesBeyond(farm, main, main.path);
}

// Gives the name of the words that say why it must stay, if it must. A hole goes with its third corner.
export function removeVertex(farm, handle) {
  const { selection, polygon, ring, at } = handle;
  const { path } = linesOf(farm, selection).find((each) => each.polygon === polygon && each.ring === ring);
  if (ring !== undefined) {
    if (path.length > 3) return changeRing(farm, handle, (corners) => corners.splice(at, 1));
    return ring ? void removeHole(farm, selection, [polygon, ring]) : "fewCorners";
  }
  if (path.length < 3) return "fewPoints";
  if (selection.kind === "main") return removeOfMain(farm, mainOf(farm, selection.id), at);
  const block = blockOf(farm, selection.id);
  moveValve(farm, block.id, valveOf(farm, block), path.toSpliced(at, 1));
  dropSizesBeyond(farm, block, block.manifold);
}
