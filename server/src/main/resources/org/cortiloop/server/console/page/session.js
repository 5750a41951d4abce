// The running session.

import { call, pathOf } from "./api.js";
import { addSteps } from "./control.js";
import { byId, clock, confirmed, make, percent, refill, reveal, seconds, write } from "./dom.js";
import { onPress } from "./frame.js";
import { appearance, inRun, inSession, live, onChange, refresh } from "./live.js";
import { openSession, plan } from "./plan.js";
import { gistOf } from "./wording.js";
import "./changes.js";

/** @import { Json } from "./api.js" */

/** @type {Record<string, string | undefined>} */
const STAGES = { preparing: "Preparing…", ready: "Ready", paused: "Paused", closing: "Saving…" };

const view = byId("session-view");
/** @type {string | undefined} From the steps, which come sooner than the status. */
let phase;

const isScreened = () =>
  appearance().report === "screening" && live.status.session?.runs > 0 && !live.status.oneSession;

export function showSession() {
  reveal("in-session", inSession());
  reveal("no-session", !inSession());
  if (view.hidden) {
    return;
  }
  if (inSession()) {
    showNow();
    showFigures();
  } else {
    showNone();
  }
}

function showNone() {
  const { participant, summary, oneSession } = live.status;
  // Once a decoder has been chosen, the way leads on and not back to the session before it.
  const last = live.status.session;
  const passed = last?.calibrates || (last?.id && last.id === plan.decoderChosenAfter);
  const session = passed && plan.source.startsWith("model ") && !oneSession ? null : last;
  const next = `${gistOf(plan.protocol)}${plan.participant ? `, for ${plan.participant}` : ""}`;
  const saved = session?.id && summary && live.status.troubles.length === 0 ? " The recording is saved." : "";
  const seal = session && summary?.seal ? ` Its seal begins ${summary.seal.slice(0, 16)}; note that elsewhere.` : "";
  const upcoming =
    plan.source && !oneSession && (!session || plan.source.startsWith("model ")) ? ` Next: ${next}.` : "";
  write("no-session-title", session ? `${participant}'s session has ended` : "No session is open");
  write("no-session-text", ((session ? session.ended + saved + seal : "") + upcoming).trim() || "Begin under Set-up.");
  const origin = (summary?.simulated ? "Simulated data. " : "") + (summary?.playedBack ? "Played back. " : "");
  write("last-results", session ? origin + live.status.results : "");
  write("open-session", session ? "Open another session" : "Open the session");
  reveal("open-session", !oneSession);
  byId("open-session").classList.toggle("primary", !session);
  byId("last-report").classList.toggle("primary", !session?.calibrates);
  const reported = Boolean(session?.id && summary);
  reveal("last-report", reported);
  reveal("to-decoders", reported && !oneSession && session?.calibrates);
  if (reported) {
    byId("last-report", "a").href =
      `/api/v1${pathOf("participants", participant ?? "", "sessions", session?.id, "report")}`;
  }
}

function showNow() {
  const { stage, session, amplifier, screens } = live.status;
  const current = stage === "running" ? (phase ?? live.status.decision?.phase) : "";
  const silent = stage === "running" && amplifier.state !== "streaming";
  write(
    "phase",
    silent
      ? "No signal"
      : (STAGES[stage] ?? appearance().phases.find(({ name }) => name === current)?.title ?? "Running"),
  );
  byId("phase").dataset.phase = silent ? "" : current;
  write("progress", progressText());

  const run = byId("run", "button");
  write(
    run,
    stage === "running"
      ? "❚❚ Pause"
      : stage === "paused"
        ? "▶ Resume"
        : session?.runs > 0
          ? "▶ Next run"
          : "▶ Start the run",
  );
  run.disabled = stage === "preparing" || stage === "closing";
  run.classList.toggle("primary", stage !== "running" && !(stage === "ready" && isScreened()));
  reveal("change", stage === "ready");
  reveal("run", stage !== "closing");
  reveal("end", !inRun() && stage !== "closing");
  write("end", isScreened() ? "Finish and show the map" : "End the session");
  byId("end").classList.toggle("primary", isScreened());

  write("screens", screens === 0 ? "(no screen is connected)" : screens > 1 ? `on ${screens} screens` : "");
  // The mirror takes seconds of processor time to build its hand, so it waits until it is seen and the warm-up is over.
  const mirror = byId("mirror", "iframe");
  if (!mirror.src && stage !== "preparing") {
    mirror.src = "/patient?mirror";
  }
  refill(byId("notes"), live.notes, (notes) =>
    notes
      .map(({ timeS, text }) => make("li", {}, make("span", { class: "muted" }, clock(timeS)), make("bdi", {}, text)))
      .reverse(),
  );
}

