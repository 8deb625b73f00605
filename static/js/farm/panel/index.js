// The side panel. It follows the farm, the server's answers and the selection.

import { remove } from "../editing.js";
import { edit, farm, on, select } from "../store.js";
import "./adding.js";
import "./chosen.js";
import * as current from "./current.js";
import "./importing.js";
import { byId, onDo } from "./page.js";
import { refresh } from "./parts.js";
import "./pipes.js";
import { showSite } from "./site.js";
import { bringUp, open, openStep } from "./steps.js";
import { showTables } from "./tables.js";

const panel = byId("farm-steps");
const STEP_OF = { field: "rows", keep_out: "site", block: "blocks", main: "mains", source: "source" };

// What has data-needs="ground" is in view only while the farm has that.
function show() {
  const has = { ...showSite(), ...showTables() };
  for (const each of panel.querySelectorAll("[data-needs]")) each.hidden = !has[each.dataset.needs];
}

on("farm", ({ why }) => {
  if (why === "drag") return;
  current.noteNewcomers(why === "edit");
  show();
});
on("answer", show);

on("select", (what) => {
  const name = what?.kind === "field" && openStep() === "site" ? "site" : STEP_OF[what?.kind];
  if (!name) return;
  current.note(what);
  show();
  refresh();
  if (panel.contains(document.activeElement)) return; // it was chosen from a table, which must not close
  open(name);
  bringUp(byId(`step-${name}`).querySelector(".subject") ?? byId(`step-${name}`));
});

// The inputs turn to what is at fault, unless someone is typing in them.
on("refused", ([{ field = "" } = {}]) => {
  const [list, index] = field.split(".");
  const kind = { fields: "field", keep_out: "keep_out", blocks: "block", mains: "main" }[list];
  if (kind && farm()[list][index] && !document.activeElement.closest("[data-part]")) current.note({ kind, index: Number(index), id: farm()[list][index].id });
  show();
  refresh();
});

onDo("remove", (kind, button) => {
  const what = kind === "outline" ? current.outline() : { kind, id: current[kind]?.() };
  select(null);
  edit((draft) => remove(draft, what));
  if (!button.checkVisibility()) button.closest(".step").querySelector("button").focus();
});

document.querySelector("#farm-sheet > .close").addEventListener("click", () => select(null));
