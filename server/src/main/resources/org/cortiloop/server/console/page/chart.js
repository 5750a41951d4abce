// Charts by uPlot, in the page's colours and the size of their box.

import { colour } from "./dom.js";

/** @import { Json } from "./api.js" */

const FONT = "13px system-ui, sans-serif";

/** @type {(name: string) => () => string} */
export const paint = (name) => () => colour(name);

/** @type {(more?: Json) => Json} */
export const axis = (more = {}) => ({
  stroke: paint("muted"),
  font: FONT,
  labelFont: FONT,
  grid: { stroke: paint("line"), width: 1 },
  ticks: { show: false },
  ...more,
});

/**
 * @param {HTMLElement} box
 * @param {Json} options As uPlot takes them.
 * @returns {{ setData: (columns: ArrayLike<number | null>[]) => void }}
 */
export function chartIn(box, options) {
  const { uPlot } = /** @type {any} */ (globalThis);
  const all = { width: 100, height: 100, legend: { show: false }, cursor: { show: false }, ...options };
  const chart = new uPlot(
    all,
    options.series.map(() => []),
    box,
  );
  new ResizeObserver(
    () => box.clientWidth > 0 && chart.setSize({ width: box.clientWidth, height: box.clientHeight }),
  ).observe(box);
  addEventListener("theme", () => chart.redraw(false));
  return chart;
}
