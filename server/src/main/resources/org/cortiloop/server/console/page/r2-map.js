// The r² map: a row for each channel, in which a click takes the channel and a drag takes a band.

import { byId, make, refill } from "./dom.js";

/** @import { Json } from "./api.js" */
/**
 * The channels with one band, or while `parts` holds any, the suggested combination of bands.
 * @typedef {{ channels: string[], lowHz: number, highHz: number, parts: Json[] }} Choice
 */

const CLICK_HALF_BAND_HZ = 2;
const FALL = [20, 90, 170];
const RISE = [200, 80, 10];

const rows = byId("map-rows");

/** Pale where chance could explain it, so that what is significant stands out. @type {(r2: number, threshold: number, most: number) => number[]} */
function shade(r2, threshold, most) {
  const size = Math.abs(r2);
  const strength =
    size < threshold
      ? (0.25 * size) / threshold
      : 0.55 + (0.45 * (size - threshold)) / Math.max(1e-9, most - threshold);
  return [...(r2 < 0 ? FALL : RISE).map((part) => 248 + strength * (part - 248)), 255];
}

/**
 * @param {Json} result A screening, as the API gives it.
 * @param {{ topHz: number, strongestFirst: boolean }} look
 * @param {Choice} choice It is changed in place.
 * @param {() => void} onChange
 */
export function drawMap(result, { topHz, strongestFirst }, choice, onChange) {
  /** @type {number[]} */
  const hz = result.map.hz.filter((/** @type {number} */ one) => one <= topHz);
  const binHz = hz[1] - hz[0];
  const fractionOf = (/** @type {number} */ at) =>
    Math.max(0, Math.min(1, (at - hz[0] + binHz / 2) / (hz.length * binHz)));
  /** @type {Json[]} */
  const peaks = strongestFirst
    ? result.best
    : result.map.channels.map((/** @type {string} */ name) =>
        result.best.find((/** @type {Json} */ peak) => peak.channel === name),
      );

  /** @param {Json} peak */
  function rowOf(peak) {
    const box = make("input", { type: "checkbox", value: peak.channel });
    box.onchange = () => {
      choice.parts = [];
      choice.channels = box.checked
        ? [...choice.channels, peak.channel]
        : choice.channels.filter((name) => name !== peak.channel);
      onChange();
    };
    const strip = make("canvas", { width: hz.length, height: 1, "aria-hidden": "true" });
    const values = result.map.signedR2[result.map.channels.indexOf(peak.channel)];
    const pixels = hz.flatMap((_, bin) => shade(values[bin], result.threshold, result.best[0].r2));
    strip.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(pixels), hz.length), 0, 0);
    listen(strip, box);
    const words = `${peak.sign < 0 ? "▼" : "▲"} ${peak.r2.toFixed(2)} at ${peak.hz} Hz${peak.significant ? " ✱" : ""}`;
    return make(
      "div",
      { class: "map-row" },
      make("label", {}, box, peak.channel),
      make("div", { class: "strip" }, strip),
      make("span", { class: "muted", title: peak.caution }, words),
    );
  }

  /** @type {(strip: HTMLCanvasElement, box: HTMLInputElement) => void} */
  function listen(strip, box) {
    const hzAt = (/** @type {PointerEvent} */ event) => {
      const { left, width } = strip.getBoundingClientRect();
      return hz[Math.max(0, Math.min(hz.length - 1, Math.floor(((event.clientX - left) / width) * hz.length)))];
    };
    strip.onpointerdown = (down) => {
      choice.parts = [];
      const fromHz = hzAt(down);
      let dragged = false;
      strip.setPointerCapture(down.pointerId);
      strip.onpointermove = (event) => {
        if (Math.abs(event.clientX - down.clientX) > 6 && hzAt(event) !== fromHz) {
          dragged = true;
          Object.assign(choice, { lowHz: Math.min(fromHz, hzAt(event)), highHz: Math.max(fromHz, hzAt(event)) });
          onChange();
        }
      };
      strip.onlostpointercapture = () => (strip.onpointermove = strip.onpointerup = null);
      strip.onpointerup = () => {
        const inBand = fromHz >= choice.lowHz && fromHz <= choice.highHz;
        if (!dragged && !inBand) {
          Object.assign(choice, {
            lowHz: Math.max(hz[0], fromHz - CLICK_HALF_BAND_HZ),
            highHz: Math.min(hz[hz.length - 1], fromHz + CLICK_HALF_BAND_HZ),
          });
        }
        if (!box.checked || (inBand && !dragged)) {
          box.click();
        }
        onChange();
      };
    };
  }

  /** @param {Json} part */
  function outlineOf({ bandHz: [lowHz, highHz] }) {
    const outline = make("span", { class: "part", hidden: fractionOf(lowHz) === 1 });
    outline.style.left = `${100 * fractionOf(lowHz)}%`;
    outline.style.right = `${100 * (1 - fractionOf(highHz))}%`;
    return outline;
  }

  rows.replaceChildren(...peaks.map(rowOf));
  const ticks = hz.filter((one) => one % (hz[hz.length - 1] > 100 ? 20 : hz[hz.length - 1] > 50 ? 10 : 5) === 0);
  refill(byId("map-axis"), [ticks, hz.length], () =>
    ticks.map((one) => {
      const tick = make("span", {}, String(one));
      tick.style.left = `${100 * fractionOf(one)}%`;
      return tick;
    }),
  );

  /** Shows the choice as it is now. */
  return () => {
    rows.classList.toggle("combined", choice.parts.length > 0);
    rows.querySelectorAll(".part").forEach((outline) => outline.remove());
    rows.querySelectorAll("input").forEach((box, row) => {
      box.checked = choice.channels.includes(box.value);
      const parts = choice.parts.filter((part) => part.channels.includes(box.value));
      rows.children[row].querySelector(".strip")?.append(...parts.map(outlineOf));
    });
    rows.style.setProperty("--from", `${100 * fractionOf(choice.lowHz)}%`);
    rows.style.setProperty("--to", `${100 * fractionOf(choice.highHz)}%`);
  };
}
