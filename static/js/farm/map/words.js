// The map's words and the reader's units, from its template.

export const given = JSON.parse(document.getElementById("farm-map-words").textContent);
export const say = (name, values = {}) => given.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

const formats = [];
const format = (places) =>
  (formats[places] ??= new Intl.NumberFormat(document.documentElement.lang, { minimumFractionDigits: places, maximumFractionDigits: places }));
export const figure = (shown, places) => format(places).format(shown).replace("-", "−");

// Values are metric. A quantity is "pressure", "flow", "depth", "length", "height" or "area".
export const unit = (quantity) => given.units[quantity];
export const number = (value, quantity, places = unit(quantity).decimals) => figure(value / unit(quantity).size, places);
export const amount = (value, quantity, places) => `${number(value, quantity, places)}\u00a0${unit(quantity).symbol}`;

// NaN if it is none. A comma is the decimal mark, unless it can only group thousands for this reader.
export function readNumber(text) {
  const bare = text.trim().replace("−", "-");
  const isComma = figure(0.5, 1).includes(",");
  const grouped = isComma ? /^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*$/ : /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const plain = (grouped.test(bare) ? bare.replaceAll(isComma ? "." : ",", "") : bare).replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

function readPair(text) {
  for (const separator of [/\s*;\s*/, /,?\s+/, /,/]) {
    const pair = text.trim().split(separator).map(readNumber);
    if (pair.length === 2 && pair.every(Number.isFinite)) return pair;
  }
  return null;
}

// As 22°42'30"S 47°38'W. L and O are east and west in Portuguese.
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
  const [latitude, longitude] = readPair(text) ?? readCompass(text) ?? [];
  return Math.abs(latitude) <= 85 && Math.abs(longitude) <= 180 ? [longitude, latitude] : null;
}

export function sayPlace([x, y], onGlobe) {
  return onGlobe ? `${figure(y, 6)}°; ${figure(x, 6)}°` : `x ${number(x, "length")}; y ${amount(y, "length")}`;
}
