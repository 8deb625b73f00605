// The tool that adds, changes and removes spot heights.

import { edit, farm } from "../store.js";
import { rounded } from "./geometry.js";
import { hint, refuse } from "./hint.js";
import { near, snap } from "./picking.js";
import { MOST_SPOTS_SHOWN } from "./site.js";
import { cursorMark, showSketch } from "./sketching.js";
import { byId, map } from "./view.js";
import { amount, number, readNumber, say, unit } from "./words.js";

const [LOWEST_M, HIGHEST_M] = [-1000, 9000]; // as the server has them
const form = byId("map-spot");
const input = form.elements.height;
let chosen = null; // its `position`, and the `spot` that is there already

function placeOf(pointer) {
  const points = farm().ground?.points ?? [];
  const [found] = points.length > MOST_SPOTS_SHOWN ? [] : near(points.map((spot) => ({ spot, position: spot, isSnapped: true })), pointer, 9);
  return found ?? snap(pointer, { isPipe: false });
}

function close() {
  if (form.contains(document.activeElement)) byId("map-canvas").focus({ preventScroll: true });
  [chosen, form.hidden] = [null, true];
  showSketch([]);
  hint("spot");
}

// With no height, the spot is removed.
function keep(height) {
  const { grid, ...ground } = farm().ground ?? {};
  if (grid && !confirm(say("replaceGrid"))) return close();
  const points = (ground.points ?? []).filter((each) => each !== chosen.spot);
  if (height !== undefined) points.push([...rounded(farm(), chosen.position), Number(height.toFixed(4))]);
  edit((draft) => {
    if (points.length) draft.ground = { ...(!grid && ground), points };
    else delete draft.ground;
  });
  close();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const height = readNumber(input.value) * unit("height").size;
  if (height >= LOWEST_M && height <= HIGHEST_M) return keep(height);
  input.ariaInvalid = "true";
  refuse("badHeight", { low: amount(LOWEST_M, "height", 0), high: amount(HIGHEST_M, "height", 0) });
});
input.addEventListener("input", () => (input.ariaInvalid = null));
form.querySelector("[name=remove]").addEventListener("click", () => keep());

export const spot = {
  hint: () => hint("spot"),
  draws: true,
  isBusy: () => Boolean(chosen),
  cancel: close,
  hover: (pointer) => chosen || showSketch([cursorMark(placeOf(pointer))]),
  click(pointer) {
    if (chosen && input.ariaInvalid) return input.focus(); // or what was typed would be lost
    chosen = placeOf(pointer);
    showSketch([cursorMark({ ...chosen, isSnapped: true })]);
    Object.assign(input, { value: chosen.spot ? number(chosen.spot[2], "height") : "", ariaInvalid: null });
    [form.hidden, form.querySelector("[name=remove]").hidden] = [false, !chosen.spot];
    const [[x, y], [width, height]] = [pointer.pixel, map.getSize()];
    form.style.left = "0";
    form.style.left = `${Math.max(Math.min(x - 20, width - form.offsetWidth - 4), 4)}px`;
    form.style.top = `${y + form.offsetHeight + 20 > height ? y - form.offsetHeight - 16 : y + 16}px`;
    // After the click has ended, which would take the focus back on a touch screen.
    input.focus();
    input.select();
    setTimeout(() => chosen && input.focus(), 50);
  },
};
