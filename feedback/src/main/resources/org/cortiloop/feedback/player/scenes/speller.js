import { IS_MIRROR } from "../link.js";
import { add, element, reveal, write } from "../page.js";
import { Flasher } from "./flasher.js";

/** @import { Scene } from "../scenes.js" */
/** @import { Flash } from "./flasher.js" */
/**
 * @typedef {object} SpellerScene
 * @property {string[]} labels
 * @property {number} columns
 * @property {string} toCopy
 * @property {string} typed
 * @property {number} pointed
 * @property {number} chosen
 * @property {number} nowMs
 * @property {number} flashMs
 * @property {Flash[]} flashes
 */

/** @type {HTMLElement[]} */
let cells = [];
let columnCount = 1;
let builtFrom = "";

const flasher = new Flasher((flash) => {
  cells.forEach((cell, index) =>
    cell.classList.toggle(
      "lit",
      Math.floor(index / columnCount) === flash?.row || index % columnCount === flash?.column,
    ),
  );
  element("patch", HTMLElement).classList.toggle("lit", flash !== null);
});

/** @type {(root: HTMLElement) => Scene} */
export function create(root) {
  const texts = add(root, "texts");
  add(texts, "to-copy", "p").dir = "auto";
  const typed = add(texts, "typed", "p");
  typed.dir = "auto";
  typed.setAttribute("aria-live", "polite");
  add(root, "matrix");
  return { show, stop: () => flasher.stop(), fillsScreen: true, timesItself: true };
}

/** @param {SpellerScene} scene */
function show({ labels, columns, toCopy, typed, pointed, chosen, nowMs, flashMs, flashes }) {
  const print = JSON.stringify([labels, columns]);
  if (print !== builtFrom) {
    builtFrom = print;
    build(labels, columns);
  }
  reveal("to-copy", toCopy !== "");
  write("to-copy", toCopy);
  write("typed", typed);
  cells.forEach((cell, index) => {
    cell.classList.toggle("pointed", index === pointed);
    cell.classList.toggle("chosen", index === chosen);
  });
  // The operator has no need to be flashed at.
  if (!IS_MIRROR) {
    flasher.plan(flashes, nowMs, flashMs);
  }
}

/** @type {(labels: string[], columns: number) => void} */
function build(labels, columns) {
  columnCount = columns;
  cells = labels.map((label) => {
    const cell = document.createElement("div");
    cell.textContent = label;
    cell.style.setProperty("--length", String([...label].length));
    return cell;
  });
  const matrix = element("matrix", HTMLElement);
  matrix.style.setProperty("--columns", String(columns));
  matrix.style.setProperty("--rows", String(Math.ceil(labels.length / columns)));
  matrix.replaceChildren(...cells);
}
