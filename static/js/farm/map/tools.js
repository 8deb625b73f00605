// Gives the pointer and the keys to the tool in hand, and keeps the toolbar up to date.
//
// A tool has `hint` and `click`, and any of: start, stop, hover, cursor, press, drag, release, finish, back, cancel, isBusy, draws.

import { isLocked, toggleLock } from "../locks.js";
import { canRedo, canUndo, edit, farm, on, redo, state, undo, useTool } from "../store.js";
import { backdrop } from "./backdrop.js";
import { merge, source, split } from "./clicking.js";
import { measure, refuse } from "./hint.js";
import { pointerOf } from "./picking.js";
import { hideReadout, readOut } from "./readout.js";
import { removeSelected, selecting } from "./selecting.js";
import { showSketch, sketchers } from "./sketching.js";
import { spot } from "./spots.js";
import { byId, isReadOnly, isTooFar, map, onAct, root } from "./view.js";

const TOOLS = { select: selecting, ...sketchers, spot, split, merge, source, backdrop };
const canvas = byId("map-canvas");
let tool = selecting;

function showButtons() {
  for (const button of root.querySelectorAll(".tools [data-map-tool]")) button.ariaPressed = String(TOOLS[button.dataset.mapTool] === tool);
  const locked = isLocked(farm(), state.selected);
  root.querySelector("[data-act=lock]")?.setAttribute("aria-pressed", Boolean(locked));
  const can = { undo: canUndo(), redo: canRedo(), lock: locked !== null, remove: state.selected && state.selected.kind !== "row" };
  for (const button of root.querySelectorAll(".history button")) button.disabled = !can[button.dataset.act];
  root.querySelector("[data-act=cancel]").hidden = tool === selecting;
}

function showHint() {
  if (tool.draws && isTooFar()) refuse("tooFar");
  else tool.hint();
}

on("tool", (name) => {
  if (tool.isBusy?.()) tool.cancel();
  tool.stop?.();
  showSketch([]);
  measure();
  tool = isReadOnly ? selecting : TOOLS[name];
  canvas.style.cursor = tool === selecting ? "" : "crosshair";
  tool.start?.();
  showHint();
  showButtons();
  if (tool === selecting) return;
  // Enter must finish the drawing, and not press again the button that began it.
  canvas.focus({ preventScroll: true });
  root.scrollIntoView({ block: "nearest" });
});
on("farm", ({ why }) => {
  if (why === "load") useTool("select");
  if (why !== "drag") showHint();
  showButtons();
});
on("select", () => {
  showHint();
  showButtons();
});
map.on("moveend", () => byId("map-hint").textContent && showHint());

map.addInteraction(
  new ol.interaction.Pointer({
    handleDownEvent: (event) => event.originalEvent.button === 0 && Boolean(tool.press?.(pointerOf(event))),
    handleDragEvent: (event) => tool.drag?.(pointerOf(event)),
    handleUpEvent: () => void tool.release?.(),
  }),
);
map.on("click", (event) => {
  if (tool.draws && isTooFar()) return refuse("tooFar");
  canvas.focus({ preventScroll: true });
  tool.click(pointerOf(event));
});
map.on("pointermove", (event) => {
  if (event.dragging || event.originalEvent.pointerType === "touch") return hideReadout();
  const pointer = pointerOf(event);
  tool.hover?.(pointer);
  if (tool.cursor) canvas.style.cursor = tool.cursor(pointer);
  readOut(pointer, canvas.style.cursor === "pointer");
});

// Work in hand is dropped first, then the tool, and then the selection.
const cancel = () => (tool.isBusy?.() || tool === selecting ? tool.cancel() : useTool("select"));
const takeBack = () => (tool.isBusy?.() ? (tool.back ?? tool.cancel)() : undo());

function actionOf({ key, ctrlKey, metaKey, shiftKey, altKey, target }) {
  if (target.closest("dialog, .menu[open]")) return null;
  if (target.closest("input:not([type=checkbox], [type=radio], [type=range]), textarea, select, [contenteditable]")) {
    return key === "Escape" && root.contains(target) && cancel;
  }
  if (key === "Escape") return cancel;
  if (isReadOnly || altKey) return null;
  if (ctrlKey || metaKey) return { z: shiftKey ? redo : takeBack, y: redo }[key.toLowerCase()];
  if (key === "Enter") return !target.closest("button, a, summary") && tool.finish;
  // Elsewhere these keys may be meant for a table's row.
  if (target !== document.body && !root.contains(target)) return null;
  return ["Backspace", "Delete"].includes(key) && (tool === selecting ? removeSelected : tool.back);
}

// As it captures, so that a menu that Escape shuts is still open.
document.addEventListener("keydown", (event) => {
  const action = event.key && actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
}, true);
root.addEventListener("click", ({ target }) => {
  const name = target.closest("[data-map-tool]")?.dataset.mapTool;
  if (name) useTool(name);
});
for (const [name, action] of Object.entries({ undo: takeBack, redo, remove: removeSelected, finish: () => tool.finish(), back: () => tool.back() })) onAct(name, action);
onAct("lock", () => edit((draft) => toggleLock(draft, state.selected)));
onAct("cancel", () => useTool("select"));
