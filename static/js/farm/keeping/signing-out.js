// Signing out takes the account's unsaved farms out of this browser, after asking.

import { listed, remove, tabs } from "./shelf.js";

export async function signOut(form, { owner, question }) {
  const drafts = (await listed().catch(() => [])).filter((each) => each.owner === owner);
  if (drafts.length && !confirm(question)) return;
  tabs.postMessage({ signedOut: owner });
  await Promise.allSettled(drafts.map(remove));
  form.submit();
}
