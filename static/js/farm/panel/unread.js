// What was typed and is not in the farm yet, as the server has not read it or found it wrong. It is kept with the draft.
//
// An entry is { name, subject, typed, headers }: its part, what that was about, the texts by input, and their units and language.

import { on, state, tell } from "../store.js";

// Those that stand in no part's form: from a table, or from before the page was left. One may have a `report(errors)`.
export const loose = [];

export function noteUnread(inForms) {
  const unread = [...loose, ...inForms].map(({ name, subject, typed, headers }) => ({ name, subject, typed, headers }));
  if (JSON.stringify(unread) === JSON.stringify(state.unread)) return;
  state.unread = unread;
  tell("unread");
}

on("farm", ({ why }) => why === "load" && loose.splice(0, Infinity, ...state.unread));
