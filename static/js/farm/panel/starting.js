// Starting a new farm, in place of the example or of whatever is open.

import { EMPTY, edit, farm, hasDrawing, isSame, on, select, tell, useTool } from "../store.js";
import { byId, given, onDo, report } from "./page.js";
import { open } from "./steps.js";

const [box, json] = [byId("farm-new"), (id) => JSON.parse(byId(id).textContent)];
const example = "example" in byId("farm").dataset && { ...EMPTY, ...json("farm-document") };

export const isExample = () => Boolean(example) && !byId("keeping").dataset.revision && Object.keys({ ...example, ...farm() }).every((key) => isSame(example[key], farm()[key]));
export const isEmpty = () => !["source", "ground", "backdrop"].some((key) => farm()[key]) && !hasDrawing(farm());

export function startAnew(draft, coordinates) {
  tell("leaving", {});
  for (const key of Object.keys(draft)) delete draft[key];
  Object.assign(draft, structuredClone(EMPTY), json("farm-starters").farm, { coordinates });
}

onDo("start", (coordinates, button) => {
  select(null);
  edit((draft) => startAnew(draft, coordinates));
  tell("goto", {});
  open("site");
  useTool("field");
  box.open = true;
  report(button, "started");
});

onDo("take-need", (_, button) => {
  edit((draft) => {
    for (const field of draft.fields) Object.assign(field, structuredClone(given.need.field));
    if (draft.source) Object.assign(draft.source, given.need.source);
  });
  box.open = true;
  report(button, "needTaken");
});

// It is unfolded on the example, and out of the way once there is work.
on("farm", ({ why }) => {
  if (!box || why === "drag") return;
  const note = box.querySelector("[data-if-example]");
  note.hidden = !isExample();
  if (why === "load") box.open = !note.hidden || Boolean(given.need.field);
  else if (note.hidden && !box.contains(document.activeElement)) box.open = false;
});
