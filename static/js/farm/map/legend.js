// What the colours and marks mean, and the choice of what is coloured.

import { farm, on, tell } from "../store.js";
import { isShown, onToggle } from "./layers.js";
import { SHADES } from "./raster.js";
import { answer, colouring, drawnBlocks, range } from "./solved.js";
import { byId } from "./view.js";
import { amount, number, say, unit } from "./words.js";

const [legend, ramp, shifts] = ["map-legend", "map-ramp", "map-shift"].map(byId);
ramp.firstElementChild.style.background = `linear-gradient(to right, ${SHADES})`;

function listShifts() {
  const numbers = [...new Set(drawnBlocks().map((each) => each.result.shift))].filter(Boolean).sort((a, b) => a - b);
  if (!numbers.includes(colouring.shift)) colouring.shift = null;
  if (shifts.dataset.listed === String(numbers)) return;
  shifts.dataset.listed = numbers;
  shifts.replaceChildren(new Option(say("wholeFarm"), ""), ...numbers.map((number) => new Option(say("shiftName", { number }), number)));
  shifts.value = colouring.shift ?? "";
}

function showRamp({ low, high, least, most }) {
  const { by } = colouring;
  const places = Math.min(Math.max(1 - Math.floor(Math.log10((high - low) / unit(by).size)), 0), 4);
  const texts = [number(low, by, places), number((low + high) / 2, by, places), amount(high, by, places)];
  ramp.querySelectorAll("span").forEach((each, at) => (each.textContent = texts[at]));
  const percent = (part) => `${(100 * part) / (high - low)}%`;
  Object.assign(ramp.querySelector("i").style, { left: percent(least - low), width: percent(most - least) });
  ramp.title = `${number(least, by)} – ${amount(most, by)}`;
}

function show() {
  listShifts();
  const [{ result, drawing } = {}, scale] = [answer() ?? undefined, range()];
  const keys = {
    stale: scale && byId("farm").dataset.stale,
    worst: scale && isShown("worst"),
    other: colouring.shift !== null,
    unfed: drawing?.unfed.length,
    dry: drawing?.pipes.some((each) => !each.is_reached),
    keep_out: farm().keep_out.length,
    air: isShown("air") && result?.air_valves.length,
  };
  for (const key of legend.querySelectorAll("[data-key]")) key.hidden = !keys[key.dataset.key];
  ramp.hidden = legend.querySelector(".choose").hidden = !scale;
  legend.hidden = !scale && !Object.values(keys).some(Boolean);
  if (scale) showRamp(scale);
}

legend.addEventListener("change", () => {
  Object.assign(colouring, { by: byId("map-colour").value, shift: Number(shifts.value) || null });
  tell("colouring");
});
for (const name of ["answer", "colouring", "stale"]) on(name, show);
on("farm", ({ why }) => why !== "drag" && show());
for (const name of ["worst", "air"]) onToggle(name, show);
