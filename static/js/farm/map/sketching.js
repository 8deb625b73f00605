// The tools that draw an outline or a pipe, point by point.

import { addBlock, addField, addHole, addMain, outlineOf } from "../editing.js";
import { edit, farm, useTool } from "../store.js";
import { areaOf, crossesItself, distance, lengthOf } from "./geometry.js";
import { hint, measure, refuse } from "./hint.js";
import { area, dot, feature, fill, line, PICKED, point, stroke, style, vectors } from "./layers.js";
import { snap } from "./picking.js";
import { byId } from "./view.js";
import { amount } from "./words.js";

export const showSketch = vectors("sketch");
const LINE = [style({ stroke: stroke("#fff", 5) }), style({ stroke: stroke(PICKED, 2.5) })];
const INSIDE = style({ fill: fill(`${PICKED}18`), stroke: stroke(PICKED, 1, [4, 4]) });
const [VERTEX, FREE, SNAPPED] = [dot(4, "#fff", PICKED, 2), dot(3, PICKED, "#fff", 1), dot(9, `${PICKED}30`, PICKED, 2.5)];

export const cursorMark = ({ position, isSnapped }) => feature(point(position), isSnapped ? SNAPPED : FREE);

// `keep` puts the points into a draft, or gives the name of the words that say why it cannot.
function sketcher(name, isPipe, keep) {
  let [points, next, clicked] = [[], null, null];

  function show() {
    const path = next ? [...points, next.position] : points;
    const isArea = !isPipe && path.length > 2;
    showSketch([
      ...(isArea ? [feature(area([[[...path, path[0]]]]), INSIDE)] : []),
      ...(path.length > 1 ? [feature(line(path), LINE)] : []),
      ...points.map((each) => feature(point(each), VERTEX)),
      ...(next ? [cursorMark(next)] : []),
    ]);
    measure(points.length ? amount(lengthOf(farm(), path), "length") + (isArea ? ` · ${amount(areaOf(farm(), path) / 1e4, "area")}` : "") : "");
    byId("map-sketching").hidden = !points.length;
  }

  function cancel() {
    [points, next, clicked] = [[], null, null];
    show();
    hint(name);
  }

  function finish() {
    if (!points.length) return;
    if (isPipe && points.length < 2) return refuse("fewPoints");
    if (!isPipe && crossesItself(points)) return refuse("crossed");
    if (!isPipe && areaOf(farm(), points) < 0.01) return refuse("fewCorners");
    let reason;
    edit((draft) => (reason = keep(draft, points)));
    if (reason) return refuse(reason);
    cancel();
    if (!isPipe) useTool("select"); // pipes come many at a time
  }

  return {
    hint: () => hint(name),
    draws: true,
    isBusy: () => points.length > 0,
    finish,
    cancel,
    back() {
      points.pop();
      clicked = null;
      show();
      hint(name);
    },
    hover(pointer) {
      next = snap(pointer, { isPipe });
      show();
    },
    // A second click on the last point finishes it, as does one on an outline's first.
    click(pointer) {
      const isOn = (position, pixels) => position && distance(farm(), position, pointer.position) <= pointer.reach(pixels);
      const { position } = snap(pointer, { isPipe });
      const isRepeated = points.length && distance(farm(), points.at(-1), position) < 0.01;
      if (isOn(clicked, 4) || isRepeated) return points.length > 1 && finish();
      if (!isPipe && points.length > 2 && isOn(points[0], 9)) return finish();
      points.push(position);
      [next, clicked] = [null, pointer.position];
      show();
      hint(name);
    },
  };
}

export const sketchers = {
  field: sketcher("field", false, (draft, points) => void addField(draft, outlineOf(draft, points))),
  hole: sketcher("hole", false, (draft, points) => addHole(draft, points) < 0 && "holeOutside"),
  keep_out: sketcher("keep_out", false, (draft, points) => void draft.keep_out.push(outlineOf(draft, points))),
  manifold: sketcher("manifold", true, (draft, points) => void addBlock(draft, points)),
  main: sketcher("main", true, (draft, points) => void addMain(draft, points)),
};
