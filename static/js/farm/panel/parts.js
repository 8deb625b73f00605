// Keeps each form of the panel in step with its part of the farm. The server shows a part's JSON and reads what is typed.
//
// A part is declared with:
//   subject()                       which field, block or main it is about now, or null if there is none
//   read(subject)                   its JSON, as app/design/farms/panel/parts.py wants it
//   write(draft, value, base, subject)  puts in the farm what differs from `base`. It may give a new subject
//   paths(subject)                  pairs of a path in the farm and the start of its inputs' names, for faults
//   taken, options, chosen          names in use; the choices of its menus; the hints and sources that the answer gives

import { passing } from "../keeping/head.js";
import { edit, farm, isSame, on } from "../store.js";
import { byId, offer, say } from "./page.js";
import { loose, noteUnread } from "./unread.js";

const [PAUSE_MS, RETRY_MS] = [350, 5000];
// Half a coordinate is another place, so these are read only when they are left.
const READ_WHEN_LEFT = ".records :is(input[type=text], textarea:not([hidden])), [name^='at.'], [name=valve_at_m]";
const [form, panel] = [byId("inputs"), byId("farm-steps")];
const parts = [];
let [queue, turns, timer, isWanted, faults, halfTyped] = [Promise.resolve(), 0, null, false, [], null];

const textOf = (input) => (input.type === "checkbox" ? (input.checked ? "1" : "") : input.value);
const inputsOf = (part) => [...part.box.querySelectorAll("[name]")];
export const textsOf = (part) => Object.fromEntries(inputsOf(part).filter((each) => each.role !== "combobox").map((each) => [each.name, textOf(each)]));
const isDirty = (part) => Boolean(part.write && part.held) && !isSame(textsOf(part), part.texts);
const hasWaiting = (part) => isDirty(part) || Boolean(part.write && part.held?.heldBack.length);

export function declare(name, part) {
  parts.push(Object.assign(part, { name, box: form.querySelector(`[data-part=${name}]`), held: null }));
  return part;
}

// Gives `target` whatever `value` has that `base` has not, and nothing else, as the map may have changed it meanwhile.
export function assign(target, value = {}, base = {}) {
  for (const key of Object.keys({ ...base, ...value })) {
    if (isSame(value[key], base[key])) continue;
    if (key in value) target[key] = structuredClone(value[key]);
    else delete target[key];
  }
}

export const placed = (value) => ({ coordinates: farm().coordinates ?? "wgs84", ...value });

function send(name, request, typedIn, expected) {
  const headers = { "Content-Type": "application/json", ...typedIn };
  return ask(`${byId("farm").dataset.path}/inputs/${name}`, { method: "POST", headers, body: JSON.stringify(request) }, expected);
}
export const post = async (name, request) => (await send(name, request, drawnIn)).json();

// One at a time, so that no answer overtakes another.
export function inTurn(task) {
  turns++;
  panel.dataset.busy = "";
  queue = queue.then(task).catch((error) => error.constructor.name === "NoAnswer" || reportError(error)).then(() => --turns || delete panel.dataset.busy);
}

function put(input, text) {
  const cell = input.closest(".records")?.contains(document.activeElement) && document.activeElement.closest("td");
  const [body, row, column] = cell ? [cell.closest("tbody"), cell.parentElement.sectionRowIndex, cell.cellIndex] : [];
  if (input.type === "checkbox") input.checked = Boolean(text);
  else input.value = text;
  input.dispatchEvent(new Event("filled", { bubbles: true }));
  (body?.rows[row] ?? body?.lastElementChild)?.cells[column].querySelector("input, select, button").focus();
}

