// The farm that is open, its undo history, and the events that the page's parts talk through.
//
//   farm     it changed: { why: "load" | "edit" | "drag" | "undo" }
//   answer   the server solved it: a LiveAnswer. `refused` has the problem's faults where it could not
//   select   something was picked, or nothing: { kind: "field" | "keep_out" | "block" | "main" | "source" | "row", … }
//   tool     another tool is in hand: its name
//   goto     show this place: { position } or, with none, the whole farm
//   stale    the answer that is shown is out of date, or no longer is
//   unread   `state.unread` changed: what was typed, and is not in the farm yet
//   leaving  another farm is about to take this one's place: { isDiscarded }
//   look     a design is looked at in the farm's place, or no longer is
//   added    the dialog for typing a thing has made one: its kind
//   search   the search for designs has news
//   designed  one of its designs was put into the farm
//   colouring  the map is coloured by something else

const MOST_STEPS = 200;
const events = new EventTarget();
const [past, future] = [[], []];
let present = {};
let isDragging = false;

export const state = { answer: null, selected: null, tool: "select", unread: [], looked: null };
export const on = (name, listener) => events.addEventListener(name, ({ detail }) => listener(detail));
export const tell = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value);
export const isSame = (one, other) => JSON.stringify(one, sorted) === JSON.stringify(other, sorted);
export const EMPTY = { fields: [], keep_out: [], blocks: [], mains: [] };
export const hasDrawing = (whole) => Object.keys(EMPTY).some((name) => whole[name].length);

// A FarmRequest. Change it only through `edit`.
export const farm = () => present;
// What is solved and drawn: the farm, unless a design is being looked at. That is never saved, and any edit ends it.
export const inView = () => state.looked ?? present;
export function look(other) {
  if (other === state.looked) return;
  state.looked = other;
  tell("look");
}
on("farm", () => look(null));

export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

export function load(opened) {
  present = { ...structuredClone(EMPTY), ...opened };
  past.length = future.length = 0;
  isDragging = false;
  tell("farm", { why: "load" });
}

// `change` gets a copy to alter. The ground and the backdrop are too large to copy: replace them, never alter them.
// Edits made while `dragging`, and the one that ends them, are one step to undo.
export function edit(change, { dragging = false } = {}) {
  const { ground, backdrop, ...rest } = present;
  const next = { ...structuredClone(rest), ...(ground && { ground }), ...(backdrop && { backdrop }) };
  change(next);
  const { ground: newGround, backdrop: newBackdrop, ...newRest } = next;
  const isSame = ground === newGround && backdrop === newBackdrop && JSON.stringify(rest) === JSON.stringify(newRest);
  if (isSame && (dragging || !isDragging)) return;
  if (!isDragging) past.push(present);
  if (past.length > MOST_STEPS) past.shift();
  future.length = 0;
  [present, isDragging] = [next, dragging];
  tell("farm", { why: dragging ? "drag" : "edit" });
}

function step(from, to) {
  if (!from.length) return;
  to.push(present);
  [present, isDragging] = [from.pop(), false];
  tell("farm", { why: "undo" });
}
export const undo = () => step(past, future);
export const redo = () => step(future, past);

export function select(what) {
  if (what && state.looked) return;
  state.selected = what;
  tell("select", what);
}

export function useTool(name) {
  state.tool = name;
  tell("tool", name);
}
