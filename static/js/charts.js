// Draws each [data-figure] with Plotly. A chart that is already there is updated in place, so nothing flickers.

const AXIS = { gridcolor: "#e6eaee", zerolinecolor: "#b9c2ca", linecolor: "#b9c2ca", automargin: true, exponentformat: "none" };
const CONFIG = { displayModeBar: false, responsive: true, showSendToCloud: false, showTips: false };
const drawn = new WeakMap();

function plot(element, data, layout) {
  Plotly.react(element, data, {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3d4852" },
    margin: { l: 10, r: 10, t: layout.showlegend ? 28 : 8, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "closest",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    ...layout,
    xaxis: { ...AXIS, ...layout.xaxis },
    yaxis: { ...AXIS, ...layout.yaxis },
  }, CONFIG);
}
// For a page's own charts. An import would load this file again, under an address without its version.
window.plot = plot;

function draw() {
  for (const figure of document.querySelectorAll("[data-figure]")) {
    const element = figure.querySelector(".plot");
    if (drawn.get(element) === figure.dataset.figure) continue;
    drawn.set(element, figure.dataset.figure);
    const { data, layout } = JSON.parse(figure.dataset.figure);
    // Plotly forgets a height that has no width when the window is resized. A narrow chart's legend takes more lines.
    if (layout.height && !layout.width) element.style.height = `${layout.height + (element.clientWidth < 480 ? 150 : 0)}px`;
    plot(element, data, layout.width ? layout : { ...layout, height: undefined });
  }
}

window.drawCharts = draw;
draw();
document.addEventListener("htmx:finally:swap", draw);
matchMedia("print").addEventListener("change", () => document.querySelectorAll(".plot").forEach(Plotly.Plots.resize));
