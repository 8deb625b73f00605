// Puts a design that was found into the farm, and tells whether the farm has been edited since it was asked about.

import { edit, farm, isSame } from "../store.js";
import { markDesigned } from "./outdated.js";

const isObject = (value) => value?.constructor === Object;
const differ = (one, other) => one !== other && !isSame(one, other);

// `now`, with whatever `next` has changed of `base`.
function merged(now, base, next) {
  if (isSame(base, next)) return now;
  const all = [now, base, next];
  if (all.every((each) => Array.isArray(each) && each.length === base.length && each.every(isObject))) return now.map((each, at) => merged(each, base[at], next[at]));
  if (!all.every(isObject) || base.model !== next.model) return structuredClone(next);
  const members = Object.keys({ ...now, ...next }).map((key) => [key, merged(now[key], base[key], next[key])]);
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}

// Edits to anything but the layout stay. What only another design of this search had changed goes back.
export function withDesign({ asked, used = {} }, changes) {
  const next = { ...farm() };
  for (const key of Object.keys(used)) if (isSame(next[key], used[key])) next[key] = asked[key];
  for (const [key, value] of Object.entries(changes)) next[key] = ["blocks", "mains"].includes(key) ? structuredClone(value) : merged(next[key], asked[key], value);
  for (const block of next.blocks) if (!next.fields.some((each) => each.name === block.field)) delete block.field;
  return Object.fromEntries(Object.entries(next).filter(([, value]) => value !== undefined));
}

export function use(search, changes) {
  const { ground, backdrop, ...next } = withDesign(search, changes);
  search.used = changes;
  edit((draft) => {
    for (const key of Object.keys(draft)) if (!(key in next) && !["ground", "backdrop"].includes(key)) delete draft[key];
    Object.assign(draft, structuredClone(next));
  });
  markDesigned();
}

export function isEdited({ asked, used }) {
  const differsFrom = (other) => Object.keys({ ...farm(), ...other }).some((key) => key !== "backdrop" && differ(farm()[key], other[key]));
  return differsFrom(asked) && differsFrom({ ...asked, ...used });
}
