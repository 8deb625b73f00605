// Starting a new farm, in place of the example or of whatever is open.

import { EMPTY, edit, farm, hasDrawing, isSame, on, select, tell, useTool } from "../store.js";
import { askFor } from "./adding.js";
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

onDo("start", (how, button) => {
  select(null);
  edit((draft) => startAnew(draft, how === "size" ? "plan" : how));
  tell("goto", {});
  open("site");
  useTool(how === "size" ? "select" : "field");
  box.open = true;
  report(button, "started");
  if (how === "size") askFor("field", { "new.shape": "area" });
});

onDo("take-need", (_, button) => {
  edit((draft) => {
    for (const field of draft.fields) Object.assign(field, structuredClone(given.need.field));
    if (draft.source) Object.assign(draft.source, given.need.source);
  });
  box.open = true;
  report(button, "needTaken");
});

// The address names a worked farm only while that is untouched, so that a reload finds the draft of any edits.
function nameInAddress() {
  const [name, address] = [byId("farm").dataset.example, new URL(location.href)];
  if (!name || isExample() === address.searchParams.has("example")) return;
  if (isExample()) address.searchParams.set("example", name);
  else address.searchParams.delete("example");
  history.replaceState(history.state, "", address);
}

// It is unfolded on the example, and out of the way once there is work.
on("farm", ({ why }) => {
  if (!box || why === "drag") return;
  const note = box.querySelector("[data-if-example]");
  note.hidden = !isExample();
  byId("farm").toggleAttribute("data-untouched", !note.hidden);
  nameInAddress();
  if (why === "load") box.open = !note.hidden || Boolean(given.need.field);
  else if (note.hidden && !box.contains(document.activeElement)) box.open = false;
});
