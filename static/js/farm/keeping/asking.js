// Asking the server on the head's behalf, and the dialog that its forms are shown in.

import { element, say } from "./head.js";

export class Trouble extends Error {
  constructor(message, answer = null, page = null) {
    super(message);
    Object.assign(this, { status: answer?.status, page });
  }
}

export const parsed = async (answer) => new DOMParser().parseFromString(await answer.text(), "text/html");

// It posts `body` if there is one. Whatever is not a good answer is thrown as a Trouble, in words.
export async function asked(address, body, { token, signal } = {}) {
  // As to htmx, the server answers 401 to someone who is signed out, and does not send the sign-in page.
  const headers = { ...drawnIn, "HX-Request": "true", "Content-Type": "application/json", ...(token && { "X-CSRF-Token": token }) };
  let answer;
  try {
    answer = await fetch(address, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body), signal });
    await answer.clone().blob(); // the connection may yet break
  } catch {
    throw new Trouble(say("noAnswer"));
  }
  if (answer.ok) return answer;
  const page = await parsed(answer);
  const said = answer.status === 401 ? say("signedOut") : page.querySelector("main > h1 + p")?.textContent;
  throw new Trouble(said ?? say("noAnswer"), answer, page);
}

// `body` is for the caller to fill, and `trouble` says what went wrong above it.
export function dialog(title) {
  document.querySelector(".keeping-dialog")?.remove();
  const close = element("button", { type: "button", onclick: () => box.close() }, say("close"));
  const heading = element("div", { className: "bar" }, element("h2", { id: "keeping-title" }, title), close);
  const [banner, body] = [element("p", { className: "banner bad", role: "alert", hidden: true }), element("div", {})];
  const box = element("dialog", { className: "keeping-dialog", onclose: () => box.remove() }, heading, banner, body);
  box.setAttribute("aria-labelledby", "keeping-title");
  box.addEventListener("keydown", (event) => event.stopPropagation()); // the map has shortcuts of its own
  document.body.append(box);
  box.showModal();
  return { box, body, trouble: (text = "") => Object.assign(banner, { textContent: text, hidden: !text }) };
}
