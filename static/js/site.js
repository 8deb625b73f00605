// What every page has: units and language, menus, local times, and word of a lost connection.

const offline = document.getElementById("offline");
const unanswered = new Set(); // elements whose last request failed: an answer to another does not bring them up to date

function heard(source, answered, refused = false) {
  unanswered[answered ? "delete" : "add"](source);
  offline.hidden = ![...unanswered].some((each) => each.isConnected);
  // What loads by coming into view has no input to change, so it asks again by itself.
  if (!answered && !refused && source.matches("[hx-trigger^=intersect]")) setTimeout(() => askAgain(source), 5000);
}

function askAgain(source) {
  const fresh = source.cloneNode(true);
  fresh.removeAttribute("data-htmx-powered");
  source.replaceWith(fresh);
  htmx.process(fresh);
}

document.addEventListener("htmx:error", ({ detail: { ctx, error } }) => {
  if (ctx && error?.name !== "AbortError") heard(ctx.sourceElement, false);
});
// htmx would put an error's page, ours or a proxy's, in place of its target.
document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
  const answered = ctx.response.status < 400;
  if (!answered) ctx.swap = "none";
  heard(ctx.sourceElement, answered, ctx.response.status < 500);
});

// As fetch, for scripts. If it gets no answer that is good or `expected`, it says so on the page and throws.
class NoAnswer extends Error {}
window.ask = async (address, options = {}, expected = () => false) => {
  try {
    const answer = await fetch(address, options);
    if (!(answer.ok && !answer.redirected) && !expected(answer)) throw new NoAnswer();
    await answer.clone().blob(); // the connection may yet break
    heard(document.body, true);
    return answer;
  } catch {
    if (!options.signal?.aborted) offline.hidden = false;
    throw new NoAnswer();
  }
};
addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof NoAnswer || event.reason?.name === "AbortError") event.preventDefault();
});

const presentAddress = async (options) => new URL((await window.settledAddress?.(options)) ?? location.href);

// For every request whose answer goes into this page.
window.drawnIn = { "X-Drawn-In": document.documentElement.dataset.drawnIn };

document.addEventListener("htmx:config:request", (event) => {
  Object.assign(event.detail.ctx.request.headers, drawnIn);
  const token = document.querySelector("meta[name=csrf-token]")?.content;
  if (token) event.detail.ctx.request.headers["X-CSRF-Token"] = token;
});

// Reloading a page that shows a new secret must not make another.
const madeAt = document.querySelector(".secret[data-made-at]")?.dataset.madeAt;
if (madeAt) history.replaceState(null, "", madeAt);

// The server needs the reader's zone to know what day it is. A first page was drawn without it.
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
document.cookie = `time_zone=${encodeURIComponent(zone)}; path=/; max-age=31536000; samesite=lax`;
const today = document.querySelector("[data-dated-today] [type=date]");
if (today) today.valueAsNumber = Date.now() - new Date().getTimezoneOffset() * 60_000;

// Times come in UTC.
function showLocalTimes() {
  const format = new Intl.DateTimeFormat(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
  for (const time of document.querySelectorAll("time")) time.textContent = format.format(new Date(time.dateTime));
}
showLocalTimes();
for (const name of ["htmx:finally:swap", "calculated"]) document.addEventListener(name, showLocalTimes, true);

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
document.getElementById("sign-out")?.addEventListener("submit", (event) => {
  const [form, { dataset }] = [event.target, event.currentTarget];
  event.preventDefault();
  import("./farm/keeping/signing-out.js").then(({ signOut }) => signOut(form, dataset), () => form.submit());
});
document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest(".menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.firstElementChild.focus();
});
document.getElementById("tools-menu")?.addEventListener("focusout", ({ currentTarget: menu, relatedTarget }) => {
  if (relatedTarget && !menu.contains(relatedTarget)) menu.open = false;
});

document.addEventListener("click", async (event) => {
  const choice = event.target.closest("[data-choice]");
  if (choice) {
    event.preventDefault();
    const address = await presentAddress({ anyExample: true });
    address.searchParams.set(...choice.dataset.choice.split("="));
    address.hash = "";
    location.replace(address);
  }
  if (event.target.closest("[data-sign-in]")) {
    event.preventDefault();
    const { pathname, search } = await presentAddress();
    location.assign(`/sign-in?${new URLSearchParams({ next: pathname + search })}`);
  }
  for (const menu of document.querySelectorAll(".menu[open]")) if (!menu.contains(event.target)) menu.open = false;
  if (event.target.closest("[data-print]")) print();
  const copy = event.target.closest("[data-copy]");
  if (copy) {
    const text = copy.dataset.text ?? (await presentAddress()).href;
    const label = (copy.dataset.label ??= copy.textContent);
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // The clipboard is closed to pages served over plain HTTP from another machine.
      return void prompt(label, text);
    }
    copy.textContent = copy.dataset.copy;
    setTimeout(() => (copy.textContent = label), 1500);
  }
});
