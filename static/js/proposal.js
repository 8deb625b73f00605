// The parts of a page that are fetched when asked for, and the one that several pages have: the proposal.

const byId = (id) => document.getElementById(id);
const asking = {};
let askWhenSettled = false;

window.fetchPart = async (target, address) => {
  asking[target]?.abort();
  const { signal } = (asking[target] = new AbortController());
  const answer = await ask(address, { headers: drawnIn, signal });
  return new DOMParser().parseFromString(await answer.text(), "text/html").body;
};

// A part that is one chart takes the place of the chart with its name.
window.fetchChart = async (name, address) => {
  const part = await fetchPart(name, address);
  byId(`chart-${name}`).dataset.figure = part.querySelector("figure").dataset.figure;
  byId(`chart-${name}`).querySelector(".download").href = part.querySelector(".download").getAttribute("href");
  drawCharts();
};

async function propose() {
  const button = byId("design");
  const waiting = Object.assign(document.createElement("p"), { className: "banner", textContent: button.dataset.waiting });
  byId("proposal").replaceChildren(waiting);
  const part = await fetchPart("proposal", button.dataset.part).finally(() => waiting.remove());
  byId("proposal").replaceChildren(...part.childNodes);
}

document.addEventListener("click", (event) => {
  if (event.target.id !== "design") return;
  askWhenSettled = Boolean(byId("results").ariaBusy);
  if (!askWhenSettled) propose();
});

// What was fetched for the old inputs must not arrive, or be accepted, after they change.
byId("inputs").addEventListener("recalculate", () => {
  Object.values(asking).forEach((each) => each.abort());
  byId("proposal")?.replaceChildren();
});
byId("inputs").addEventListener("calculated", () => {
  if (askWhenSettled && byId("design") && !document.querySelector("#status .stale")) propose();
  askWhenSettled = false;
});
