import { Chimes } from "./chimes.js";
import { DrawnFilm, VideoFilm } from "./films.js";
import { fetchSettings, follow } from "./link.js";
import { Picture } from "./picture.js";

/** @import { Silence, Step } from "./link.js" */

/** After so many missed steps, the phase that comes is a new one even if it has the same name. */
const MAX_MISSED_STEPS = 50;
const WAITING_TEXT = "Please wait";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page lacks #${id}`);
  }
  return found;
}

/** @type {(id: string, shown: boolean) => void} */
const reveal = (id, shown) => {
  element(id, HTMLElement).toggleAttribute("hidden", !shown);
};

// These two leave an unchanged page alone, or it would be laid out anew at every step.

/** @type {(id: string, text: string) => void} */
const write = (id, text) => {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) {
    target.textContent = text;
  }
};

/** @type {(name: string, value: string) => void} */
const expose = (name, value) => {
  if (document.body.dataset[name] !== value) {
    document.body.dataset[name] = value;
  }
};

/** @param {number} opening */
const exposeOpening = (opening) => expose("opening", String(Number(opening.toFixed(4))));

async function loadFilm() {
  if (settings.videoUrl !== null) {
    const video = element("video", HTMLVideoElement);
    const film = await VideoFilm.load(video, settings.videoUrl, exposeOpening);
    reveal("video-trouble", film === null);
    if (film !== null) {
      video.onerror = video.onloadeddata = () => reveal("video-stopped", video.error !== null);
      reveal("video", true);
      reveal("hand", false);
      return film;
    }
  }
  const [skin, shadow] = ["skin", "shadow"].map((id) => element(id, HTMLCanvasElement));
  return new DrawnFilm(skin, shadow, settings.openingS, exposeOpening);
}

/** @param {Step} step */
function showStep(step) {
  const continues = previous !== null && step.seq > previous.seq && step.seq - previous.seq <= MAX_MISSED_STEPS;
  if (!continues || step.phase !== previous?.phase) {
    picture.enter(step.phase);
    chimes?.play(step.phase);
  }
  previous = step;
  const moving = step.phase === "move" && step.on && step.valid;
  picture.setMoving(moving);
  write("cue", cueTexts[step.phase] ?? WAITING_TEXT);
  reveal("simulated", step.simulated);
  reveal("trouble", false);
  expose("phase", step.phase);
  expose("state", moving ? "moving" : "still");
}

/** @param {Silence} silence */
function showSilence(silence) {
  picture.setMoving(false);
  write("cue", silence === "waiting" ? WAITING_TEXT : "Paused");
  write("trouble", silence === "disconnected" ? "No connection to Cortiloop. Trying again…" : "No data is arriving.");
  reveal("trouble", silence !== "waiting");
  expose("state", silence);
}

// A browser may refuse either of these, and the screen works without them.
const fillScreen = () => document.documentElement.requestFullscreen?.().catch(() => {});
const keepAwake = () => navigator.wakeLock?.request("screen").catch(() => {});

addEventListener("click", fillScreen);
document.addEventListener("visibilitychange", keepAwake);
keepAwake();

const settings = await fetchSettings();
expose("hand", settings.hand);
/** @type {Record<string, string | undefined>} */
const cueTexts = {
  move: settings.goText,
  rest: settings.relaxText,
  cue: "Get ready",
  hold: "Hold",
  baseline: "Rest, eyes open",
};
const chimes = settings.sound ? new Chimes((blocked) => reveal("hint", blocked)) : null;
const picture = new Picture(element("picture", HTMLElement), await loadFilm());
/** @type {Step | null} */
let previous = null;
follow(settings, showStep, showSilence);
