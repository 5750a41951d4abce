// What each paradigm has declared of itself. The pages know none by name.

import { getPatiently } from "./api.js";

/** @import { Json } from "./api.js" */
/**
 * @typedef {object} Appearance
 * @property {string} title
 * @property {{ name: string, code: number, title: string }[]} phases
 * @property {string} picture
 * @property {string[]} panels
 * @property {string} report
 * @property {string[]} firstSections
 */

const declared = await getPatiently("/paradigms");

/** @type {(protocol: Json) => string} */
export const paradigmOf = (protocol) => protocol.paradigm ?? declared.default;

/** @type {(paradigm: string | null) => Appearance} One that is not installed has only its name. */
export const appearanceOf = (paradigm) =>
  declared.paradigms[paradigm ?? ""] ?? {
    title: paradigm ?? "",
    phases: [],
    picture: "none",
    panels: [],
    report: "",
    firstSections: [],
  };

/** @type {(report: string) => string | undefined} The paradigm whose sessions give this kind of report. */
export const paradigmFor = (report) =>
  Object.keys(declared.paradigms).find((name) => appearanceOf(name).report === report);
