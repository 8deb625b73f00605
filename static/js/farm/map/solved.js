// The last answer as the map needs it, and how its emitters are to be coloured.

import { farm, on, state } from "../store.js";
import { toMap } from "./view.js";

const STEPS = 65_535;
// Of the mean. A narrower range of values gets only the middle of the colours.
const LEAST_SPAN = { pressure: 0.2, flow: 0.1, depth: 0.1 };
const unpacked = new WeakMap();
let [last, blocks] = [null, []];
let isOfAnother = false;

export const colouring = { by: "pressure", shift: null };

// Null while there is none that is in the farm's coordinates.
export const answer = () => (!isOfAnother && state.answered?.coordinates === farm().coordinates ? state.answer : null);
on("farm", ({ why }) => (isOfAnother ||= why === "load"));
on("answer", () => (isOfAnother = false));

function wholeNumbers({ data }) {
  if (Uint8Array.fromBase64) return new Uint16Array(Uint8Array.fromBase64(data).buffer);
  const [text, bytes] = [atob(data), new Uint8Array((data.length / 4) * 3)];
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Uint16Array(bytes.buffer, 0, text.length / 2);
}

// Each lateral's take-off, first and last emitter in map coordinates, and where its values start.
function unpack(picture) {
  let start = 0;
  const laterals = picture.laterals.map(([x, y, x1, y1, x2, y2, count, row, side]) => {
    start += count;
    return { takeoff: toMap([x, y]), first: toMap([x1, y1]), last: toMap([x2, y2]), count, row, side, start: start - count };
  });
  const abreast = laterals.filter(({ row, side }) => row === laterals[0].row && side === laterals[0].side).length;
  const extent = ol.extent.boundingExtent(laterals.flatMap((each) => [each.takeoff, each.last]));
  return { laterals, abreast, extent, numbers: {}, borders: [] };
}

// Those that have rows: each as it is drawn, with its `result` and its laterals.
export function drawnBlocks() {
  if (last === answer()) return blocks;
  last = answer();
  const results = new Map(last?.result.blocks.map((each) => [each.id, each]));
  blocks = (last?.drawing.blocks ?? []).map((each) => {
    if (!unpacked.has(each.picture)) unpacked.set(each.picture, unpack(each.picture));
    return { ...each, ...unpacked.get(each.picture), result: results.get(each.id) };
  });
  return blocks;
}

// An emitter's value is `low` plus its whole number times `step`.
export function valuesOf(block, by) {
  const name = by === "pressure" ? "pressure_kpa" : "flow_lph";
  const [packed, factor] = [block.picture[name], by === "depth" ? block.depth_mm_per_lph : 1];
  const [low, high] = [packed.low * factor, packed.high * factor];
  return { low, high, step: (high - low) / STEPS, numbers: () => (block.numbers[name] ??= wholeNumbers(packed)) };
}

export const isInShift = (result) => colouring.shift === null || result?.shift === colouring.shift;
export const isReached = (block) => block.result.state === "solved";

// Those whose values the colours span. Blocks that no water reaches count only while there are no others.
export function leadingBlocks() {
  const chosen = drawnBlocks().filter((each) => isInShift(each.result));
  return chosen.some(isReached) ? chosen.filter(isReached) : chosen;
}

// The `least` and `most` of the values, and the `low` and `high` ends of the colours.
export function range() {
  const values = leadingBlocks().map((each) => valuesOf(each, colouring.by));
  if (!values.length) return null;
  const [least, most] = [Math.min(...values.map((each) => each.low)), Math.max(...values.map((each) => each.high))];
  const middle = (least + most) / 2;
  const half = Math.max(most - least, LEAST_SPAN[colouring.by] * Math.abs(middle), 1e-6) / 2;
  return { least, most, low: middle - half, high: middle + half };
}
