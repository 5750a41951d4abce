// The signal check: traces, the spectrum of one channel, and the map of all.

import { call } from "./api.js";
import { axis, chartIn, paint } from "./chart.js";
import { byId, make, offer, refill, reveal, write } from "./dom.js";
import { onPress } from "./frame.js";
import { inRun, inSession, live, onChange, refresh, watchChannels } from "./live.js";
import { badChannelsOf, keepPlan, openSession, plan } from "./plan.js";
import { Spectrum } from "./spectrum.js";
import { Traces } from "./traces.js";

const PAGE_CHANNELS = 16;
const RATINGS = ["good", "flat", "saturated", "mains", "invalid", "noisy", "pops", "weak"];
/** @type {Record<string, [sign: string, words: string]>} */
const LOOKS = {
  unknown: ["", "not rated yet"],
  good: ["", "good"],
  flat: ["━ ", "flat"],
  saturated: ["▲ ", "saturated"],
  mains: ["≈ ", "mains hum"],
  invalid: ["? ", "invalid"],
  noisy: ["↕ ", "noisy"],
  pops: ["! ", "popping"],
  weak: ["↓ ", "weak"],
  bad: ["✕ ", "marked bad"],
  other: ["· ", "not of the brain"],
};

const view = byId("signal-view");
const canvas = byId("traces", "canvas");
const chart = chartIn(byId("spectrum"), {
  scales: { x: { time: false } },
  series: [{}, { stroke: paint("accent"), width: 1.5, points: { show: false } }],
  axes: [
    axis({ size: 26, gap: 2, space: 52, values: withUnit("Hz") }),
    axis({ size: 56, space: 24, incrs: [5, 10, 20, 50], values: withUnit("dB") }),
  ],
  padding: [8, 24, 0, 0],
});
let chosen = 0;
let shownAs = "";
/** @type {Traces | null} */
let traces = null;
/** @type {Spectrum | null} */
let spectrum = null;
/** @type {Float32Array} */
let quality = new Float32Array();

/** @type {(unit: string) => (chart: unknown, ticks: number[]) => string[]} */
function withUnit(unit) {
  return (_, ticks) => ticks.map((tick) => `${tick} ${unit}`);
}

/** @type {(id: string, values: number[], first: number, unit: string) => () => number} */
function setting(id, values, first, unit) {
  const select = byId(id, "select");
  offer(
    select,
    values.map((value) => [value, value === 0 ? "off" : `${value} ${unit}`]),
    first,
  );
  select.onchange = showSignal;
  return () => Number(select.value);
}

const rowUv = setting("gain", [20, 50, 100, 200, 500, 1000, 5000], 200, "µV/row");
const spanS = setting("span", [2, 5, 10, 30], 5, "s");
const highHz = setting("high-pass", [0, 0.1, 1, 5], 1, "Hz");
const lowHz = setting("low-pass", [0, 30, 70, 200], 0, "Hz");
const notchHz = setting("notch", [0, 50, 60], 0, "Hz");

/** While a device measures impedances it sends no signal, and they are all that is known of its channels. */
const names = () =>
  live.channels.length > 0 ? live.channels.map(({ name }) => name) : Object.keys(live.status.impedancesKohm);
const firstShown = () => chosen - (chosen % PAGE_CHANNELS);
const protocol = () => (inSession() ? live.protocol : plan.protocol);
const badChannels = () => badChannelsOf(protocol());
/** @type {(one: string, other: string) => boolean} */
const isSame = (one, other) =>
  String(one)
    .replace(/[. ]+$/, "")
    .toLowerCase() === other.toLowerCase();
const isBad = (/** @type {string} */ name) => badChannels().some((bad) => isSame(bad, name));
/** @type {(name: string, channel: number) => string} */
const ratingOf = (name, channel) => {
  if (isBad(name) || live.channels[channel]?.bad) {
    return "bad";
  }
  return live.channels[channel]?.brain === false ? "other" : (RATINGS[quality[3 * channel]] ?? "unknown");
};

/** @param {string} name */
function impedanceOf(name) {
  const kiloohms = Number(live.status.impedancesKohm[name]);
  return Number.isFinite(kiloohms) ? `${Math.round(kiloohms)} kΩ` : "";
}

export function showSignal() {
  const { stream, amplifier } = live.status;
  const all = names();
  chosen = chosen < all.length || all.length === 0 ? chosen : 0;
  const first = firstShown();
  const count = view.hidden || document.hidden ? 0 : Math.max(0, Math.min(PAGE_CHANNELS, live.channels.length - first));
  const cornersHz = { high: highHz(), low: lowHz(), notch: notchHz() };
  const print = JSON.stringify([stream?.tag, first, count, spanS(), cornersHz]);
  if (print !== shownAs) {
    shownAs = print;
    traces = stream && count > 0 ? new Traces(count, stream.rateHz, spanS(), cornersHz) : null;
    restartSpectrum();
    watchChannels(first, count);
  }
  if (amplifier.state !== "streaming" || count === 0) {
    quality = new Float32Array();
  }
  if (view.hidden) {
    return;
  }
  reveal("no-signal", stream === null);
  reveal("traces", stream !== null);
  write("page-text", count > 0 ? `${first + 1}–${first + count} of ${all.length}` : "");
  byId("page-back", "button").disabled = byId("page-on", "button").disabled = all.length <= PAGE_CHANNELS;
  showMap(all);
  showChosen(all[chosen]);
  drawTraces();
}

