// What the panel's modules share: its words, the reader's units, and its buttons.

import { figure } from "../map/words.js";

// What was typed makes nothing. Its message is the name of a word.
export class Unfit extends Error {}

export const byId = (id) => document.getElementById(id);
export const isReadOnly = "readOnly" in byId("farm").dataset;
export const given = JSON.parse(byId("farm-panel-words").textContent);
export const say = (name, values = {}) => given.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

// Values are metric, and the quantities are those of panel_words.html.
export const number = (value, quantity, places = given.units[quantity].decimals) => figure(value / given.units[quantity].size, places);
export const amount = (value, quantity, places) => `${number(value, quantity, places)}\u00a0${given.units[quantity].symbol}`;
// With no thousands mark and no trailing zeros, as it would be typed.
export function typable(value, quantity) {
  const { size, decimals } = given.units[quantity];
  return (value / size).toLocaleString(document.documentElement.lang, { useGrouping: false, maximumFractionDigits: decimals });
}

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// `options` are pairs of a value and its label. An open list is left alone if they are the same.
export function offer(select, options, chosen = select.value) {
  const drawn = [...select.options].map((each) => [each.value, each.text]);
  if (JSON.stringify(drawn) !== JSON.stringify(options)) select.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  select.value = chosen;
}

// A button with data-do="remove block" calls the action "remove" with "block".
const actions = {};
export const onDo = (name, action) => (actions[name] = action);
byId("farm").addEventListener("click", ({ target }) => {
  const button = target.closest("[data-do]");
  const [name, what] = button?.dataset.do.split(" ") ?? [];
  actions[name]?.(what, button);
});
onDo("cancel", (_, button) => button.closest("dialog").close());

// What a button did, beside it, until the next edit.
export function report(button, word) {
  button.closest(".body, details").querySelector(".said").textContent = say(word);
}
