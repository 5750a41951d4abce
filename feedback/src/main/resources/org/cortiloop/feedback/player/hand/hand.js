// The drawn hand. A frame only blends two openings of the model and draws them.

import { ASPECT } from "./camera.js";
import { Raster } from "./raster.js";

/** @import { Model } from "./model.js" */

const HEIGHTS_PX = [1000, 750, 500];
const FRAME_BUDGET_MS = 25;

/** @type {(into: Float32Array, from: Float32Array, to: Float32Array, fraction: number) => Float32Array} */
const blend = (into, from, to, fraction) => {
  for (let i = 0; i < into.length; i++) {
    into[i] = from[i] + (to[i] - from[i]) * fraction;
  }
  return into;
};

/** @type {(canvas: HTMLCanvasElement, image: ImageData) => void} */
const show = (canvas, image) => {
  if (canvas.width !== image.width || canvas.height !== image.height) {
    Object.assign(canvas, { width: image.width, height: image.height });
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
};

/** @returns {Promise<Model>} */
export async function loadModel() {
  const worker = new Worker(new URL("model.js", import.meta.url), { type: "module" });
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = (event) => resolve(event.data);
      worker.onerror = reject;
    });
  } finally {
    worker.terminate();
  }
}

export class Hand {
  #model;
  #frame;
  #raster = new Raster(1, 1);
  #shadow;
  #maxHeightPx = HEIGHTS_PX[0];
  #handCanvas;
  #shadowCanvas;

  /**
   * @param {Model} model
   * @param {HTMLCanvasElement} handCanvas
   * @param {HTMLCanvasElement} shadowCanvas Lies beneath the other, stretched to the same size.
   */
  constructor(model, handCanvas, shadowCanvas) {
    this.#model = model;
    this.#frame = structuredClone(model.keyFrames[0]);
    this.#shadow = new ImageData(model.shadowColumns, model.shadowRows);
    this.#handCanvas = handCanvas;
    this.#shadowCanvas = shadowCanvas;
    // A slow machine gets a softer picture, not a jerky one. Trying it out also has the code compiled before a trial.
    for (const heightPx of HEIGHTS_PX) {
      this.#maxHeightPx = heightPx;
      if (Math.min(...[1, 0.75, 0.5, 0.25, 0].map((opening) => this.#timeToDrawMs(opening))) < FRAME_BUDGET_MS) {
        break;
      }
    }
  }

  /** @param {number} opening */
  #timeToDrawMs(opening) {
    const startMs = performance.now();
    this.draw(opening);
    return performance.now() - startMs;
  }

  /** @param {number} opening From 0, a fist, to 1. */
  draw(opening) {
    const { keyFrames, triangles, skin } = this.#model;
    const position = opening * (keyFrames.length - 1);
    const key = Math.min(keyFrames.length - 2, Math.floor(position));
    const [seen, colours, shade] = /** @type {const} */ (["seen", "colours", "shade"]).map((part) =>
      blend(this.#frame[part], keyFrames[key][part], keyFrames[key + 1][part], position - key),
    );

    // A mirror in a hidden view has no size, and is not told when it is shown again, so it keeps the one that it had.
    const shownPx = Math.round(this.#handCanvas.clientHeight * devicePixelRatio);
    const heightPx = Math.min(this.#maxHeightPx, shownPx || this.#raster.image.height);
    if (heightPx !== this.#raster.image.height) {
      this.#raster = new Raster(Math.ceil(heightPx * ASPECT), heightPx);
    }
    show(this.#handCanvas, this.#raster.draw(seen, colours, triangles, skin));

    for (let i = 0; i < shade.length; i++) {
      this.#shadow.data[4 * i + 3] = 170 * shade[i];
    }
    show(this.#shadowCanvas, this.#shadow);
  }
}
