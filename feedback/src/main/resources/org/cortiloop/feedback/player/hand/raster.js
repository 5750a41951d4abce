// Draws the lit, textured triangles into pixels. A hand is little enough work for a processor, and so it looks the same
// on every machine, with or without a graphics card. Pixels are 0xAABBGGRR, as a little-endian machine reads ImageData.

import { NEUTRAL, SHEET_COLUMNS } from "./skin.js";

/** @import { Skin } from "./skin.js" */

const FAR_MM = 1e4;
/** Neighbouring pixels whose depths differ by more lie on either side of an outline. */
const OUTLINE_STEP_MM = 4;

export class Raster {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.sharp = new Uint32Array(width * height);
    this.depthsMm = new Float32Array(width * height);
  }

  /**
   * @param {Float32Array} seen Each vertex in picture space.
   * @param {Float32Array} colours
   * @param {Uint32Array} triangles
   * @param {Skin} skin
   */
  draw(seen, colours, triangles, skin) {
    this.sharp.fill(0);
    this.depthsMm.fill(FAR_MM);
    for (let t = 0; t < triangles.length; t += 3) {
      this.fillTriangle(seen, colours, skin, skin.sheetStarts[t / 3], triangles[t], triangles[t + 1], triangles[t + 2]);
    }
    this.softenOutlines();
    return this.image;
  }

  /**
   * @param {Float32Array} seen
   * @param {Float32Array} colours
   * @param {Skin} skin
   * @param {number} sheetStart
   * @param {number} a
   * @param {number} b
   * @param {number} c
   */
  fillTriangle(seen, colours, { places, texels }, sheetStart, a, b, c) {
    const { sharp, depthsMm } = this;
    const { width, height } = this.image;
    const ax = seen[3 * a] * height;
    const ay = seen[3 * a + 1] * height;
    const bx = seen[3 * b] * height - ax;
    const by = seen[3 * b + 1] * height - ay;
    const cx = seen[3 * c] * height - ax;
    const cy = seen[3 * c + 1] * height - ay;
    const area = bx * cy - by * cx;
    if (area >= 0) {
      return;
    }
    const left = Math.max(0, Math.ceil(ax + Math.min(0, bx, cx))) | 0;
    const right = Math.min(width - 1, Math.floor(ax + Math.max(0, bx, cx))) | 0;
    const top = Math.max(0, Math.ceil(ay + Math.min(0, by, cy))) | 0;
    const bottom = Math.min(height - 1, Math.floor(ay + Math.max(0, by, cy))) | 0;
    const perArea = 1 / area;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const ofB = ((x - ax) * cy - (y - ay) * cx) * perArea;
        const ofC = (bx * (y - ay) - by * (x - ax)) * perArea;
        const ofA = 1 - ofB - ofC;
        if (ofA < -1e-6 || ofB < -1e-6 || ofC < -1e-6) {
          continue;
        }
        const at = y * width + x;
        const depthMm = ofA * seen[3 * a + 2] + ofB * seen[3 * b + 2] + ofC * seen[3 * c + 2];
        if (depthMm >= depthsMm[at]) {
          continue;
        }
        depthsMm[at] = depthMm;
        const column = (ofA * places[2 * a] + ofB * places[2 * b] + ofC * places[2 * c]) | 0;
        const row = (ofA * places[2 * a + 1] + ofB * places[2 * b + 1] + ofC * places[2 * c + 1]) | 0;
        const texel = texels[sheetStart + row * SHEET_COLUMNS + column];
        let pixel = 0xff << 24;
        for (let part = 0; part < 3; part++) {
          const lit = ofA * colours[3 * a + part] + ofB * colours[3 * b + part] + ofC * colours[3 * c + part];
          const level = (lit * ((texel >> (8 * part)) & 0xff) * (255 / NEUTRAL)) | 0;
          pixel |= (level > 255 ? 255 : level) << (8 * part);
        }
        sharp[at] = pixel;
      }
    }
  }

  softenOutlines() {
    const { pixels, depthsMm } = this;
    const { width, height } = this.image;
    pixels.set(this.sharp);
    for (let at = width + 1; at < (height - 1) * width - 1; at++) {
      const across = Math.abs(depthsMm[at - 1] - depthsMm[at + 1]);
      if (across + Math.abs(depthsMm[at - width] - depthsMm[at + width]) > OUTLINE_STEP_MM) {
        pixels[at] = this.blurredAt(at);
      }
    }
  }

  /** @param {number} at */
  blurredAt(at) {
    const { width } = this.image;
    let [red, green, blue, covered] = [0, 0, 0, 0];
    for (let dy = -1; dy <= 1; dy++) {
      for (let dx = -1; dx <= 1; dx++) {
        const pixel = this.sharp[at + dy * width + dx];
        const weight = pixel === 0 ? 0 : (2 - dx * dx) * (2 - dy * dy);
        red += weight * (pixel & 0xff);
        green += weight * ((pixel >> 8) & 0xff);
        blue += weight * ((pixel >> 16) & 0xff);
        covered += weight;
      }
    }
    return (red / covered) | ((green / covered) << 8) | ((blue / covered) << 16) | (((covered * 255) / 16) << 24);
  }
}
