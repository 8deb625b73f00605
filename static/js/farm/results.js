// The results lead to the map: a warning to its place, and a block's line to that block.

import { on, select, state, tell } from "./store.js";

const results = document.getElementById("farm-results");

function markSelected() {
  const id = ["block", "row"].includes(state.selected?.kind) ? state.selected.id : null;
  for (const line of results.querySelectorAll("[data-block]")) line.ariaCurrent = line.dataset.block === id ? "true" : null;
}

function goTo({ position, select: what }) {
  if (what) select(what);
  tell("goto", { position });
  document.getElementById("farm-stage").scrollIntoView({ block: "nearest" });
}

document.getElementById("farm").addEventListener("click", ({ target }) => {
  const [aim, id] = [target.closest("[data-aim]")?.dataset.aim, target.closest("#farm-results [data-block]")?.dataset.block];
  const block = state.answer?.result.blocks.find((each) => each.id === id);
  if (aim) goTo(JSON.parse(aim));
  else if (block) goTo({ position: block.valve, select: { kind: "block", id, part: "valve" } });
});
on("select", markSelected);
on("answer", markSelected);
