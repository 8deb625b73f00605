// Signing out takes the account's unsaved farms and quotes out of this browser, after asking.

import { listed, remove, tabs } from "./shelf.js";

export async function signOut(form, { owner, question }) {
  const drafts = (await listed().catch(() => [])).filter((each) => each.owner === owner);
  const quotes = await Promise.resolve().then(() => Object.keys(localStorage).filter((name) => name.startsWith(`gotejo.quote.${owner}.`))).catch(() => []);
  if (drafts.length + quotes.length && !confirm(question)) return;
  tabs.postMessage({ signedOut: owner });
  for (const name of quotes) localStorage.removeItem(name);
  await Promise.allSettled(drafts.map(remove));
  form.submit();
}
