// The pictures that a step may show in place of the hand. Each kind is a script with a style sheet, under scenes/.

import { element, expose } from "./page.js";

/**
 * What a scene's script returns from its export `create(root)`, after it has built its elements inside that root.
 * @typedef {object} Scene
 * @property {(scene: any) => void} show Takes the `scene` of each step.
 * @property {() => void} [stop] Called when the steps have stopped.
 * @property {(phase: string) => string} [cueOf] Which of the screen's cues a phase of its own has.
 * @property {boolean} [fillsScreen] The cue is then shown only while there is nothing to do.
 * @property {boolean} [timesItself] It lights the photodiode patch and reports its own frames, and has no sound.
 */

/** @type {Map<string, Scene & { root: HTMLElement }>} */
const scenes = new Map();

/** @param {string[]} kinds One whose script fails is left out, and says so when a step asks for it. */
export async function loadScenes(kinds) {
  await Promise.all(kinds.map((kind) => load(kind).catch((failure) => console.error(kind, failure))));
}

/** @param {string} kind */
async function load(kind) {
  const sheet = Object.assign(document.createElement("link"), {
    rel: "stylesheet",
    href: `/patient/scenes/${kind}.css`,
  });
  const styled = new Promise((resolve) => (sheet.onload = sheet.onerror = resolve));
  document.head.append(sheet);
  const [{ create }] = await Promise.all([import(`/patient/scenes/${kind}.js`), styled]);
  const root = Object.assign(document.createElement("div"), { id: `${kind}-scene`, className: "scene", hidden: true });
  element("fixation", HTMLElement).before(root);
  scenes.set(kind, { ...create(root), root });
}

/** @type {(kind: string | undefined) => Scene | undefined} Hides all others. There is none for the hand. */
export function enterScene(kind) {
  scenes.forEach(({ root }, name) => root.toggleAttribute("hidden", name !== kind));
  const scene = scenes.get(kind ?? "");
  expose("scene", kind ?? "hand");
  expose("filled", String(scene?.fillsScreen ?? false));
  return scene;
}

export const stopScenes = () => scenes.forEach((scene) => scene.stop?.());
