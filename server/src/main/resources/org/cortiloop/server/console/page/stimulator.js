// The stimulator's bar: its state, arming, and the stop button and key. The server disarms once no page answers here.

import { call } from "./api.js";
import { byId, make, reveal, write } from "./dom.js";
import { attempt } from "./frame.js";
import { live, onChange } from "./live.js";

/**
 * @typedef {object} Stimulator
 * @property {boolean} armed
 * @property {boolean} real
 * @property {number} output
 * @property {number} amplitudeMa
 * @property {number} phaseUs
 * @property {number} pulses
 * @property {number} rateHz
 * @property {number} densityUcPerCm2
 * @property {number} shannonK
 * @property {number} maxSessionChargeUc
 * @property {boolean} needsAcknowledgement
 * @property {string} outlook
 * @property {string[]} warnings
 * @property {number} [given]
 * @property {number} [sessionChargeUc]
 * @property {string} [disarmedBecause]
 */

const SILENCE_MS = 2000;
const RETRY_MS = 700;

/** @type {Stimulator | null} Null while its state is not known. */
let stimulator = null;
/** @type {WebSocket | null} */
let socket = null;

const isWanted = () => Boolean(live.protocol?.stimulation);

/** Another dialog would block the stop button. */
const isStopInReach = () =>
  document.visibilityState === "visible" && !document.querySelector("dialog[open]:not(#arm-dialog)");

function connect() {
  const own = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/v1/stimulation/watch`);
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  socket = own;
  own.onclose = giveUp;
  own.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    const status = JSON.parse(data);
    stimulator = "armed" in status ? status : null;
    show();
    if (!isWanted()) {
      giveUp();
    } else if (isStopInReach()) {
      own.send("watching");
    }
  };
  function giveUp() {
    clearTimeout(watchdog);
    own.onclose = own.onmessage = null;
    own.close();
    stimulator = null;
    show();
    setTimeout(() => {
      socket = null;
      follow();
    }, RETRY_MS);
  }
}

function follow() {
  if (socket === null && isWanted()) {
    connect();
  }
  show();
}

function show() {
  reveal("stimulator", isWanted());
  reveal("arm", stimulator?.armed === false);
  byId("stimulator").dataset.armed = String(stimulator?.armed ?? "unknown");
  if (stimulator === null) {
    write("stimulator-state", "The stimulator's state is not known.");
    write("stimulator-reason", "It disarms by itself when no console answers.");
    write("stimulator-dose", "");
    return;
  }
  const { armed, real, given = 0, sessionChargeUc = 0, maxSessionChargeUc, disarmedBecause = "" } = stimulator;
  const name = real ? "stimulator" : "simulated stimulator";
  write("stimulator-state", armed ? `⚡ The ${name} is ARMED.` : `The ${name} is disarmed.`);
  write(
    "stimulator-reason",
    armed ? [`Up to ${stimulator.amplitudeMa} mA.`, ...stimulator.warnings].join(" ") : disarmedBecause,
  );
  write("stimulator-dose", `${given} given, ${sessionChargeUc.toFixed(1)} of ${maxSessionChargeUc} µC`);
}

/** @param {Stimulator} now */
function offerArming(now) {
  const shape = now.pulses > 1 ? `Trains of ${now.pulses} pulses` : "Single pulses";
  const facts = [
    `${shape} of up to ${now.amplitudeMa} mA and ${now.phaseUs} µs a phase on output ${now.output}, at most ${now.rateHz} a second.`,
    `Charge density ${now.densityUcPerCm2.toFixed(1)} µC/cm², Shannon k ${now.shannonK.toFixed(2)}.`,
    now.outlook,
    "Keep this page in view. Esc stops, and so does hiding or closing it.",
  ];
  write("arm-title", now.real ? "Arm the stimulator?" : "Arm the simulated stimulator?");
  byId("arm-facts").replaceChildren(
    ...facts.map((fact) => make("li", {}, fact)),
    ...now.warnings.map((warning) => make("li", { class: "caution" }, warning)),
  );
  const acknowledge = byId("acknowledge", "input");
  acknowledge.checked = false;
  acknowledge.required = now.needsAcknowledgement;
  reveal("arm-risk", now.needsAcknowledgement);
  const dialog = byId("arm-dialog", "dialog");
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue === "arm") {
      attempt(null, () => call("POST", `/stimulation/arm?acknowledge=${acknowledge.checked}`));
    }
  };
  dialog.showModal();
}

/** By both ways at once: the socket is the quicker, and the request works without it. */
function stop() {
  if (socket?.readyState === WebSocket.OPEN) {
    socket.send("stop");
  }
  attempt(null, () => call("POST", "/stimulation/stop"));
}

byId("arm").onclick = () => stimulator && offerArming(stimulator);
byId("disarm").onclick = stop;
addEventListener("keydown", (event) => event.key === "Escape" && isWanted() && stop(), { capture: true });
onChange(follow);
follow();
