// A participant's sessions, the learning curve, reports and exports.

import { call, pathOf, request } from "./api.js";
import { axis, chartIn, paint } from "./chart.js";
import { byId, clock, flags, make, offer, percent, reveal, seconds, when, write } from "./dom.js";
import { attempt } from "./frame.js";
import { appearanceOf } from "./paradigms.js";
import { participantInView } from "./plan.js";

/** @import { Json } from "./api.js" */

const who = byId("history-participant", "select");
const chart = chartIn(byId("curve"), {
  scales: {
    x: { time: false, range: (/** @type {any} */ plot) => [0.5, Math.max(4, plot.data[0].length) + 0.5] },
    y: { range: [0, 100] },
  },
  series: [
    {},
    { stroke: paint("accent"), width: 3, points: { show: true, size: 11, fill: paint("accent") } },
    { stroke: paint("ink"), width: 1.5, dash: [7, 5], points: { show: true, size: 9, fill: paint("card") } },
    { stroke: paint("edge"), width: 2, dash: [2, 4], points: { show: true, size: 5, fill: paint("edge") } },
  ],
  axes: [
    axis({ size: 26, label: "Feedback session", labelSize: 18, incrs: [1, 2, 5, 10, 20, 50], grid: { show: false } }),
    axis({
      size: 52,
      space: 24,
      incrs: [25, 50],
      values: (/** @type {unknown} */ _, /** @type {number[]} */ ticks) => ticks.map((tick) => `${tick}%`),
    }),
  ],
  padding: [12, 12, 0, 0],
});
let loadCount = 0;

export async function enterHistory() {
  /** @type {string[]} */
  const codes = (await call("GET", "/participants")).participants;
  offer(
    who,
    codes.map((code) => [code, code]),
    participantInView(),
  );
  await load();
}

async function load() {
  const count = ++loadCount;
  const path = pathOf("participants", who.value);
  ["history-sessions", "history-curve", "progress-report"].forEach((id) => reveal(id, false));
  write("history-text", who.value ? "Reading the sessions…" : "There is no participant yet. Add one under Set-up.");
  if (!who.value) {
    return;
  }
  try {
    /** @type {Json[]} */
    const sessions = (await call("GET", `${path}/sessions`)).sessions;
    if (count !== loadCount) {
      return;
    }
    showSessions(path, sessions, []);
    if (!sessions.some(({ paradigm, playedBack }) => appearanceOf(paradigm).report === "progress" && !playedBack)) {
      const aside = sessions.some(({ playedBack }) => playedBack)
        ? " Recordings that were played back do not count."
        : "";
      return write("history-text", `${who.value} has no finished feedback session yet.${aside}`);
    }
    const progress = await call("GET", `${path}/progress`);
    if (count === loadCount) {
      showSessions(path, sessions, progress.sessions);
      showProgress(path, progress);
    }
  } catch (failure) {
    write("history-text", /** @type {Error} */ (failure).message);
  }
}

/** @type {(path: string, progress: Json) => void} */
function showProgress(path, progress) {
  /** @type {Json[]} */
  const sessions = progress.sessions;
  const column = (/** @type {(session: Json) => number | null | undefined} */ pick) =>
    sessions.map(pick).map((share) => (typeof share === "number" ? 100 * share : null));
  write("history-text", (progress.simulated ? "SIMULATED DATA. " : "") + progress.headline);
  write("history-notes", progress.notes.join(" "));
  byId("progress-report", "a").href = `/api/v1${path}/report`;
  reveal("progress-report", true);
  reveal("history-curve", true);
  chart.setData([
    sessions.map((_, index) => index + 1),
    column(({ vpt }) => vpt),
    column(({ twv }) => twv),
    column(({ chance }) => chance?.vpt),
  ]);
}

/** @type {(path: string, sessions: Json[], results: Json[]) => void} */
function showSessions(path, sessions, results) {
  reveal("history-sessions", sessions.length > 0);
  byId("session-rows").replaceChildren(
    ...sessions
      .map((session) => {
        const { id, paradigm, startedAt, durationS, simulated, playedBack, complete, problem } = session;
        if (problem) {
          return make("tr", {}, make("th", { scope: "row" }, id), make("td", { colspan: 6, class: "error" }, problem));
        }
        const place = results.findIndex((result) => result.session.name === id);
        const { twv, vpt, cvmS } = results[place] ?? {};
        const kind = make("td", {}, appearanceOf(paradigm).title + (place < 0 ? "" : ` ${place + 1}`));
        kind.append(...flags({ simulated, "played back": playedBack, "cut short": !complete }));
        const own = path + pathOf("sessions", id);
        const report = make(
          "a",
          {
            class: "button",
            href: `/api/v1${own}/report`,
            target: "_blank",
            "aria-label": `Report of ${when(startedAt)}`,
          },
          "Report",
        );
        const save = make("button", { type: "button", "aria-label": `Export ${when(startedAt)}` }, "Export");
        save.onclick = () => attempt(save, () => download(own));
        const figures = [clock(durationS), percent(twv), percent(vpt), seconds(cvmS)].map((text) =>
          make("td", { class: "number" }, text),
        );
        return make(
          "tr",
          {},
          make("th", { scope: "row" }, when(startedAt)),
          kind,
          ...figures,
          make("td", {}, make("div", { class: "row" }, report, save)),
        );
      })
      .reverse(),
  );
}

/** Fetched, and not just linked to, so that a refusal shows in words. @param {string} path */
async function download(path) {
  const response = await request("GET", `${path}/export?to=${byId("export-format", "select").value}`);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: response.headers.get("content-disposition")?.split('"')[1] }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

who.onchange = () => attempt(null, load);
