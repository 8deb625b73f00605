// The ground that a block waters, as rings in map coordinates: one round each run of rows that lie side by side.

import { metresPerUnit } from "./view.js";

function ringsOf({ laterals, row_spacing_m, emitter_spacing_m }) {
  const [apart, beyond] = [row_spacing_m, emitter_spacing_m / 2].map((each) => each / metresPerUnit());
  const reach = ({ takeoff, last }) => Math.hypot(last[0] - takeoff[0], last[1] - takeoff[1]);
  const { takeoff: origin, first, last, count } = laterals.reduce((longest, each) => (reach(each) > reach(longest) ? each : longest));
  const from = count > 1 ? first : origin;
  const heading = Math.atan2(last[1] - from[1], last[0] - from[0]);
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const along = ([x, y]) => (x - origin[0]) * cos + (y - origin[1]) * sin;
  const across = ([x, y]) => (y - origin[1]) * cos - (x - origin[0]) * sin;
  const placed = (u, v) => [origin[0] + u * cos - v * sin, origin[1] + u * sin + v * cos];

  const rows = new Map();
  for (const { row, takeoff, first, last } of laterals) {
    const { low = Infinity, high = -Infinity } = rows.get(row) ?? {};
    rows.set(row, { at: across(takeoff), low: Math.min(low, along(first), along(last)), high: Math.max(high, along(first), along(last)) });
  }
  const runs = [];
  for (const row of [...rows.values()].sort((a, b) => a.at - b.at)) {
    const isNext = (before) => Math.abs(row.at - before.at - apart) < apart / 2 && row.low <= before.high && row.high >= before.low;
    const run = runs.findLast((each) => isNext(each.at(-1)));
    if (run) run.push(row);
    else runs.push([row]);
  }
  return runs.map((run) => {
    const side = (end, more) => run.flatMap((row) => [-apart / 2, apart / 2].map((aside) => placed(row[end] + more, row.at + aside)));
    return [...side("low", -beyond), ...side("high", beyond).reverse()];
  });
}

// They are kept with its picture.
export function bordersOf(block) {
  if (!block.borders.length && block.laterals.length) block.borders.push(...ringsOf(block));
  return block.borders;
}
