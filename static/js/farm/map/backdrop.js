// The tool that places an image: two points are picked on it, and then each is given its place.

import { edit, farm, state, useTool } from "../store.js";
import { placing, placingOf, showImage } from "./backgrounds.js";
import { distance, isOnGlobe, rounded } from "./geometry.js";
import { hint, refuse } from "./hint.js";
import { dot, feature, label, PICKED } from "./layers.js";
import { snap } from "./picking.js";
import { cursorMark, showSketch } from "./sketching.js";
import { byId, fitTo, fromMap, isTooFar, map, onAct, toMap } from "./view.js";
import { readNumber, readPlace, say, unit } from "./words.js";

const [LONGEST_PX, MOST_CHARACTERS] = [4096, 3_000_000]; // the server takes 4,000,000
const [chooser, form] = [byId("map-image-file"), byId("map-place")];
let job = null; // the `picture`, the `matrix` that shows it meanwhile, and the `pixels` and `positions` so far
let wantsAnother = false;

async function shrunk(file) {
  const bitmap = await createImageBitmap(file);
  for (let scale = Math.min(LONGEST_PX / Math.max(bitmap.width, bitmap.height), 1); ; scale *= 0.75) {
    const [width, height] = [bitmap.width, bitmap.height].map((each) => Math.max(Math.round(each * scale), 1));
    const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" }).fillRect(0, 0, width, height);
    context.drawImage(bitmap, 0, 0, width, height);
    const image = context.canvas.toDataURL("image/jpeg", 0.85);
    if (image.length <= MOST_CHARACTERS) return image;
  }
}

function through(matrix, [x, y]) {
  const moved = matrix.transformPoint({ x, y });
  return [moved.x, moved.y];
}

const extentOf = ({ width, height }, matrix) => ol.extent.boundingExtent([[0, 0], [width, 0], [0, height], [width, height]].map((each) => through(matrix, each)));

// A new image is first shown upright, filling the view.
async function begin(image, matrix) {
  const picture = Object.assign(new Image(), { src: image });
  await picture.decode();
  if (state.tool !== "backdrop") return;
  const [view, [width, height]] = [map.getView(), map.getSize()];
  const size = 0.9 * view.getResolution() * Math.min(width / picture.width, height / picture.height);
  const [x, y] = view.getCenter();
  const upright = placing([0, 1].map((step) => ({ pixel: [picture.width / 2 + step, picture.height / 2], at: [x + step * size, y] })));
  job = { picture, matrix: matrix ?? upright, pixels: [], positions: [] };
  show();
}

function marks() {
  const mark = (place, at) => feature(new ol.geom.Point(place), [dot(9, PICKED, "#fff"), label(String(at + 1), { colour: "#fff", stroke: null })]);
  return job.pixels.map((pixel, at) => mark(job.positions[at] ? toMap(job.positions[at]) : through(job.matrix, pixel), at));
}

function show() {
  const [isPicking, onGlobe] = [job.pixels.length < 2, isOnGlobe(farm())];
  showImage({ ...job, onTop: isPicking });
  showSketch(marks());
  form.reset();
  form.hidden = isPicking;
  form.querySelector("span").textContent = `${job.positions.length + 1}: ${say(onGlobe ? "globePlace" : "planPlace", { unit: unit("length").symbol })}`;
  form.elements.distance.parentElement.hidden = onGlobe;
  backdrop.hint();
}

function place(position) {
  if (job.positions.length && distance(farm(), job.positions[0], position) < 0.01) return refuse("samePlace");
  if (job.positions.push(rounded(farm(), position)) < 2) return show();
  const { picture, pixels, positions } = job;
  const placed = { image: picture.src, anchors: pixels.map((pixel, at) => ({ pixel, position: positions[at] })) };
  edit((draft) => (draft.backdrop = placed));
  useTool("select");
  if (!farm().fields.length) fitTo(extentOf(picture, placingOf(placed)));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = form.elements.distance.value.trim();
  if (!typed) {
    const position = readPlace(form.elements.place.value, isOnGlobe(farm()));
    return position ? place(position) : refuse(isOnGlobe(farm()) ? "badGlobePlace" : "badPlanPlace");
  }
  // The image keeps its bearing, and the first point its place.
  const length = readNumber(typed) * unit("length").size;
  if (!(length >= 0.02)) return refuse("badDistance");
  const [one, other] = job.pixels.map((each) => fromMap(through(job.matrix, each)));
  const start = (job.positions[0] ??= rounded(farm(), readPlace(form.elements.place.value, false) ?? one));
  place(start.map((each, axis) => each + ((other[axis] - one[axis]) * length) / distance(farm(), one, other)));
});

chooser.addEventListener("cancel", () => useTool("select"));
chooser.addEventListener("change", async () => {
  const [file] = chooser.files;
  if (!file) return;
  try {
    await begin(await shrunk(file));
  } catch {
    useTool("select");
    refuse("badImage");
  }
  chooser.value = "";
});
onAct("image", () => {
  wantsAnother = true;
  useTool("backdrop");
});
onAct("remove-image", () => edit((draft) => delete draft.backdrop));

export const backdrop = {
  start() {
    const present = !wantsAnother && farm().backdrop;
    [wantsAnother, byId("map-layers").open] = [false, false];
    if (present) begin(present.image, placingOf(present)).catch(() => refuse("badImage"));
    else chooser.click();
  },
  hint() {
    if (job?.pixels.length === 2) return hint("placePoint", { number: job.positions.length + 1 });
    hint(job ? ["pickFirst", "pickSecond"][job.pixels.length] : "backdrop");
  },
  stop() {
    [job, form.hidden] = [null, true];
    showImage(null);
  },
  back() {
    if (!job) return;
    (job.positions.length ? job.positions : job.pixels).pop();
    show();
  },
  hover: (pointer) => job?.pixels.length === 2 && showSketch([...marks(), cursorMark(snap(pointer, { isPipe: true }))]),
  click(pointer) {
    if (!job) return chooser.click();
    if (job.pixels.length === 2) return isTooFar() ? refuse("tooFar") : place(snap(pointer, { isPipe: true }).position);
    const pixel = through(job.matrix.inverse(), toMap(pointer.position)).map((each) => Number(each.toFixed(2)));
    if (pixel[0] < 0 || pixel[1] < 0 || pixel[0] > job.picture.width || pixel[1] > job.picture.height) return refuse(job.pixels.length ? "pickSecond" : "pickFirst");
    if (job.pixels.length && Math.hypot(pixel[0] - job.pixels[0][0], pixel[1] - job.pixels[0][1]) < 3) return refuse("samePlace");
    job.pixels.push(pixel);
    show();
  },
};
