// Keeping mains joined to one another, to the valves and to the source while one of them moves.

import { distance, nearestOn, rounded } from "./geometry.js";
import { say } from "./words.js";

const JOINS_WITHIN_M = 1; // as on the server

export const areJoined = (farm, one, other) => distance(farm, one, other) <= JOINS_WITHIN_M;
export const passes = (farm, path, position) => nearestOn(farm, path, position).gap <= JOINS_WITHIN_M;
export const valveOf = (farm, block) => rounded(farm, block.valve ? nearestOn(farm, block.manifold, block.valve).position : block.manifold[0]);
export const endsOf = (path) => [path[0], path.at(-1)];

// Where the source and the valves are, but for the source or the block that is `moving`.
export const fixtures = (farm, moving) => [
  ...(farm.source && farm.source !== moving ? [farm.source.position] : []),
  ...farm.blocks.filter((each) => each !== moving).map((each) => valveOf(farm, each)),
];

// The first of "Field 1", "Field 2"… that is free, from the next in line on.
export function freeName(word, taken) {
  for (let number = taken.length + 1; ; number++) if (!taken.includes(say(word, { number }))) return say(word, { number });
}

export function addMain(farm, path) {
  const id = freeName("mainName", farm.mains.map((each) => each.id));
  farm.mains.push({ id, path: path.map((each) => rounded(farm, each)) });
  return id;
}

// The path's vertex at a position on it, which is added if there is none.
function vertexAt(farm, path, position) {
  const gaps = path.map((each) => distance(farm, each, position));
  const least = Math.min(...gaps);
  if (least <= JOINS_WITHIN_M) return path[gaps.indexOf(least)];
  const { edge, position: on } = nearestOn(farm, path, position);
  path.splice(edge + 1, 0, rounded(farm, on));
  return path[edge + 1];
}

// Gives the main a vertex at the nearest joint on each side of `vertex`, so that moving that one leaves every joint in place.
export function pinBeside(farm, main, vertex, moving) {
  const others = [...fixtures(farm, moving), ...farm.mains.filter((each) => each !== main).flatMap((each) => endsOf(each.path))];
  const apart = others.filter((each) => !areJoined(farm, each, vertex)).sort((a, b) => distance(farm, vertex, a) - distance(farm, vertex, b));
  for (const side of [-1, 1]) {
    const next = main.path[main.path.indexOf(vertex) + side];
    const joint = next && apart.find((each) => passes(farm, [vertex, next], each));
    if (joint) vertexAt(farm, main.path, joint);
  }
}

// Takes the mains at `from` along to `to`. Where another valve or the source must stay joined there, they are extended instead.
export function carry(farm, from, to, moving) {
  const mains = farm.mains.filter((each) => passes(farm, each.path, from));
  const place = rounded(farm, to);
  if (!mains.length || distance(farm, from, place) < 0.002) return;
  if (fixtures(farm, moving).some((each) => areJoined(farm, each, from))) {
    if (mains.some((each) => passes(farm, each.path, place))) return;
    const ending = mains.find((each) => areJoined(farm, each.path.at(-1), from));
    return void (ending ? ending.path.push(place) : addMain(farm, [from, place]));
  }
  const vertices = mains.map((each) => vertexAt(farm, each.path, from));
  mains.forEach((each, at) => pinBeside(farm, each, vertices[at], moving));
  for (const vertex of vertices) vertex.splice(0, 3, ...place);
}
