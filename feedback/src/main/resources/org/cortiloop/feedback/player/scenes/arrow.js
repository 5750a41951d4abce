import { add, element, expose } from "../page.js";

/** @import { Scene } from "../scenes.js" */
/** @typedef {{ side: number, bar: number | null }} ArrowScene */

/** @type {(root: HTMLElement) => Scene} */
export function create(root) {
  add(root, "arrow").setAttribute("role", "img");
  add(root, "track");
  // The arrow tells the side, so both sides have the cue of a movement.
  return { show, cueOf: (phase) => (phase === "left" || phase === "right" ? "move" : phase) };
}

/** @param {ArrowScene} scene */
function show({ side, bar }) {
  const arrow = element("arrow", HTMLElement);
  const name = side < 0 ? "left" : side > 0 ? "right" : "none";
  expose("side", name, arrow);
  arrow.ariaLabel = `Arrow: ${name}`;
  const track = element("track", HTMLElement);
  track.toggleAttribute("hidden", bar === null);
  const reach = Math.max(-1, Math.min(1, bar ?? 0));
  track.style.setProperty("--reach", String(reach));
  expose("right", String(reach * side > 0), track);
}
