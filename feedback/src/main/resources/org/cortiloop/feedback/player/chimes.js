/** @type {Record<string, number[] | undefined>} Go rises and Relax falls, so they differ with the eyes shut. */
const NOTES_HZ = { move: [659, 880], rest: [440, 330], cue: [523], hold: [659, 659], baseline: [330] };
const NOTE_SPACING_S = 0.13;
const NOTE_LENGTH_S = 0.4;

/** The sounds of the cues. */
export class Chimes {
  #audio = new AudioContext();

  /** @param {() => void} onChange Called when the browser has allowed or blocked the sound. */
  constructor(onChange) {
    this.#audio.onstatechange = onChange;
    for (const gesture of ["click", "keydown"]) {
      addEventListener(gesture, () => this.#audio.resume());
    }
  }

  get blocked() {
    return this.#audio.state !== "running";
  }

  /** @param {string} phase */
  play(phase) {
    // Notes given to a blocked context would all sound at the first click, as a false cue.
    if (this.blocked) {
      return;
    }
    NOTES_HZ[phase]?.forEach((frequency, index) => {
      const startS = this.#audio.currentTime + index * NOTE_SPACING_S;
      const loudness = new GainNode(this.#audio, { gain: 0 });
      loudness.gain.setValueAtTime(0, startS);
      loudness.gain.linearRampToValueAtTime(0.3, startS + 0.012);
      loudness.gain.exponentialRampToValueAtTime(0.001, startS + NOTE_LENGTH_S);
      const tone = new OscillatorNode(this.#audio, { type: "triangle", frequency });
      tone.connect(loudness).connect(this.#audio.destination);
      tone.start(startS);
      tone.stop(startS + NOTE_LENGTH_S);
    });
  }
}
