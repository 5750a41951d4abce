// Set-up: who, which protocol, which amplifier.

import { Refusal, call, pathOf } from "./api.js";
import { byId, make, offer, reveal, when, write } from "./dom.js";
import { clearErrors, controlsFor, hideFields, showCautions, showError, withErrorsIn } from "./form.js";
import { attempt, onPress, showFrame } from "./frame.js";
import { inSession, live, onChange, refresh } from "./live.js";
import { paradigmOf } from "./paradigms.js";
import {
  choose,
  chooseParticipant,
  fetchForms,
  fieldsOf,
  keepPlan,
  plan,
  requireParticipantAndAmplifier,
  savePlan,
  unusedKeysOf,
  wholeProtocol,
} from "./plan.js";
import { gistOf, inWords, titleOf } from "./wording.js";

/** @import { Json } from "./api.js" */

/** A driver's further keys are folded away, unless they are required. */
const USUAL_DRIVER_FIELDS = 4;

const form = byId("setup-form");
const participant = byId("participant", "select");
const driver = byId("driver", "select");
/** The amplifier's settings with which this page last began a preview. */
let previewed = "";
let checkCount = 0;
/** @type {Refusal | null} What kept a session from opening, to be shown once the form stands. */
let fault = null;

export async function enterSetUp() {
  await showParticipants();
  await showProtocols();
  await showFields();
  const refusal = fault;
  fault = null;
  if (refusal) {
    await withErrorsIn(form, () => Promise.reject(refusal));
  } else if (!inSession() && !live.status.oneSession) {
    check();
  }
}

async function showParticipants() {
  /** @type {string[]} */
  const codes = (await call("GET", "/participants")).participants;
  plan.participant = codes.includes(plan.participant) ? plan.participant : "";
  offer(
    participant,
    [
      ["", codes.length > 0 ? "Choose…" : "None yet: add one below"],
      ...codes.map((code) => /** @type {[string, string]} */ ([code, code])),
    ],
    plan.participant,
  );
}

async function showProtocols() {
  const { presets, saved } = await call("GET", "/protocols");
  if (!plan.source) {
    choose(presets[0].protocol, `preset ${presets[0].name}`);
  }
  const carryOn = await optionToCarryOn();
  const { protocol, source, madeFor } = plan;
  const decoder = async () => ({ ...protocol, participant: madeFor });
  byId("protocols").replaceChildren(
    ...carryOn,
    ...(source.startsWith("model ") ? [option(source, gistOf(protocol), source.slice(6), decoder)] : []),
    ...saved.map((/** @type {string} */ name) =>
      option(`saved ${name}`, name.replace(/\.yaml$/, ""), "Saved protocol", () =>
        call("GET", pathOf("protocols", name)),
      ),
    ),
    ...presets.map((/** @type {Json} */ preset) =>
      option(`preset ${preset.name}`, preset.title, preset.description, async () => preset.protocol),
    ),
  );
}

/** Offers the model that the participant's last session learned. A plan to carry on moves along to that model. */
async function optionToCarryOn() {
  /** @type {Json} */
  const { session, protocol } =
    plan.participant && !inSession()
      ? await call("GET", pathOf("participants", plan.participant, "learned")).catch(() => ({}))
      : {};
  if (!session) {
    return [];
  }
  const source = `learned ${plan.participant} ${session.id}`;
  if (plan.source.startsWith("learned ") && plan.source !== source) {
    choose(protocol, source);
  }
  const description = `From the ${session.simulated ? "SIMULATED " : ""}session of ${when(session.startedAt)}.`;
  return [option(source, "Carry on learning", description, async () => protocol)];
}

/** @type {(source: string, title: string, description: string, load: () => Promise<Json>) => HTMLElement} */
function option(source, title, description, load) {
  const radio = make("input", { type: "radio", name: "protocol", checked: source === plan.source });
  radio.onchange = () =>
    attempt(null, async () => {
      try {
        choose(await load(), source);
      } catch (failure) {
        await showProtocols();
        throw failure;
      }
      await suitSimulatedPatient();
      await showFields();
      await check();
    });
  return make(
    "label",
    { class: "option", title: description },
    radio,
    make("span", {}, make("strong", {}, title), make("span", { class: "muted" }, description)),
  );
}

async function showFields() {
  const { drivers } = await fetchForms();
  offer(
    driver,
    [["", "Choose…"], ...Object.keys(drivers).map((name) => /** @type {[string, string]} */ ([name, titleOf(name)]))],
    plan.amplifier.driver ?? "",
  );
  showDriverFields(drivers[plan.amplifier.driver]);
  const sections = await fieldsOf(plan.protocol);
  byId("settings-fields").replaceChildren(...controlsFor(sections, plan.protocol, "", onEdit));
  await hideUnused();
  byId("protocol-name", "input").value = plan.source.startsWith("saved ")
    ? plan.source.slice(6).replace(/\.yaml$/, "")
    : "";
  write("settings-summary", gistOf(plan.protocol));
}

