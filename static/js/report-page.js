// The quote as a page of its own. What no project has saved is kept in its address.

import { work } from "./report.js";

const form = document.getElementById("report");
const addressWith = (typed) => `${form.dataset.path}/report?${[form.dataset.query, typed].filter(Boolean).join("&")}`;
const settle = work(form, {
  keep: (typed) => history.replaceState(history.state, "", addressWith(typed)),
  afresh: () => location.assign(addressWith("")),
});
// Changing the language or the units, and signing in, wait for this.
window.settledAddress = () => settle().then(() => location.href);
