// Scrolling traces. Each column keeps the least and greatest of its samples, so that no spike is lost.

import { colour } from "./dom.js";
import { filterOf } from "./filters.js";

/** @import { Corners } from "./filters.js" */
/** @import { Frames } from "./live.js" */
/** @typedef {{ name: string, chosen: boolean, bad: boolean }} Row */

const MAX_COLUMNS = 700;
const LABEL_PX = 60;
const AXIS_PX = 20;

export class Traces {
  #spanS;
  #framesPerColumn;
  #columns;
  #filters;
  /** For each channel a circle of columns, with the least and the greatest value of each. */
  #extremes;
  #column = -1;
  #nextFrame = -1;

  /**
   * @param {number} channelCount
   * @param {number} rateHz
   * @param {number} spanS
   * @param {Corners} cornersHz
   */
  constructor(channelCount, rateHz, spanS, cornersHz) {
    this.#spanS = spanS;
    this.#columns = Math.max(2, Math.min(MAX_COLUMNS, Math.floor(spanS * rateHz)));
    this.#framesPerColumn = (spanS * rateHz) / this.#columns;
    this.#filters = Array.from({ length: channelCount }, () => filterOf(cornersHz, rateHz));
    this.#extremes = this.#filters.map(() => new Float32Array(2 * this.#columns).fill(NaN));
  }

  /** @param {Frames} frames Frames that were dropped on the way leave a gap. */
  add({ firstFrame, channelCount, values }) {
    if (firstFrame !== this.#nextFrame) {
      this.#filters.forEach((filter) => filter(NaN));
    }
    this.#nextFrame = firstFrame + values.length / channelCount;
    for (let frame = firstFrame, at = 0; frame < this.#nextFrame; frame++) {
      const slot = this.#advanceTo(Math.floor(frame / this.#framesPerColumn));
      for (let channel = 0; channel < channelCount; channel++) {
        const value = this.#filters[channel](values[at++]);
        const extremes = this.#extremes[channel];
        extremes[slot] = extremes[slot] < value ? extremes[slot] : value;
        extremes[slot + 1] = extremes[slot + 1] > value ? extremes[slot + 1] : value;
      }
    }
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Row[]} rows
   * @param {number} rowUv The height of one row.
   */
  draw(canvas, rows, rowUv) {
    const { clientWidth: width, clientHeight: height } = canvas;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "13px system-ui, sans-serif";
    pen.textBaseline = "middle";
    this.#drawAxis(pen, width, height);
    const rowPx = (height - AXIS_PX) / Math.max(1, rows.length);
    const [ink, accent, edge] = ["ink", "accent", "edge"].map(colour);
    pen.textAlign = "left";
    rows.forEach(({ name, chosen, bad }, row) => {
      pen.fillStyle = pen.strokeStyle = chosen ? accent : bad ? edge : ink;
      pen.font = `${chosen ? 700 : 400} 13px system-ui, sans-serif`;
      pen.lineWidth = chosen ? 1.3 : 0.8;
      pen.fillText((chosen ? "▸" : "") + (bad ? "✕ " : "") + name, 0, (row + 0.5) * rowPx, LABEL_PX - 6);
      this.#drawTrace(pen, this.#extremes[row], width, (row + 0.5) * rowPx, rowPx, rowUv);
    });
  }

  /** @param {number} column */
  #advanceTo(column) {
    for (let fresh = Math.max(this.#column + 1, column - this.#columns + 1); fresh <= column; fresh++) {
      const slot = 2 * (fresh % this.#columns);
      this.#extremes.forEach((extremes) => extremes.fill(NaN, slot, slot + 2));
    }
    this.#column = column;
    return 2 * (column % this.#columns);
  }

  /** @type {(pen: CanvasRenderingContext2D, width: number, height: number) => void} */
  #drawAxis(pen, width, height) {
    pen.textAlign = "right";
    for (let agoS = 0; agoS < this.#spanS; agoS += Math.ceil(this.#spanS / 10)) {
      const x = Math.round(width - 1 - ((width - LABEL_PX) * agoS) / this.#spanS);
      pen.fillStyle = colour("line");
      pen.fillRect(x, 0, 1, height);
      pen.fillStyle = colour("muted");
      pen.fillText(agoS === 0 ? "now" : `−${agoS} s`, x - 4, height - AXIS_PX / 2);
    }
  }

  /** @type {(pen: CanvasRenderingContext2D, extremes: Float32Array, width: number, middlePx: number, rowPx: number, rowUv: number) => void} */
  #drawTrace(pen, extremes, width, middlePx, rowPx, rowUv) {
    const known = extremes.filter(Number.isFinite);
    const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
    // One wild channel must not hide the others.
    const yOf = (/** @type {number} */ value) =>
      middlePx - rowPx * Math.max(-1.5, Math.min(1.5, (value - mean) / rowUv));
    let joined = false;
    pen.beginPath();
    for (let i = 0; i < this.#columns; i++) {
      const slot = 2 * ((this.#column + 1 + i) % this.#columns);
      const x = LABEL_PX + ((width - LABEL_PX) * i) / (this.#columns - 1);
      const isKnown = Number.isFinite(extremes[slot]);
      if (isKnown) {
        pen[joined ? "lineTo" : "moveTo"](x, yOf(extremes[slot + (i % 2)]));
        pen.lineTo(x, yOf(extremes[slot + 1 - (i % 2)]));
      }
      joined = isKnown;
    }
    pen.stroke();
  }
}