function restartSpectrum() {
  spectrum = live.status.stream && new Spectrum(live.status.stream.rateHz);
  chart.setData([[], []]);
}

/** @param {number} channel */
function chooseChannel(channel) {
  chosen = channel;
  restartSpectrum();
  showSignal();
}

/** @param {string[]} all */
function showMap(all) {
  const map = byId("quality");
  const columns = Math.trunc(protocol()?.signal?.gridColumns);
  map.style.setProperty("--columns", columns > 0 ? String(Math.min(columns, all.length)) : null);
  refill(map, all, () =>
    all.map((_, channel) => {
      const radio = make("input", { type: "radio", name: "channel" });
      radio.onchange = () => chooseChannel(channel);
      return make("label", { class: "tile" }, radio, make("span"), make("small"));
    }),
  );
  const ratings = all.map(ratingOf);
  ratings.forEach((rating, channel) => {
    const tile = /** @type {HTMLElement} */ (map.children[channel]);
    const [radio, name, impedance] = tile.children;
    const shown = String(channel - (channel % PAGE_CHANNELS) === firstShown());
    if (tile.dataset.rating !== rating || tile.dataset.shown !== shown) {
      Object.assign(tile.dataset, { rating, shown });
      radio.ariaLabel = `${all[channel]}, ${LOOKS[rating][1]}`;
    }
    /** @type {HTMLInputElement} */ (radio).checked = channel === chosen;
    write(name, LOOKS[rating][0] + all[channel]);
    write(impedance, impedanceOf(all[channel]));
  });
  const counts = Object.entries(LOOKS).map(
    ([rating, [, words]]) => `${ratings.filter((one) => one === rating).length} ${words}`,
  );
  write("quality-summary", counts.filter((text) => !text.startsWith("0 ")).join(", "));
}

/** @param {string | undefined} name */
function showChosen(name) {
  const [, rms, mains] = quality.subarray(3 * chosen);
  const unit = live.channels[chosen]?.unit;
  write("channel-name", name ?? "Spectrum");
  write("channel-facts", rms === undefined ? "" : `${rms.toFixed(1)} ${unit} RMS, mains ${mains.toFixed(1)} ${unit}`);
  write("mark-bad", name !== undefined && isBad(name) ? "Use again" : "Mark as bad");
  const button = byId("mark-bad", "button");
  button.disabled = name === undefined || inRun();
  button.title = inRun() ? "Channels can be marked between runs." : "";
}

function drawTraces() {
  const first = firstShown();
  const rows = live.channels
    .slice(first, first + PAGE_CHANNELS)
    .map(({ name }, row) => ({ name, chosen: first + row === chosen, bad: isBad(name) }));
  traces?.draw(canvas, rows, rowUv());
}

async function toggleBad() {
  const name = names()[chosen];
  const next = isBad(name) ? badChannels().filter((bad) => !isSame(bad, name)) : [...badChannels(), name];
  if (inSession()) {
    await call("POST", "/changes", { "signal.badChannels": next });
    await refresh();
  }
  if (!inSession() || live.status.participant === plan.participant) {
    plan.protocol.signal = { ...plan.protocol.signal, badChannels: next };
    keepPlan();
  }
  showSignal();
}

/** @param {number} pages */
function turn(pages) {
  const count = Math.ceil(names().length / PAGE_CHANNELS);
  chooseChannel(((firstShown() / PAGE_CHANNELS + pages + count) % count) * PAGE_CHANNELS);
}

live.onFrames = (frames) => {
  const first = firstShown();
  if (
    traces === null ||
    frames.firstChannel !== first ||
    frames.channelCount !== Math.min(PAGE_CHANNELS, live.channels.length - first)
  ) {
    return;
  }
  traces.add(frames);
  const density = spectrum?.add(frames, chosen - first);
  if (density) {
    chart.setData(density);
  }
  // A slow browser draws less often, rather than falling behind.
  cancelAnimationFrame(frameRequest);
  frameRequest = requestAnimationFrame(drawTraces);
};
let frameRequest = 0;
live.onQuality = (figures) => {
  quality = figures;
  showSignal();
};
byId("page-back").onclick = () => turn(-1);
byId("page-on").onclick = () => turn(1);
onPress("mark-bad", toggleBad);
onPress("to-session", async () => (inSession() ? (location.hash = "session") : openSession()));
addEventListener("hashchange", () => setTimeout(showSignal));
document.addEventListener("visibilitychange", showSignal);
onChange(showSignal);
