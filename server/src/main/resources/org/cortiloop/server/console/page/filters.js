// Filters for the picture alone: second-order Butterworth sections and a notch, by the bilinear transform.

const NOTCH_QUALITY = 10;

class Section {
  #b;
  #a;
  #state = [NaN, NaN];

  /**
   * @param {"high" | "low" | "notch"} kind
   * @param {number} cycles The frequency over the sampling rate.
   */
  constructor(kind, cycles) {
    const cos = Math.cos(2 * Math.PI * cycles);
    const damping = Math.sin(2 * Math.PI * cycles) / (2 * (kind === "notch" ? NOTCH_QUALITY : Math.SQRT1_2));
    const b = {
      high: [(1 + cos) / 2, -1 - cos, (1 + cos) / 2],
      low: [(1 - cos) / 2, 1 - cos, (1 - cos) / 2],
      notch: [1, -2 * cos, 1],
    };
    this.#b = b[kind].map((weight) => weight / (1 + damping));
    this.#a = [(-2 * cos) / (1 + damping), (1 - damping) / (1 + damping)];
  }

  /** @param {number} input */
  next(input) {
    const b = this.#b;
    const a = this.#a;
    const state = this.#state;
    // At the start and after a gap it acts as if this value had always been there, so that an offset does not ring.
    if (!Number.isFinite(state[0])) {
      const settled = (input * (b[0] + b[1] + b[2])) / (1 + a[0] + a[1]);
      state[0] = settled - b[0] * input;
      state[1] = b[2] * input - a[1] * settled;
    }
    const output = b[0] * input + state[0];
    state[0] = b[1] * input - a[0] * output + state[1];
    state[1] = b[2] * input - a[1] * output;
    return output;
  }
}

/** @typedef {{ high: number, low: number, notch: number }} Corners In Hz, and 0 for none. */

/**
 * @param {Corners} cornersHz Those at or above the Nyquist frequency are left out.
 * @param {number} rateHz
 * @returns {(input: number) => number}
 */
export function filterOf(cornersHz, rateHz) {
  const sections = /** @type {const} */ (["high", "low", "notch"])
    .filter((kind) => cornersHz[kind] > 0 && cornersHz[kind] < rateHz / 2)
    .map((kind) => new Section(kind, cornersHz[kind] / rateHz));
  return (input) => sections.reduce((value, section) => section.next(value), input);
}
