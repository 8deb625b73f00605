// The steps: one is open at a time, and each says how it stands.

import { lengthOf } from "../map/geometry.js";
import { farm, on, state, useTool } from "../store.js";
import { result } from "./current.js";
import { amount, byId, say } from "./page.js";

const panel = byId("farm-steps");
const STEP_OF_PATH = { site: /^(fields\.\d+\.(outline|name)|fields$|keep_out|ground)/, rows: /^(fields|criteria)/, blocks: /^blocks/, mains: /^mains/, source: /^source/, design: /^(design|bad_days)/ };
let faults = [];

export const openStep = () => panel.querySelector("[data-step][aria-expanded=true]")?.dataset.step;

// Only the panel scrolls. On a phone the page would, and take the map from under the finger.
export function bringUp(element) {
  const top = element.getBoundingClientRect().top - panel.getBoundingClientRect().top;
  panel.scrollTop += top - (element.matches(".step") ? 0 : element.closest(".step").firstElementChild.offsetHeight);
}

export function open(name) {
  for (const button of panel.querySelectorAll("[data-step]")) button.ariaExpanded = String(button.dataset.step === name);
}

const sum = (list, key) => list.reduce((total, each) => total + each[key], 0);
const named = (list) => list.slice(0, 4).map((each) => each.id).join(", ") + (list.length > 4 ? "…" : "");

// Each gives a text, and whether the step is done. `found` is null until the farm is solved.
const STANDING = {
  site({ fields, ground }, found) {
    if (!fields.length) return [say("noField"), false];
    const site = say("site", { count: fields.length, area: found ? amount(found.summary.area_ha, "area", 2) : "…" });
    return [ground ? site : say("noGround", { site }), Boolean(ground)];
  },
  rows({ fields }, found) {
    if (!fields.length) return [say("afterField"), false];
    const bare = found?.fields.find((each) => !each.row_count);
    if (bare) return [say("noRows", bare), false];
    return [found && say("rows", { count: sum(found.fields, "row_count"), length: amount(sum(found.fields, "row_length_m"), "length", 0) }), true];
  },
  blocks({ blocks }, found) {
    if (!blocks.length) return [say("noBlock"), false];
    if (!found) return ["", true];
    const [idle, unfed] = [found.blocks.filter((each) => each.state === "no_rows"), sum(found.fields, "unfed_length_m")];
    if (idle.length) return [say("idle", { names: named(idle) }), false];
    if (found.warnings.some((each) => each.code === "unfed_rows" && each.severity !== "note")) return [say("unfed", { length: amount(unfed, "length", 0) }), false];
    return [say("blocks", { count: blocks.length, shifts: found.shifts.length }), true];
  },
  mains(whole, found) {
    const dry = found?.blocks.filter((each) => each.state === "unreached") ?? [];
    if (!whole.mains.length && (dry.length || !whole.blocks.length)) return [say("noMain"), false];
    if (dry.length) return [say("unreached", { names: named(dry) }), false];
    const length = whole.mains.reduce((total, each) => total + lengthOf(whole, each.path), 0);
    return [say("rows", { count: whole.mains.length, length: amount(length, "length", 0) }), true];
  },
  source({ source }, found) {
    if (!source) return [say("noSource"), false];
    const flow = found?.summary.system?.max_flow_m3_per_h;
    return [[say(source.pump ? "pumped" : source.pressure_kpa != null ? "hydrant" : "gravity"), flow && amount(flow, "flow", 1)].filter(Boolean).join(" · "), true];
  },
  design: ({ design }) => [design?.candidates ? say("ownSizes") : (design?.pipe_standard ?? say("usualSizes")), true],
  results(_, found) {
    const count = found?.warnings.filter((each) => each.severity !== "note").length;
    return [count ? say("warnings", { count }) : "", Boolean(found?.verdict.passes)];
  },
};

function showStanding() {
  const [heldBack, unread] = [[], "cutOff" in panel.dataset ? state.unread : []];
  for (const [name, standing] of Object.entries(STANDING)) {
    const fault = faults.find(({ field }) => Object.keys(STEP_OF_PATH).find((each) => STEP_OF_PATH[each].test(field)) === name);
    const [text, isDone] = standing(farm(), result());
    const [mark, , line] = panel.querySelector(`[data-step=${name}]`).children;
    const waiting = [":is([data-part]:not([hidden]), #panel-blocks) [aria-invalid]", ...unread.map((each) => `[data-part="${each.name}"]`)];
    const isHeldBack = Boolean(byId(`step-${name}`).querySelector(waiting.join()));
    mark.className = fault || isHeldBack ? "wrong" : isDone ? "done" : "lacking";
    mark.ariaLabel = say(mark.className);
    line.textContent = line.title = fault?.message ?? (isHeldBack ? say("heldBack") : (text ?? ""));
    if (isHeldBack && !fault) heldBack.push(mark.nextElementSibling.textContent);
  }
  if (heldBack.length) byId("farm-verdict").dataset.held = say(unread.length ? "verdictUnread" : "verdictWithout", { steps: heldBack.join(", ") });
  else delete byId("farm-verdict").dataset.held;
}

panel.addEventListener("click", ({ target }) => {
  const [step, tool] = [target.closest("[data-step]"), target.closest("[data-tool]")?.dataset.tool];
  if (step) {
    open(step.ariaExpanded === "true" ? null : step.dataset.step);
    panel.scrollTop = 0; // from where as much of it as fits is then brought into view, and its start first
    for (const each of [step, step.closest(".step")]) each.scrollIntoView({ block: "nearest" });
  }
  if (tool) useTool(state.tool === tool ? "select" : tool);
});
byId("inputs").addEventListener("calculated", () => farm().fields && showStanding());
on("tool", (name) => {
  for (const button of panel.querySelectorAll("[data-tool]")) button.ariaPressed = String(button.dataset.tool === name);
});
on("farm", ({ why }) => {
  if (why === "load") open(farm().blocks.length ? "results" : "site");
  if (why === "drag") return;
  for (const said of panel.querySelectorAll(".said")) said.textContent = "";
  showStanding();
});
for (const name of ["answer", "refused"]) {
  on(name, (told) => {
    faults = name === "refused" ? told : [];
    showStanding();
  });
}
