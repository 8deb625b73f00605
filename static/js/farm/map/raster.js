// Lines whose colour changes along them, written straight into pixels: a canvas's own strokes are far too slow for a farm's rows.

// Viridis (van der Walt and Smith, CC0) without its darkest end, from pale to dark. It reads the same without colour.
export const SHADES = ["#fde725", "#b5de2b", "#6ece58", "#35b779", "#1f9e89", "#26828e", "#31688e", "#3e4989"];
export const LEVELS = 128;

const channels = SHADES.map((each) => ol.color.asArray(each));
export const RAMP = Array.from({ length: LEVELS }, (_, level) => {
  const at = (level / (LEVELS - 1)) * (SHADES.length - 1);
  const below = Math.min(Math.floor(at), SHADES.length - 2);
  return [0, 1, 2].map((each) => Math.round(channels[below][each] + (channels[below + 1][each] - channels[below][each]) * (at - below)));
});
// As a pixel holds it, with no opacity yet.
export const packed = ([red, green, blue]) => red | (green << 8) | (blue << 16);

export class Raster {
  constructor(context) {
    this.image = context.createImageData(context.canvas.width, context.canvas.height);
    this.pixels = new Uint32Array(this.image.data.buffer);
  }

  // `colourAt` gets the share of the way along it, and gives −1 for a gap. Lines that are not `smooth` tile with no seam.
  line([x1, y1], [x2, y2], width, opacity, smooth, colourAt) {
    const { pixels, image } = this;
    const isSteep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
    // It steps along u, and fills a span of v at each step.
    const [u1, v1, u2, v2] = isSteep ? [y1, x1, y2, x2] : [x1, y1, x2, y2];
    const [mostU, mostV, strideU, strideV] = isSteep ? [image.height, image.width, image.width, 1] : [image.width, image.height, 1, image.width];
    const run = u2 - u1 || 1e-9;
    const half = (width / 2) * Math.hypot(1, (v2 - v1) / run);
    if (Math.max(v1, v2) + half < 0 || Math.min(v1, v2) - half > mostV) return;
    const end = Math.min(Math.max(u1, u2), mostU - 0.5);
    for (let u = Math.max(Math.floor(Math.min(u1, u2)), 0); u <= end; u++) {
      const share = Math.min(Math.max((u + 0.5 - u1) / run, 0), 1);
      const colour = colourAt(share);
      if (colour < 0) continue;
      const low = v1 + (v2 - v1) * share - half;
      const high = low + 2 * half;
      const stop = Math.min(high, mostV);
      for (let v = Math.max(Math.floor(low), 0), at = u * strideU + v * strideV; v < stop; v++, at += strideV) {
        const alpha = smooth ? (opacity * (Math.min(v + 1, high) - Math.max(v, low))) | 0 : opacity;
        if (alpha >= pixels[at] >>> 24) pixels[at] = colour | (alpha << 24);
      }
    }
  }
}
