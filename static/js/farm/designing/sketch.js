// A small plan of a design, with north up.

import { offset, polygonsOf } from "../map/geometry.js";
import { valveOf } from "../map/joints.js";

function element(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

export function sketchOf(farm, label) {
  const ringsOf = (outlines) => outlines.flatMap(polygonsOf).flat();
  const dots = (places) => places.map((each) => [each, each]);
  const valves = dots(farm.blocks.map((each) => valveOf(farm, each)));
  const layers = {
    fields: ringsOf(farm.fields.map((each) => each.outline)),
    barred: ringsOf(farm.keep_out),
    mains: farm.mains.map((each) => each.path),
    manifolds: farm.blocks.map((each) => each.manifold),
    rims: valves,
    valves,
    source: dots([farm.source.position]),
  };
  const flat = (position) => offset(farm, farm.source.position, position).map((each, axis) => Number((axis ? -each : each).toFixed(2)));
  const [left, top, right, bottom] = ol.extent.boundingExtent([layers.fields, layers.mains, layers.source].flat(2).map(flat));
  const svg = element("svg", { viewBox: [left, top, right - left, bottom - top].join(" "), role: "img", "aria-label": label });
  for (const [name, lines] of Object.entries(layers)) {
    const end = ["fields", "barred"].includes(name) ? "Z" : "";
    svg.append(element("path", { class: name, d: lines.map((each) => `M${each.map(flat).join("L")}${end}`).join("") }));
  }
  return svg;
}