const hideUnused = async () => hideFields(byId("settings-fields"), await unusedKeysOf(plan.protocol));

/** @param {import("./plan.js").Driver} chosen */
function showDriverFields({ description, fields } = { description: "", fields: [] }) {
  const isUsual = (/** @type {import("./form.js").Field} */ field, /** @type {number} */ place) =>
    field.required || place < USUAL_DRIVER_FIELDS;
  const controls = (/** @type {boolean} */ usual) =>
    controlsFor(
      fields.filter((field, place) => isUsual(field, place) === usual),
      plan.amplifier,
      "amplifier.",
      onEdit,
    );
  write("driver-help", description);
  byId("driver-fields").replaceChildren(...controls(true));
  byId("more-driver-fields").replaceChildren(...controls(false));
  reveal("more-driver", !fields.every(isUsual));
}

/** A simulated patient responds only to the task that it was made for. */
async function suitSimulatedPatient() {
  const { patients } = await fetchForms();
  if (plan.amplifier.driver === "simulated") {
    plan.amplifier.patient = patients[paradigmOf(plan.protocol)];
    keepPlan();
  }
}

function onEdit() {
  keepPlan();
  write("settings-summary", gistOf(plan.protocol));
  write("saved", "");
  showState();
  hideUnused().then(check);
}

/** Shows what is wrong beside its field as soon as it is typed, and leaves the cursor where it is. */
async function check() {
  const count = ++checkCount;
  const answer = await call("POST", "/check", wholeProtocol()).catch((refusal) => refusal);
  if (count === checkCount) {
    clearErrors(form);
    showCautions(form, answer.cautions ?? []);
    const homeless = answer instanceof Refusal && showError(form, answer) === null;
    write("protocol-warnings", inWords(homeless ? answer.message : (answer.warnings ?? []).join(" ")));
    reveal("protocol-warnings", homeless || answer.warnings?.length > 0);
  }
}

async function preview() {
  await call("POST", "/preview", { amplifier: plan.amplifier });
  previewed = JSON.stringify(plan.amplifier);
  await refresh();
}

const isPreviewed = () => live.status.stage === "preview" && previewed === JSON.stringify(plan.amplifier);

function showState() {
  const { amplifier, stream, oneSession } = live.status;
  reveal("setup-form", !inSession() && !oneSession);
  reveal("setup-locked", inSession() || oneSession);
  write(
    "setup-locked",
    oneSession
      ? "This session was set up on the command line. To choose participants and protocols here, start Cortiloop with no command."
      : "A session is open. Change its settings between runs under Session, or end it there to set up another.",
  );
  const works = stream !== null && amplifier.state === "streaming";
  write(
    "test-result",
    !isPreviewed()
      ? ""
      : works
        ? `${stream.channelCount} channels at ${stream.rateHz} Hz from ${stream.device}.`
        : amplifier.message,
  );
  byId("test-result").dataset.level = !isPreviewed() || amplifier.state === "connecting" ? "" : works ? "good" : "bad";
}

async function save() {
  const name = await savePlan(byId("protocol-name", "input").value.trim());
  if (name !== null) {
    await showProtocols();
    write("saved", `✓ Saved as protocols/${name}`);
  }
}

/** @param {string} code */
async function setParticipant(code) {
  const before = JSON.stringify(plan.protocol);
  chooseParticipant(code);
  await showProtocols();
  if (JSON.stringify(plan.protocol) !== before) {
    await showFields();
  }
  clearErrors(form);
  showFrame();
  await check();
}

async function addParticipant() {
  const box = byId("new-code", "input");
  const { code } = await call("POST", "/participants", { code: box.value }).catch((refusal) => {
    throw refusal.status === 400 ? new Refusal(refusal.message.replace(/^participant/, "This"), "code") : refusal;
  });
  box.value = "";
  await setParticipant(code);
  await showParticipants();
}

participant.onchange = () => attempt(null, () => setParticipant(participant.value));
driver.onchange = () =>
  attempt(null, async () => {
    plan.amplifier = driver.value ? { driver: driver.value } : {};
    await suitSimulatedPatient();
    showDriverFields((await fetchForms()).drivers[driver.value]);
    onEdit();
  });
onPress("add-participant", () => withErrorsIn(form, addParticipant));
onPress("test", () => withErrorsIn(form, preview));
onPress("save", () => withErrorsIn(form, save));
onPress("to-signal", () =>
  withErrorsIn(form, async () => {
    // Or the session would go to whoever was chosen before.
    if (byId("new-code", "input").value.trim() !== "") {
      await addParticipant();
    }
    requireParticipantAndAmplifier();
    // Without the amplifier, since a look at the signal is how one learns its channels' names.
    await call("POST", "/check", { ...wholeProtocol(), amplifier: undefined });
    if (!isPreviewed()) {
      await preview();
    }
    location.hash = "signal";
  }),
);
addEventListener("fault", (event) => {
  fault = /** @type {CustomEvent<Refusal>} */ (event).detail;
  location.hash = "setup";
});
onChange(showState);
