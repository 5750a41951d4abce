// Builds forms from the server's description of its settings. The server alone judges the values.

import { Refusal } from "./api.js";
import { make, offer } from "./dom.js";
import { inWords, labelOf } from "./wording.js";

/** @import { Json } from "./api.js" */
/** @typedef {{ type: string, of?: Shape, fields?: Field[], choices?: string[] }} Shape */
/** @typedef {Shape & { key: string, required: boolean, fallback?: string, label?: string, help?: string }} Field */
/** @typedef {(value: any) => void} Store Undefined stands for the default. */

let idCount = 0;

/** @type {(shape: Shape) => boolean} Rows of words, such as a speller's matrix: a line each, with blanks between the words. */
const isGrid = ({ of }) => of?.type === "list" && of.of?.type === "text";

/**
 * The controls for some keys, which write into `values` as they are changed.
 * @param {Field[]} fields
 * @param {Json} values
 * @param {string} prefix The dotted path that leads to these keys.
 * @param {() => void} onChange
 * @returns {HTMLElement[]}
 */
export function controlsFor(fields, values, prefix, onChange) {
  const isWide = (/** @type {Field} */ field) =>
    Number((["map", "path"].includes(field.type) && !field.required) || Boolean(field.fields ?? field.of?.fields));
  return [...fields]
    .sort((a, b) => isWide(a) - isWide(b))
    .map((field) => {
      /** @type {Store} */
      const store = (value) => {
        if (value === undefined) {
          delete values[field.key];
        } else {
          values[field.key] = value;
        }
        onChange();
      };
      const build = field.fields ? section : field.of?.fields ? sectionList : single;
      return build(field, values[field.key], prefix + field.key, store);
    });
}

/**
 * Shows an error beside its field, and returns that field's control, or null if this form has none for it.
 * @param {HTMLElement} form
 * @param {Refusal} refusal
 */
export function showError(form, refusal) {
  clearErrors(form);
  const field = form.querySelector(`[data-key="${CSS.escape(refusal.key)}"]`);
  const control = field?.querySelector("input, select, textarea");
  if (!field || !(control instanceof HTMLElement)) {
    return null;
  }
  const message = besideField(refusal.key, refusal.message);
  const id = `error-${idCount++}`;
  const error = make("p", { id, class: "error", role: "alert" }, message.replace(/((?:[^,]+, ){12}).*/, "$1…"));
  field.insertBefore(error, field.querySelector(":scope > .help"));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-errormessage", id);
  field.closest("details")?.setAttribute("open", "");
  for (let hidden; (hidden = control.closest("[data-key][hidden]"));) {
    hidden.removeAttribute("hidden");
  }
  return control;
}

/**
 * Shows beside their fields the settings that are allowed but doubtful, in place of those shown before.
 * @param {HTMLElement} form
 * @param {{ key: string, message: string }[]} cautions
 */
export function showCautions(form, cautions) {
  form.querySelectorAll("[data-key] > .caution").forEach((caution) => caution.remove());
  for (const { key, message } of cautions) {
    const field = form.querySelector(`[data-key="${CSS.escape(key)}"]`);
    field?.insertBefore(
      make("p", { class: "caution" }, besideField(key, message)),
      field.querySelector(":scope > .help"),
    );
  }
}

/** @type {(key: string, message: string) => string} The label already says which key it is. */
function besideField(key, message) {
  const rest = message.startsWith(key) ? message.slice(key.length) : "";
  return inWords(rest.startsWith(": ") ? rest.slice(2) : rest.startsWith(" ") ? `This${rest}` : message);
}

/**
 * Hides these keys' fields and the sections that this empties, and shows all others.
 * @param {HTMLElement} form
 * @param {string[]} keys
 */
export function hideFields(form, keys) {
  // From the inside out, so that a section knows what is left in it.
  for (const part of [...form.querySelectorAll("[data-key]")].reverse()) {
    const emptied = !part.matches(".field") && !part.querySelector(".field:not([hidden])");
    part.toggleAttribute("hidden", emptied || keys.includes(part.getAttribute("data-key") ?? ""));
  }
}

/** @param {HTMLElement} form */
export function clearErrors(form) {
  form.querySelectorAll("[data-key] > .error").forEach((error) => error.remove());
  form.querySelectorAll("[aria-invalid]").forEach((control) => {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  });
}

/** @type {(field: Field, value: any, key: string, store: Store) => HTMLElement} */
function section(field, value, key, store) {
  const values = value ?? {};
  const controls = controlsFor(field.fields ?? [], values, `${key}.`, () =>
    store(Object.keys(values).length > 0 ? values : undefined),
  );
  return make(
    "fieldset",
    { class: "wide", "data-key": key },
    make("legend", {}, labelOf(field)),
    make("div", { class: "fields" }, ...controls),
  );
}

/** @type {(field: Field, value: any, key: string, store: Store) => HTMLElement} */
function sectionList(field, value, key, store) {
  /** @type {Json[]} */
  const items = [value ?? []].flat();
  const add = make("button", { type: "button" }, "Add one");
  const list = make("fieldset", { class: "wide field", "data-key": key }, make("legend", {}, labelOf(field)));
  if (field.help) {
    list.append(make("p", { class: "help" }, field.help));
  }
  const foot = list.appendChild(make("div", {}, add));
  const save = () => store(items.length > 0 ? [...items] : undefined);
  const addRow = (/** @type {Json} */ item) => {
    const remove = make("button", { type: "button", class: "remove" }, "Remove");
    const row = list.insertBefore(
      make("div", { class: "fields" }, ...controlsFor(field.of?.fields ?? [], item, `${key}.`, save), remove),
      foot,
    );
    remove.onclick = () => {
      items.splice(items.indexOf(item), 1);
      row.remove();
      add.focus();
      save();
    };
    return row;
  };
  items.forEach(addRow);
  add.onclick = () =>
    addRow(items[items.push({}) - 1])
      .querySelector("input")
      ?.focus();
  return list;
}

