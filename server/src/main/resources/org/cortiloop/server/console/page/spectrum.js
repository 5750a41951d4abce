// The running spectrum of one channel: Hann windows of about a second, averaged over the last few.

const HIGHEST_HZ = 200;
const NEWEST_WEIGHT = 0.2;

export class Spectrum {
  #rateHz;
  #circle;
  #count = 0;
  #takenAt = 0;
  #nextFrame = -1;
  /** @type {number[]} */
  #density = [];

  /** @param {number} rateHz */
  constructor(rateHz) {
    this.#rateHz = rateHz;
    this.#circle = new Float64Array(2 ** Math.max(3, Math.min(16, Math.ceil(Math.log2(rateHz)))));
  }

  /**
   * @param {import("./live.js").Frames} frames
   * @param {number} row The channel's place among them.
   * @returns {[number[], number[]] | null} Frequencies and the density in dB of 1 µV²/Hz, whenever there is a new one.
   */
  add({ firstFrame, channelCount, values }, row) {
    const size = this.#circle.length;
    if (firstFrame !== this.#nextFrame) {
      this.#count = this.#takenAt = 0;
    }
    this.#nextFrame = firstFrame + values.length / channelCount;
    for (let at = row; at < values.length; at += channelCount) {
      this.#circle[this.#count++ % size] = values[at];
    }
    if (this.#count < size || this.#count - this.#takenAt < size / 4) {
      return null;
    }
    this.#takenAt = this.#count;
    this.#density = this.#periodogram().map((fresh, bin) => {
      const old = this.#density[bin];
      return Number.isFinite(old) ? old + NEWEST_WEIGHT * (fresh - old) : fresh;
    });
    return [
      this.#density.map((_, bin) => ((bin + 1) * this.#rateHz) / size),
      this.#density.map((power) => 10 * Math.log10(power > 1e-6 ? power : 1e-6)),
    ];
  }

  /** So few bins are shown that Goertzel's recursion, one bin at a time, is quick enough. */
  #periodogram() {
    const size = this.#circle.length;
    const mean = this.#circle.reduce((sum, value) => sum + value) / size;
    const tapered = this.#circle.map(
      (_, i) => (this.#circle[(this.#count + i) % size] - mean) * Math.sin((Math.PI * i) / size) ** 2,
    );
    const bins = Math.min(size / 2 - 1, Math.floor((HIGHEST_HZ * size) / this.#rateHz));
    return Array.from({ length: bins }, (_, bin) => {
      const twiceCos = 2 * Math.cos((2 * Math.PI * (bin + 1)) / size);
      let last = 0;
      let before = 0;
      for (let i = 0; i < size; i++) {
        const next = tapered[i] + twiceCos * last - before;
        before = last;
        last = next;
      }
      // A Hann window keeps 3/8 of the power.
      return (2 * (last * last + before * before - twiceCos * last * before)) / (this.#rateHz * size * 0.375);
    });
  }
}
