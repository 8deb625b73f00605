// Manifolds, mains, valves, the source and the worst emitters. Their places are the farm's, so that they follow a drag at once.

import { keepsManifold, keepsValve } from "../locks.js";
import { farm, inView, on, state } from "../store.js";
import { distance, lengthOf, middleOf, nearestOn, offset, stretchOf } from "./geometry.js";
import { valveOf } from "./joints.js";
import { dot, DRY, feature, INK, isShown, label, line, MAIN, MANIFOLD, onToggle, point, shape, stroke, style, vectors } from "./layers.js";
import { answer, isInShift, leadingBlocks } from "./solved.js";
import { metresPerPixel } from "./view.js";
import { amount, say } from "./words.js";

const [showPipes, showFixtures] = [vectors("pipes"), vectors("fixtures")];
const showLabels = vectors("labels", { declutter: "labels" });
const OTHER_SHIFT = "#8b949c";

function icon(size, drawing, zIndex) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 3 * size, height: 3 * size });
  const context = canvas.getContext("2d");
  context.setTransform(3, 0, 0, 3, 1.5 * size, 1.5 * size);
  for (const [path, inside, edge] of drawing) {
    Object.assign(context, { fillStyle: inside, strokeStyle: edge ?? "#0000", lineWidth: 1.5 });
    context.fill(new Path2D(path));
    context.stroke(new Path2D(path));
  }
  return style({ image: new ol.style.Icon({ img: canvas, scale: 1 / 3 }), zIndex });
}

const disc = (radius) => `M${radius} 0A${radius} ${radius} 0 1 0 ${-radius} 0A${radius} ${radius} 0 1 0 ${radius} 0`;
const valve = (inside, edge) => icon(22, [[disc(8.5), inside, edge], ["M-5-3.5v7L5-3.5v7z", edge]], 2);
const VALVES = { wet: valve(MAIN, "#fff"), dry: valve("#fff", DRY), other: valve(OTHER_SHIFT, "#fff") };
const SQUARE = ["M-10-10h20v20h-20z", MAIN, "#fff"];
const SOURCE = icon(24, [SQUARE, ["M0-7C-2.5-3-4.5-1-4.5 2a4.5 4.5 0 0 0 9 0C4.5-1 2.5-3 0-7z", "#fff"]], 1);
const PUMP = icon(24, [SQUARE, [disc(7), "#fff"], ["M-3-4.5v9L5.5 0z", MAIN]], 1);
const WORST = { lowest: shape(3, 7, "#fff", INK, Math.PI), highest: shape(3, 7, "#fff", INK) };
const REDUCER = dot(2.5, "#fff", INK, 1.25);
const AIR = icon(44, [["M-.75-14h1.5V0h-1.5z", INK], ["M0-21l5 5-5 5-5-5z", INK, "#fff"]], 0); // on a riser, clear of any valve
const padlock = (x, y) => icon(44, [[`M${x - 6.5} ${y - 8}h13v15h-13z`, "#fff"], [`M${x - 5} ${y - 1.5}h10v7h-10zM${x - 3.5} ${y - 1.5}v-2a3.5 3.5 0 0 1 7 0v2h-1.6v-2a1.9 1.9 0 0 0-3.8 0v2z`, INK]], 3);
const [LOCKED_PIPE, LOCKED_VALVE] = [padlock(0, 0), padlock(-13, 11)];

const isRoomy = (path, pixels) => lengthOf(farm(), path) > pixels * metresPerPixel();

// A pipe's stretches of one size, as the last answer had them.
function stretches(kind, id, path, known) {
  const pieces = known.get(`${kind} ${id}`) ?? [{ from_m: 0, is_reached: true, label: "" }];
  const cut = pieces.map((each, at) => ({ ...each, path: stretchOf(farm(), path, at ? each.from_m : 0, pieces[at + 1]?.from_m) }));
  return cut.filter((each) => each.path.length > 1);
}

function drawPipe({ path, from_m, label: size, inner_diameter_mm: bore, is_reached }, kind, colour, into) {
  const width = (kind === "main" ? 2 : 1.25) + Math.min((bore ?? 50) / 55, 3);
  const [geometry, rank] = [line(path), kind === "main" ? 2 : 0];
  const inner = is_reached ? stroke(colour, width) : stroke(DRY, width, [8, 5]);
  into.pipes.push(feature(geometry, [style({ stroke: stroke("#fff", width + 2.5), zIndex: rank }), style({ stroke: inner, zIndex: rank + 1 })]));
  if (!size || !isShown("sizes")) return;
  const words = { colour: is_reached ? colour : DRY, size: 11, placement: "line", offsetY: kind === "main" ? -10 : 11, maxAngle: 0.4, rank: kind === "main" ? 4 : 3 };
  const [longest] = path.slice(1).map((to, at) => [path[at], to]).sort((a, b) => distance(farm(), ...b) - distance(farm(), ...a));
  into.labels.push(feature(path.length > 8 ? geometry : line(longest), label(size, words)));
  if (from_m) into.fixtures.push(feature(point(path[0]), () => (isRoomy(path, 30) ? REDUCER : undefined)));
}

