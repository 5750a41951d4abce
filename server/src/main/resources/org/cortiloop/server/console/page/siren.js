// The sound of an alarm. It is unlike the patient's cues, and goes on until the alarm ends or is silenced.

const EVERY_MS = 1500;
const BEEPS_AT_S = [0, 0.2, 0.4];
const BEEP_S = 0.12;

/** @type {AudioContext | undefined} */
let audio;
/** @type {number | undefined} */
let timer;
let silenced = false;

/** Browsers allow sound only after a click or a key. */
const canSound = () => navigator.userActivation?.hasBeenActive ?? true;

export const silence = () => void (silenced = true);

/** @param {boolean} ringing */
export function setRinging(ringing) {
  if (ringing && timer === undefined) {
    silenced = false;
    timer = setInterval(beep, EVERY_MS);
    beep();
  } else if (!ringing) {
    clearInterval(timer);
    timer = undefined;
  }
}

function beep() {
  if (silenced || !canSound()) {
    return;
  }
  audio ??= new AudioContext();
  for (const afterS of BEEPS_AT_S) {
    const tone = new OscillatorNode(audio, { type: "square", frequency: 990 });
    tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
    tone.start(audio.currentTime + afterS);
    tone.stop(audio.currentTime + afterS + BEEP_S);
  }
}
