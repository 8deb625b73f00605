// The farm's quote and documents, in a dialog. What no project has saved is kept in this browser.

import { work } from "../../report.js";
import { farm } from "../store.js";
import { Trouble, asked, dialog, parsed } from "./asking.js";
import { action, element, here, passing, say } from "./head.js";

const shelfOf = (owner) => `gotejo.quote.${owner}.`;

// A visitor's becomes that of the account that they sign in to.
function held({ owner, scope }, typed) {
  try {
    const [own, visitors] = [shelfOf(owner) + scope, shelfOf("") + scope];
    if (typed === undefined) return localStorage[own] ?? localStorage[visitors] ?? "";
    for (const name of [own, visitors]) localStorage.removeItem(name);
    if (typed) localStorage[own] = typed;
  } catch {
    return ""; // the page already says that this browser can keep nothing
  }
}

const formWith = async (typed) => (await parsed(await asked(`${here().path}/report?${typed}`, farm()))).getElementById("report");

export async function quote() {
  const { box, body, trouble } = dialog(say("quote"));
  body.append(element("p", { role: "status" }, say("working")));
  try {
    const [place, form] = [{ ...here() }, await formWith(held(here()))];
    body.replaceChildren(form);
    const afresh = () => (held(place, ""), quote());
    const settle = work(form, { inputs: farm, keep: (typed) => held(place, typed), afresh });
    box.addEventListener("close", settle);
    form.dispatchEvent(new Event(held(place) && "keeps" in form.dataset ? "input" : "calculated"));
  } catch (refusal) {
    if (!(refusal instanceof Trouble)) throw refusal;
    body.replaceChildren();
    trouble(refusal.message);
  }
}

// A farm that was just saved takes its quote into its project, but not over one that is there without asking.
export async function carry(from, token, version = "0") {
  const typed = from.scope !== here().scope && held(from);
  if (!typed) return;
  const sent = { typed: { ...Object.fromEntries(new URLSearchParams(typed)), version }, inputs: farm() };
  const answer = await asked(`${here().path}/quote/update`, sent, { token }).then(parsed, () => null);
  const preview = answer?.getElementById("preview");
  if (preview && "kept" in preview.dataset) return held(from, "");
  if (preview?.querySelector("[data-version]")) return passing("quote", "warn", say("hasQuote"), action(say("addMine"), ({ target }) => (target.parentElement.remove(), carry(from, token, ""))));
  held(here(), typed);
  held(from, "");
}
