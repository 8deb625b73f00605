// Saving the farm: at once as a revision, or through the server's forms. Whatever happens, the work stays on the page.

import { farm } from "../store.js";
import { Trouble, asked, dialog, parsed } from "./asking.js";
import { isUnsaved, settled, wasSaved } from "./draft.js";
import { become, element, here, notice, passing, say, showState } from "./head.js";
import { carry } from "./quote.js";

const OWN_PATH = "/farm";
let isSaving = false;

// It comes back to the form for saving. Work that the browser cannot keep must stay in this tab.
async function signIn() {
  const example = new URLSearchParams(location.search).get("example");
  const address = `/sign-in?${new URLSearchParams({ next: `${here().path}?${new URLSearchParams({ save: 1, ...(example && { example }) })}` })}`;
  if (await settled()) return location.assign(address);
  passing("trouble", "bad", say("signedOut"), element("a", { href: "/sign-in", target: "_blank" }, say("signIn")));
}

// The forms are fetched afresh each time, with the present sign-in's token.
const formsAt = async (path) => (await parsed(await asked(`${path}/keep`))).getElementById("saving");

async function send(path, form, typed) {
  const [inputs, from, token] = [farm(), { ...here() }, form.querySelector("[name=csrf_token]").value];
  showState(true, "saving");
  const answer = await asked(`${path}/keep`, { typed, inputs }, { token });
  become(await parsed(answer));
  notice("trouble");
  wasSaved(inputs);
  await carry(from, token);
  if (typed.use_newer_figures && (await settled())) location.reload();
}

// One at a time. `refused` gets any trouble but that of being signed out.
async function attempt(work, refused) {
  if (isSaving) return;
  isSaving = true;
  try {
    await work();
  } catch (trouble) {
    if (!(trouble instanceof Trouble)) throw trouble;
    if (trouble.status === 401) document.querySelector(".keeping-dialog")?.close();
    await (trouble.status === 401 ? signIn() : refused(trouble));
  } finally {
    isSaving = false;
    showState(isUnsaved());
  }
}

function show(path, forms, said) {
  const { box, body, trouble } = dialog(document.getElementById("farm-save").textContent.replace("…", ""));
  const fill = (fresh) => {
    body.replaceChildren(fresh);
    body.querySelector("[aria-invalid], input:not([type=hidden])").select?.();
    body.querySelector("[aria-invalid], input:not([type=hidden])").focus();
  };
  fill(forms);
  trouble(said);
  body.addEventListener("submit", async (event) => {
    event.preventDefault();
    event.stopPropagation();
    box.ariaBusy = "true";
    trouble();
    const saving = async () => {
      await send(path, await formsAt(path), Object.fromEntries(new FormData(event.target)));
      box.close();
    };
    await attempt(saving, (refusal) => {
      const again = refusal.page?.getElementById("saving");
      return again ? fill(again) : box.open ? trouble(refusal.message) : passing("trouble", "bad", refusal.message);
    });
    box.ariaBusy = null;
  });
}

// Where the design or its project is out of reach, the work can still be saved anew.
async function tell(refusal) {
  const again = refusal.page?.getElementById("saving");
  if (again) return show(here().path, again);
  const anew = here().path !== OWN_PATH && [403, 404].includes(refusal.status) && (await formsAt(OWN_PATH).catch(() => null));
  return anew ? show(OWN_PATH, anew, say("gone")) : passing("trouble", "bad", refusal.message);
}

export const saveAs = () => attempt(async () => show(here().path, await formsAt(here().path)), tell);

export function revise(choices = {}) {
  const { path, revision } = here();
  return attempt(async () => send(path, await formsAt(path), { form: "revision", base_revision: revision, ...choices }), tell);
}
