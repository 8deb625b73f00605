// The site: fields, ground that is kept out, contours and spot heights.

import { farm, on } from "../store.js";
import { closed, polygonsOf } from "./geometry.js";
import { area, dot, feature, fill, isShown, label, line, onToggle, point, stroke, style, vectors } from "./layers.js";
import { answer } from "./solved.js";
import { number } from "./words.js";

export const MOST_SPOTS_SHOWN = 300;
const [EARTH, BARRED] = ["#7a5a33", "#96604f"];
const [showFields, showOutlines, showContours] = ["fields", "outlines", "contours"].map((name) => vectors(name));
export const showNames = vectors("labels", { declutter: "labels" });
const showHeights = vectors("contours", { declutter: "labels" });
const drawn = { outlines: null, ground: null, contours: null };

function hatching() {
  const context = Object.assign(document.createElement("canvas"), { width: 8, height: 8 }).getContext("2d");
  context.strokeStyle = `${BARRED}b0`;
  context.stroke(new Path2D("M-1 9L9-1M-1 1L1-1M7 9L9 7"));
  return context.createPattern(context.canvas, "repeat");
}

const PLANTED = style({ fill: fill("#dfe8cf66") });
const EDGE = [style({ stroke: stroke("#ffffffb0", 3.5) }), style({ stroke: stroke("#55683f", 1.5) })];
const KEPT_OUT = style({ fill: fill(hatching()), stroke: stroke(BARRED, 1.25) });
const CONTOURS = [style({ stroke: stroke(`${EARTH}70`, 0.75) }), style({ stroke: stroke(`${EARTH}b0`, 1.25) })];
const SPOT = dot(3, EARTH, "#fff", 1);

export const shapeOf = (outline) => area(polygonsOf(outline).map((rings) => rings.map(closed)));

// Over the middle of its highest edge or corner, where it hides no pipe.
function nameOf({ name }, shape, index) {
  const [left, bottom, right, top] = shape.getExtent();
  const place = shape.getClosestPoint([(left + right) / 2, top + (top - bottom) / 4]);
  const words = label(name, { colour: "#3f5029", size: 13, weight: 700, offsetY: -12, rank: 2 });
  return feature(new ol.geom.Point(place), words, { selection: { kind: "field", index } });
}

function drawOutlines() {
  const { coordinates, fields, keep_out } = farm();
  const text = JSON.stringify([coordinates, fields.map((each) => [each.name, each.outline]), keep_out]);
  if (text === drawn.outlines) return;
  drawn.outlines = text;
  const shapes = fields.map((each) => shapeOf(each.outline));
  showFields(shapes.map((each) => feature(each, PLANTED)));
  showOutlines([...shapes.map((each) => feature(each, EDGE)), ...keep_out.map((each) => feature(shapeOf(each), KEPT_OUT))]);
  showNames(fields.map((each, index) => nameOf(each, shapes[index], index)));
}

function drawGround() {
  const [{ ground }, contours] = [farm(), answer()?.drawing.contours];
  if (ground === drawn.ground && contours === drawn.contours) return;
  Object.assign(drawn, { ground, contours });
  const lines = (contours ?? []).flatMap((each) => each.lines.map((path) => ({ ...each, path: line(path) })));
  const spots = ground?.points?.length <= MOST_SPOTS_SHOWN ? ground.points : [];
  const isSparse = contours?.length <= 25;
  const words = { colour: EARTH, size: 10, weight: 500 };
  showContours([...lines.map((each) => feature(each.path, CONTOURS[Number(each.is_major)])), ...spots.map((each) => feature(point(each), SPOT))]);
  showHeights([
    ...spots.map((each) => feature(point(each), label(number(each[2], "height"), { ...words, size: 11, weight: 600, textAlign: "left", offsetX: 6, offsetY: -6, rank: 1 }))),
    ...lines.filter((each) => each.is_major || isSparse).map((each) => feature(each.path, label(each.label, { ...words, placement: "line", repeat: 700, maxAngle: 0.4, rank: each.is_major ? 0 : -1 }))),
  ]);
}

on("farm", drawOutlines);
on("farm", drawGround);
on("answer", drawGround);
onToggle("contours", () => [showContours, showHeights].forEach(({ layer }) => layer.setVisible(isShown("contours"))));
