// The page's head: where the farm is kept, and what is said about that.

const root = () => document.getElementById("keeping");
export const here = () => root().dataset;
export const isReadOnly = "readOnly" in here();

export const say = (name, values = {}) => JSON.parse(here().words)[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const action = (text, onclick) => element("button", { type: "button", className: "link", onclick }, text);

// Each `name` has one notice at most. With no content it is taken away.
export function notice(name, style, ...content) {
  const notices = document.getElementById("farm-notices");
  notices.querySelector(`#notice-${name}`)?.remove();
  if (!content.length) return;
  notices.append(element("div", { id: `notice-${name}`, className: `banner ${style}`, role: style === "bad" ? "alert" : "status" }, ...content));
}

export const passing = (name, style, ...content) => notice(name, style, ...content, action(say("close"), () => notice(name)));

// `busy` names what is being done meanwhile.
export function showState(isUnsaved, busy) {
  const state = document.getElementById("farm-state");
  const text = say(busy ?? (isUnsaved ? "unsaved" : "saved"));
  if (state.textContent !== text) state.textContent = text;
  state.classList.toggle("unsaved", isUnsaved && !busy);
  document.getElementById("farm-save")?.classList.toggle("primary", isUnsaved);
  root().querySelector("[data-keep=discard]")?.toggleAttribute("hidden", !isUnsaved);
}

// After a save the page lives at the new revision's address, with its map and its undo history as they were.
export function become(page) {
  const [fresh, old] = [page.getElementById("keeping"), root()];
  const hadFocus = old.contains(document.activeElement) || document.activeElement === document.body;
  for (const id of ["farm-notices", "farm-shift-files"]) fresh.querySelector(`#${id}`).replaceWith(old.querySelector(`#${id}`));
  const sheet = old.querySelector("link");
  if (sheet) document.head.append(sheet);
  fresh.querySelector("link").remove();
  old.replaceWith(fresh);
  history.replaceState(history.state, "", here().path + location.hash);
  document.getElementById("farm").dataset.path = here().path;
  delete document.getElementById("farm").dataset.example;
  document.title = `${here().name} · Gotejo`;
  if (hadFocus) document.getElementById("farm-save").focus();
}
