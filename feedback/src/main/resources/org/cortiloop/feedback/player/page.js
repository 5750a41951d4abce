// The page's elements. Text and attributes that have not changed are left alone, or it would be laid out anew at every step.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page lacks #${id}`);
  }
  return found;
}

/** @type {(id: string, shown: boolean) => void} */
export const reveal = (id, shown) => {
  element(id, HTMLElement).toggleAttribute("hidden", !shown);
};

/** @type {(id: string, text: string) => void} */
export const write = (id, text) => {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) {
    target.textContent = text;
  }
};

/** @type {(name: string, value: string, target?: HTMLElement) => void} */
export const expose = (name, value, target = document.body) => {
  if (target.dataset[name] !== value) {
    target.dataset[name] = value;
  }
};

/** @type {(parent: HTMLElement, id: string, tag?: string) => HTMLElement} */
export const add = (parent, id, tag = "div") => parent.appendChild(Object.assign(document.createElement(tag), { id }));