/** @type {(field: Field, value: any, key: string, store: Store) => HTMLElement} */
function single(field, value, key, store) {
  const help = [field.help, spellingOf(field)].join(" ").trim();
  const id = `field-${idCount++}`;
  const control = field.type === "boolean" || field.choices ? choice(field, value) : textBox(field, value);
  control.id = id;
  control.onchange = () => store(control.value.trim() === "" ? undefined : parse(field, control.value));
  const wrapper = make(
    "div",
    { class: ["map", "path"].includes(field.type) || isGrid(field) ? "field wide" : "field", "data-key": key },
    make("label", { for: id }, labelOf(field)),
    control,
  );
  if (help) {
    wrapper.append(make("p", { id: `${id}-help`, class: "help" }, help));
    control.setAttribute("aria-describedby", `${id}-help`);
  }
  return wrapper;
}

/** @type {(shape: Shape) => string} How to type what a protocol file writes in brackets. */
function spellingOf({ type, of }) {
  if (type === "map") {
    return of?.type === "map" ? "A line each, as name: part: value; part: value." : "A line each, as name: value.";
  }
  return of?.type === "list" && of.of?.type === "number" ? "Write them as 8 to 12, 18 to 22." : "";
}

/** @type {(field: Field, value: any) => HTMLSelectElement} */
function choice(field, value) {
  const select = make("select");
  /** @type {[string, string][]} */
  const options = field.choices?.map((name) => [name, name]) ?? [
    ["true", "yes"],
    ["false", "no"],
  ];
  offer(select, field.fallback ? options : [["", "not set"], ...options], String(value ?? field.fallback ?? ""));
  return select;
}

/** @type {(field: Field, value: any) => HTMLInputElement | HTMLTextAreaElement} */
function textBox(field, value) {
  const unset = field.required ? "needed" : "not set";
  const placeholder = field.fallback?.replace(/^(\[]|{})$/, "none").replace(/^\[|]$/g, "") ?? unset;
  const box = make(field.type === "map" || isGrid(field) ? "textarea" : "input", {
    placeholder: isGrid(field) ? rowsIn(placeholder).join("\n") : placeholder,
    rows: isGrid(field) && 6,
    autocomplete: "off",
    spellcheck: "false",
    dir: "auto",
  });
  box.value = value === undefined ? "" : format(field, value);
  return box;
}

/** @type {(yaml: string) => string[]} The items of a list, without their quotes. */
const rowsIn = (yaml) => [...yaml.matchAll(/(["'])(.*?)\1|[^,\s][^,]*/g)].map(([whole, , quoted]) => quoted ?? whole);

/** @type {(shape: Shape, value: any) => string} */
function format({ type, of }, value) {
  if (type === "map" && of) {
    return Object.entries(value)
      .map(([name, inner]) => `${name}: ${format(of, inner).replaceAll("\n", "; ")}`)
      .join("\n");
  }
  if (isGrid({ type, of }) && Array.isArray(value)) {
    const quoted = (/** @type {unknown} */ word) => (/^[^\s"]+$/.test(String(word)) ? word : JSON.stringify(word));
    return value.map((row) => [row].flat().map(quoted).join(" ")).join("\n");
  }
  return Array.isArray(value) ? value.map((item) => [item].flat().join("-")).join(", ") : String(value);
}

/** @type {(shape: Shape, text: string) => unknown} */
function parse({ type, of }, text) {
  /** @type {(separator: RegExp) => string[]} */
  const pieces = (separator) =>
    text
      .split(separator)
      .map((piece) => piece.trim())
      .filter((piece) => piece !== "");
  if (type === "map" && of) {
    return Object.fromEntries(
      pieces(/\n/)
        .map((line) => line.split(/:(.*)/))
        .map(([name, inner = ""]) => [name.trim(), parse(of, of.type === "map" ? inner.replaceAll(";", "\n") : inner)]),
    );
  }
  if (type !== "list" || !of) {
    return text.trim();
  }
  if (isGrid({ type, of })) {
    const unquoted = (/** @type {string} */ word) =>
      /^".*"$/.test(word) ? word.slice(1, -1).replace(/\\(.)/g, "$1") : word;
    return pieces(/\n/).map((row) => row.match(/"(?:\\.|[^"\\])*"|\S+/g)?.map(unquoted));
  }
  // In a list, 50,60 could be two numbers or one. It goes to the server in a form that is refused, with the remedy.
  if (of.type !== "text" && of.type !== "path" && /\d,\d/.test(text)) {
    const refused = `${text.trim()} (a point for decimals, a comma and a blank between numbers)`;
    return [of.type === "list" ? [refused] : refused];
  }
  const items = pieces(of.type === "number" ? /[,;\s]/ : /[,;]/);
  return of.type === "list" ? items.map((item) => item.split(/\s*(?:-|–|\bto\b)\s*/)) : items;
}

/**
 * Runs an action on a form. A refusal that is about one of its fields is shown there; any other is thrown on.
 * @param {HTMLElement} form
 * @param {() => Promise<unknown>} action
 */
export async function withErrorsIn(form, action) {
  try {
    await action();
    clearErrors(form);
  } catch (failure) {
    const control = failure instanceof Refusal ? showError(form, failure) : null;
    if (control === null) {
      throw failure;
    }
    control.focus();
    control.scrollIntoView({ block: "center" });
  }
}
