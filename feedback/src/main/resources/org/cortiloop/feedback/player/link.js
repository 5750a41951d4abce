/**
 * @typedef {object} Step
 * @property {number} seq
 * @property {string} phase
 * @property {boolean} on
 * @property {boolean} valid
 * @property {boolean} simulated
 */
/**
 * @typedef {object} Settings
 * @property {"left" | "right"} hand
 * @property {string | null} videoUrl
 * @property {number} openingS
 * @property {boolean} sound
 * @property {string} goText
 * @property {string} relaxText
 */
/** @typedef {"waiting" | "paused" | "disconnected"} Silence */

const SILENCE_MS = 300;
const RETRY_MS = 500;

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
 * @param {Settings} settings The page reloads if the server comes back with others.
 * @param {(step: Step) => void} onStep
 * @param {(silence: Silence) => void} onSilence
 */
export function follow(settings, onStep, onSilence) {
  const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/patient/steps`);
  let watchdog = 0;
  socket.onopen = async () => {
    onSilence("waiting");
    if (JSON.stringify(await fetchSettings()) !== JSON.stringify(settings)) {
      location.reload();
    }
  };
  socket.onmessage = (event) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => onSilence("paused"), SILENCE_MS);
    onStep(JSON.parse(event.data));
  };
  socket.onclose = async () => {
    clearTimeout(watchdog);
    onSilence("disconnected");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    // Browsers hold a WebSocket back for seconds once several have failed, so wait for the server with plain requests.
    await fetchSettings();
    follow(settings, onStep, onSilence);
  };
}
