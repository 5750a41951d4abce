// What the next session will be. It lives in this browser, so a reload loses nothing.

import { Refusal, call, pathOf } from "./api.js";
import { confirmed } from "./dom.js";
import { inSession, live, refresh } from "./live.js";
import { appearanceOf, paradigmOf } from "./paradigms.js";
import { hasDecoder, learnLabels } from "./wording.js";

/** @import { Json } from "./api.js" */
/** @import { Field } from "./form.js" */
/** @typedef {{ description: string, fields: Field[] }} Driver */
/** @typedef {{ keys: string[], with: string[], without: string[] }} Unused */

/** @type {{ participant: string, source: string, protocol: Json, amplifier: Json, madeFor?: string, savedBadChannels?: string[], decoderChosenAfter?: string }} */
export const plan = { participant: "", source: "", protocol: {}, amplifier: {}, ...stored() };

/** @type {Promise<{ common: Field[], paradigms: Record<string, Field[]>, unused: Record<string, Unused[]>, drivers: Record<string, Driver>, patients: Record<string, string> }> | undefined} */
let forms;

function stored() {
  try {
    return JSON.parse(localStorage.plan);
  } catch {
    return {};
  }
}

export const keepPlan = () => localStorage.setItem("plan", JSON.stringify(plan));

/** @type {() => string} Whose data a view begins with. The status still names the last session's participant after its end. */
export const participantInView = () =>
  (inSession() || live.status.oneSession ? "" : plan.participant) || (live.status.participant ?? "");

export async function fetchForms() {
  forms ??= /** @type {Promise<any>} */ (call("GET", "/forms")).then((all) => {
    learnLabels([...all.common, ...Object.values(all.paradigms).flat()], "");
    learnLabels(
      Object.values(all.drivers).flatMap(({ fields }) => fields),
      "amplifier.",
    );
    return all;
  });
  return forms.catch((failure) => {
    forms = undefined;
    throw failure;
  });
}

/**
 * A protocol's sections, with those first that a clinician changes most. Optional common ones come only if it has them.
 * @param {Json} protocol
 */
export async function fieldsOf(protocol) {
  const { paradigms, common } = await fetchForms();
  const { firstSections } = appearanceOf(paradigmOf(protocol));
  const place = (/** @type {Field} */ { key }) =>
    firstSections.includes(key) ? firstSections.indexOf(key) : firstSections.length;
  // The electrodes' groups are more than a plain form can hold, so that section passes through as it is.
  const shared = common.filter(
    (field) => field.fields && field.key !== "electrodes" && (field.fallback || field.key in protocol),
  );
  return [...(paradigms[paradigmOf(protocol)] ?? []), ...shared].sort((a, b) => place(a) - place(b));
}

/**
 * The dotted keys that have no effect on this protocol as it stands.
 * @param {Json} protocol
 */
export async function unusedKeysOf(protocol) {
  const hasValue = (/** @type {string} */ key) =>
    [key.split(".").reduce((section, name) => section?.[name], protocol) ?? []].flat().length > 0;
  return ((await fetchForms()).unused[paradigmOf(protocol)] ?? [])
    .filter((rule) => rule.with.every(hasValue) && !rule.without.some(hasValue))
    .flatMap((rule) => rule.keys);
}

/** @type {(protocol: Json | null) => string[]} */
export const badChannelsOf = (protocol) => [protocol?.signal?.badChannels ?? []].flat();

/** @type {(code: string) => boolean} Whether the chosen protocol names a participant, and not this one. */
const isForAnother = (code) => Boolean(plan.madeFor) && plan.madeFor?.toLowerCase() !== code.toLowerCase();

