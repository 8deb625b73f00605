// Places the source from what its owner would tell: how far from the field it is, on which side, and how far below.

import { placeSource, starter } from "../editing.js";
import { between, nearestOn, offset, polygonsOf, scaleAt } from "../map/geometry.js";
import { Unfit } from "./page.js";
import { assign } from "./parts.js";

const BESIDE_M = 3; // at the edge, it stands clear of the rows

export function someSupply() {
  const { hours_per_day, max_flow_m3_per_h } = starter("source");
  return JSON.parse(JSON.stringify({ hours_per_day, max_flow_m3_per_h }));
}

// Coming in along a bearing toward the fields' middle, the first place that is so far from an outline.
function placeAway(whole, length, bearing) {
  const rings = whole.fields.flatMap((each) => polygonsOf(each.outline).map(([outer]) => outer));
  if (!rings.length) throw new Unfit("noFieldYet");
  const gap = (position) => Math.min(...rings.map((ring) => nearestOn(whole, [...ring, ring[0]], position).gap));
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((axis) => rings.flat().reduce((best, each) => pick(best, each[axis]), rings[0][0][axis])));
  const [sin, cos, centre] = [Math.sin((bearing * Math.PI) / 180), Math.cos((bearing * Math.PI) / 180), between(low, high, 0.5)];
  const [east, north] = scaleAt(whole, centre);
  // Between fields that lie apart, that way may miss them all, so it is then aimed at a corner.
  for (const aim of [centre, rings[0][0]]) {
    for (let out = length + Math.hypot(...offset(whole, low, high)), steps = 0; out > -length - 1 && steps < 1000; steps++) {
      const position = [aim[0] + (out * sin) / east, aim[1] + (out * cos) / north];
      const spare = gap(position) - length;
      if (spare < 0.005) return position;
      out -= spare;
    }
  }
  throw new Unfit("noFieldYet");
}

// Gives what is then selected.
export function putSource(draft, { water, where = "away", position, away_m, direction = "180", supply = {} }) {
  if (where === "map") return null;
  if (where === "away" && away_m < BESIDE_M && supply.below_field_m) throw new Unfit("dropAtField");
  placeSource(draft, where === "position" ? [position.x, position.y] : placeAway(draft, Math.max(away_m ?? 0, BESIDE_M), Number(direction)));
  assign(draft.source, supply, someSupply());
  if (water === "well") draft.source.pump.submersible = true;
  else if ("below_field_m" in supply) draft.source.water_depth_m = 0;
  return { kind: "source" };
}
