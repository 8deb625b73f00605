// Which field, block and main the panel's inputs are about. Each stays when the selection moves on to something else.

import { blockOf, mainOf } from "../editing.js";
import { farm, state } from "../store.js";

export const last = { field: 0, keptOut: null, ring: "0 0", block: null, main: null };

export const field = () => (farm().fields.length ? Math.min(last.field, farm().fields.length - 1) : null);
export const block = () => (blockOf(farm(), last.block) ?? farm().blocks[0])?.id ?? null;
export const main = () => (mainOf(farm(), last.main) ?? farm().mains[0])?.id ?? null;

// As a selection: of a field, or of kept-out ground.
export function outline() {
  const keptOut = farm().keep_out[last.keptOut] ? last.keptOut : field() === null && farm().keep_out.length ? 0 : null;
  return keptOut !== null ? { kind: "keep_out", index: keptOut } : field() === null ? null : { kind: "field", index: field() };
}

export function note({ kind, index, id }) {
  if (kind === "field" || kind === "keep_out") {
    const before = JSON.stringify(outline());
    Object.assign(last, kind === "field" ? { field: index, keptOut: null } : { keptOut: index });
    if (JSON.stringify(outline()) !== before) last.ring = "0 0";
  }
  if (kind === "block" || kind === "main") last[kind] = id;
}

// The inputs turn to what has just been drawn.
let before = null;
export function noteNewcomers(isEdit) {
  const now = farm();
  for (const [kind, list] of Object.entries(isEdit ? { field: "fields", keep_out: "keep_out", block: "blocks", main: "mains" } : {})) {
    if (now[list].length !== before[list].length + 1) continue;
    note({ kind, index: before[list].length, id: now[list].find((each) => !before[list].some(({ id }) => id === each.id))?.id });
  }
  before = now;
}

// What the server last found, unless it has since refused the farm.
export const result = () => (document.getElementById("farm").dataset.stale === "refused" ? null : state.answer?.result) ?? null;
export const solved = (list, key, name) => result()?.[list].find((each) => each[key] === name);
