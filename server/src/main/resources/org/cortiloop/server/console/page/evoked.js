// The mean evoked response to each amplitude, while a paradigm of single pulses runs.

import { call } from "./api.js";
import { axis, chartIn } from "./chart.js";
import { byId, make, offer, refill, reveal, write } from "./dom.js";
import { appearance, inSession, onChange } from "./live.js";

/**
 * @typedef {object} View
 * @property {string[]} channels
 * @property {string} channel
 * @property {number[]} timesMs
 * @property {{ amplitudeMa: number, sweeps: number, uv: number[] }[]} averages
 */

const UPDATE_EVERY_MS = 1000;
/** The artefact would dwarf the response. */
const HIDDEN_MS = { from: -1, to: 7 };

const choice = byId("evoked-channel", "select");
let listed = "";
let charted = "";
/** @type {ReturnType<typeof chartIn> | undefined} */
let chart;

const isWanted = () => inSession() && appearance().panels.includes("evoked");

/** @type {(rank: number, count: number) => string} From blue for the weakest to red for the strongest. */
const colourOf = (rank, count) => `hsl(${220 - (220 * rank) / Math.max(1, count - 1)} 70% 45%)`;

async function update() {
  if (isWanted() && !byId("session-view").hidden) {
    try {
      draw(/** @type {View} */ (await call("GET", `/evoked?channel=${encodeURIComponent(choice.value)}`)));
    } catch {
      // The channel may be one of an earlier session. The page's frame tells of a lost server.
      choice.value = "";
    }
  }
}

/** @param {View} view */
function draw({ channels, channel, timesMs, averages }) {
  if (listed !== String(channels)) {
    listed = String(channels);
    offer(choice, [["", "Strongest"], ...channels.map((name) => /** @type {[string, string]} */ ([name, name]))], "");
  }
  write("evoked-title", averages.length > 0 ? `Evoked response at ${channel}` : "No response has been recorded yet");
  refill(
    byId("evoked-legend"),
    averages.map(({ amplitudeMa, sweeps }) => `${Number(amplitudeMa.toFixed(4))} mA (${sweeps})`),
    (labels) =>
      labels.map((label, rank) => {
        const key = make("i", { class: "line" });
        key.style.borderColor = colourOf(rank, labels.length);
        return make("span", {}, key, ` ${label}`);
      }),
  );
  if (charted !== String(averages.length)) {
    charted = String(averages.length);
    const box = make("div");
    byId("evoked-chart").replaceChildren(box);
    chart = chartIn(box, {
      scales: { x: { time: false } },
      axes: [axis({ label: "ms after the pulse" }), axis({ label: "µV" })],
      series: [{}, ...averages.map((_, rank) => ({ stroke: colourOf(rank, averages.length), width: 2 }))],
    });
  }
  const isHidden = (/** @type {number} */ ms) => ms > HIDDEN_MS.from && ms < HIDDEN_MS.to;
  chart?.setData([timesMs, ...averages.map(({ uv }) => uv.map((value, i) => (isHidden(timesMs[i]) ? null : value)))]);
}

async function keepUpdating() {
  await update();
  setTimeout(keepUpdating, UPDATE_EVERY_MS);
}

choice.onchange = update;
onChange(() => reveal("evoked", isWanted()));
keepUpdating();
