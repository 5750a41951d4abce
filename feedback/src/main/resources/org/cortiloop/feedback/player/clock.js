// The player's clock as seen from the page, so that a draw time holds however long its report takes.

import { listen, tell } from "./link.js";

const PROBE_EVERY_MS = 250;
const KEPT_PROBES = 16;

/** @type {{ offsetMs: number, roundTripMs: number }[]} */
let probes = [];
let probedMs = -Infinity;

export function probeClock() {
  if (performance.now() - probedMs >= PROBE_EVERY_MS) {
    probedMs = performance.now();
    tell(`probe ${probedMs.toFixed(3)}`);
  }
}

/** By the quickest recent probe; null before any has come back. @param {number} pageMs */
export function toPlayerMs(pageMs) {
  const [quickest] = [...probes].sort((a, b) => a.roundTripMs - b.roundTripMs);
  return quickest ? pageMs + quickest.offsetMs : null;
}

listen.onProbe = (sentMs, playerMs) => {
  const roundTripMs = performance.now() - sentMs;
  probes = [...probes.slice(1 - KEPT_PROBES), { offsetMs: playerMs - (sentMs + roundTripMs / 2), roundTripMs }];
};
// The next player to answer may run on another clock.
listen.onClose = () => (probes = []);
