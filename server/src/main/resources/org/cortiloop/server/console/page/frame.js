// What is in view on every screen: who is connected, the stop button, and trouble.

import { call } from "./api.js";
import { byId, confirmed, make, refill, reveal, write } from "./dom.js";
import { inRun, inSession, live, onChange } from "./live.js";
import { plan } from "./plan.js";
import { setRinging, silence } from "./siren.js";
import { inWords } from "./wording.js";

/** @import { Trouble } from "./live.js" */

/** Why the operator's last action came to nothing. */
let refusal = "";

/**
 * Runs what a control asks for, once at a time, and shows why if it fails.
 * @param {HTMLElement | null} control
 * @param {() => Promise<unknown>} action
 */
export async function attempt(control, action) {
  if (control?.ariaBusy === "true") {
    return;
  }
  control?.setAttribute("aria-busy", "true");
  refusal = "";
  try {
    await action();
  } catch (failure) {
    refusal = failure instanceof Error ? failure.message : String(failure);
  } finally {
    control?.removeAttribute("aria-busy");
    showFrame();
  }
}

/** @type {(id: string, action: () => Promise<unknown>) => void} */
export const onPress = (id, action) => {
  const control = byId(id);
  control.addEventListener(control.localName === "form" ? "submit" : "click", (event) => {
    event.preventDefault();
    attempt(control, action);
  });
};

/** @returns {Trouble[]} */
function troubles() {
  if (!live.connected) {
    const advice = live.status.oneSession
      ? "Cortiloop closes with its one session, and the recording is kept. If the session should still be going, look at its terminal."
      : "What you see is out of date. A run goes on without this page. Trying again; check that Cortiloop is still running.";
    return [{ id: "link", stopsFeedback: true, title: "No connection to Cortiloop", advice }];
  }
  const refused = { id: "refused", stopsFeedback: false, title: "That did not work", advice: inWords(refusal) };
  return refusal ? [...live.status.troubles, refused] : live.status.troubles;
}

/** @param {Trouble} trouble */
function troubleLine({ id, stopsFeedback, title, advice }) {
  const line = make(
    "div",
    { class: stopsFeedback ? "trouble grave" : "trouble", "data-trouble": id },
    make("p", {}, make("strong", {}, `${title}.`), ` ${advice}`),
  );
  if (id === "refused") {
    line.appendChild(make("button", { type: "button" }, "Dismiss")).onclick = () => attempt(null, async () => {});
  }
  if (id === "alarm") {
    line.appendChild(make("button", { type: "button" }, "Silence")).onclick = silence;
    line.appendChild(make("button", { type: "button" }, "Accept this signal…")).onclick = () => attempt(null, relearn);
  }
  return line;
}

async function relearn() {
  const question =
    "Have you looked at the patient and at the traces? The watch will take the signal as it is now for normal, and feedback will go on.";
  if (await confirmed(question, "The patient and the leads are fine")) {
    await call("POST", "/relearn");
  }
}

export function showFrame() {
  const { status } = live;
  const streaming = status.amplifier.state === "streaming";
  const connecting = status.amplifier.state === "connecting";
  document.body.dataset.link = live.connected ? "open" : "lost";
  document.body.dataset.stage = status.stage;
  write("who", (inSession() ? status.participant : plan.participant) ?? "");
  write(
    "amplifier-state",
    status.stage === "idle" ? "No amplifier" : connecting ? "Connecting…" : streaming ? "Signal" : "No signal",
  );
  byId("amplifier-state").dataset.level = status.stage === "idle" || connecting ? "" : streaming ? "good" : "bad";
  byId("patient-link", "a").href = status.patientPath;
  reveal("stop", inRun());
  reveal("simulated", status.stream?.simulated ?? false);
  reveal("played-back", status.stream?.playedBack ?? false);
  setRinging(live.connected && status.troubles.some(({ id }) => id === "alarm"));
  refill(byId("troubles"), troubles(), (all) => all.map(troubleLine));
}

/** @param {string} theme */
function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  write("theme", theme === "dark" ? "Light colours" : "Dark colours");
  dispatchEvent(new Event("theme"));
}

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
darkSystem.onchange = () => setTheme(localStorage.theme ?? (darkSystem.matches ? "dark" : "light"));
darkSystem.dispatchEvent(new Event("change"));
byId("theme").onclick = () =>
  setTheme((localStorage.theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark"));

// A window of its own can be moved to the patient's display. One that is open already is left as it is, with its sound.
byId("patient-link").onclick = (event) => {
  const screen = open("", "cortiloop-patient", "popup,width=960,height=600");
  if (screen !== null) {
    event.preventDefault();
    if (screen.location.pathname !== "/patient") {
      screen.location.href = new URL(live.status.patientPath, location.href).href;
    }
    screen.focus();
  }
};

// Stopping asks nothing and waits for nothing, not even an earlier press.
byId("stop").onclick = () => attempt(null, () => call("POST", "/stop"));
onChange(showFrame);
