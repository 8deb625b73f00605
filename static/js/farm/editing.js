// Edits that the map and the panel both make. Each alters the draft that `store.edit` gives it.

import { keepsManifold, lockBlock } from "./locks.js";
import { between, closed, distance, isWithin, lengthOf, middleOf, nearestOn, offset, polygonsOf, rounded } from "./map/geometry.js";
import { addMain, areJoined, carry, endsOf, freeName, valveOf } from "./map/joints.js";

export { addMain, valveOf };

const SHORTEST_MANIFOLD_M = 0.5;
export const starter = (name) => JSON.parse(document.getElementById("farm-starters").textContent)[name];
export const blockOf = (farm, id) => farm.blocks.find((each) => each.id === id);
export const mainOf = (farm, id) => farm.mains.find((each) => each.id === id);
const ringOf = (farm, corners) => closed(corners).map((each) => rounded(farm, each));
export const outlineOf = (farm, corners) => ({ type: "Polygon", coordinates: [ringOf(farm, corners)] });

// Gives its index. It has the last field's crop and dripline, and a name that is taken gets a number.
export function addField(farm, outline, name) {
  const { row_bearing_deg, row_offset_m, ...crop } = structuredClone(farm.fields.at(-1) ?? starter("field"));
  const taken = farm.fields.map((each) => each.name);
  let free = name || freeName("fieldName", taken);
  for (let number = 2; taken.includes(free); number++) free = `${name} (${number})`;
  return farm.fields.push({ ...crop, name: free, outline }) - 1;
}

export function removeField(farm, index) {
  const [field] = farm.fields.splice(index, 1);
  for (const block of farm.blocks) if (block.field === field?.name) delete block.field;
}

// Gives the index of the field that holds most of its corners, or −1 if it lies in none.
export function addHole(farm, corners) {
  const parts = farm.fields.flatMap((field, index) =>
    polygonsOf(field.outline).map((rings) => ({ index, rings, held: corners.filter((each) => isWithin(each, rings[0])).length })),
  );
  const [best] = parts.sort((a, b) => b.held - a.held);
  if (!best?.held) return -1;
  best.rings.push(ringOf(farm, corners));
  return best.index;
}

// Gives its id, as does addMain.
export function addBlock(farm, path) {
  const manifold = path.map((each) => rounded(farm, each));
  const id = freeName("blockName", farm.blocks.map((each) => each.id));
  farm.blocks.push({ id, manifold, valve: [...manifold[0]] });
  return id;
}

// To the nearest place on its manifold, or on the one that it is given in place of that.
export function moveValve(farm, id, position, manifold) {
  const block = blockOf(farm, id);
  const from = valveOf(farm, block);
  if (manifold) block.manifold = manifold.map((each) => rounded(farm, each));
  block.valve = rounded(farm, nearestOn(farm, block.manifold, position).position);
  carry(farm, from, block.valve, block);
}

export function placeSource(farm, position) {
  if (farm.source) carry(farm, farm.source.position, position, farm.source);
  farm.source = { ...(farm.source ?? starter("source")), position: rounded(farm, position) };
}

function clearSizes(block) {
  lockBlock(block, {});
  for (const name of ["pipe", "pipe_changes", "set_pressure_kpa"]) delete block[name];
}

// At a position, or in the middle. The part without the valve gets one at the cut. Gives its id, or null if the cut is at an end.
export function splitBlock(farm, id, position) {
  const block = blockOf(farm, id);
  const [path, valve] = [block.manifold, valveOf(farm, block)];
  const found = nearestOn(farm, path, position ?? middleOf(farm, path));
  if (Math.min(found.along, lengthOf(farm, path) - found.along) < SHORTEST_MANIFOLD_M) return null;
  const cut = rounded(farm, found.position);
  const apart = (vertices) => vertices.filter((each) => distance(farm, each, cut) > 0.01);
  const parts = [[...apart(path.slice(0, found.edge + 1)), [...cut]], [[...cut], ...apart(path.slice(found.edge + 1))]];
  if (nearestOn(farm, path, valve).along > found.along) parts.reverse();
  clearSizes(block);
  const added = { ...structuredClone(block), id: freeName("blockName", farm.blocks.map((each) => each.id)), manifold: parts[1], valve: cut };
  lockBlock(added, { valve: false });
  Object.assign(block, { manifold: parts[0], valve });
  farm.blocks.splice(farm.blocks.indexOf(block) + 1, 0, added);
  return added.id;
}

// From where to where each block's manifold lies across the rows. With no bearing, those are taken as square to the first.
function spansOf(farm, blocks, bearing) {
  const [start, end] = endsOf(blocks[0].manifold);
  const [east, north] = bearing == null ? offset(farm, start, end) : [Math.cos((bearing * Math.PI) / 180), -Math.sin((bearing * Math.PI) / 180)];
  return blocks.map(({ manifold }) => {
    const across = manifold.map((each) => offset(farm, start, each)).map(([x, y]) => x * east + y * north);
    return { low: Math.min(...across), high: Math.max(...across), width: Math.max(...across) - Math.min(...across) };
  });
}

function joinEnds(farm, one, other) {
  const ways = [false, true].flatMap((isTurned) => {
    const path = isTurned ? other.manifold.toReversed() : other.manifold;
    return [[one.manifold, path], [path, one.manifold]].map(([head, tail]) => ({ isTurned, head, tail, gap: distance(farm, head.at(-1), tail[0]) }));
  });
  const [{ isTurned, head, tail }] = ways.sort((a, b) => a.gap - b.gap);
  const joint = between(head.at(-1), tail[0], 0.5);
  const isStraight = nearestOn(farm, [head.at(-2), tail[1]], joint).gap < 0.02;
  const middle = !areJoined(farm, head.at(-1), tail[0]) ? [head.at(-1), tail[0]] : isStraight ? [] : [rounded(farm, joint)];
  one.valve = valveOf(farm, one);
  lockBlock(one, { manifold: keepsManifold(one) || keepsManifold(other) });
  one.manifold = [...head.slice(0, -1), ...middle, ...tail.slice(1)];
  const sides = ["left_reach_m", "right_reach_m"];
  sides.forEach((side, at) => {
    const reaches = [one[side], other[sides[isTurned ? 1 - at : at]]];
    if (reaches.some((each) => each == null)) delete one[side];
    else one[side] = Math.max(...reaches);
  });
}

// End to end, the manifolds become one, with the first's valve. Side by side, the first stays unless the other crosses more rows.
// `bearing` is that of the rows, if it is known. Gives the id of the block that is left.
export function mergeBlocks(farm, a, b, bearing) {
  const pair = [blockOf(farm, a), blockOf(farm, b)];
  if (a === b) return a;
  const [first, second] = spansOf(farm, pair, bearing);
  if (Math.min(first.high, second.high) - Math.max(first.low, second.low) > Math.min(first.width, second.width) / 2) {
    if (second.width > 1.05 * first.width) pair.reverse();
    for (const side of ["left_reach_m", "right_reach_m"]) delete pair[0][side];
  } else joinEnds(farm, ...pair);
  clearSizes(pair[0]);
  farm.blocks.splice(farm.blocks.indexOf(pair[1]), 1);
  return pair[0].id;
}

// A row is no thing of its own, and is left.
export function remove(farm, { kind, index, id }) {
  if (kind === "field") removeField(farm, index);
  if (kind === "keep_out") farm.keep_out.splice(index, 1);
  if (kind === "block") farm.blocks = farm.blocks.filter((each) => each.id !== id);
  if (kind === "main") farm.mains = farm.mains.filter((each) => each.id !== id);
  if (kind === "source") delete farm.source;
}
