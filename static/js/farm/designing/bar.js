// The button that starts a design, and what is said under it: what is lacking, what is locked, and what is out of date.

import { lockedIn } from "../locks.js";
import { askFor } from "../panel/adding.js";
import { clearChosen } from "../panel/chosen.js";
import { byId, onDo, say } from "../panel/page.js";
import { isExample } from "../panel/starting.js";
import { bringUp, open } from "../panel/steps.js";
import { edit, farm, on, state, useTool } from "../store.js";
import { isOutdated, lockMoved } from "./outdated.js";
import { isUnderWay, search, start } from "./search.js";
import { openSheet } from "./sheet.js";

const [button, said, locks, outdated] = ["start", "said", "locks", "outdated"].map((each) => byId(`design-${each}`));

function show() {
  const count = lockedIn(farm()).length;
  button.textContent = say(isUnderWay() ? "designing" : farm().blocks.length && !isExample() ? "designAgain" : "design");
  locks.hidden = !count;
  locks.firstElementChild.textContent = say("locks", { count });
  outdated.hidden = !isOutdated();
  if (!outdated.hidden) outdated.querySelector("button").hidden = !lockMoved(structuredClone({ ...farm(), ground: null, backdrop: null }));
}

function leadTo(step, word, tool) {
  said.textContent = say(word);
  open(step);
  bringUp(byId(`step-${step}`));
  useTool(tool);
}

export function design(compared) {
  if (!farm().fields.length) return leadTo("site", "needsField", "field");
  if (!farm().source) return askFor("brief");
  said.textContent = state.unread.length ? say("withoutUnread") : "";
  start(compared);
  openSheet();
}

// While a search of this very farm runs, the button only shows it.
onDo("design", (how) => (isUnderWay() && search().asked === farm() ? openSheet() : design(how === "same" ? search().compared : null)));
on("added", (what) => {
  if (what !== "brief") return;
  if (farm().source) design();
  else leadTo("source", "needsSource", "source");
});
onDo("lock-moved", () => {
  edit(lockMoved);
  design();
});
onDo("resize", () => {
  edit(clearChosen);
  button.focus();
});
onDo("unlock", () => {
  edit((draft) => lockedIn(draft).forEach((each) => delete each.locked));
  button.focus();
});
onDo("free-pump", () => {
  edit(({ source }) => {
    const { variable_speed, margin_percent, spare_head_m, motor_efficiency_percent, submersible } = source.pump;
    source.pump = JSON.parse(JSON.stringify({ model: "least_head", variable_speed, margin_percent, spare_head_m, motor_efficiency_percent, submersible }));
  });
  design(search().compared);
});

on("farm", ({ why }) => {
  if (why === "drag") return;
  said.textContent = "";
  show();
});
on("designed", () => {
  said.textContent = say("designUsed");
  show();
});
on("search", show);
