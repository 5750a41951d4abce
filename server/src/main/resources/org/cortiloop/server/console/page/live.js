// Follows /api/v1/live for good, and keeps what the server last said.

import { call, getPatiently, pauseBeforeRetry } from "./api.js";
import { appearanceOf } from "./paradigms.js";

/** @import { Json } from "./api.js" */
/** @typedef {{ id: string, stopsFeedback: boolean, title: string, advice: string }} Trouble */
/**
 * @typedef {object} Status
 * @property {"idle" | "preview" | "preparing" | "ready" | "running" | "paused" | "closing"} stage
 * @property {boolean} oneSession
 * @property {string | null} participant
 * @property {string | null} paradigm
 * @property {string | null} driver
 * @property {{ state: string, message: string }} amplifier
 * @property {{ tag: number, device: string, simulated: boolean, playedBack: boolean, rateHz: number, channelCount: number } | null} stream
 * @property {Record<string, number | string>} impedancesKohm
 * @property {number} screens
 * @property {string} patientPath
 * @property {Trouble[]} troubles
 * @property {Json | null} session
 * @property {Json | null} summary
 * @property {string} results
 * @property {Json | null} decision
 */
/** @typedef {{ timeS: number, value: number, threshold: number, phase: string, on: boolean, valid: boolean }} Step */
/** @typedef {{ firstChannel: number, channelCount: number, firstFrame: number, values: Float32Array }} Frames */

const STEP_BYTES = 24;
/** The server speaks every second. A pulled cable closes no socket, so silence has to count. */
const SILENCE_MS = 4000;

export const live = {
  /** @type {Status} */
  status: /** @type {Status} */ (await getPatiently("/status")),
  connected: true,
  /** @type {{ name: string, unit: string, bad: boolean, brain: boolean }[]} */
  channels: [],
  /** @type {Json | null} The open session's, with its changes. */
  protocol: null,
  /** @type {{ timeS: number, text: string }[]} */
  notes: [],
  /** @type {(steps: Step[]) => void} */
  onSteps: () => {},
  /** @type {(frames: Frames) => void} */
  onFrames: () => {},
  /** @type {(figures: Float32Array) => void} Three for each channel: its rating, RMS and mains. */
  onQuality: () => {},
};

/** @type {(() => void)[]} */
const listeners = [];
/** @type {Record<string, string>} The state of the server at which each detail was last fetched. */
const fetchedAt = {};
/** @type {WebSocket | null} */
let socket = null;
let view = "view 0 0";

/** @param {() => void} listener Called whenever anything in `live` may have changed. */
export const onChange = (listener) => void listeners.push(listener);

export const inSession = () => !["idle", "preview"].includes(live.status.stage);
export const inRun = () => ["running", "paused"].includes(live.status.stage);

/** Of the open session's paradigm, or else of the last one's. */
export const appearance = () => appearanceOf(live.status.paradigm);

/** Fetches the status now, so that what follows a command sees its effect. */
export const refresh = async () => take(/** @type {Status} */ (await call("GET", "/status")));

/** @type {(firstChannel: number, count: number) => void} A count of 0 turns the signal off. */
export const watchChannels = (firstChannel, count) => {
  const next = `view ${firstChannel} ${count}`;
  if (next !== view && socket?.readyState === WebSocket.OPEN) {
    socket.send(next);
  }
  view = next;
};

export function follow() {
  const own = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/v1/live`);
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  socket = own;
  own.binaryType = "arraybuffer";
  own.onopen = () => own.send(view);
  own.onclose = giveUp;
  own.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    if (typeof data === "string") {
      live.connected = true;
      take(JSON.parse(data));
    } else {
      decode(data);
    }
  };
  async function giveUp() {
    clearTimeout(watchdog);
    own.onclose = own.onmessage = null;
    own.close();
    live.connected = false;
    notify();
    await pauseBeforeRetry();
    // Browsers hold a WebSocket back for seconds once several have failed, so wait with plain requests.
    await getPatiently("/status");
    follow();
  }
  take(live.status);
}

const notify = () => listeners.forEach((listener) => listener());

/** @param {Status} status */
function take(status) {
  live.status = status;
  const session = inSession() ? status.session : null;
  keepFresh("channels", "/channels", status.stream?.tag, 0, []);
  keepFresh("protocol", "/session", session?.tag, session?.changeCount, null);
  keepFresh("notes", "/notes", session?.tag, session?.noteCount, []);
  notify();
}

/**
 * @param {"channels" | "protocol" | "notes"} detail
 * @param {string} path
 * @param {number | undefined} tag Of the stream or session that it belongs to.
 * @param {number} revision
 * @param {any} empty
 */
async function keepFresh(detail, path, tag, revision, empty) {
  const print = `${tag} ${revision}`;
  if (fetchedAt[detail] === print) {
    return;
  }
  if (!fetchedAt[detail]?.startsWith(`${tag} `)) {
    live[detail] = empty;
  }
  fetchedAt[detail] = print;
  if (tag !== undefined) {
    const answer = await call("GET", path).catch(() => null);
    if (answer === null) {
      fetchedAt[detail] = `${tag} failed`;
    } else if (fetchedAt[detail] === print) {
      live[detail] = answer[detail];
      notify();
    }
  }
}

/** @param {ArrayBuffer} message */
function decode(message) {
  const bytes = new DataView(message);
  const type = bytes.getUint32(0, true);
  if (type === 1) {
    live.onSteps(
      Array.from({ length: (message.byteLength - 8) / STEP_BYTES }, (_, i) => stepAt(bytes, 8 + i * STEP_BYTES)),
    );
  } else if (type === 2) {
    live.onFrames({
      firstChannel: bytes.getUint16(4, true),
      channelCount: bytes.getUint16(6, true),
      firstFrame: bytes.getFloat64(8, true),
      values: new Float32Array(message, 16),
    });
  } else if (type === 3) {
    live.onQuality(new Float32Array(message, 8));
  }
}

/** @type {(bytes: DataView, at: number) => Step} */
const stepAt = (bytes, at) => ({
  timeS: bytes.getFloat64(at, true),
  value: bytes.getFloat32(at + 8, true),
  threshold: bytes.getFloat32(at + 12, true),
  phase: appearance().phases.find(({ code }) => code === bytes.getUint8(at + 20))?.name ?? "",
  on: bytes.getUint8(at + 22) === 1,
  valid: bytes.getUint8(at + 23) === 1,
});
