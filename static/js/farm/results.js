// The results lead to the map, and the sheet shows the detail of what is selected, or a topic of the whole farm.

import { postFarm } from "./live.js";
import { open } from "./panel/steps.js";
import { on, select, state, tell } from "./store.js";

const [page, results, sheet] = ["farm", "farm-results", "farm-detail"].map((id) => document.getElementById(id));
const SETTLING_MS = 350;
let [topic, shown, isDragging] = [null, "", false];
let asking, waiting, charts;

function mark() {
  const id = ["block", "row"].includes(state.selected?.kind) ? state.selected.id : null;
  for (const line of results.querySelectorAll("[data-block]")) line.ariaCurrent = line.dataset.block === id ? "true" : null;
  for (const button of results.querySelectorAll("[data-topic]")) button.ariaPressed = String(button.dataset.topic === topic);
}

// Plotly is large, so it comes with the first chart. A failed load is tried again with the next.
function loadCharts({ plotly, charts: drawing }) {
  charts ??= new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement("script"), { src: plotly, onload, onerror })))
    .then(() => import(drawing))
    .catch(() => (charts = null));
  return charts;
}

async function show(text) {
  if (text === shown) return;
  shown = text;
  const before = [...sheet.querySelectorAll(".js-plotly-plot")];
  if (text) await htmx.swap({ text, target: sheet, sourceElement: sheet, swap: "innerMorph settle:0" });
  else sheet.replaceChildren();
  for (const plot of before) if (!plot.isConnected) Plotly.purge(plot);
  for (const link of sheet.querySelectorAll("a[download]")) link.download = `gotejo-${link.closest("[id]").id.replace("chart-", "")}.csv`;
  if (!sheet.querySelector("[data-figure]")) return;
  await loadCharts(sheet.firstElementChild.dataset);
  window.drawCharts?.();
  for (const plot of sheet.querySelectorAll(".js-plotly-plot")) if (plot.offsetWidth) Plotly.Plots.resize(plot);
}

// It asks about the farm that the map shows, so that a row's index means the same to both.
async function follow() {
  clearTimeout(waiting);
  asking?.abort();
  const selected = topic ? { kind: "topic", id: topic } : state.selected;
  const { signal } = (asking = new AbortController());
  sheet.ariaBusy = selected && state.answered ? "true" : null;
  if (!sheet.ariaBusy) return show("");
  let text = "";
  try {
    const reply = await postFarm("detail", state.answered, { selected }, signal);
    text = reply.ok ? await reply.text() : "";
  } catch (error) {
    if (error.constructor.name !== "NoAnswer" && !signal.aborted) throw error; // the page says that there is no answer
  }
  if (signal.aborted) return;
  await show(text);
  if (!signal.aborted) sheet.ariaBusy = null;
}

// A selection opens its step, but whoever is going down the results keeps their place there.
function goTo({ position, select: what }, from) {
  const steps = document.getElementById("farm-steps");
  const { scrollTop } = steps;
  if (what) select(what);
  if (results.contains(from)) {
    open("results");
    steps.scrollTop = scrollTop;
  }
  tell("goto", { position });
  document.getElementById("farm-stage").scrollIntoView({ block: "nearest" });
}

async function openTopic(name) {
  if (name === "bill") return document.querySelector("#farm-quote, #farm-menu a[href$='/report']").click();
  const wanted = name === topic ? null : name;
  select(null);
  topic = wanted;
  mark();
  await follow();
  if (topic === name) document.getElementById("farm-detail-title")?.focus();
}

page.addEventListener("click", ({ target }) => {
  const [aim, id, name] = ["aim", "block", "topic"].map((key) => target.closest(`:is(#farm-results, #farm-verdict) [data-${key}]`)?.dataset[key]);
  const block = state.answer?.result.blocks.find((each) => each.id === id);
  if (aim) goTo(JSON.parse(aim), target);
  else if (block) goTo({ position: block.valve, select: { kind: "block", id, part: "valve" } }, target);
  else if (name) openTopic(name);
});
on("select", () => {
  topic = null;
  sheet.parentElement.scrollTop = 0;
  mark();
  follow();
});
on("farm", ({ why }) => (isDragging = why === "drag"));
// While a drag goes on, the server is left to the map.
on("answer", () => {
  mark();
  if (!topic && !state.selected) return;
  asking?.abort();
  clearTimeout(waiting);
  sheet.ariaBusy = "true";
  waiting = setTimeout(follow, isDragging ? SETTLING_MS : 0);
});