/** @param {string} code Another head has other bad contacts, so only those stay that the protocol was saved with for this one. */
export function chooseParticipant(code) {
  if (code !== plan.participant) {
    const saved = plan.savedBadChannels ?? [];
    const marked = plan.participant ? [] : badChannelsOf(plan.protocol).filter((name) => !saved.includes(name));
    const badChannels = [...(isForAnother(code) ? [] : saved), ...marked];
    if (badChannels.length > 0) {
      plan.protocol.signal = { ...plan.protocol.signal, badChannels };
    } else {
      delete plan.protocol.signal?.badChannels;
    }
  }
  plan.participant = code;
  keepPlan();
}

/**
 * Takes a protocol for the next session. Channels that were marked stay marked, since they belong to today's electrodes.
 * @param {Json} given
 * @param {string} source
 */
export function choose(given, source) {
  const protocol = structuredClone(given);
  const foreign = isForAnother(plan.participant) ? (plan.savedBadChannels ?? []) : [];
  const marked = badChannelsOf(plan.protocol).filter((name) => !foreign.includes(name));
  plan.savedBadChannels = badChannelsOf(protocol);
  const badChannels = [...new Set([...marked, ...plan.savedBadChannels])];
  if (badChannels.length > 0) {
    protocol.signal = { ...protocol.signal, badChannels };
  }
  if (protocol.feedback?.restRecording) {
    // It is measured anew, since it would not hold once a feature is edited.
    delete protocol.feedback.restThresholdSd;
  }
  plan.amplifier = protocol.amplifier ?? plan.amplifier;
  plan.madeFor = protocol.participant === "anonymous" ? undefined : protocol.participant;
  delete protocol.amplifier;
  delete protocol.participant;
  Object.assign(plan, { protocol, source });
  keepPlan();
}

/** The plan as a protocol file has it. */
export const wholeProtocol = () => ({
  ...plan.protocol,
  participant: plan.participant || undefined,
  amplifier: plan.amplifier.driver ? plan.amplifier : undefined,
});

/**
 * Saves the plan as a protocol file, and returns the file's name; null if the operator would rather keep one of that name.
 * @param {string} name
 * @returns {Promise<string | null>}
 */
export async function savePlan(name) {
  const path = pathOf("protocols", name);
  const answer = await call("PUT", path, wholeProtocol()).catch(async (refusal) => {
    if (refusal.status !== 409) {
      throw refusal;
    }
    return (await confirmed(`${refusal.message} Replace it?`, "Replace"))
      ? call("PUT", `${path}?replace=true`, wholeProtocol())
      : null;
  });
  if (answer !== null) {
    plan.source = `saved ${answer.name}`;
    plan.madeFor = plan.participant;
    plan.savedBadChannels = badChannelsOf(plan.protocol);
    keepPlan();
  }
  return answer?.name ?? null;
}

export function requireParticipantAndAmplifier() {
  if (!plan.participant) {
    throw new Refusal("Choose or add a participant first.", "participant");
  }
  if (!plan.amplifier.driver) {
    throw new Refusal("Choose an amplifier first.", "amplifier.driver");
  }
}

/** A decoder or a choice of channels fits one head, and stays in the plan when the next participant is chosen. */
async function suitsParticipant() {
  const { madeFor, participant, protocol } = plan;
  const personal = hasDecoder(protocol)
    ? "decoder was trained"
    : protocol.features && "protocol's channels were chosen";
  if (!personal || !madeFor || madeFor === participant) {
    return true;
  }
  return confirmed(`This ${personal} for ${madeFor}, and the participant is ${participant}.`, "Open it all the same");
}

/** Opens the planned session and shows it. A fault in the plan leads back to its field. */
export async function openSession() {
  try {
    requireParticipantAndAmplifier();
    if (!(await suitsParticipant())) {
      location.hash = "setup";
      return;
    }
    await call("POST", "/session", wholeProtocol());
  } catch (failure) {
    if (failure instanceof Refusal && failure.key) {
      dispatchEvent(new CustomEvent("fault", { detail: failure }));
      return;
    }
    throw failure;
  }
  await refresh();
  location.hash = "session";
}
