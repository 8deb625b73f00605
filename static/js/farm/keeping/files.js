// The farm's files: its report, its downloads, and its own JSON, which can be opened again.

import { farm, on, select, tell } from "../store.js";
import { Trouble, asked, dialog, parsed } from "./asking.js";
import { isUnsaved, replaceFarm } from "./draft.js";
import { action, element, here, isReadOnly, notice, passing, say, showState } from "./head.js";

const MOST_BYTES = 20 * 2 ** 20;

function give(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Behind a read-only link, the server uses the saved farm.
const sent = () => (isReadOnly ? undefined : farm());

async function telling(work, tellOf = (text) => passing("trouble", "bad", text)) {
  try {
    await work();
  } catch (trouble) {
    if (!(trouble instanceof Trouble)) throw trouble;
    tellOf(trouble.message);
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

// The report's own page, in a dialog, with the farm posted beside its choices.
export async function report(title) {
  const { box, body, trouble } = dialog(title);
  let asking = null;
  const ask = async (ending, form, use) => {
    asking?.abort();
    const { signal } = (asking = new AbortController());
    box.ariaBusy = "true";
    trouble();
    const address = `${here().path}/report${ending}?${form ? new URLSearchParams(new FormData(form)) : ""}`;
    const problems = (refusal) => [...(refusal.page?.querySelectorAll("#preview .banner.bad") ?? [])].map((each) => each.textContent).join(" ");
    await telling(async () => {
      const answer = await asked(address, farm(), { signal }).catch((refusal) => Promise.reject(new Trouble(problems(refusal) || refusal.message)));
      await use(answer);
    }, (text) => signal.aborted || trouble(text));
    if (!signal.aborted) box.ariaBusy = null;
  };
  body.append(element("p", { role: "status" }, say("working")));
  box.addEventListener("close", () => asking.abort());
  await ask("", null, async (answer) => {
    const form = (await parsed(answer)).getElementById("report");
    for (const name of form.getAttributeNames()) if (name.startsWith("hx-")) form.removeAttribute(name);
    body.replaceChildren(form);
    form.addEventListener("input", () =>
      debounced(() => ask("", form, async (again) => {
        const page = await parsed(again);
        for (const id of ["preview", "unprintable"]) form.querySelector(`#${id}`).replaceWith(page.getElementById(id));
      })),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      debounced();
      const ending = event.submitter.getAttribute("formaction").match(/\.\w+$/)[0];
      ask(ending, form, async (file) => give(await file.blob(), (form.elements["report.title"].value || here().name) + ending));
    });
  });
}

let waiting;
// With no `work`, it only drops what was waiting.
function debounced(work) {
  clearTimeout(waiting);
  if (work) waiting = setTimeout(work, 500);
}

on("answer", ({ result }) => {
  const [list, shifts] = [document.getElementById("farm-shift-files"), result?.shifts.map((each) => each.id) ?? []];
  if (list.dataset.shifts === shifts.join()) return;
  list.dataset.shifts = shifts.join();
  list.replaceChildren(...shifts.map((number) => action(say("epanet", { number }), () => download("epanet.inp", number))));
});
