import { Chimes } from "./chimes.js";
import { DrawnFilm, VideoFilm } from "./films.js";
import { Hand, loadModel } from "./hand/hand.js";
import { IS_MIRROR, fetchSettings, follow, tell } from "./link.js";
import { element, expose, reveal, write } from "./page.js";
import { Picture } from "./picture.js";
import { enterScene, loadScenes, stopScenes } from "./scenes.js";

/** @import { Settings, Silence, Step } from "./link.js" */

/** After so many missed steps, the phase that comes is a new one even if it has the same name. */
const MAX_MISSED_STEPS = 50;
/** About 30 frames a second is smooth for so slow a movement, and spares the processor that runs the loop. */
const FRAME_GAP_MS = IS_MIRROR ? 200 : 28;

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
  return new DrawnFilm(new Hand(await loadModel(), skin, shadow), () => settings.openingS, FRAME_GAP_MS, exposeOpening);
}

/** The hand takes seconds to compute, so a page that opens on a scene leaves it until that session is over. */
function loadPicture() {
  loading ??= loadFilm().then((film) => {
    picture = new Picture(element("picture", HTMLElement), film);
  });
  return loading;
}

/** @param {Step} step */
function showStep(step) {
  const continues = previous !== null && step.seq > previous.seq && step.seq - previous.seq <= MAX_MISSED_STEPS;
  const { scene } = step;
  const drawn = enterScene(scene?.kind);
  const cued = drawn?.cueOf?.(step.phase) ?? step.phase;
  const moving = !scene && step.phase === "move" && step.on && step.valid;
  const entered = !continues || step.phase !== previous?.phase;
  if (entered) {
    picture?.enter(scene ? "idle" : step.phase);
    if (settings.sound && !drawn?.timesItself) {
      chimes?.play(cued);
    }
  }
  if (continues && !drawn?.timesItself && (entered || moving !== (document.body.dataset.state === "moving"))) {
    markChange(step.seq);
  }
  if (!scene) {
    loadPicture();
  }
  previous = step;
  picture?.setMoving(moving);
  write("cue", cueOf(cued));
  reveal("simulated", step.simulated);
  write("trouble", "This screen cannot draw the task. Reload the page.");
  reveal("trouble", Boolean(scene && !drawn));
  expose("phase", step.phase);
  expose("state", moving ? "moving" : "still");
  drawn?.show(scene);
}

/** @param {string} phase */
function cueOf(phase) {
  /** @type {Record<string, string | undefined>} */
  const cues = {
    move: settings.goText,
    rest: settings.relaxText,
    cue: settings.readyText,
    hold: settings.holdText,
    baseline: settings.baselineText,
  };
  return cues[phase] ?? settings.waitText;
}

/**
 * Flips the photodiode patch in the frame that shows a change, and tells the server once that frame is drawn.
 * @param {number} seq
 */
function markChange(seq) {
  element("patch", HTMLElement).classList.toggle("lit");
  // A hidden page draws nothing, and would report much later.
  if (!document.hidden) {
    requestAnimationFrame(() => setTimeout(() => tell(`drawn ${seq}`)));
  }
}

function showReadiness() {
  const blocked = chimes?.blocked ?? false;
  reveal("hint", blocked && settings.sound);
  tell(`ready ${Number(!blocked)} ${Number(!document.hidden)}`);
}

/** @param {Settings} next */
function adopt(next) {
  // A reload costs the click that allowed sound and full screen, so only another video is worth one.
  if (next.videoUrl !== settings.videoUrl) {
    location.reload();
  }
  settings = next;
  expose("hand", settings.hand);
  reveal("patch", settings.photodiode);
  showReadiness();
}

/** @param {Silence} silence */
function showSilence(silence) {
  stopScenes();
  picture?.setMoving(false);
  if (silence === "waiting") {
    picture?.enter("idle");
    expose("phase", "idle");
  }
  write("cue", silence === "waiting" ? settings.waitText : settings.pausedText);
  write("trouble", silence === "disconnected" ? "No connection to Cortiloop. Trying again…" : "No data is arriving.");
  reveal("trouble", silence !== "waiting");
  expose("state", silence);
}

// A browser may refuse either of these, and the screen works without them.
const fillScreen = () => document.documentElement.requestFullscreen?.().catch(() => {});
const keepAwake = () => navigator.wakeLock?.request("screen").catch(() => {});

if (!IS_MIRROR) {
  addEventListener("click", fillScreen);
  document.addEventListener("visibilitychange", keepAwake);
  keepAwake();
}

let settings = await fetchSettings();
const chimes = IS_MIRROR ? null : new Chimes(showReadiness);
document.addEventListener("visibilitychange", showReadiness);
adopt(settings);
/** @type {Picture | null} */
let picture = null;
/** @type {Promise<void> | undefined} */
let loading;
await Promise.all([loadScenes(settings.scenes ?? []), settings.inScene || loadPicture()]);
/** @type {Step | null} */
let previous = null;
follow(
  (next) => {
    adopt(next);
    if (!next.inScene) {
      loadPicture();
    }
  },
  showStep,
  showSilence,
);
