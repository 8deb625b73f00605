// What the map's layers share: their order, their colours, and the making of features.

import { map, root, toMap } from "./view.js";

const ORDER = ["tiles", "image", "fields", "emitters", "outlines", "contours", "highlight", "pipes", "labels", "fixtures", "handles", "sketch"];
export const [INK, MAIN, MANIFOLD, DRY, PICKED] = ["#1c2630", "#0b4f8f", "#20262c", "#c2410c", "#d6186e"];
const FAMILY = getComputedStyle(document.body).fontFamily;

export function addLayer(name, layer) {
  layer.setZIndex(ORDER.indexOf(name));
  map.addLayer(layer);
  return layer;
}

// Gives a function that replaces its features.
export function vectors(name, options = {}) {
  const source = new ol.source.Vector({ useSpatialIndex: false, wrapX: false });
  const layer = addLayer(name, new ol.layer.Vector({ source, updateWhileAnimating: false, ...options }));
  const show = (features) => {
    source.clear(true);
    source.addFeatures(features);
  };
  return Object.assign(show, { layer });
}

// `paint` gets a context, what turns map coordinates into its pixels, and the size of a pixel there and on the page.
export function painted(name, paint) {
  const canvas = document.createElement("canvas");
  const canvasFunction = (extent, resolution, ratio, [width, height]) => {
    Object.assign(canvas, { width: Math.max(Math.round(width), 1), height: Math.max(Math.round(height), 1) });
    paint(canvas.getContext("2d"), { left: extent[0], top: extent[3], scale: ratio / resolution, ratio });
    return canvas;
  };
  const source = new ol.source.ImageCanvas({ canvasFunction, ratio: 1 });
  return addLayer(name, new ol.layer.Image({ source, className: `map-${name}` }));
}

export function feature(geometry, styles, properties = {}) {
  const made = new ol.Feature({ geometry, ...properties });
  made.setStyle(styles);
  return made;
}

export const point = (position) => new ol.geom.Point(toMap(position));
export const line = (path) => new ol.geom.LineString(path.map(toMap));
export const area = (polygons) => new ol.geom.MultiPolygon(polygons.map((rings) => rings.map((ring) => ring.map(toMap))));
export const fill = (color) => new ol.style.Fill({ color });
export const stroke = (color, width, lineDash) => new ol.style.Stroke({ color, width, lineDash, lineCap: lineDash ? "butt" : "round" });
export const style = (options) => new ol.style.Style(options);
export const dot = (radius, inside, edge, width = 1.5) => style({ image: new ol.style.Circle({ radius, fill: fill(inside), stroke: stroke(edge, width) }) });
export const shape = (points, radius, inside, edge, angle = 0) =>
  style({ image: new ol.style.RegularShape({ points, radius, angle, fill: fill(inside), stroke: stroke(edge, 1.5) }) });

// Of labels that overlap, that of the highest `rank` is shown.
export function label(text, { colour = INK, size = 12, weight = 600, rank = 0, ...options } = {}) {
  const words = new ol.style.Text({ text, font: `${weight} ${size}px ${FAMILY}`, fill: fill(colour), stroke: stroke("#fffffff0", 3.5), ...options });
  return style({ text: words, zIndex: rank });
}

const boxOf = (name) => root.querySelector(`[data-layer=${name}]`);
export const isShown = (name) => boxOf(name).checked;
export const onToggle = (name, listener) => boxOf(name).addEventListener("change", listener);
