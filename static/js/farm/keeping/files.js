// The farm's files: its downloads, and its own JSON, which can be opened again.

import { give } from "../../report.js";
import { farm, on, select, tell } from "../store.js";
import { Trouble, asked } from "./asking.js";
import { isUnsaved, replaceFarm } from "./draft.js";
import { action, here, isReadOnly, notice, passing, say, showState } from "./head.js";

const MOST_BYTES = 20 * 2 ** 20;

// Behind a read-only link, the server uses the saved farm.
const sent = () => (isReadOnly ? undefined : farm());

async function telling(work) {
  try {
    await work();
  } catch (trouble) {
    if (!(trouble instanceof Trouble)) throw trouble;
    passing("trouble", "bad", trouble.message);
  }
}

// It needs no server.
export const downloadJson = () => give(new Blob([JSON.stringify(farm())], { type: "application/json" }), `${here().name}.json`);

export async function download(file, shift) {
  const name = `${here().name}${shift ? ` ${shift}` : ""}.${file.split(".").pop()}`;
  notice("trouble");
  showState(false, "working");
  await telling(async () => give(await (await asked(`${here().path}/files/${file}${shift ? `?shift=${shift}` : ""}`, sent())).blob(), name));
  showState(!isReadOnly && isUnsaved());
}

// The server checks it first, so that no other JSON takes the farm's place.
export async function openJson(file) {
  const refuse = (why = "") => passing("trouble", "bad", `${say("notAFarm", { name: file.name })} ${why}`);
  const found = file.size > MOST_BYTES ? null : await file.text().then(JSON.parse).catch(() => null);
  if (found?.constructor !== Object) return refuse();
  try {
    await asked(`${here().path}/check`, found);
  } catch (trouble) {
    return trouble.status === 422 ? refuse(trouble.message) : passing("trouble", "bad", trouble.message);
  }
  notice("trouble");
  select(null);
  replaceFarm(found);
  tell("goto", {});
  passing("draft", "", say("opened", { name: file.name }));
}

on("answer", ({ result }) => {
  const [list, shifts] = [document.getElementById("farm-shift-files"), result?.shifts.map((each) => each.id) ?? []];
  if (list.dataset.shifts === shifts.join()) return;
  list.dataset.shifts = shifts.join();
  list.replaceChildren(...shifts.map((number) => action(say("epanet", { number }), () => download("epanet.inp", number))));
});
