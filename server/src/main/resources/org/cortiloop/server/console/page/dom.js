// Small helpers for the page. Whatever they are given as text stays text.

/**
 * @template {keyof HTMLElementTagNameMap} [K="div"]
 * @param {string} id
 * @param {K} [tag] What the element must be, where more than any element's members is needed.
 */
export function byId(id, tag) {
  const found = document.getElementById(id);
  if (found === null || (tag && found.localName !== tag)) {
    throw new Error(`The page lacks #${id}`);
  }
  return /** @type {HTMLElementTagNameMap[K]} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean | undefined>} attributes False and undefined leave one out.
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children);
  return element;
}

/**
 * Leaves unchanged text alone, or a screen reader would read it out again.
 * @param {string | Element} target
 * @param {string} text
 */
export function write(target, text) {
  const element = typeof target === "string" ? byId(target) : target;
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** @type {(id: string, shown: boolean) => void} */
export const reveal = (id, shown) => void byId(id).toggleAttribute("hidden", !shown);

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/**
 * Builds an element's children anew, but only if the data differs from last time's.
 * @template T
 * @param {Element} parent
 * @param {T} data
 * @param {(data: T) => Node[]} build
 */
export function refill(parent, data, build) {
  const print = JSON.stringify(data);
  if (drawnFrom.get(parent) !== print) {
    drawnFrom.set(parent, print);
    parent.replaceChildren(...build(data));
  }
}

/**
 * @param {HTMLSelectElement} select
 * @param {[value: string | number, label: string][]} options
 * @param {string | number} chosen
 */
export function offer(select, options, chosen) {
  select.replaceChildren(...options.map(([value, label]) => new Option(label, String(value), false, value === chosen)));
}

/**
 * @param {string} question
 * @param {string} yes
 * @returns {Promise<boolean>}
 */
export function confirmed(question, yes) {
  const dialog = byId("confirm", "dialog");
  write("confirm-text", question);
  write("confirm-yes", yes);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

/** @type {(marks: Record<string, boolean | undefined>) => (Node | string)[]} A small label for each that holds. */
export const flags = (marks) =>
  Object.keys(marks).flatMap((words) => (marks[words] ? [" ", make("span", { class: "flag" }, words)] : []));

/** @type {(name: string) => string} A colour of the present theme, for a canvas. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** @type {(fraction: number | null | undefined) => string} */
export const percent = (fraction) => (typeof fraction === "number" ? `${Math.round(100 * fraction)}%` : "–");

/** @type {(value: number | null | undefined) => string} */
export const seconds = (value) => (typeof value === "number" ? `${value.toFixed(1)} s` : "–");

/** @type {(timeS: number) => string} */
export const clock = (timeS) => `${Math.floor(timeS / 60)}:${String(Math.floor(timeS % 60)).padStart(2, "0")}`;

/** @type {(isoTime: string) => string} In the time of the place where it was recorded. */
export const when = (isoTime) => isoTime.slice(0, 16).replace("T", " ");
