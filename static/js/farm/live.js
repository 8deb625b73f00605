// Has the server solve the farm after each edit. One request is out at a time, and the newest state goes next.

import { say } from "./map/words.js";
import { farm, inView, on, state, tell } from "./store.js";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [1000, 8000];
const page = document.getElementById("farm");
const shown = new Map(); // the HTML in each element
let held = new Map(); // pictures, unfed rows and contours, by their stamps
let known = { ground: null, stamp: null };
let settled = null; // what the last answer or refusal was for
let [isAsking, isWanted, failures, retry] = [false, false, 0, null];

// `why` is "refused" or "unanswered", or nothing once the results are those of the farm again.
function markStale(why, faults = []) {
  if (!why && !page.dataset.stale) return;
  document.getElementById("farm-trouble")?.remove();
  if (why) {
    const banner = Object.assign(document.createElement("div"), { id: "farm-trouble", textContent: say(why) });
    banner.className = `banner ${why === "refused" ? "bad" : "warn"}`;
    const lines = new Set(faults.slice(0, 5).map((each) => [ownerOf(each.field), each.message].filter(Boolean).join(": ")));
    if (lines.size) banner.appendChild(document.createElement("ul")).append(...[...lines].map(listItem));
    document.getElementById("farm-verdict").prepend(banner);
    page.dataset.stale = why;
  } else delete page.dataset.stale;
  tell("stale", why);
}

const listItem = (textContent) => Object.assign(document.createElement("li"), { textContent });

function ownerOf(path) {
  const [list, index] = path.split(".");
  const owner = farm()[list]?.[index];
  return list === "source" ? say("sourceName") : (owner?.name ?? owner?.id);
}

// Their paths are within the farm. What refused before the route was reached, a proxy perhaps, answers with a page.
async function faultsOf(answer) {
  const text = await answer.text();
  if (answer.headers.get("Content-Type")?.includes("json")) {
    const { errors = [] } = JSON.parse(text);
    return errors.map((each) => ({ ...each, field: each.field.replace(/^farm\.?/, "") }));
  }
  const message = new DOMParser().parseFromString(text, "text/html").querySelector("main p, h1:not(main *)")?.textContent;
  return [{ field: "", code: "refused", message: message ?? `${answer.status} ${answer.statusText}` }];
}

// Posts a farm and `more` to a route under the page's path. A stamp stands for ground that the server still has.
export async function postFarm(route, sent, more, signal) {
  const { ground, backdrop, ...rest } = sent;
  const isKnown = Boolean(ground) && ground === known.ground;
  const request = { farm: { ...rest, ground: isKnown ? undefined : ground }, ground_stamp: isKnown ? known.stamp : null, ...more };
  const token = document.querySelector("meta[name=csrf-token]")?.content;
  const headers = { "Content-Type": "application/json", ...window.drawnIn, ...(token && { "X-CSRF-Token": token }) };
  const isRefusal = ({ status }) => status >= 400 && status < 500 && ![408, 429].includes(status);
  const reply = await window.ask(`${page.dataset.path}/${route}`, { method: "POST", headers, body: JSON.stringify(request), signal }, isRefusal);
  if (reply.status !== 409 || !isKnown) return reply;
  known = {};
  return postFarm(route, sent, more, signal);
}

// Puts back what the server left out, and forgets what it no longer names.
function complete(drawing) {
  const kept = new Map();
  const keep = (stamp, sent) => kept.set(stamp, sent ?? held.get(stamp)).get(stamp);
  for (const block of drawing.blocks) block.picture = keep(block.stamp, block.picture);
  drawing.unfed = keep(drawing.unfed_stamp, drawing.unfed);
  drawing.contours = keep(drawing.contours_stamp, drawing.contours);
  held = kept;
}

// Morphing keeps the focus, and whatever is unfolded.
function fill([id, text]) {
  const target = document.getElementById(id);
  if (!target || shown.get(id) === text) return;
  shown.set(id, text);
  return htmx.swap({ text, target, sourceElement: target, swap: "innerMorph settle:0" });
}

async function solve() {
  const sent = inView();
  const { ground, backdrop, ...rest } = sent;
  const asked = { ground, text: page.dataset.path + JSON.stringify(rest) };
  if (settled && settled.ground === ground && settled.text === asked.text) return;
  settled = null;
  const reply = await postFarm("live", sent, { have: [...held.keys()] });
  if (!reply.ok) {
    const faults = await faultsOf(reply);
    if (isWanted) return;
    settled = asked;
    markStale("refused", faults);
    return tell("refused", faults);
  }
  const answer = await reply.json();
  complete(answer.drawing);
  known = answer.ground_stamp ? { ground, stamp: answer.ground_stamp } : {};
  if (sent.coordinates !== farm().coordinates) return;
  settled = asked;
  // `answered` is the farm that the answer is for, which lags behind during a drag.
  Object.assign(state, { answer, answered: sent });
  markStale(null);
  await Promise.all(Object.entries(answer.html).map(fill));
  tell("answer", answer);
}

async function want() {
  isWanted = true;
  clearTimeout(retry);
  if (isAsking) return;
  isAsking = true;
  page.dataset.solving = "";
  try {
    while (isWanted) {
      isWanted = false;
      await solve();
    }
    failures = 0;
  } catch (error) {
    if (error.constructor.name !== "NoAnswer") reportError(error);
    if (page.dataset.stale !== "unanswered") markStale("unanswered");
    retry = setTimeout(want, Math.min(FIRST_WAIT_MS * 2 ** failures++, LONGEST_WAIT_MS));
  } finally {
    isAsking = false;
    delete page.dataset.solving;
  }
}

on("farm", ({ why }) => {
  if (why === "load") settled = null;
  failures = 0;
  want();
});
on("look", want);
addEventListener("online", () => failures && want());
// patience.js waits out a busy server.
document.addEventListener("patience", () => isAsking && !document.getElementById("busy").hidden && markStale("unanswered"));
