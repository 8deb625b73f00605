// The pointer's place, and the figures of the emitter under it.

import { farm, on, state } from "../store.js";
import { isOnGlobe } from "./geometry.js";
import { emitterAt } from "./picking.js";
import { valuesOf } from "./solved.js";
import { byId, map } from "./view.js";
import { amount, say, sayPlace } from "./words.js";

const readout = byId("map-readout");
export const hideReadout = () => (readout.hidden = true);

export function readOut(pointer, isOnRows) {
  byId("map-position").textContent = sayPlace(pointer.position, isOnGlobe(farm()));
  const found = isOnRows && state.tool === "select" && emitterAt(pointer);
  readout.hidden = !found;
  if (!found) return;
  const { block, lateral, index } = found;
  const { row, start } = block.laterals[lateral];
  const figures = ["pressure", "flow", "depth"].map((by) => {
    const { low, step, numbers } = valuesOf(block, by);
    return amount(low + step * numbers()[start + index], by);
  });
  readout.firstElementChild.textContent = say("emitter", { name: block.id, row, number: index + 1 });
  readout.lastElementChild.textContent = figures.join(" · ");
  const [[x, y], [width, height]] = [pointer.pixel, map.getSize()];
  readout.style.left = `${Math.max(Math.min(x + 14, width - readout.offsetWidth - 4), 0)}px`;
  readout.style.top = `${y + 70 > height ? y - 52 : y + 18}px`;
}

map.getViewport().addEventListener("pointerleave", hideReadout);
map.on("movestart", hideReadout);
on("farm", ({ why }) => {
  hideReadout();
  if (why === "load") byId("map-position").textContent = "";
});
