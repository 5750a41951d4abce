/**
 * @typedef {object} Step
 * @property {number} seq
 * @property {string} phase
 * @property {boolean} on
 * @property {boolean} valid
 * @property {boolean} simulated
 * @property {{ kind: string }} [scene]
 */
/**
 * @typedef {object} Settings
 * @property {"left" | "right"} hand
 * @property {string | null} videoUrl
 * @property {number} openingS
 * @property {boolean} sound
 * @property {string} goText
 * @property {string} relaxText
 * @property {string} readyText
 * @property {string} holdText
 * @property {string} baselineText
 * @property {string} waitText
 * @property {string} pausedText
 * @property {boolean} photodiode
 * @property {string[]} [scenes] The kinds that the server has scripts for.
 * @property {boolean} [inScene] Whether a session is showing a scene in place of the hand.
 */
/** @typedef {"waiting" | "paused" | "disconnected"} Silence */

const SILENCE_MS = 300;
const RETRY_MS = 500;

/** A console's small copy of the screen. It is silent, and does not count as a screen. */
export const IS_MIRROR = new URLSearchParams(location.search).has("mirror");

/** @type {WebSocket | null} */
let socket = null;

/** What the page's clock needs to hear. */
export const listen = {
  /** @type {(sentMs: number, playerMs: number) => void} */
  onProbe: () => {},
  /** @type {() => void} */
  onClose: () => {},
};

/** @param {string} report */
export function tell(report) {
  if (socket?.readyState === WebSocket.OPEN && !IS_MIRROR) {
    socket.send(report);
  }
}

/** @returns {Promise<Settings>} Keeps asking until the server answers. */
export async function fetchSettings() {
  for (;;) {
    try {
      return await (await fetch("/patient/settings.json")).json();
    } catch {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/**
 * Follows the server's steps for good, reconnecting as needed.
 * @param {(settings: Settings) => void} onSettings Called on each connection, and between sessions.
 * @param {(step: Step) => void} onStep
 * @param {(silence: Silence) => void} onSilence
 */
export function follow(onSettings, onStep, onSilence) {
  socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/patient/steps${IS_MIRROR ? "?mirror" : ""}`);
  let watchdog = 0;
  socket.onopen = async () => {
    onSilence("waiting");
    onSettings(await fetchSettings());
  };
  socket.onmessage = (event) => {
    const message = JSON.parse(event.data);
    if ("probe" in message) {
      return listen.onProbe(message.probe, message.playerMs);
    }
    clearTimeout(watchdog);
    if (message.settings) {
      onSettings(message.settings);
      onSilence("waiting");
    } else {
      watchdog = setTimeout(() => onSilence("paused"), SILENCE_MS);
      onStep(message);
    }
  };
  socket.onclose = async () => {
    clearTimeout(watchdog);
    listen.onClose();
    onSilence("disconnected");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    // Browsers hold a WebSocket back for seconds once several have failed, so wait for the server with plain requests.
    await fetchSettings();
    follow(onSettings, onStep, onSilence);
  };
}
