// Screening: run one, look at its map, and go on to feedback with the features chosen there.

import { Refusal, call, pathOf } from "./api.js";
import { axis, chartIn, paint } from "./chart.js";
import { byId, make, offer, reveal, when, write } from "./dom.js";
import { attempt, onPress } from "./frame.js";
import { inSession, live, onChange } from "./live.js";
import { appearanceOf, paradigmFor, paradigmOf } from "./paradigms.js";
import { choose, openSession, plan, savePlan } from "./plan.js";
import { drawMap } from "./r2-map.js";

/** @import { Json } from "./api.js" */

const which = byId("screenings", "select");
const moveMarker = byId("move-marker", "select");
const restMarker = byId("rest-marker", "select");
const low = byId("low-hz", "input");
const high = byId("high-hz", "input");
const range = byId("map-range", "select");
const order = byId("map-order", "select");
const limit = { stroke: paint("ink"), dash: [7, 5], points: { show: false } };
const chart = chartIn(byId("r2-chart"), {
  scales: { x: { time: false } },
  series: [{}, { stroke: paint("accent"), width: 2, points: { show: false } }, limit, { ...limit }],
  axes: [
    axis({
      size: 26,
      space: 60,
      values: (/** @type {unknown} */ _, /** @type {number[]} */ ticks) => ticks.map((hz) => `${hz} Hz`),
    }),
    axis({ size: 44, space: 22 }),
  ],
  padding: [8, 24, 0, 0],
});
/** @type {import("./r2-map.js").Choice} */
const choice = { channels: [], lowHz: 18, highHz: 22, parts: [] };
/** @type {Json | null} */
let result = null;
let shownPath = "";
/** The query that names the chosen markers, if there are any. */
let shownCues = "";
/** @type {Json[]} */
let screenings = [];
let markChoice = () => {};

const participant = () => (inSession() ? (live.status.participant ?? "") : plan.participant);

/** @param {string} text */
function showNone(text) {
  result = null;
  shownPath = "";
  reveal("screening-result", false);
  write("screening-none", text);
}

export async function enterScreening() {
  reveal("screenings-label", false);
  reveal("screening-markers", false);
  if (!participant()) {
    return showNone("Choose a participant under Set-up first.");
  }
  let sessions;
  try {
    sessions = /** @type {Json[]} */ ((await call("GET", pathOf("participants", participant(), "sessions"))).sessions);
  } catch (failure) {
    return showNone(/** @type {Error} */ (failure).message);
  }
  screenings = sessions.filter(({ paradigm }) => appearanceOf(paradigm).report === "screening").reverse();
  if (screenings.length === 0) {
    return showNone(
      `${participant()} has no screening yet. One takes about six minutes: the patient attempts the movement on cue, and a map shows where the signal responds.`,
    );
  }
  offer(
    which,
    screenings.map(({ id, startedAt, simulated, playedBack }) => [
      id,
      when(startedAt) + (simulated ? " (simulated)" : "") + (playedBack ? " (played back)" : ""),
    ]),
    screenings[0].id,
  );
  reveal("screenings-label", true);
  await load();
}

