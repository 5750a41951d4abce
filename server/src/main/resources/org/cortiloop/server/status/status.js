/**
 * @typedef {object} Status
 * @property {string} participant
 * @property {string} paradigm
 * @property {{state: string, message: string}} amplifier
 * @property {number} screens
 * @property {string[]} warnings
 * @property {string} results
 * @property {?{simulated: boolean, lostSamples: number, latencyUs: {p50: number}}} summary
 * @property {?{phase: string, run: number, trial: number, on: boolean, valid: boolean}} decision
 */

const REFRESH_MS = 250;

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves unchanged text alone, so that a screen reader does not repeat it.
 * @param {string} id
 * @param {string | number} text
 */
function show(id, text) {
  if (element(id).textContent !== String(text)) {
    element(id).textContent = String(text);
  }
}

/** @param {Status} status */
function render({ participant, paradigm, amplifier, screens, warnings, results, summary, decision }) {
  const running = decision !== null && decision.run > 0;
  const streaming = amplifier.state === "streaming";
  show("who", `${participant}, ${paradigm}`);
  show("amplifier", amplifier.message);
  element("amplifier").dataset.state = amplifier.state;
  element("start").toggleAttribute("disabled", running || !streaming);
  element("stop").toggleAttribute("disabled", !running);
  show("screens", screens);
  show("results", results);
  if (summary !== null && decision !== null) {
    element("simulated").hidden = !summary.simulated;
    show("phase", decision.phase);
    show("trial", running && decision.trial > 0 ? decision.trial : "–");
    show("feedback", !streaming || !decision.valid ? "no usable signal" : decision.on ? "on" : "off");
    show("lost", summary.lostSamples);
    show("latency", `${(summary.latencyUs.p50 / 1000).toFixed(2)} ms`);
  }
  const items = warnings.map((text) => Object.assign(document.createElement("li"), { textContent: text }));
  element("warnings").replaceChildren(...items.reverse());
}

async function refresh() {
  try {
    render(await (await fetch("/api/v1/status", { signal: AbortSignal.timeout(2000) })).json());
    element("offline").hidden = true;
  } catch {
    element("offline").hidden = false;
  }
  setTimeout(refresh, REFRESH_MS);
}

for (const command of ["start", "stop"]) {
  element(command).addEventListener("click", () => fetch(`/api/v1/${command}`, { method: "POST" }));
}
refresh();
