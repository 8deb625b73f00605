// Keeps the sizes, settings and shifts that were chosen for the designer, or has them all chosen anew.

import { lockedIn } from "../locks.js";
import { edit, farm, state } from "../store.js";
import { result } from "./current.js";
import { onDo, report } from "./page.js";

function pipeOf({ catalog_id, inner_diameter_mm }) {
  const isIt = (each) => (catalog_id ? each.catalog_id === catalog_id : each.inner_diameter_mm === inner_diameter_mm);
  const { price_per_m, stock_length_m, ...own } = farm().design?.candidates?.find(isIt) ?? (catalog_id ? { catalog_id } : { inner_diameter_mm });
  return own;
}

function keepSizes(laid, { is_sized_for_you, sections }) {
  if (!is_sized_for_you || !sections.length) return;
  const pieces = sections.map((each) => ({ from_m: Number(each.from_m.toFixed(3)), pipe: pipeOf(each) }));
  const whole = pieces.filter((each, at) => (pieces[at + 1]?.from_m ?? Infinity) - each.from_m >= 0.01);
  const [first, ...changes] = whole.filter((each, at) => JSON.stringify(each.pipe) !== JSON.stringify(whole[at - 1]?.pipe));
  Object.assign(laid, { pipe: first.pipe }, changes.length && { pipe_changes: changes });
}

// A click just after an edit waits for its answer.
async function upToDate() {
  const page = document.getElementById("farm");
  while ("solving" in page.dataset) await new Promise((resume) => setTimeout(resume, 50));
  return !page.dataset.stale && state.answer && result();
}

onDo("keep-chosen", async (_, button) => {
  const found = await upToDate();
  if (!found) return report(button, "notSolved");
  edit((draft) => {
    draft.mains.forEach((main, at) => keepSizes(main, found.mains[at]));
    draft.blocks.forEach((block, at) => {
      keepSizes(block, found.blocks[at]);
      for (const key of ["shift", "set_pressure_kpa"]) if (found.blocks[at][key] != null) block[key] ??= found.blocks[at][key];
      const isChosen = block.kv_m3_per_h == null && !draft.design?.valve?.catalog_id;
      if (isChosen && found.blocks[at].valve_catalog_id) block.valve_catalog_id ??= found.blocks[at].valve_catalog_id;
    });
  });
  report(button, "kept");
});

export function clearChosen({ blocks, mains }) {
  for (const laid of [...blocks, ...mains].filter((each) => each.locked !== "all")) {
    for (const key of ["pipe", "pipe_changes", "shift", "set_pressure_kpa", "valve_catalog_id"]) delete laid[key];
  }
}

onDo("clear-chosen", (_, button) => {
  edit(clearChosen);
  report(button, lockedIn(farm()).some((each) => each.locked === "all") ? "clearedFree" : "cleared");
});
