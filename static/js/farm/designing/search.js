// Starts, follows and cancels the job that searches for designs. Each change is told as "search".

import { byId } from "../panel/page.js";
import { farm, on, tell } from "../store.js";

const [POLL_MS, RETRY_MS] = [300, 2000];
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
let present = null;

// Null, or the farm that was `asked` about, what was `compared`, and the server's last word on it, which is `shown`.
// One that `isLost` got no answer, or is no longer on the server.
export const search = () => present;
export const isUnderWay = () => Boolean(present) && !present.isLost && (present.shown?.is_under_way ?? true);

async function answerOf(address, options) {
  const headers = { "Content-Type": "application/json", ...drawnIn };
  const reply = await ask(address, { headers, ...options }, ({ status }) => status >= 400 && status < 500);
  return reply.ok ? reply.json() : null;
}

const cancelJob = (id) => answerOf(`/farm/design/${id}/cancel`, { method: "POST", keepalive: true });

function hear(own, shown) {
  Object.assign(own, shown ? { shown } : { isLost: true });
  if (own === present) tell("search");
}

// A start is never broken off, as its job would then run on with nobody to cancel it.
async function follow(own, body) {
  hear(own, await answerOf(`${byId("farm").dataset.path}/design`, { method: "POST", body }).catch(() => null));
  while (own.shown?.is_under_way && !own.isLost) {
    if (!own.isUnwanted) await Promise.race([pause(POLL_MS), new Promise((resume) => (own.wake = resume))]);
    try {
      hear(own, await (own.isUnwanted ? cancelJob(own.shown.id) : answerOf(`/farm/design/${own.shown.id}`)));
    } catch (error) {
      if (error.constructor.name !== "NoAnswer") throw error;
      await pause(RETRY_MS);
    }
  }
}

export function cancel() {
  if (!isUnderWay()) return;
  present.isUnwanted = true;
  present.wake?.();
}

export function start(compared = null) {
  cancel();
  const { backdrop, ...sent } = farm();
  present = { asked: farm(), compared, shown: null };
  tell("search");
  follow(present, JSON.stringify({ farm: sent, compared }));
}

function drop() {
  cancel();
  present = null;
  tell("search");
}

on("leaving", drop);
on("farm", ({ why }) => why === "load" && present && drop());
addEventListener("pagehide", () => isUnderWay() && present.shown && cancelJob(present.shown.id));
