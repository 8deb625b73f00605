// The line that says what to do next, or why something was not done.

import { byId } from "./view.js";
import { say } from "./words.js";

export function hint(name, values, isBad = false) {
  const [line, text] = [byId("map-hint"), say(name, values)];
  if (line.textContent !== text) line.textContent = text;
  line.classList.toggle("bad", isBad);
}

export const refuse = (name, values) => hint(name, values, true);
export const measure = (text = "") => (byId("map-measure").textContent = text);
