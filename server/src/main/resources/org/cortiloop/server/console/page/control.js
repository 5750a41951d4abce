// The control value against its threshold, over the phases and the feedback.

import { axis, chartIn, paint } from "./chart.js";
import { byId, clock, colour } from "./dom.js";

/** @import { Step } from "./live.js" */

const SPAN_S = 30;
const BAND_PX = 10;

/** @type {Step[]} */
let steps = [];

const box = byId("control-chart");
const newestS = () => Math.max(steps.at(-1)?.timeS ?? 0, (steps[0]?.timeS ?? 0) + SPAN_S);
const chart = chartIn(box, {
  scales: {
    x: { time: false, range: () => [newestS() - SPAN_S, newestS()] },
    y: {
      range: (/** @type {unknown} */ _, /** @type {number} */ least, /** @type {number} */ most) => [
        Math.min(-3, Math.floor(least)),
        Math.max(3, Math.ceil(most)),
      ],
    },
  },
  series: [
    {},
    { stroke: paint("accent"), width: 2, points: { show: false } },
    { stroke: paint("ink"), width: 1.5, dash: [7, 5], points: { show: false } },
  ],
  axes: [
    axis({
      size: 28,
      incrs: [5, 10],
      grid: { show: false },
      values: (/** @type {unknown} */ _, /** @type {number[]} */ ticks) => ticks.map(clock),
    }),
    axis({ size: 30, incrs: [1, 2, 5, 10, 50, 100, 1000] }),
  ],
  padding: [10, 16, 0, 0],
  hooks: { drawClear: [drawStretches] },
});

/** @param {any} plot */
function drawStretches(plot) {
  const { top, height } = plot.bbox;
  /** @type {(holds: (step: Step) => boolean, name: string, heightPx: number) => void} */
  const fill = (holds, name, heightPx) => {
    plot.ctx.save();
    plot.ctx.fillStyle = colour(name);
    plot.ctx.beginPath();
    for (let i = 1; i < steps.length; i++) {
      if (holds(steps[i])) {
        const [from, to] = [steps[i - 1], steps[i]].map((step) => Math.round(plot.valToPos(step.timeS, "x", true)));
        plot.ctx.rect(from, top + height - heightPx, to - from, heightPx);
      }
    }
    plot.ctx.fill();
    plot.ctx.restore();
  };
  fill((step) => step.phase === "move", "tint", height);
  fill((step) => step.on, "good", BAND_PX * devicePixelRatio);
}

/** @param {Step[]} fresh */
export function addSteps(fresh) {
  const last = steps.at(-1);
  if (last && fresh[0].timeS <= last.timeS) {
    steps = [];
  } else if (last && fresh[0].timeS - last.timeS > 1) {
    // Steps that never came must not be drawn as a line.
    steps.push({ ...fresh[0], valid: false, on: false, phase: "idle" });
  }
  const fromS = fresh[fresh.length - 1].timeS - SPAN_S;
  steps = [...steps, ...fresh].filter((step) => step.timeS >= fromS);
  if (box.clientWidth > 0) {
    chart.setData([
      steps.map((step) => step.timeS),
      steps.map((step) => (step.valid ? step.value : null)),
      steps.map((step) => step.threshold),
    ]);
  }
}