function drawValve(block, result, into) {
  const [place, name] = [valveOf(farm(), block), block.id];
  const kind = result && result.state !== "solved" ? "dry" : isInShift(result) ? "wet" : "other";
  const word = { solved: "valveLabel", unreached: "dryLabel", no_rows: "idleLabel" }[result?.state];
  // On the side of its own manifold, which tells apart valves that stand together.
  const [east, north] = offset(farm(), place, middleOf(farm(), block.manifold));
  const isLeft = east < -Math.abs(north);
  const side = { textAlign: isLeft ? "right" : "left", offsetX: isLeft ? -11 : 11, offsetY: north < -Math.abs(east) ? 15 : -14 };
  const words = { colour: { dry: DRY, wet: INK, other: OTHER_SHIFT }[kind], rank: kind === "other" ? 2 : 6, ...side };
  into.fixtures.push(feature(point(place), VALVES[kind]));
  // From afar there is room only for the names of many valves.
  const isFull = () => word && (inView().blocks.length < 8 || isRoomy(block.manifold, 90));
  into.labels.push(feature(point(place), () => label(isFull() ? say(word, { name, number: result.shift }) : name, words)));
}

// The farm's worst are labelled. Those of a block that fails or is selected are marked too.
function drawWorst(into) {
  const results = leadingBlocks().map((each) => each.result).filter((each) => each.lowest);
  for (const [name, sign] of [["lowest", 1], ["highest", -1]]) {
    results.sort((a, b) => sign * (a[name].pressure_kpa - b[name].pressure_kpa));
    results.forEach((each, at) => {
      const isNamed = at === 0 || each.id === state.selected?.id;
      const place = point(each[name].position);
      if (isNamed || !each.passes) into.fixtures.push(feature(place, WORST[name]));
      if (isNamed) into.labels.push(feature(place, label(amount(each[name].pressure_kpa, "pressure"), { size: 11, offsetY: 16 * sign, rank: 5 })));
    });
  }
}

function airValves({ air_valves, nodes, pipes }) {
  const places = new Map(nodes.map((each) => [each.id, each.position]));
  return air_valves.flatMap(({ node, pipe, distance_m }) => {
    if (node) return [places.get(node)];
    const { upstream_node, downstream_node } = pipes.find((each) => each.id === pipe);
    const [from, to] = [places.get(upstream_node), places.get(downstream_node)];
    for (const { path } of inView().mains) {
      const [start, end] = [nearestOn(farm(), path, from), nearestOn(farm(), path, to)];
      const along = start.along + Math.sign(end.along - start.along) * distance_m;
      if (Math.max(start.gap, end.gap) <= 1) return stretchOf(farm(), path, along).slice(0, 1);
    }
    return [];
  });
}

function draw() {
  const { blocks, mains, source } = inView();
  const { result, drawing } = answer() ?? {};
  const [into, known] = [{ pipes: [], fixtures: [], labels: [] }, new Map()];
  for (const each of drawing?.pipes ?? []) known.set(`${each.kind} ${each.id}`, [...(known.get(`${each.kind} ${each.id}`) ?? []), each]);
  const results = new Map(result?.blocks.map((each) => [each.id, each]));
  for (const block of blocks) {
    const colour = isInShift(results.get(block.id)) ? MANIFOLD : OTHER_SHIFT;
    for (const each of stretches("manifold", block.id, block.manifold, known)) drawPipe(each, "manifold", colour, into);
    drawValve(block, results.get(block.id), into);
    if (keepsValve(block)) into.fixtures.push(feature(point(valveOf(farm(), block)), LOCKED_VALVE));
  }
  // Off the middle, where a valve or a size often is.
  for (const path of [...blocks.filter(keepsManifold).map((each) => each.manifold), ...mains.filter((each) => each.locked).map((each) => each.path)]) {
    into.fixtures.push(feature(point(stretchOf(farm(), path, 0.7 * lengthOf(farm(), path))[0] ?? path[0]), LOCKED_PIPE));
  }
  for (const { id, path } of mains) for (const each of stretches("main", id, path, known)) drawPipe(each, "main", MAIN, into);
  if (source) {
    into.fixtures.push(feature(point(source.position), source.pump ? PUMP : SOURCE));
    into.labels.push(feature(point(source.position), label(say(source.pump ? "pumpName" : "sourceName"), { colour: MAIN, offsetY: 22, rank: 7 })));
  }
  if (isShown("worst")) drawWorst(into);
  if (result && isShown("air")) into.fixtures.push(...airValves(result).map((each) => feature(point(each), AIR)));
  showPipes(into.pipes);
  showFixtures(into.fixtures);
  showLabels(into.labels);
}

for (const name of ["farm", "look", "answer", "colouring", "select"]) on(name, draw);
for (const name of ["sizes", "worst", "air"]) onToggle(name, draw);
