// The drawn hand. Its surface is made, bent and lit once for a few openings; a frame only blends two and draws them.

import { ASPECT, layOnTable, project, tablePointAt } from "./camera.js";
import { distanceToSkinMm } from "./flesh.js";
import { illuminate } from "./lighting.js";
import { Raster } from "./raster.js";
import { Rig } from "./rig.js";
import { FLAT_POSE, poseAt } from "./skeleton.js";
import { skinOf } from "./skin.js";
import { meshOf } from "./surface.js";

const KEY_FRAMES = 13;
const CELL_MM = 1.6;
const HEIGHTS_PX = [1000, 750, 500];
const FRAME_BUDGET_MS = 25;
/** Less would only outline the picture against the page. */
const FAINTEST_SHADE = 0.04;
const SHADOW_ROWS = 100;
const SHADOW_COLUMNS = SHADOW_ROWS * ASPECT;

/** @type {(fromMm: number, toMm: number) => number[]} */
const planes = (fromMm, toMm) => Array.from({ length: (toMm - fromMm) / CELL_MM }, (_, i) => fromMm + i * CELL_MM);

/** @type {(into: Float32Array, from: Float32Array, to: Float32Array, fraction: number) => Float32Array} */
const blend = (into, from, to, fraction) => {
  for (let i = 0; i < into.length; i++) {
    into[i] = from[i] + (to[i] - from[i]) * fraction;
  }
  return into;
};

/**
 * Blurs the table's shade, so that single lamps do not show in it, and fades it out towards the picture's sides.
 * @param {Float32Array} shade
 */
function softened(shade) {
  const soft = shade.slice();
  for (const stride of [1, SHADOW_COLUMNS, 1, SHADOW_COLUMNS, 1, SHADOW_COLUMNS]) {
    const before = soft.slice();
    for (let i = 0; i < soft.length; i++) {
      soft[i] = ((before[i - stride] ?? before[i]) + before[i] + (before[i + stride] ?? before[i])) / 3;
    }
  }
  return soft.map((value, i) => {
    const column = i % SHADOW_COLUMNS;
    return Math.max(0, value - FAINTEST_SHADE) * Math.min(1, Math.min(column, SHADOW_COLUMNS - 1 - column) / 12);
  });
}

function buildModel() {
  const grid = [planes(-72, 112), planes(-150, 196), planes(-40, 72)];
  const { points, triangles } = meshOf(distanceToSkinMm, grid);
  const rig = new Rig(points);
  const skin = skinOf({ points: rig.bend(FLAT_POSE), triangles });
  const table = new Float32Array(3 * SHADOW_COLUMNS * SHADOW_ROWS);
  for (let i = 0; i < table.length / 3; i++) {
    const [column, row] = [i % SHADOW_COLUMNS, Math.floor(i / SHADOW_COLUMNS)];
    table.set(tablePointAt((column + 0.5) / SHADOW_ROWS, (row + 0.5) / SHADOW_ROWS), 3 * i);
  }
  const keyFrames = Array.from({ length: KEY_FRAMES }, (_, key) => {
    const laid = layOnTable(rig.bend(poseAt(key / (KEY_FRAMES - 1))));
    const { colours, shade } = illuminate({ points: laid, triangles }, skin.tints, table);
    return { seen: project(laid), colours, shade: softened(shade) };
  });
  return { triangles, skin, keyFrames };
}

/** @type {(canvas: HTMLCanvasElement, image: ImageData) => void} */
const show = (canvas, image) => {
  if (canvas.width !== image.width || canvas.height !== image.height) {
    Object.assign(canvas, { width: image.width, height: image.height });
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
};

export class Hand {
  #model = buildModel();
  #frame = structuredClone(this.#model.keyFrames[0]);
  #raster = new Raster(1, 1);
  #shadow = new ImageData(SHADOW_COLUMNS, SHADOW_ROWS);
  #maxHeightPx = HEIGHTS_PX[0];
  #handCanvas;
  #shadowCanvas;

  /**
   * @param {HTMLCanvasElement} handCanvas
   * @param {HTMLCanvasElement} shadowCanvas Lies beneath the other, stretched to the same size.
   */
  constructor(handCanvas, shadowCanvas) {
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
    const position = opening * (KEY_FRAMES - 1);
    const key = Math.min(KEY_FRAMES - 2, Math.floor(position));
    const [seen, colours, shade] = /** @type {const} */ (["seen", "colours", "shade"]).map((part) =>
      blend(this.#frame[part], keyFrames[key][part], keyFrames[key + 1][part], position - key),
    );

    const heightPx = Math.min(this.#maxHeightPx, Math.round(this.#handCanvas.clientHeight * devicePixelRatio) || 1);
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
