// The map's words and the reader's units, from its template.

export const given = JSON.parse(document.getElementById("farm-map-words").textContent);
export const say = (name, values = {}) => given.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

const formats = [];
const format = (places) =>
  (formats[places] ??= new Intl.NumberFormat(document.documentElement.lang, { minimumFractionDigits: places, maximumFractionDigits: places, useGrouping: true }));
// Readers of Spanish write either decimal mark, so thousands are set apart by a space, as in app/base/voice.py.
const hasEitherMark = document.documentElement.lang === "es";
export function figure(shown, places) {
  const text = format(places).format(shown).replace("-", "−");
  return hasEitherMark ? text.replaceAll(".", "\u00a0") : text;
}

// Values are metric. A quantity is "pressure", "flow", "depth", "length", "height" or "area".
export const unit = (quantity) => given.units[quantity];
export const number = (value, quantity, places = unit(quantity).decimals) => figure(value / unit(quantity).size, places);
export const amount = (value, quantity, places) => `${number(value, quantity, places)}\u00a0${unit(quantity).symbol}`;

// NaN if it is none. A comma is the decimal mark, unless it can only group thousands for this reader.
// Where it may be either, 1.500 and 1,500 are none, unless they are degrees.
export function readNumber(text, isAngle = false) {
  const bare = text.trim().replace("−", "-").replace(/(?<=\d)\s(?=\d{3}\b)/g, hasEitherMark ? "" : "$&");
  if (hasEitherMark && !isAngle && /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(bare)) return NaN;
  const isComma = hasEitherMark ? !/,.*\./.test(bare) : figure(0.5, 1).includes(",");
  const grouped = isComma ? /^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*$/ : /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const plain = (grouped.test(bare) ? bare.replaceAll(isComma ? "." : ",", "") : bare).replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

function readPair(text, isAngle) {
  for (const separator of [/\s*;\s*/, /,?\s+/, /,/]) {
    const pair = text.trim().split(separator).map((each) => readNumber(each, isAngle));
    if (pair.length === 2 && pair.every(Number.isFinite)) return pair;
  }
  return null;
}

// As 22°42'30"S 47°38'W. L and O are east and west in Portuguese, and O is west in Spanish.
function readCompass(text) {
  const found = {};
  for (const [, figures, letter] of text.toUpperCase().matchAll(/([^NSEWLO]+)([NSEWLO])/g)) {
    const parts = (figures.match(/\d+([.,]\d+)?/g) ?? []).map((each) => Number(each.replace(",", ".")));
    if (!parts.length || parts.length > 3 || parts.slice(1).some((each) => each >= 60)) return null;
    found["NS".includes(letter) ? 0 : 1] = ("SWO".includes(letter) ? -1 : 1) * parts.reduce((sum, each, at) => sum + each / 60 ** at, 0);
  }
  return 0 in found && 1 in found ? [found[0], found[1]] : null;
}

// A position from "latitude, longitude", or from "x, y" in the reader's unit of length. Null if it is none.
export function readPlace(text, onGlobe) {
  if (!onGlobe) return readPair(text)?.map((each) => each * unit("length").size) ?? null;
  const [latitude, longitude] = readPair(text, true) ?? readCompass(text) ?? [];
  return Math.abs(latitude) <= 85 && Math.abs(longitude) <= 180 ? [longitude, latitude] : null;
}

export function sayPlace([x, y], onGlobe) {
  return onGlobe ? `${figure(y, 6)}°; ${figure(x, 6)}°` : `x ${number(x, "length")}; y ${amount(y, "length")}`;
}