// Of the same subject, only the inputs whose figures have changed are written, so whatever was typed in the others stays.
export async function fill(part, subject, value, options = {}) {
  const answer = await post(part.name, { value });
  const last = part.held && isSame(part.held.subject, subject) && part.held.value.coordinates === value.coordinates ? part.held : null;
  part.held = { ...answer, subject, options, readAs: last?.readAs ?? {} };
  form.elements.coordinates.value = value.coordinates;
  for (const [name, choices] of Object.entries({ ...options, ...answer.options })) {
    const select = byId(name);
    const blank = (select.dataset.blank ??= select.options[0].text);
    offer(select, [...(blank ? [["", blank]] : []), ...choices]);
  }
  show();
  const texts = last ? part.texts : {};
  for (const input of inputsOf(part)) {
    const text = answer.shown[input.name];
    if (text === undefined || (last && text === last.shown[input.name])) continue;
    put(input, text);
    if (input.role !== "combobox") texts[input.name] = textOf(input);
  }
  part.texts = last && Object.keys(last.errors).length ? null : texts; // what was wrong is looked at again
  part.box.hidden = false;
  for (const [name, detail] of Object.entries(answer.variants ?? {})) {
    if (!last || last.shown[name] !== answer.shown[name]) byId(name).closest(".picker").dispatchEvent(new CustomEvent("choices", { detail }));
  }
  form.dispatchEvent(new CustomEvent("set", { detail: {} }));
}

async function commit(part) {
  const [typed, { subject, value: base, options }] = [textsOf(part), part.held];
  const answer = await post(part.name, { value: base, typed, carried: form.elements.opened.value, taken: part.taken?.(subject) });
  Object.assign(part, { texts: typed, held: { ...answer, subject, options } });
  if (!Object.keys(answer.errors).length) form.elements.opened.value = "";
  if (isSame(answer.value, base) || !part.read(subject)) return;
  edit((draft) => (part.held.subject = part.write(draft, answer.value, base, subject) ?? subject));
  part.after?.(part.held.subject, subject);
}

function tellUnused(name, text, why) {
  const [input, typed] = [byId(name), text.slice(0, 80)];
  const label = input?.labels?.[0]?.textContent.trim().replace(/\s*\(.*\)$/, ""); // it may have been typed in other units
  const chosen = [...(input?.options ?? [])].find((each) => each.value === text)?.text;
  passing(`unread-${name.replace(/\W/g, "")}`, "bad", `${label ? `${label}: ` : ""}${say("unusable", { typed: chosen ?? typed, why })}`);
}

async function commitLoose({ name, subject, typed, headers, report }) {
  const part = parts.find((each) => each.name === name);
  if (!part?.read(subject)) return;
  const base = placed(part.read(subject));
  // One that is refused outright must not hold up all that is typed after it.
  const reply = await send(name, { value: base, typed, taken: part.taken?.(subject) }, headers, ({ status }) => [413, 422].includes(status));
  const names = Object.keys(typed);
  const { value, errors, heldBack } = reply.ok ? await reply.json() : { value: base, errors: { [names[0]]: say("wrong") }, heldBack: names };
  if (report) report(errors);
  else for (const input of heldBack.filter((each) => typed[each])) tellUnused(input, typed[input], errors[input] ?? say("notWhole"));
  if (!isSame(value, base) && part.read(subject)) edit((draft) => void part.write(draft, value, base, subject));
}

// For an input that is in no part's form.
export function typeInto(name, subject, typed, report) {
  loose.push({ name, subject, typed, headers: drawnIn, report });
  refresh();
}

function noteTyping() {
  for (const part of parts.filter((each) => !each.box.contains(halfTyped))) {
    const isWaiting = ([name, text]) => text !== (part.texts ?? part.held.shown)[name] || part.held.heldBack.includes(name);
    const changed = hasWaiting(part) ? Object.entries(textsOf(part)).filter(isWaiting) : [];
    part.unread = changed.length ? { name: part.name, subject: part.held.subject, typed: Object.fromEntries(changed), headers: drawnIn } : null;
  }
  noteUnread(parts.flatMap((each) => each.unread ?? []));
}

async function follow(part) {
  const subject = part.subject();
  const [read, options] = subject === null ? [] : [part.read(subject), part.options?.() ?? {}];
  if (!read) return Object.assign(part, { held: null }).box.toggleAttribute("hidden", true);
  const { held } = part;
  if (!held || !isSame([held.subject, held.value, held.options], [subject, placed(read), options])) await fill(part, subject, placed(read), options);
}