async function load() {
  const path = pathOf("participants", participant(), "sessions", which.value);
  const { playedBack, markers } = /** @type {Json} */ (screenings.find(({ id }) => id === which.value));
  reveal("screening-markers", markers.length > 0);
  for (const select of [moveMarker, restMarker]) {
    offer(select, [["", "Choose…"], ...markers.map((/** @type {string} */ name) => [name, name])], select.value);
  }
  if (markers.length > 0 && !(moveMarker.value && restMarker.value)) {
    return showNone(
      "This recording was played back, and knows nothing of the cues that were given here. Choose which of its own markers begin a movement and a rest.",
    );
  }
  const cues = markers.length > 0 ? `?${new URLSearchParams({ move: moveMarker.value, rest: restMarker.value })}` : "";
  if (path === shownPath && cues === shownCues) {
    return;
  }
  showNone("Working out the map. This takes a few seconds…");
  shownPath = path;
  shownCues = cues;
  const answer = await call("GET", `${path}/screening${cues}`).catch((/** @type {Refusal} */ refusal) => refusal);
  if (shownPath !== path || shownCues !== cues) {
    return;
  }
  if (answer instanceof Refusal) {
    return showNone(`There is no map. ${answer.message}`);
  }
  result = answer;
  write("screening-none", "");
  reveal("screening-result", true);
  write("verdict", (result.simulated ? "SIMULATED DATA. " : "") + (playedBack ? "PLAYED BACK. " : "") + result.verdict);
  write(
    "screening-notes",
    [
      `${result.moveTrials} movement and ${result.restTrials} rest trials; ${result.rejected.length} left out.`,
      ...result.notes,
    ].join(" "),
  );
  byId("screening-report", "a").href = `/api/v1${path}/report${cues}`;
  if (result.combined) {
    tabulate(result.combined);
  }
  useSuggestion(result.combined);
}

/** @param {Json} combined */
function tabulate({ parts, windowMs, consecutive, notchHz }) {
  /** @param {Json} part */
  const rowOf = ({ bandHz, sign, channels, aucAlone, aucAdded }) =>
    make(
      "tr",
      { class: channels.length > 0 ? "" : "muted" },
      make("td", {}, `${sign < 0 ? "▼" : "▲"} ${bandHz.join("–")} Hz`),
      make("td", {}, channels.join(", ") || "not used"),
      make("td", {}, aucAlone.toFixed(2)),
      make("td", {}, channels.length > 0 ? aucAdded.toFixed(3) : "–"),
    );
  byId("combination-rows").replaceChildren(...parts.map(rowOf));
  const notches = notchHz.length > 0 ? `; notches at ${notchHz.join(", ")} Hz` : "";
  write(
    "combination-settings",
    `An AUC of 0.5 is guessing, and 1 is perfect. Window ${windowMs} ms; ${consecutive} steps to switch${notches}.`,
  );
}

/** @param {Json | null} combined Without it, the best single band is taken. */
function useSuggestion(combined) {
  const [lowHz, highHz] = result?.suggested.bandsHz[0] ?? [18, 22];
  const channels = [...((combined ?? result?.suggested)?.channels ?? [])];
  Object.assign(choice, { channels, lowHz, highHz, parts: combined?.parts ?? [] });
  range.value = Math.max(...(combined?.bandsHz.flat() ?? [highHz])) > 50 ? "200" : "50";
  showMap();
}

function showMap() {
  if (result !== null) {
    markChoice = drawMap(
      result,
      { topHz: Number(range.value), strongestFirst: order.value === "strength" },
      choice,
      showChoice,
    );
    showChoice();
  }
}

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @returns {number[][]} For each chosen channel, its signed r² at each frequency. */
const chosenRows = () => choice.channels.map((name) => result?.map.signedR2[result.map.channels.indexOf(name)]);

/** @returns {number[][]} The same within the band. */
const chosenCells = () =>
  chosenRows().map((row) =>
    row.filter((_, bin) => result?.map.hz[bin] >= choice.lowHz && result?.map.hz[bin] <= choice.highHz),
  );

const chosenSign = () => (mean(chosenCells().flat()) > 0 ? 1 : -1);

/** @returns {[level: string, words: string]} */
function judgeChoice() {
  if (choice.parts.length > 0) {
    const { movementShare, falseRateAtRest } = /** @type {Json} */ (result).combined;
    const [moving, resting] = [movementShare, falseRateAtRest].map((share) => Math.round(100 * share));
    return ["good", `Feedback in about ${moving}% of movement, and up to ${resting}% of rest.`];
  }
  const cells = chosenCells();
  if (cells.length === 0 || cells[0].length === 0 || !(choice.lowHz < choice.highHz)) {
    return [
      "",
      cells.length === 0
        ? "Choose at least one channel."
        : "The band needs a lower and a higher frequency within the map.",
    ];
  }
  const against = choice.channels.filter((_, row) => chosenSign() * mean(cells[row]) < 0);
  const weak = choice.channels.filter((_, row) => cells[row].every((r2) => Math.abs(r2) <= result?.threshold));
  if (against.length > 0) {
    return ["bad", `${against.join(", ")} would work against the others: power changes the other way there.`];
  }
  if (weak.length > 0) {
    return ["bad", `In this band, chance could explain what ${weak.join(", ")} shows.`];
  }
  return [
    "good",
    `Power ${chosenSign() < 0 ? "falls" : "rises"} with movement (mean r² ${Math.abs(mean(cells.flat())).toFixed(2)}).`,
  ];
}

