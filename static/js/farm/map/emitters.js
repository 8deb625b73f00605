// Every emitter, painted: as a wash of colour from afar, as rows nearer, and as dots on their laterals close up.

import { on } from "../store.js";
import { bordersOf } from "./borders.js";
import { isShown, onToggle, painted } from "./layers.js";
import { LEVELS, packed, RAMP, Raster } from "./raster.js";
import { answer, colouring, drawnBlocks, isInShift, isReached, range, valuesOf } from "./solved.js";
import { metresPerUnit, toMap } from "./view.js";

const [ROWS_FROM_PX, DOTS_FROM_PX, UNFED_APART_PX] = [6, 6, 5];
const [OTHER_SHIFT, UNFED, FADED] = [[208, 212, 214], [139, 148, 156], 0.35];
const COLOURS = Int32Array.from(RAMP, packed);

// Gives an emitter's level of colour from its index, or null if its block is not in the chosen shift.
function levelsOf(block, scale) {
  if (!scale || !isInShift(block.result)) return null;
  const { low, step, numbers } = valuesOf(block, colouring.by);
  const [whole, perValue] = [numbers(), LEVELS / (scale.high - scale.low)];
  const [base, gain] = [(low - scale.low) * perValue, step * perValue];
  return (index) => Math.min(Math.max(base + whole[index] * gain, 0), LEVELS - 1) | 0;
}

function paintRows(raster, block, levelAt, { toPixel, perMetre, ratio }) {
  const apart = block.row_spacing_m * perMetre;
  const isWash = apart < ROWS_FROM_PX * ratio;
  const width = isWash ? apart : Math.max(Math.min(0.68 * apart, 9 * ratio) / block.abreast, ratio);
  const [opacity, grey] = [Math.round(255 * (isReached(block) ? 1 : FADED)), packed(OTHER_SHIFT)];
  let [start, steps] = [0, 0];
  const colourAt = levelAt ? (share) => COLOURS[levelAt(start + ((share * steps + 0.5) | 0))] : () => grey;
  for (const lateral of block.laterals) {
    [start, steps] = [lateral.start, lateral.count - 1];
    raster.line(toPixel(lateral.first), toPixel(lateral.last), width, opacity, !isWash, colourAt);
  }
}

// Rows that would run together are thinned out, so that their dashes can still be seen.
function paintUnfed(raster, stretches, { toPixel, ratio }) {
  let [kept, dashes] = [null, 0];
  const grey = packed(UNFED);
  const colourAt = (share) => ((share * dashes) % 1 < 0.6 ? grey : -1);
  for (const [x1, y1, x2, y2] of stretches) {
    const [from, to] = [toPixel(toMap([x1, y1])), toPixel(toMap([x2, y2]))];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const aside = kept ? Math.abs((to[0] - from[0]) * (kept[1] - from[1]) - (to[1] - from[1]) * (kept[0] - from[0])) / length : Infinity;
    if (aside > 0.2 && aside < UNFED_APART_PX * ratio) continue;
    if (aside > 0.2) kept = from;
    dashes = length / (9 * ratio);
    raster.line(from, to, ratio, 230, true, colourAt);
  }
}

// The emitters of a lateral that lie between two edges, as the first and last of their indices.
function within(from, step, most, margin, count) {
  if (Math.abs(step) < 1e-9) return from < -margin || from > most + margin ? [1, 0] : [0, count - 1];
  const ends = [(-margin - from) / step, (most + margin - from) / step];
  return [Math.max(Math.ceil(Math.min(...ends)), 0), Math.min(Math.floor(Math.max(...ends)), count - 1)];
}

function paintDots(context, block, levelAt, { toPixel, perMetre, ratio }) {
  const room = Math.min(block.emitter_spacing_m, block.row_spacing_m / (block.abreast > 1 ? 2 * block.abreast : 1)) * perMetre;
  const radius = Math.min(Math.max(0.36 * room, 1.5 * ratio), 5.5 * ratio);
  const [pipes, dots] = [new Path2D(), []];
  for (const { takeoff, first, last, count, start } of block.laterals) {
    const [[x, y], end] = [toPixel(first), toPixel(last)];
    const [dx, dy] = [(end[0] - x) / (count - 1 || 1), (end[1] - y) / (count - 1 || 1)];
    pipes.moveTo(...toPixel(takeoff));
    pipes.lineTo(x, y);
    pipes.lineTo(...end);
    const spans = [within(x, dx, context.canvas.width, radius, count), within(y, dy, context.canvas.height, radius, count)];
    for (let at = Math.max(spans[0][0], spans[1][0]); at <= Math.min(spans[0][1], spans[1][1]); at++) {
      (dots[levelAt ? levelAt(start + at) : 0] ??= []).push(x + at * dx, y + at * dy);
    }
  }
  Object.assign(context, { globalAlpha: isReached(block) ? 1 : FADED, strokeStyle: "#7d868e", lineWidth: ratio });
  context.stroke(pipes);
  dots.forEach((places, level) => {
    context.fillStyle = `rgb(${levelAt ? RAMP[level] : OTHER_SHIFT})`;
    for (let at = 0; at < places.length; at += 2) {
      context.beginPath();
      context.arc(places[at], places[at + 1], radius, 0, 2 * Math.PI);
      context.fill();
    }
  });
}

// Blocks of one colour would run together.
function paintBorders(context, blocks, { toPixel, ratio }) {
  context.beginPath();
  for (const block of blocks) {
    for (const [first, ...rest] of bordersOf(block)) {
      context.moveTo(...toPixel(first));
      for (const each of rest) context.lineTo(...toPixel(each));
      context.closePath();
    }
  }
  Object.assign(context, { globalAlpha: 1, strokeStyle: "#ffffffd0", lineWidth: 1.25 * ratio, lineJoin: "round" }).stroke();
}

function paint(context, { left, top, scale, ratio }) {
  if (!answer()) return;
  const started = performance.now();
  const frame = { toPixel: ([x, y]) => [(x - left) * scale, (top - y) * scale], perMetre: scale / metresPerUnit(), ratio };
  const inView = [left, top - context.canvas.height / scale, left + context.canvas.width / scale, top];
  const blocks = drawnBlocks().filter((each) => ol.extent.intersects(each.extent, inView));
  const hasDots = (each) => Math.min(each.emitter_spacing_m, each.row_spacing_m) * frame.perMetre >= DOTS_FROM_PX * ratio;
  const [raster, colours] = [new Raster(context), range()];
  paintUnfed(raster, answer().drawing.unfed, frame);
  for (const block of blocks) if (!hasDots(block)) paintRows(raster, block, levelsOf(block, colours), frame);
  context.putImageData(raster.image, 0, 0);
  paintBorders(context, blocks, frame);
  for (const block of blocks) if (hasDots(block)) paintDots(context, block, levelsOf(block, colours), frame);
  performance.clearMeasures("emitters");
  performance.measure("emitters", { start: started });
}

export const layer = painted("emitters", paint);
const repaint = () => layer.getSource().changed();
on("answer", repaint);
on("colouring", repaint);
on("farm", () => answer() || repaint());
onToggle("emitters", () => layer.setVisible(isShown("emitters")));
