// A design writes its sizes and shifts into the farm, so they do not follow later edits. This finds what has moved since.

import { areJoined, passes, valveOf } from "../map/joints.js";
import { lockBlock } from "../locks.js";
import { farm, isSame, on, tell } from "../store.js";

const designedAs = new WeakMap(); // for each state of the farm, which Undo may bring back
let last = null;

const isWrittenIn = ({ blocks }) => blocks.length > 0 && blocks.every((each) => each.pipe && each.shift);
const shapeOf = ({ fields, keep_out, source, blocks, mains }) => [
  fields.map(({ name, ...rest }) => rest),
  keep_out,
  source?.position,
  blocks.map((each) => [each.manifold, each.valve]),
  mains.map((each) => each.path),
];

export function markDesigned() {
  designedAs.set(farm(), (last = farm()));
  tell("designed");
}

export function isOutdated() {
  const isKept = farm().blocks.some((each) => each.pipe && each.locked !== "all");
  return Boolean(last) && isKept && !isSame(shapeOf(last), shapeOf(farm()));
}

// Gives how many things it locks. A main that only followed a valve or the source is left free.
export function lockMoved(draft) {
  const carriers = draft.source && !isSame(draft.source.position, last.source?.position) ? [draft.source.position] : [];
  let count = 0;
  for (const block of draft.blocks) {
    const before = last.blocks.find((each) => each.id === block.id);
    const isLaid = !isSame(before?.manifold, block.manifold);
    if (!isLaid && areJoined(draft, valveOf(last, before), valveOf(draft, block))) continue;
    if (block.locked !== "all") lockBlock(block, isLaid ? { valve: true, manifold: true } : { valve: true });
    carriers.push(valveOf(draft, block));
    count++;
  }
  for (const main of draft.mains) {
    if (last.mains.some((each) => isSame(each.path, main.path)) || carriers.some((each) => passes(draft, main.path, each))) continue;
    main.locked ??= "path";
    count++;
  }
  return count;
}

on("leaving", () => (last = null));
on("farm", ({ why }) => {
  if (why === "load") last = isWrittenIn(farm()) ? farm() : null;
  if (why === "undo") last = designedAs.get(farm());
  designedAs.set(farm(), last);
});
