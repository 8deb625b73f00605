// What lies under the farm: tiles once they are asked for, and its own image. And the way to a place on an empty globe.

import { farm, on } from "../store.js";
import { isOnGlobe } from "./geometry.js";
import { refuse } from "./hint.js";
import { addLayer, painted, stroke } from "./layers.js";
import { byId, goTo, isEmpty, isReadOnly, map, metresPerPixel, onAct, toMap } from "./view.js";
import { given, readPlace } from "./words.js";

const tiles = addLayer("tiles", new ol.layer.Tile({ visible: false, className: "map-tiles" }));
const graticule = new ol.layer.Graticule({ strokeStyle: stroke("#d5dad4", 1), wrapX: false, minResolution: 30, zIndex: 1 });
const [find, opacity] = [byId("map-find"), byId("map-image").querySelector("input")];
let [loaded, trial, isFinding] = [{}, null, false];

function showTiles() {
  const name = isOnGlobe(farm()) && byId("map-tiles").querySelector(":checked").value;
  const chosen = given.tiles.find((each) => each.name === name);
  tiles.setVisible(Boolean(chosen));
  byId("map-credit").hidden = !chosen?.attribution;
  if (!chosen || tiles.get("name") === name) return;
  const source = new ol.source.XYZ({ url: chosen.url, maxZoom: chosen.max_zoom });
  source.once("tileloaderror", () => refuse("noTiles"));
  tiles.setProperties({ name, source });
  const credit = Object.assign(document.createElement("a"), { textContent: chosen.attribution, target: "_blank", rel: "noopener" });
  if (chosen.attribution_url) credit.href = chosen.attribution_url;
  byId("map-credit").replaceChildren(credit);
}

// What turns the image's pixels into map coordinates, from two pairs of them. It is turned and scaled, never skewed.
export function placing([one, other]) {
  const [u, v] = [other.pixel[0] - one.pixel[0], one.pixel[1] - other.pixel[1]];
  const [x, y] = [other.at[0] - one.at[0], other.at[1] - one.at[1]];
  const [a, b] = [(x * u + y * v) / (u * u + v * v), (y * u - x * v) / (u * u + v * v)];
  return new DOMMatrix([a, b, b, -a, one.at[0] - a * one.pixel[0] - b * one.pixel[1], one.at[1] - b * one.pixel[0] + a * one.pixel[1]]);
}

export const placingOf = ({ anchors }) => placing(anchors.map(({ pixel, position }) => ({ pixel, at: toMap(position) })));

const image = painted("image", (context, { left, top, scale }) => {
  const { backdrop } = farm();
  const { picture, matrix } = trial ?? (backdrop && loaded.image === backdrop.image ? { picture: loaded.picture, matrix: placingOf(backdrop) } : {});
  if (!picture?.naturalWidth) return;
  context.setTransform(new DOMMatrix([scale, 0, 0, -scale, -left * scale, top * scale]).multiply(matrix));
  context.imageSmoothingQuality = "high";
  context.drawImage(picture, 0, 0);
});

// While it is being placed, a `picture` is shown by a `matrix` in place of the farm's: over all else while it is `onTop`.
export function showImage(tried = trial) {
  trial = tried;
  const { backdrop } = farm();
  if (backdrop && backdrop.image !== loaded.image) {
    loaded = { image: backdrop.image, picture: Object.assign(new Image(), { onload: () => image.getSource().changed(), src: backdrop.image }) };
  }
  byId("map-image").hidden = !backdrop;
  image.setProperties({ visible: Boolean(trial ?? backdrop), opacity: trial ? (trial.onTop ? 1 : 0.25) : Number(opacity.value), zIndex: trial?.onTop ? 10.5 : 1 });
  image.getSource().changed();
  showFinder();
}

function showFinder() {
  const onGlobe = isOnGlobe(farm());
  byId("farm-map").querySelector("[data-act=find]").hidden = byId("map-tiles").hidden = !onGlobe;
  find.hidden = !onGlobe || Boolean(trial) || !(isFinding || (isEmpty() && !isReadOnly && metresPerPixel() > 5));
}

find.addEventListener("submit", (event) => {
  event.preventDefault();
  const position = readPlace(find.elements.place.value, true);
  find.elements.place.ariaInvalid = String(!position);
  if (!position) return refuse("badGlobePlace");
  isFinding = false;
  goTo(position);
  showFinder();
  byId("map-canvas").focus({ preventScroll: true });
});
onAct("find", () => {
  isFinding = find.hidden;
  showFinder();
  find.elements.place.focus();
});
byId("map-tiles").addEventListener("change", showTiles);
opacity.addEventListener("input", () => showImage());
map.on("moveend", showFinder);
on("farm", ({ why }) => {
  if (why === "drag") return;
  map.removeLayer(graticule);
  if (isOnGlobe(farm())) map.addLayer(graticule);
  showTiles();
  showImage();
});
