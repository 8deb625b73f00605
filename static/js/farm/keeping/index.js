// Keeping the farm that is open: as a draft in this browser, as a design in a project, and as files.

import { on } from "../store.js";
import { isUnsaved, settled } from "./draft.js";
import { download, downloadJson, openJson } from "./files.js";
import { here, isReadOnly } from "./head.js";
import { quote } from "./quote.js";
import { discarding, restored } from "./restoring.js";
import { revise, saveAs } from "./saving.js";

const loaded = new Promise((done) => on("farm", done));
const ACTIONS = {
  save: saveAs,
  revise: () => isUnsaved() || document.getElementById("overtaken") ? revise() : saveAs(),
  renew: () => revise({ use_newer_figures: "1" }),
  discard: discarding,
  report: () => loaded.then(quote),
  choose: () => document.getElementById("farm-json").click(),
  json: downloadJson,
  file: (button) => download(button.dataset.file),
};

function listen() {
  document.addEventListener("click", ({ target }) => {
    const menu = target.closest("#farm-menu button")?.closest("details");
    if (menu) {
      menu.open = false;
      menu.firstElementChild.focus();
    }
    const button = target.closest("[data-keep]");
    if (button) ACTIONS[button.dataset.keep](button);
  });
  document.addEventListener("change", async ({ target }) => {
    if (target.id !== "farm-json" || !target.files[0]) return;
    await openJson(target.files[0]);
    target.value = "";
  });
  document.addEventListener("keydown", (event) => {
    if (isReadOnly || !(event.ctrlKey || event.metaKey) || event.key !== "s") return;
    event.preventDefault();
    const [typing, save] = [document.activeElement, document.getElementById("farm-save")];
    save.focus(); // what is being typed counts once it loses the focus
    save.click();
    typing.focus();
  });
}

// The farm to open: a draft of it, or the one that the server sent.
export async function opening(served) {
  listen();
  if (isReadOnly) return served;
  // Changing the language or the units, and signing in, wait for this.
  window.settledAddress = () => settled().then(() => location.href);
  const address = new URL(location.href);
  if (address.searchParams.has("save") && here().owner) {
    address.searchParams.delete("save");
    history.replaceState(history.state, "", address);
    on("farm", ({ why }) => why === "load" && saveAs());
  }
  return restored(served);
}