async function bringInStep() {
  isWanted = false;
  try {
    while (loose.length) {
      const [first] = loose;
      await commitLoose(first);
      if (loose[0] === first) loose.shift();
    }
    for (const part of parts) if (isDirty(part) && !part.box.contains(halfTyped)) await commit(part);
    await Promise.all(parts.filter((each) => each.subject).map(follow));
    delete panel.dataset.cutOff;
  } catch (error) {
    panel.dataset.cutOff = "";
    timer = setTimeout(refresh, RETRY_MS);
    throw error;
  } finally {
    // Inputs that could not turn to another block, say, must not be taken for that one's.
    for (const part of parts.filter((each) => each.subject)) part.box.inert = "cutOff" in panel.dataset && !isSame(part.held?.subject, part.subject());
    noteTyping();
    show();
  }
}

export function refresh() {
  clearTimeout(timer);
  delete panel.dataset.typing;
  noteTyping();
  if (!isWanted) inTurn(bringInStep);
  isWanted = true;
}

// By input. A fault in a table, or in an object, stands at the first input that is part of it.
function faultsIn(part) {
  const names = [...part.box.querySelectorAll(".error[id]")].filter((each) => !each.closest("[hidden]")).map((each) => each.id.replace(/:error$/, ""));
  const [found, pathOf] = [{}, (name) => `${name.replace(/\.(plan|wgs84)\b/, "")}.`];
  for (const { field, message } of faults) {
    const [from, to] = part.paths?.(part.held.subject).find(([each]) => `${field}.`.startsWith(each)) ?? [];
    const path = from && `${field}.`.replace(from, to);
    const name = path && names.find((each) => path.startsWith(pathOf(each)) || pathOf(each).startsWith(path));
    if (name) found[name] ??= message;
  }
  return found;
}

// Hands the errors, hints and names to the scripts that every form has.
export function show() {
  const state = { errors: {}, hints: {}, sources: {}, carry: {}, names: {}, readAs: {} };
  for (const part of parts.filter((each) => each.held)) {
    const chosen = part.chosen?.(part.held.subject) ?? {};
    Object.assign(state.errors, faultsIn(part));
    for (const key in state) Object.assign(state[key], part.held[key], chosen[key]);
    part.box.querySelector("[data-general]").textContent = part.held.errors[""] ?? "";
  }
  Object.assign(byId("state").dataset, { state: JSON.stringify(state), readAs: JSON.stringify(state.readAs) });
  form.dispatchEvent(new Event("calculated"));
}

function soon() {
  clearTimeout(timer);
  panel.dataset.typing = "";
  timer = setTimeout(refresh, PAUSE_MS);
}

function now() {
  halfTyped = null;
  if (loose.length || parts.some(isDirty) || "typing" in panel.dataset) refresh();
}

form.addEventListener("input", ({ target }) => {
  if (target.role === "combobox") return;
  if (target.matches(READ_WHEN_LEFT)) halfTyped = target;
  else if (target.matches("[type=text], .points textarea")) soon();
  else now();
});
form.addEventListener("set", ({ detail }) => (detail.inputs ? now() : parts.some((each) => each.texts === null) && refresh()));
form.addEventListener("focusout", ({ target, relatedTarget }) => target.closest("tr")?.contains(relatedTarget) || now());
form.addEventListener("keydown", ({ key }) => key === "Enter" && now());
form.addEventListener("submit", (event) => event.preventDefault());

// Whatever acts on the whole farm, such as Save, first waits for what has just been typed.
const waited = new WeakSet();
addEventListener("click", async (event) => {
  const button = event.target.closest("[data-do], [data-keep], [data-act], [data-choice], [data-sign-in]");
  if (!button || waited.delete(button) || !((turns && !button.dataset.act) || loose.length || parts.some(isDirty))) return;
  event.preventDefault();
  event.stopPropagation();
  now();
  await queue;
  waited.add(button);
  button.click();
}, true);

on("farm", ({ why }) => why === "drag" || refresh());
on("leaving", () => {
  loose.length = 0;
  for (const part of parts.filter(hasWaiting)) part.held = null;
  refresh();
});
addEventListener("online", () => "cutOff" in panel.dataset && refresh());
on("answer", () => {
  faults = [];
  show();
});
on("refused", (refused) => {
  faults = refused;
  show();
});
