// The form of a quote and its documents. One request is out at a time, so each save knows the version before it.

const WAIT_MS = 350;
const parsed = async (answer) => new DOMParser().parseFromString(await answer.text(), "text/html");

export function give(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function nameOf(answer) {
  const said = answer.headers.get("Content-Disposition");
  const encoded = said.match(/filename\*=utf-8''([^;]+)/i);
  return encoded ? decodeURIComponent(encoded[1]) : said.match(/filename="?([^";]+)/)[1];
}

// A row that stays keeps its inputs, and so the focus and whatever is half typed.
function renewRows(rows, fresh) {
  const wanted = new Set([...fresh.children].map((row) => row.id));
  for (const row of [...rows.children]) if (!wanted.has(row.id) && !row.contains(document.activeElement)) row.remove();
  let before = null;
  for (const row of [...fresh.children]) {
    const kept = rows.querySelector(`#${CSS.escape(row.id)}`);
    if (!kept) before ? before.after(row.cloneNode(true)) : rows.prepend(row.cloneNode(true));
    before = rows.querySelector(`#${CSS.escape(row.id)}`);
  }
}

function renew(form, page, withValues) {
  const own = (id) => form.querySelector(`#${CSS.escape(id)}`);
  const [rows, freshRows] = [own("bill-rows"), page.getElementById("bill-rows")];
  if (rows && freshRows) renewRows(rows, freshRows);
  else if (rows) own("bill").remove();
  else if (freshRows) own("report-results").append(page.getElementById("bill").cloneNode(true));
  for (const fresh of page.querySelectorAll("#report :is([data-out], p.error)")) {
    if (own(fresh.id)?.outerHTML !== fresh.outerHTML) own(fresh.id)?.replaceWith(fresh.cloneNode(true));
  }
  for (const fresh of page.querySelectorAll("#report :is(input, textarea)[id]")) {
    const input = own(fresh.id);
    if (!input) continue;
    Object.assign(input, { placeholder: fresh.placeholder, ariaInvalid: fresh.getAttribute("aria-invalid") });
    if (withValues || fresh.dataset.counted) input.value = fresh.value;
    if (input.ariaInvalid && !input.checkVisibility?.()) input.closest("details")?.setAttribute("open", "");
    if (fresh.dataset.counted) input.dataset.counted = fresh.dataset.counted;
  }
  form.dispatchEvent(new Event("calculated"));
}

function likeInputs(input) {
  const kind = ["price", "quantity"].find((each) => input.classList.contains(each));
  const all = kind ? [...input.closest("tbody").querySelectorAll(`input.${kind}`)] : [];
  return all.slice(all.indexOf(input));
}

// `inputs` gives a design that no address holds. `keep` gets what is typed but not in a project, and `afresh` drops it.
export function work(form, { inputs = () => null, keep, afresh }) {
  const unanswered = form.querySelector("#report-unanswered");
  const typed = {}; // with the lines that have left the bill, in case they come back
  let [queue, waiting, changes, counted] = [Promise.resolve(), null, 0, 0];

  async function send(action, more = {}) {
    const [sent, { path, query, token }] = [changes, form.dataset];
    for (const box of form.querySelectorAll("[type=checkbox]")) delete typed[box.name];
    const body = JSON.stringify({ typed: { ...Object.assign(typed, Object.fromEntries(new FormData(form))), ...more }, inputs: inputs() });
    const headers = { ...drawnIn, "HX-Request": "true", "Content-Type": "application/json", "X-CSRF-Token": token };
    const answer = await fetch(`${path}/quote/${action}?${query}`, { method: "POST", headers, body });
    unanswered.hidden = true;
    if (answer.ok && answer.headers.has("Content-Disposition")) return give(await answer.blob(), nameOf(answer));
    const page = await parsed(answer);
    const { address, version, kept } = page.getElementById("preview").dataset;
    form.elements.version.value = version;
    if (sent !== changes) return;
    counted = sent;
    renew(form, page, action === "fill");
    keep(kept === undefined ? address : "");
  }

  function failed() {
    unanswered.hidden = false;
    const own = new URLSearchParams(form.dataset.query);
    keep(String(new URLSearchParams([...new FormData(form)].filter(([name]) => !own.has(name)))));
  }

  const enqueue = (action, more) => (queue = queue.then(() => send(action, more)).catch(failed));
  function settle() {
    if (waiting !== null) enqueue("update");
    clearTimeout(waiting);
    waiting = null;
    return queue;
  }

  function changed({ target }) {
    const count = target.matches(".quantity") && target.nextElementSibling;
    if (count) count.value = count.dataset.counted;
    changes += 1;
    clearTimeout(waiting);
    waiting = setTimeout(settle, WAIT_MS);
  }

  async function act(button) {
    const { act: action, question, version } = button.dataset;
    if (form.ariaBusy || (question && !confirm(question))) return;
    form.ariaBusy = "true";
    await settle();
    if (action === "afresh") afresh();
    else await enqueue(action, { ...(button.name && { [button.name]: button.value }), ...(version && { version }) });
    form.ariaBusy = null;
    if (!button.isConnected) form.querySelector(".documents button").focus({ preventScroll: true });
  }

  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!event.submitter?.dataset.act) settle();
  });
  form.addEventListener("click", (event) => {
    const [button, link] = [event.target.closest("[data-act]"), event.target.closest("[data-go]")];
    if (button) act(button);
    if (!link) return;
    event.preventDefault();
    const input = form.elements[link.dataset.go];
    input.closest("details")?.setAttribute("open", "");
    input.focus();
  });
  form.addEventListener("keydown", (event) => {
    const next = event.key === "Enter" && likeInputs(event.target)[1];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  });
  form.addEventListener("paste", (event) => {
    const cells = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/);
    const below = likeInputs(event.target);
    if (cells.length < 2 || !below.length) return;
    event.preventDefault();
    below.slice(0, cells.length).forEach((input, at) => {
      input.value = cells[at].split("\t").pop().trim();
      changed({ target: input });
    });
  });
  addEventListener("beforeunload", (event) => form.isConnected && "keeps" in form.dataset && counted !== changes && event.preventDefault());
  return settle;
}
