import { element, expose } from "../page.js";

/** @typedef {{ side: number, bar: number | null }} ArrowScene */

/** @param {ArrowScene} scene */
export function showArrow({ side, bar }) {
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
