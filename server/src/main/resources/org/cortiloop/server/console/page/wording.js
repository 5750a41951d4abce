// Words for keys and names. A key is worded from its annotation, or else from its name.

/** @import { Json } from "./api.js" */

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

/** @param {{ key: string, label?: string }} field */
export function labelOf(field) {
  const words = field.key.split(/(?=[A-Z])/);
  const unit = words.length > 1 ? UNITS[words[words.length - 1]] : undefined;
  const own = (unit ? words.slice(0, -1) : words).join(" ").toLowerCase();
  const label = field.label ?? own[0].toUpperCase() + own.slice(1);
  return unit && !label.endsWith(")") ? `${label} (${unit})` : label;
}

/** @type {(protocol: Json) => boolean} */
export const hasDecoder = (protocol) => Object.values(protocol).some((section) => section?.model);

/** @param {Json} protocol */
export function gistOf(protocol) {
  const { paradigm = "motor-feedback", features, feedback } = protocol;
  const drawsHand = ["motor-feedback", "screening"].includes(paradigm) && !feedback?.player?.video;
  const hand = drawsHand ? `, ${feedback?.player?.hand ?? "right"} hand` : "";
  if (hasDecoder(protocol)) {
    return `${titleOf(paradigm)} with a trained decoder${hand}`;
  }
  const bands = features?.bandsHz?.map((/** @type {unknown} */ band) => [band].flat().join("–")).join(", ");
  const source = features?.channels && bands ? ` from ${[features.channels].flat().join(", ")} at ${bands} Hz` : "";
  return titleOf(paradigm) + source + hand;
}
