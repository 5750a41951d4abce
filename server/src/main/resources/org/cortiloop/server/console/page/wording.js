// Words for keys and names. A key is worded from its annotation, or else from its name.

import { appearanceOf, paradigmOf } from "./paradigms.js";

/** @import { Json } from "./api.js" */

/** @type {Record<string, string | undefined>} */
const UNITS = { Ms: "ms", S: "s", Hz: "Hz", Uv: "µV", Us: "µs", Ma: "mA", Mm: "mm", Uc: "µC", Kohm: "kΩ", Sd: "SD" };

/** @type {Record<string, string | undefined>} */
const DRIVERS = {
  "brainamp-rda": "BrainAmp (Recorder's RDA)",
  "dsi-serial": "Wearable Sensing DSI (serial port)",
  "dsi-streamer": "Wearable Sensing DSI (DSI-Streamer)",
  gusbamp: "g.USBamp",
  pentusa: "TDT Pentusa",
  lsl: "Lab Streaming Layer",
  file: "A recording, played back",
  simulated: "Simulated patient",
};

/** @type {(name: string) => string} Of a driver. */
export const titleOf = (name) => DRIVERS[name] ?? name;

/** @param {{ key: string, label?: string }} field */
export function labelOf(field) {
  const words = field.key.split(/(?=[A-Z])/);
  const unit = words.length > 1 ? UNITS[words[words.length - 1]] : undefined;
  const own = (unit ? words.slice(0, -1) : words).join(" ").toLowerCase();
  const label = field.label ?? own[0].toUpperCase() + own.slice(1);
  return unit && !label.endsWith(")") ? `${label} (${unit})` : label;
}

/** @type {Map<string, string>} By dotted key. */
const labels = new Map();

/** @type {(fields: Json[], prefix: string) => void} Teaches `inWords` a form's fields. */
export function learnLabels(fields, prefix) {
  for (const field of fields) {
    labels.set(prefix + field.key, labelOf({ key: field.key, label: field.label }));
    learnLabels(field.fields ?? field.of?.fields ?? [], `${prefix}${field.key}.`);
  }
}

/** @param {string} message The server's, which names keys and bands as a protocol file has them. */
export const inWords = (message) =>
  message
    .replace(/(?<![\w/\\.'])[a-z]+(?:(?:\.[a-z]\w*)+|[A-Z]\w*)/g, (key) => {
      const label = labels.get(key) ?? [...labels].find(([known]) => known.endsWith(`.${key}`))?.[1];
      return label ? `“${label}”` : key;
    })
    .replace(/\[\[([\d.]+), ([\d.]+)]]/g, "$1 to $2");

/** @type {(protocol: Json) => boolean} */
export const hasDecoder = (protocol) => Object.values(protocol).some((section) => section?.model);

/** @param {Json} protocol */
export function gistOf(protocol) {
  const { features, feedback } = protocol;
  const { title, picture } = appearanceOf(paradigmOf(protocol));
  const drawsHand = picture === "hand" && !feedback?.player?.video;
  const hand = drawsHand ? `, ${feedback?.player?.hand ?? "right"} hand` : "";
  if (protocol.classifier?.learn) {
    return `${title} with a decoder that learns ${hasDecoder(protocol) ? "on from its model" : "from nothing"}${hand}`;
  }
  if (hasDecoder(protocol)) {
    return `${title} with a trained decoder${hand}`;
  }
  const bands = features?.bandsHz?.map((/** @type {unknown} */ band) => [band].flat().join("–")).join(", ");
  const source = features?.channels && bands ? ` from ${[features.channels].flat().join(", ")} at ${bands} Hz` : "";
  return title + source + hand;
}
