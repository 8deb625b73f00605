// The driplines to compare. They belong to the search, and are no part of the farm.

import { byId, onDo, say } from "../panel/page.js";
import { declare } from "../panel/parts.js";
import { design } from "./bar.js";

const dialog = byId("farm-comparing");
let held = {};

const part = declare("compared", {
  subject: () => 0,
  read: () => held,
  write: (_, { compared }) => void (held = compared ? { compared } : {}),
});

onDo("compare", () => {
  dialog.showModal();
  if (!held.compared?.others && !dialog.querySelector("tbody tr")?.checkVisibility()) dialog.querySelector(".tools > button:not([hidden])").click();
});
onDo("start-comparing", () => {
  if (Object.keys(part.held.errors).length) return;
  if (!held.compared?.others?.length) return void (part.box.querySelector("[data-general]").textContent = say("noOther"));
  dialog.close();
  design(held.compared);
});
