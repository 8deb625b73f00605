// The map's view: in Web Mercator on the globe, and in metres on a plan. North is always up.

import { farm, on, state } from "../store.js";
import { isOnGlobe, polygonsOf, scaleAt } from "./geometry.js";
import { figure, given, unit } from "./words.js";

const PLAN = new ol.proj.Projection({ code: "plan", units: "m" });
const [FIELD_M_PER_PX, CLOSEST_M_PER_PX, FURTHEST_M_PER_PX] = [0.6, 0.01, 50];
const [EARTH_M, RADIAN, MILE_FT] = [6378137, Math.PI / 180, 5280];

export const byId = (id) => document.getElementById(id);
export const root = byId("farm-map");
export const isReadOnly = "readOnly" in byId("farm").dataset;
export const map = new ol.Map({
  target: byId("map-canvas"),
  controls: [],
  moveTolerance: 3,
  interactions: ol.interaction.defaults.defaults({ doubleClickZoom: false, altShiftDragRotate: false, pinchRotate: false, shiftDragZoom: false }),
});
let onGlobe = null;
let [wasEmpty, watched] = [true, null];
const sheet = byId("farm-sheet"); // the details of a selection, which cover the map's foot

const mercator = (latitude) => EARTH_M * Math.atanh(Math.sin(Math.min(Math.max(latitude, -89), 89) * RADIAN));
export const toMap = ([x, y]) => (onGlobe ? [EARTH_M * RADIAN * x, mercator(y)] : [x, y]);
export const fromMap = ([x, y]) => (onGlobe ? [x / EARTH_M / RADIAN, Math.asin(Math.tanh(y / EARTH_M)) / RADIAN] : [x, y]);
export const metresPerUnit = () => (onGlobe ? scaleAt(farm(), fromMap(map.getView().getCenter()))[0] / EARTH_M / RADIAN : 1);
export const metresPerPixel = () => map.getView().getResolution() * metresPerUnit();
export const isTooFar = () => metresPerPixel() > FURTHEST_M_PER_PX; // to draw

export function toPixel(position) {
  const [view, [width, height], [x, y]] = [map.getView(), map.getSize(), toMap(position)];
  return [width / 2 + (x - view.getCenter()[0]) / view.getResolution(), height / 2 - (y - view.getCenter()[1]) / view.getResolution()];
}

// Listens to the button of that name.
export const onAct = (name, listener) => root.querySelector(`[data-act=${name}]`)?.addEventListener("click", listener);

function placesOf({ fields, keep_out, blocks, mains, source, ground, backdrop }) {
  const outlines = [...fields.map((each) => each.outline), ...keep_out].flatMap(polygonsOf).flatMap((rings) => rings[0]);
  const laid = [...outlines, ...blocks.flatMap((each) => each.manifold), ...mains.flatMap((each) => each.path), ...(source ? [source.position] : [])];
  if (laid.length) return laid;
  if (!ground?.grid) return ground?.points ?? backdrop?.anchors.map((each) => each.position) ?? [];
  const { origin, step, elevations_m: rows } = ground.grid;
  return [origin, [origin[0] + step[0] * (rows[0].length - 1), origin[1] + step[1] * (rows.length - 1)]];
}

export const isEmpty = () => !farm().fields.length && !placesOf(farm()).length;

export function fitTo(extent) {
  const [width, height] = map.getSize();
  // The legend is kept clear where there is room for that.
  const padding = width > 700 ? [36, ol.extent.getWidth(extent) > 2.2 * ol.extent.getHeight(extent) ? 70 : 290, 60, 70] : [24, 24, Math.min(height / 3, 135), 48];
  padding[2] = Math.max(padding[2], Math.min(sheet.offsetHeight + 16, 0.6 * height));
  map.getView().fit(extent, { padding, minResolution: ol.extent.getArea(extent) ? 0.05 : FIELD_M_PER_PX });
}

export function fit() {
  const places = placesOf(farm());
  if (places.length) return fitTo(ol.extent.boundingExtent(places.map(toMap)));
  map.getView().setCenter(onGlobe ? [0, 0] : [200, 120]);
  map.getView().setResolution(onGlobe ? (2 * Math.PI * EARTH_M) / (map.getSize()[0] || 1000) : FIELD_M_PER_PX);
}

// Should the sheet come to cover this position, the map makes way.
export const keepInSight = (position) => (watched = position);
new ResizeObserver(() => {
  const hidden = watched && sheet.offsetHeight ? toPixel(watched)[1] + 16 - (map.getSize()[1] - sheet.offsetHeight) : 0;
  if (hidden <= 0) return;
  const [view, [x, y]] = [map.getView(), map.getView().getCenter()];
  view.animate({ center: [x, y - (hidden + 60) * view.getResolution()], duration: 200 });
}).observe(sheet);

// It ends up clear of the sheet.
export function goTo(position) {
  const [view, [x, y]] = [map.getView(), toMap(position)];
  const resolution = metresPerPixel() > 5 ? FIELD_M_PER_PX : view.getResolution();
  const isNear = resolution === view.getResolution() && !matchMedia("(prefers-reduced-motion)").matches;
  view.animate({ center: [x, y - (state.selected ? 0.2 : 0) * map.getSize()[1] * resolution], resolution, duration: isNear ? 300 : 0 });
  const pulse = new ol.Overlay({ element: Object.assign(document.createElement("div"), { className: "map-pulse" }), position: [x, y], positioning: "center-center", stopEvent: false });
  map.addOverlay(pulse);
  setTimeout(() => map.removeOverlay(pulse), 2700);
}

function showScale() {
  const [large, largeSymbol] = given.isUs ? [MILE_FT, "mi"] : [1000, "km"];
  const perPixel = metresPerPixel() / unit("length").size;
  const [size, symbol] = 110 * perPixel >= large ? [large, largeSymbol] : [1, unit("length").symbol];
  const most = (110 * perPixel) / size;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((each) => each * power <= most);
  byId("map-scale").style.width = `${(length * size) / perPixel}px`;
  byId("map-scale").textContent = `${figure(length, length < 1 ? 1 : 0)} ${symbol}`;
}

function isAnyInView(places) {
  return ol.extent.intersects(map.getView().calculateExtent(), ol.extent.boundingExtent(places.map(toMap)));
}

on("farm", ({ why }) => {
  if (why === "drag") return;
  const isOther = onGlobe !== isOnGlobe(farm());
  if (isOther) {
    onGlobe = isOnGlobe(farm());
    const limits = onGlobe ? { projection: "EPSG:3857", showFullExtent: true } : { projection: PLAN, maxResolution: 500 };
    map.setView(new ol.View({ center: [0, 0], resolution: 1, minResolution: CLOSEST_M_PER_PX, enableRotation: false, ...limits }));
  }
  // What is drawn by hand is in view already, and the map must not jump under the hand.
  const [places, hasFields] = [placesOf(farm()), farm().fields.length > 0];
  const isBrought = state.tool !== "field" && places.length && ((wasEmpty && hasFields) || !isAnyInView(places));
  wasEmpty = !hasFields;
  map.updateSize();
  if (isOther || why === "load" || isBrought) fit();
});
on("select", () => keepInSight(null));
on("goto", (to) => (to?.position ? goTo(to.position) : fit()));
map.on("postrender", () => onGlobe !== null && showScale());
onAct("fit", fit);
onAct("in", () => map.getView().animate({ zoom: map.getView().getZoom() + 1, duration: 150 }));
onAct("out", () => map.getView().animate({ zoom: map.getView().getZoom() - 1, duration: 150 }));
