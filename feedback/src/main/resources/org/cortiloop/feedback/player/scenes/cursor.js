import { add, element, expose } from "../page.js";

/** @import { Scene } from "../scenes.js" */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */
/** @typedef {Box & { round: boolean, goal: boolean }} Target */
/** @typedef {{ shown: boolean, x: number, y: number, radius: number, outcome: string | null, targets: Target[] }} CursorScene */

/** @type {(root: HTMLElement) => Scene} */
export function create(root) {
  root.setAttribute("role", "img");
  root.setAttribute("aria-label", "Your cursor and its targets");
  add(root, "targets");
  add(root, "cursor");
  return { show, fillsScreen: true };
}

/** @param {CursorScene} scene */
function show({ shown, x, y, radius, outcome, targets }) {
  const holder = element("targets", HTMLElement);
  while (holder.childElementCount < targets.length) {
    holder.append(document.createElement("div"));
  }
  holder.querySelectorAll("div").forEach((shape, index) => {
    const target = targets[index];
    shape.toggleAttribute("hidden", !target);
    if (target) {
      place(shape, target);
      shape.classList.toggle("round", target.round);
      shape.classList.toggle("goal", target.goal);
    }
  });
  const cursor = element("cursor", HTMLElement);
  cursor.toggleAttribute("hidden", !shown);
  place(cursor, { x, y, width: 2 * radius, height: 2 * radius });
  expose("outcome", outcome ?? "none");
}

/** @type {(shape: HTMLElement, box: Box) => void} The field runs from -1 to 1, rightwards and upwards. */
function place({ style }, { x, y, width, height }) {
  style.left = `${50 * (1 + x - width / 2)}%`;
  style.top = `${50 * (1 - y - height / 2)}%`;
  style.width = `${50 * width}%`;
  style.height = `${50 * height}%`;
}
