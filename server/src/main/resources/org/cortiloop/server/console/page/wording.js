// Words for keys and names. What is not listed here, such as a plug-in's key, is worded from its annotation or its name.

/** @import { Json } from "./api.js" */

/** @type {Record<string, [label: string, help?: string] | undefined>} */
const KEYS = {
  "amplifier.stallMs": ["Silence to report"],
  "amplifier.speed": ["Speed (1 is real time)"],
  "amplifier.patient": ["Patient", "grid, spelling, reaching, steering or tremor."],
  "amplifier.skill": ["Skill (0 to 1)"],
  "signal.reference": ["Reference", "none, average, bipolar, laplacian, or channels."],
  "signal.neighbours": ["Neighbours", "For a bipolar or Laplacian reference. A line each, such as C3: C1, C5."],
  "signal.highPassHz": ["High-pass"],
  "signal.lowPassHz": ["Low-pass"],
  "signal.flatMs": ["Flat after"],
  "signal.flatUv": ["Flat within"],
  "signal.saturatedUv": ["Saturated above"],
  "features.channels": ["Channels", "Such as C3, CP3, or all."],
  "features.bandsHz": ["Bands", "Such as 8-12, 18-22."],
  "features.order": ["Model order"],
  "classifier.weights": ["Weights", "-1 for a drop in power."],
  "normalizer.phases": ["Phases kept"],
  "trials.count": ["Trials in a run"],
  "trials.moveS": ["Movement"],
  "trials.leadInS": ["Lead-in"],
  "feedback.consecutive": ["Steps to switch"],
  "feedback.falseRateAtRest": ["False rate at rest", "Such as 0.1 for 10%."],
  "feedback.udp": ["Other UDP receivers"],
  "feedback.player": ["Patient's screen"],
  normalizer: ["Normaliser"],
  loop: ["Computer"],
};

/** @type {Record<string, string | undefined>} */
const UNITS = { Ms: "ms", S: "s", Hz: "Hz", Uv: "µV", Us: "µs", Ma: "mA", Mm: "mm", Uc: "µC", Kohm: "kΩ", Sd: "SD" };

/** @type {Record<string, string | undefined>} */
const NAMES = {
  "brainamp-rda": "BrainAmp (Recorder's RDA)",
  "dsi-serial": "Wearable Sensing DSI (serial port)",
  "dsi-streamer": "Wearable Sensing DSI (DSI-Streamer)",
  gusbamp: "g.USBamp",
  pentusa: "TDT Pentusa",
  lsl: "Lab Streaming Layer",
  file: "A recording, played back",
  simulated: "Simulated patient",
  "motor-feedback": "Feedback",
  screening: "Screening",
  rest: "Rest recording",
  "intensity-sweep": "Intensity sweep",
  "response-hold": "Holding a response",
  "p300-speller": "Speller",
  trajectory: "Continuous movement",
  "left-right": "Left or right",
  cursor: "Cursor",
  p300: "P300 classifier",
  wiener: "Wiener filter",
  esn: "Echo state network",
  lda: "Linear discriminant",
  svm: "Support vector machine",
  tangent: "Tangent space",
  eegnet: "EEGNet",
};

/** @type {(name: string) => string} Of a driver, a paradigm or a kind of model. */
export const titleOf = (name) => NAMES[name] ?? name;

/**
 * @param {string} dottedKey
 * @param {{ key: string, label?: string, help?: string }} field
 */
export function wordsFor(dottedKey, field) {
  const words = field.key.split(/(?=[A-Z])/);
  const unit = words.length > 1 ? UNITS[words[words.length - 1]] : undefined;
  const own = (unit ? words.slice(0, -1) : words).join(" ").toLowerCase();
  const label = field.label ?? KEYS[dottedKey]?.[0] ?? own[0].toUpperCase() + own.slice(1);
  return { label: unit ? `${label} (${unit})` : label, help: field.help ?? KEYS[dottedKey]?.[1] };
}

/** @param {Json} protocol */
export function gistOf(protocol) {
  const { paradigm = "motor-feedback", features } = protocol;
  if (Object.values(protocol).some((section) => section?.model)) {
    return `${titleOf(paradigm)} with a trained decoder`;
  }
  const bands = features?.bandsHz?.map((/** @type {unknown} */ band) => [band].flat().join("–")).join(", ");
  return (
    titleOf(paradigm) +
    (features?.channels && bands ? ` from ${[features.channels].flat().join(", ")} at ${bands} Hz` : "")
  );
}
