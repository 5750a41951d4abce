// The dialog that changes an open session's settings between runs.

import { call } from "./api.js";
import { byId, reveal, write } from "./dom.js";
import { controlsFor, hideFields, showCautions, withErrorsIn } from "./form.js";
import { onPress } from "./frame.js";
import { appearance, inSession, live, onChange, refresh } from "./live.js";
import { fetchForms, fieldsOf, unusedKeysOf } from "./plan.js";
import { inWords } from "./wording.js";

/** @import { Json } from "./api.js" */

/** What a session keeps from its start: its receivers, step, model and matrix, and where its cues come from. */
const FIXED_KEY = /^(udp|stepMs|restThresholdSd|model|matrix|types|marker|\w+Markers)$/;

const dialog = byId("change-dialog", "dialog");
/** @type {Json} */
let before = {};
/** @type {Json} */
let edited = {};

async function begin() {
  before = (await call("GET", "/session")).protocol;
  edited = structuredClone(before);
  const { common } = await fetchForms();
  const sections = (await fieldsOf(before))
    .filter((section) => section.key === "feedback" || !common.includes(section))
    .map((section) => ({ ...section, fields: section.fields?.filter(({ key }) => !FIXED_KEY.test(key)) }));
  const hideUnused = async () => hideFields(dialog, await unusedKeysOf(edited));
  const onEdit = async () => {
    await hideUnused();
    // What is wrong is told when it is applied.
    const answer = await call("POST", "/check", { ...edited, amplifier: undefined }).catch(() => null);
    showCautions(dialog, answer?.cautions ?? []);
  };
  byId("change-fields").replaceChildren(...controlsFor(sections, edited, "", onEdit));
  await hideUnused();
  reveal("change-calibrates", appearance().panels.includes("control"));
  write("change-error", "");
  dialog.showModal();
}

/**
 * Only what differs, so that the record says what was changed.
 * @type {(old: Json, next: Json, prefix: string) => [string, unknown][]}
 */
const differences = (old, next, prefix) =>
  Object.keys({ ...old, ...next }).flatMap((key) => {
    if (old[key]?.constructor === Object && next[key]?.constructor === Object && key !== "neighbours") {
      return differences(old[key], next[key], `${prefix}${key}.`);
    }
    return JSON.stringify(old[key]) === JSON.stringify(next[key]) ? [] : [[prefix + key, next[key] ?? null]];
  });

async function apply() {
  const changes = differences(before, edited, "");
  if (changes.length > 0) {
    await call("POST", "/changes", Object.fromEntries(changes));
    await refresh();
  }
  dialog.close();
}

onPress("change", begin);
onPress("change-form", () =>
  withErrorsIn(dialog, apply).catch((refusal) => write("change-error", inWords(refusal.message))),
);
byId("change-cancel").onclick = () => dialog.close();
// An open dialog would cover the stop button of a run that another console starts.
onChange(() => (!inSession() || live.status.stage === "running") && dialog.close());
