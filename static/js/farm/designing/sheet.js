// The sheet that covers the map with a search's progress and its designs, and the look at one of them on the map.

import { byId, make, onDo, say } from "../panel/page.js";
import { bringUp, open } from "../panel/steps.js";
import { farm, look, on, select, state, useTool } from "../store.js";
import { cancel, isUnderWay, search } from "./search.js";
import { sketchOf } from "./sketch.js";
import { isEdited, use, withDesign } from "./using.js";

const [page, sheet, bar, found, running, opener] = ["farm", "farm-designs", "farm-looking", "design-found", "design-running", "design-open"].map(byId);
const PRICES = ["design.pipe_price_per_m", "design.valve.price_each", "design.economics.energy_price_per_kwh"];
let [drawn, looked] = ["", null];

// With the pump that is chosen on its card.
function changesOf(at) {
  const [{ asked, shown }, choice] = [search(), byId(`design-${at}`).querySelector("select")?.value];
  const { changes, pumps } = shown.designs[at];
  return choice ? { ...changes, source: { ...(changes.source ?? asked.source), pump: pumps[choice] } } : changes;
}

// The best so far may be replaced while its button has the focus.
function draw({ asked, shown, isLost }) {
  const text = JSON.stringify([shown?.html, shown?.designs, isLost]);
  if (text === drawn) return;
  drawn = text;
  const focused = found.contains(document.activeElement) && document.activeElement.dataset.do;
  found.innerHTML = shown?.html ?? "";
  if (isLost) found.prepend(make("p", { className: "banner bad", role: "alert" }, say("searchLost")));
  for (const card of found.querySelectorAll("[data-design]")) {
    card.querySelector(".plan").append(sketchOf({ ...asked, ...shown.designs[card.dataset.design].changes }, say("sketch")));
  }
  if (focused !== false) (found.querySelector(`[data-do="${focused}"]`) ?? byId("farm-designs-title")).focus({ preventScroll: true });
}

function show() {
  const present = search();
  if (!present) sheet.hidden = true;
  opener.hidden = !present || !sheet.hidden;
  if (!present) return;
  opener.textContent = say(isUnderWay() ? "toSearch" : "toDesigns");
  if (!isUnderWay() && running.contains(document.activeElement)) byId("farm-designs-title").focus();
  running.hidden = !isUnderWay();
  running.querySelector("progress").value = present.shown?.progress ?? 0;
  const stage = present.shown?.stage ?? say("designing");
  if (byId("design-stage").textContent !== stage) byId("design-stage").textContent = stage;
  byId("design-edited").hidden = !isEdited(present);
  byId("design-own-pump").hidden = ![present.asked, farm()].every(({ source }) => source?.pump && source.pump.model !== "least_head");
  draw(present);
}

function closeSheet() {
  if (sheet.hidden) return;
  const hadFocus = sheet.contains(document.activeElement);
  sheet.hidden = true;
  show();
  if (hadFocus) byId("design-start").focus();
}

export function openSheet() {
  look(null);
  useTool("select");
  select(null);
  sheet.hidden = false;
  show();
  byId("farm-designs-title").focus({ preventScroll: true });
  sheet.scrollIntoView({ block: "nearest" });
}

onDo("designs", openSheet);
onDo("close-designs", closeSheet);
onDo("cancel-design", cancel);
onDo("look", (at) => {
  looked = changesOf(at);
  byId("design-looked").textContent = byId(`design-${at}-title`).textContent;
  bar.querySelector("button").textContent = byId(`design-${at}`).querySelector(".primary").textContent;
  closeSheet();
  look(withDesign(search(), looked));
  open("results");
  bar.querySelector("button").focus();
});
onDo("use-design", (at) => {
  const changes = at ? changesOf(at) : looked;
  cancel();
  look(null);
  use(search(), changes);
  closeSheet();
  open("results");
  byId("design-start").focus();
});
onDo("prices", () => {
  const input = PRICES.map(byId).find((each) => !each.value) ?? byId(PRICES[0]);
  open("design");
  input.closest("details").open = true;
  bringUp(input.closest("details"));
  input.focus();
});

// Before the map hears of it.
addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape" || target.closest("dialog, .menu[open], input, select, textarea")) return;
  if (state.looked) openSheet();
  else closeSheet();
}, true);

on("search", show);
on("farm", ({ why }) => why === "drag" || show());
on("look", () => {
  bar.hidden = !state.looked;
  page.toggleAttribute("data-looking", Boolean(state.looked));
});
// Whoever takes a tool, or is shown a place, wants the map.
on("tool", (name) => name === "select" || closeSheet());
on("select", (what) => what && closeSheet());
on("goto", closeSheet);
byId("farm-results").addEventListener("click", ({ target }) => target.closest("[data-topic]") && closeSheet());
