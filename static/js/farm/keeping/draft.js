// Keeps every change to the open farm in this browser until it is saved.

import { EMPTY, edit, farm, hasDrawing, isSame, on, state, tell } from "../store.js";
import { here, notice, say, showState } from "./head.js";
import { BULKY, read, remove, tabs, write } from "./shelf.js";

let saved; // the farm as the server has it, or the example
let held = null; // the draft that this tab last read or wrote
const aside = new Map(); // the drafts of farms that were replaced, by those
let isAuthor = false; // whether it wrote it
let [writing, isBehind, isUnkept, hasLeft] = [null, false, false, false];

const outline = ({ ground, backdrop, ...rest }) => rest;
const isSameFarm = (a, b) => BULKY.every((name) => (a[name] ?? null) === (b[name] ?? null)) && isSame(outline(a), outline(b));
export const isUnsaved = () => state.unread.length > 0 || !isSameFarm(farm(), saved);

// Which draft this tab has, so that a reload finds it again among those of other tabs.
export function tabsDraft(scope, id) {
  try {
    if (id !== undefined) sessionStorage.setItem(`draft ${scope}`, id);
    return sessionStorage.getItem(`draft ${scope}`);
  } catch {
    return null;
  }
}

function about() {
  const { owner, scope, path, revision, where } = here();
  return { owner, scope, path, revision, where, unread: state.unread };
}

// Unsaved work that another farm replaces gets a draft of its own, as a reload would lose what Undo can bring back.
function setAside() {
  const whole = farm();
  if (isUnsaved() && hasDrawing(whole)) aside.set(whole, write(about(), whole, null).catch(() => null));
}

function takeBack() {
  aside.get(farm())?.then((draft) => draft && remove(draft)).catch(() => null);
  aside.delete(farm());
}

async function keepOnce() {
  const before = held;
  if (isUnsaved()) {
    held = await write(about(), farm(), before);
    if (before) tabsDraft(before.scope, "");
    tabsDraft(held.scope, held.id);
  } else if (before) {
    await remove(before);
    held = null;
  }
  isAuthor = true;
  if (before) tabs.postMessage({ taken: before.id, stamp: before.stamp, isSaved: isSameFarm(before.farm, saved) });
}

// One write at a time, and always of the latest farm.
function keep() {
  isBehind = true;
  writing ??= Promise.resolve().then(async () => {
    while (isBehind && !hasLeft) {
      isBehind = false;
      isUnkept = await keepOnce().then(() => false, () => true);
    }
    writing = null;
    notice("unkept", "bad", ...(isUnkept && isUnsaved() ? [say("unkept")] : []));
  });
}

// Whether the page can now be left with nothing lost.
export async function settled() {
  await Promise.all([writing, ...aside.values()]);
  return !(isUnkept && isUnsaved());
}

export function wasSaved(sent) {
  saved = sent;
  notice("draft");
  showState(isUnsaved());
  keep();
}

// As one step that can be undone.
export function replaceFarm(other, isDiscarded = false) {
  tell("leaving", { isDiscarded });
  edit((next) => {
    for (const name of Object.keys(next)) delete next[name];
    const { ground, backdrop, ...rest } = other;
    Object.assign(next, EMPTY, structuredClone(rest), ground && { ground }, backdrop && { backdrop });
  });
}

export const discard = () => replaceFarm(saved, true);

// Starts keeping. Gives the draft with this id, if it is there and differs from what was served.
export async function start(served, id) {
  saved = { ...EMPTY, ...served };
  held = (id && (await read(id).catch(() => null))) || null;
  for (const name of held ? BULKY : []) {
    if (held.farm[name] && JSON.stringify(held.farm[name]) === JSON.stringify(saved[name])) held.farm[name] = saved[name];
  }
  if (held) tabsDraft(here().scope, held.id);
  state.unread = held?.unread ?? [];
  const isNews = held && (state.unread.length > 0 || !isSameFarm(held.farm, saved));
  const mustMove = held && (!isNews || held.owner !== here().owner || held.path !== here().path);

  on("farm", ({ why }) => {
    if (why === "drag") return;
    showState(isUnsaved());
    if (why !== "load" || mustMove) keep();
    if (why === "undo") takeBack();
  });
  on("unread", () => {
    showState(isUnsaved());
    keep();
  });
  on("leaving", ({ isDiscarded }) => isDiscarded || setAside());
  addEventListener("beforeunload", (event) => {
    if (!hasLeft && (writing || isUnkept) && isUnsaved()) event.preventDefault();
  });
  tabs.addEventListener("message", ({ data }) => {
    if (data.signedOut && data.signedOut === here().owner) {
      hasLeft = true;
      location.replace("/");
    }
    // Another tab has made this one's draft its own, or discarded it, so this one's work needs a draft again.
    if (isAuthor && held && data.taken === held.id && data.stamp === held.stamp && !data.isSaved) keep();
  });
  return isNews ? held : null;
}
