// Training a decoder on a participant's sessions, and taking one into the next session.

import { call, pathOf } from "./api.js";
import { byId, clock, flags, make, offer, reveal, when, write } from "./dom.js";
import { attempt, onPress } from "./frame.js";
import { live } from "./live.js";
import { appearanceOf } from "./paradigms.js";
import { choose, participantInView, plan } from "./plan.js";

/** @import { Json } from "./api.js" */

const POLL_MS = 300;

const who = byId("decoder-participant", "select");
const kind = byId("decoder-kind", "select");
/** @type {Record<string, Json[]>} For each paradigm, what its sessions can train. */
let kinds = {};
/** @type {Map<HTMLInputElement, Json>} */
let sessionOf = new Map();
let loadCount = 0;
let following = false;

const chosen = () => [...sessionOf].filter(([box]) => box.checked).map(([, session]) => session);
const titleOf = (/** @type {string} */ name) =>
  Object.values(kinds)
    .flat()
    .find((known) => known.name === name)?.title ?? name;

export async function enterDecoders() {
  /** @type {string[]} */
  const codes = (await call("GET", "/participants")).participants;
  offer(
    who,
    codes.map((code) => [code, code]),
    participantInView(),
  );
  await load();
  follow();
}

/** @param {string[]} [tickedIds] The newest session is ticked if none is given. */
async function load(tickedIds = []) {
  const count = ++loadCount;
  ["decoder-training", "decoder-models"].forEach((id) => reveal(id, false));
  write("decoder-text", who.value ? "Reading the sessions…" : "There is no participant yet. Add one under Set-up.");
  if (!who.value) {
    return;
  }
  const path = pathOf("participants", who.value);
  try {
    const [shelf, { sessions }] = await Promise.all([call("GET", `${path}/models`), call("GET", `${path}/sessions`)]);
    if (count === loadCount) {
      kinds = shelf.kinds;
      showSessions(
        sessions.filter((/** @type {Json} */ { paradigm }) => kinds[paradigm]?.length > 0).reverse(),
        tickedIds,
      );
      showModels(path, shelf.models.reverse());
    }
  } catch (failure) {
    write("decoder-text", /** @type {Error} */ (failure).message);
  }
}

/**
 * @param {Json[]} sessions Newest first.
 * @param {string[]} tickedIds
 */
function showSessions(sessions, tickedIds) {
  write(
    "decoder-text",
    sessions.length > 0 ? "" : `${who.value} has no session to train on. Record a calibration first.`,
  );
  reveal("decoder-training", sessions.length > 0);
  sessionOf = new Map(
    sessions.map((session, place) => [
      make("input", { type: "checkbox", checked: tickedIds.length > 0 ? tickedIds.includes(session.id) : place === 0 }),
      session,
    ]),
  );
  byId("decoder-sessions").replaceChildren(
    ...[...sessionOf].map(([box, { paradigm, startedAt, durationS, simulated, playedBack }]) =>
      make(
        "label",
        { class: "option" },
        box,
        make(
          "span",
          {},
          make("strong", {}, when(startedAt)),
          make(
            "span",
            { class: "muted" },
            `${appearanceOf(paradigm).title}, ${clock(durationS)} min`,
            ...flags({ simulated, "played back": playedBack }),
          ),
        ),
      ),
    ),
  );
  showKinds();
}

function showKinds() {
  const fitting = kinds[chosen()[0]?.paradigm] ?? [];
  offer(
    kind,
    fitting.map(({ name }) => [name, titleOf(name)]),
    kind.value,
  );
  write("decoder-help", fitting.find(({ name }) => name === kind.value)?.description ?? "Choose at least one session.");
}

/** @type {(path: string, models: Json[]) => void} */
function showModels(path, models) {
  reveal("decoder-models", models.length > 0);
  byId("model-list").replaceChildren(
    ...models.map(({ id, kind: name, simulated, result, warnings }) => {
      const own = path + pathOf("models", id);
      const title = `${titleOf(name)}, ${id.slice(0, 10)} ${id.slice(11, 16).replace("-", ":")}`;
      const use = make("button", { type: "button", class: "primary", "aria-label": `Use ${title}` }, "Use it →");
      use.onclick = () => attempt(use, () => adopt(own, id));
      const report = make(
        "a",
        { class: "button", href: `/api/v1${own}/report`, target: "_blank", "aria-label": `Report of ${title}` },
        "Report",
      );
      return make(
        "li",
        {},
        make(
          "div",
          { class: "actions" },
          make("h3", {}, title, ...flags({ simulated })),
          make("div", { class: "row" }, report, use),
        ),
        make("p", { class: "result" }, result),
        ...warnings.map((/** @type {string} */ warning) => make("p", { class: "help" }, warning)),
      );
    }),
  );
}

/** @type {(path: string, id: string) => Promise<void>} */
async function adopt(path, id) {
  const protocol = await call("GET", `${path}/protocol`);
  if (plan.participant !== who.value) {
    // Another head has other bad contacts.
    plan.protocol = {};
  }
  plan.participant = who.value;
  plan.decoderChosenAfter = live.status.session?.id;
  choose({ ...protocol, participant: who.value }, `model ${id}`);
  location.hash = "session";
}

/** Shows a training until it ends, whichever page began it. */
async function follow(begunHere = false) {
  if (following) {
    return;
  }
  following = true;
  const ask = () => call("GET", "/training").catch(() => null);
  let state = await ask();
  const watched = begunHere || state?.running;
  for (; state?.running; state = await ask()) {
    showProgress(true);
    byId("decoder-share", "progress").value = state.share;
    write("decoder-task", state.task);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  following = false;
  showProgress(false);
  if (watched) {
    write("decoder-error", state?.error ?? "");
    if (state?.model) {
      await load(chosen().map(({ id }) => id));
    }
  }
}

/** @param {boolean} running */
function showProgress(running) {
  reveal("decoder-progress", running);
  reveal("train", !running);
}

who.onchange = () => attempt(null, load);
kind.onchange = byId("decoder-sessions").onchange = showKinds;
onPress("train", async () => {
  write("decoder-error", "");
  await call("POST", pathOf("participants", who.value, "models"), {
    kind: kind.value,
    sessions: chosen().map(({ id }) => id),
  });
  follow(true);
});
onPress("cancel-training", () => call("DELETE", "/training"));
