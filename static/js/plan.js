// The block's plan, and the profile of the row that is chosen on it.

const byId = (id) => document.getElementById(id);
const listening = new WeakSet();
let chosenRow = null;

function showRow(row) {
  const input = byId("shown-row");
  input.value = chosenRow = Math.min(Math.max(Math.round(row), 1), input.max);
  return fetchChart("row", input.dataset.part + chosenRow);
}

function listenToPlans() {
  for (const plot of document.querySelectorAll("#plan .plot")) {
    if (listening.has(plot)) continue;
    listening.add(plot);
    plot.on("plotly_click", ({ points: [point] }) => showRow((point.y - byId("plan").dataset.first) / byId("plan").dataset.spacing + 1));
  }
}

document.addEventListener("click", (event) => {
  const plan = event.target.dataset.plan;
  if (!plan) return;
  document.body.dataset.shownPlan = plan;
  Plotly.Plots.resize(byId(`plot-${plan}`));
  byId(`chart-${plan}`).querySelector("button").focus();
});
document.addEventListener("input", (event) => event.target.id === "shown-row" && event.target.value && showRow(event.target.value));

byId("inputs").addEventListener("calculated", () => {
  if (document.querySelector("#status .stale")) return;
  queueMicrotask(listenToPlans);
  if (chosenRow) showRow(chosenRow);
  else byId("shown-row").value = byId("shown-row").getAttribute("value");
});
listenToPlans();
