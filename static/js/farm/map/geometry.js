// Distances in metres between a farm's positions, on the globe or on a plan.

const RADIAN = Math.PI / 180;
const [EQUATOR_M, ECCENTRICITY_2] = [6378137, 0.00669437999014]; // WGS 84

export const isOnGlobe = (farm) => farm.coordinates !== "plan";

// Metres to one of x and to one of y, about a position.
export function scaleAt(farm, [, latitude]) {
  if (!isOnGlobe(farm)) return [1, 1];
  const w = 1 - ECCENTRICITY_2 * Math.sin(latitude * RADIAN) ** 2;
  const across = (RADIAN * EQUATOR_M) / Math.sqrt(w);
  return [across * Math.cos(latitude * RADIAN), (across * (1 - ECCENTRICITY_2)) / w];
}

// Metres east and north.
export function offset(farm, from, to) {
  const [east, north] = scaleAt(farm, from);
  return [(to[0] - from[0]) * east, (to[1] - from[1]) * north];
}

export const distance = (farm, from, to) => Math.hypot(...offset(farm, from, to));
export const lengthOf = (farm, path) => path.slice(1).reduce((sum, each, at) => sum + distance(farm, path[at], each), 0);
export const between = (from, to, share) => [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
// To a millimetre or so.
export const rounded = (farm, position) => position.slice(0, 2).map((each) => Number(each.toFixed(isOnGlobe(farm) ? 8 : 3)));

export function areaOf(farm, ring) {
  const flat = ring.map((each) => offset(farm, ring[0], each));
  return Math.abs(flat.reduce((sum, [x, y], at) => sum + x * flat.at(at - 1)[1] - y * flat.at(at - 1)[0], 0)) / 2;
}

// The place on a path that is nearest a position: on which `edge`, at what `share` of it, how far `along`, and the `gap`.
export function nearestOn(farm, path, position) {
  const [east, north] = scaleAt(farm, position);
  let [best, before] = [{ gap: Infinity }, 0];
  for (let edge = 0; edge < path.length - 1; edge++) {
    const [from, to] = [path[edge], path[edge + 1]];
    const [x, y, dx, dy] = [(position[0] - from[0]) * east, (position[1] - from[1]) * north, (to[0] - from[0]) * east, (to[1] - from[1]) * north];
    const length = Math.sqrt(dx * dx + dy * dy);
    const share = length ? Math.min(Math.max((x * dx + y * dy) / length ** 2, 0), 1) : 0;
    const gap = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
    if (gap < best.gap) best = { gap, edge, share, along: before + share * length };
    before += length;
  }
  return { ...best, position: between(path[best.edge], path[best.edge + 1], best.share) };
}

// The part of a path between two distances along it, which may lie beyond its end.
export function stretchOf(farm, path, from, to = Infinity) {
  const found = [];
  for (let edge = 0, before = 0; edge < path.length - 1; edge++) {
    const length = distance(farm, path[edge], path[edge + 1]);
    const at = (along) => between(path[edge], path[edge + 1], Math.min((along - before) / length, 1));
    if (length && before + length > from && before < to) found.push(...(found.length ? [] : [at(Math.max(from, before))]), at(to));
    before += length;
  }
  return found;
}

export const middleOf = (farm, path) => stretchOf(farm, path, lengthOf(farm, path) / 2)[0] ?? path[0];
export const polygonsOf = (outline) => (outline.type === "Polygon" ? [outline.coordinates] : outline.coordinates);
export const isClosed = (ring) => ring[0][0] === ring.at(-1)[0] && ring[0][1] === ring.at(-1)[1];
export const closed = (ring) => (isClosed(ring) ? ring : [...ring, ring[0]]);

export function isWithin([x, y], ring) {
  let inside = false;
  for (let at = 0, last = ring.at(-1); at < ring.length; last = ring[at++]) {
    const next = ring[at];
    if (next[1] > y !== last[1] > y && x < next[0] + ((last[0] - next[0]) * (y - next[1])) / (last[1] - next[1])) inside = !inside;
  }
  return inside;
}

export function crossesItself(ring) {
  const turn = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  const parts = ([a, b], [c, d]) => turn(a, b, c) * turn(a, b, d) < 0;
  const edges = ring.map((each, at) => [ring.at(at - 1), each]);
  return edges.some((one, at) => edges.slice(at + 2).some((other) => parts(one, other) && parts(other, one)));
}