function progressText() {
  const { stage, session, decision } = live.status;
  if (stage === "preparing") {
    return "This takes a few seconds.";
  }
  if (!inRun() || !session) {
    return session?.runs > 0 ? `Run ${session?.runs} has ended.` : live.protocol ? gistOf(live.protocol) : "";
  }
  const trials = live.protocol?.trials;
  const planned = trials?.count ?? live.protocol?.task?.trials;
  const count = planned && !(trials?.moveMarkers?.length > 0) ? ` of ${planned}` : "";
  const { title, panels } = appearance();
  const calibrating = panels.includes("control") && decision?.trial > 0 && !decision?.scored && stage === "running";
  const trial =
    session.trialInRun > 0 && panels.includes("trials")
      ? `, trial ${session.trialInRun}${count}${calibrating ? " (calibrating)" : ""}`
      : "";
  return `${title}, run ${Math.max(1, session.runs)}${trial}`;
}

function showFigures() {
  const { summary, session } = live.status;
  const { panels } = appearance();
  reveal("control", panels.includes("control"));
  reveal("measures", panels.includes("control"));
  reveal("results", panels.includes("results") && live.status.results !== "");
  write("results-text", live.status.results);
  write("twv", percent(summary?.twv));
  write("vpt", percent(summary?.vpt));
  write("cvm", seconds(summary?.cvmS));
  refill(byId("trials"), /** @type {Json[]} */ (session?.trials ?? []), (trials) => trials.map(trialBar));
  const milliseconds = (/** @type {string} */ key) => `${(summary?.latencyUs[key] / 1000).toFixed(2)} ms`;
  write(
    "figures",
    summary
      ? [
          `${session?.id ? "Recorded" : "Not recording, open for"} ${clock(summary.samples / summary.rateHz)}`,
          `delay to the screen ${session?.screenDelayMs === null ? "not measured" : `${session?.screenDelayMs} ms`}`,
          `decoding ${milliseconds("p50")} (median), ${milliseconds("p99")} (99th percentile)`,
          `data age ${Math.round(session?.dataAgeMs)} ms`,
          `late steps ${summary.missedDeadlines}`,
          `lost samples ${summary.lostSamples}`,
        ].join("  ·  ")
      : "",
  );
}

/** @param {Json} trial */
function trialBar({ trial, share }) {
  const words = `Trial ${trial}: ${share === null ? "not scored" : percent(share)}`;
  const bar = make("li", { class: share === null && "unscored", title: words, "aria-label": words });
  bar.style.setProperty("--share", percent(share ?? 0));
  return bar;
}

async function end() {
  const screened = isScreened();
  if (screened || (await confirmed("End the session? The recording is saved and closed.", "End the session"))) {
    await call("DELETE", "/session");
    if (!live.status.oneSession) {
      await refresh();
    }
    location.hash = screened ? "screening" : "session";
  }
}

live.onSteps = (steps) => {
  addSteps(steps);
  if (phase !== steps[steps.length - 1].phase) {
    phase = steps[steps.length - 1].phase;
    showSession();
  }
};
onPress("run", () =>
  call("POST", live.status.stage === "running" ? "/pause" : live.status.stage === "paused" ? "/resume" : "/start"),
);
onPress("end", end);
onPress("open-session", openSession);
onPress("add-note", async () => {
  const box = byId("note", "input");
  await call("POST", "/notes", { text: box.value });
  box.value = "";
});
onChange(showSession);