function showChoice() {
  if (result === null) {
    return;
  }
  const { threshold, map } = result;
  const [level, words] = judgeChoice();
  const combined = choice.parts.length > 0;
  reveal("use-suggestion", !combined && result.suggested.channels.length > 0);
  reveal("use-one-band", combined);
  reveal("combination", combined);
  reveal("band-fields", !combined);
  reveal("r2-chart", !combined);
  markChoice();
  low.value = String(choice.lowHz);
  high.value = String(choice.highHz);
  write("chosen-channels", choice.channels.join(", ") || "No channel");
  write("choice-verdict", words);
  byId("choice-verdict").dataset.level = level;
  byId("to-feedback", "button").disabled = level === "" || inSession() || live.status.oneSession;
  /** @type {number[]} */
  const hz = map.hz.filter((/** @type {number} */ one) => one <= Number(range.value));
  const rows = chosenRows();
  chart.setData([
    hz,
    hz.map((_, bin) => (rows.length > 0 ? mean(rows.map((row) => row[bin])) : null)),
    hz.map(() => threshold),
    hz.map(() => -threshold),
  ]);
}

async function runScreening() {
  if (appearanceOf(paradigmOf(plan.protocol)).report !== "screening") {
    const paradigm = paradigmFor("screening");
    const { signal, feedback, loop } = plan.protocol;
    // The electrodes and the patient's screen are the same as for feedback; its threshold and trials are not.
    const kept = { signal, loop, feedback: feedback && { player: feedback.player, udp: feedback.udp } };
    choose({ paradigm, ...JSON.parse(JSON.stringify(kept)) }, `preset ${paradigm}`);
  }
  await openSession();
}

async function goOn() {
  const { channels, lowHz, highHz } = choice;
  const combined = choice.parts.length > 0;
  const protocol = await (combined
    ? call("GET", `${shownPath}/protocol${shownCues}`)
    : call("POST", `${shownPath}/protocol${shownCues}`, { channels, bandsHz: [[lowHz, highHz]], sign: chosenSign() }));
  const bands = combined ? "combined" : `${lowHz}-${highHz} Hz`;
  choose(plan.amplifier.driver ? { ...protocol, amplifier: plan.amplifier } : protocol, "screening");
  await savePlan(
    `${plan.participant.slice(0, 24)} ${channels.join(" ").slice(0, 16).trim()} ${bands}`
      .replace(/[^\p{L}\p{N}_. -]/gu, "_")
      .slice(0, 59),
  );
  await openSession();
}

which.onchange = moveMarker.onchange = restMarker.onchange = () => attempt(null, load);
range.onchange = order.onchange = showMap;
low.onchange = high.onchange = () => {
  Object.assign(choice, { lowHz: low.valueAsNumber || 0, highHz: high.valueAsNumber || 0 });
  showChoice();
};
byId("use-suggestion").onclick = () => useSuggestion(result?.combined);
byId("use-one-band").onclick = () => useSuggestion(null);
onPress("run-screening", runScreening);
onPress("to-feedback", goOn);
onChange(() => {
  const busy = inSession() || live.status.oneSession;
  const button = byId("run-screening", "button");
  if (button.disabled !== busy) {
    button.disabled = busy;
    write("screening-busy", busy ? "End the open session first." : "");
    showChoice();
  }
});
