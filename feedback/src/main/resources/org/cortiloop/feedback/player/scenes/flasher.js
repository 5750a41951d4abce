import { probeClock, toPlayerMs } from "../clock.js";
import { tell } from "../link.js";

/** @typedef {{ id: number, row?: number, column?: number, inMs: number }} Flash */

/** The quickest of so many steps tells how the signal's time maps to the page's. */
const KEPT_STEPS = 50;
const KEPT_FRAMES = 31;

/** Lights each flash in the frame that is shown nearest to its time, and reports when that was. */
export class Flasher {
  #light;
  /** @type {(Flash & { dueMs: number })[]} */
  #ahead = [];
  /** @type {number[]} */
  #offsetsMs = [];
  /** @type {number[]} */
  #frameGapsMs = [1000 / 60];
  #lastFrameMs = NaN;
  #lastSignalMs = 0;
  #newestDoneId = -1;
  #flashMs = 0;
  #darkAtMs = Infinity;
  #request = 0;

  /** @param {(flash: Flash | null) => void} light Null puts all cells out. */
  constructor(light) {
    this.#light = light;
  }

  /**
   * Takes a step's list, which replaces the one before. So a flash survives a lost datagram, and can be withdrawn.
   * @param {Flash[]} flashes
   * @param {number} signalMs The step's time in the signal.
   * @param {number} flashMs
   */
  plan(flashes, signalMs, flashMs) {
    probeClock();
    if (signalMs < this.#lastSignalMs) {
      this.stop();
    }
    if (flashes.length === 0) {
      // The next flashes may be another session's, and count anew.
      this.#newestDoneId = -1;
    }
    this.#lastSignalMs = signalMs;
    this.#flashMs = flashMs;
    this.#offsetsMs = [...this.#offsetsMs.slice(1 - KEPT_STEPS), performance.now() - signalMs];
    const stepMs = signalMs + Math.min(...this.#offsetsMs);
    this.#ahead = flashes
      .filter(({ id }) => id > this.#newestDoneId)
      .map((flash) => ({ ...flash, dueMs: stepMs + flash.inMs }));
    this.#awaitFrame();
  }

  stop() {
    this.#ahead = [];
    this.#offsetsMs = [];
    this.#darkAtMs = -Infinity;
    this.#awaitFrame();
  }

  #awaitFrame() {
    if (this.#request !== 0) {
      return;
    }
    if (this.#ahead.length > 0 || this.#darkAtMs < Infinity) {
      this.#request = requestAnimationFrame((frameMs) => this.#draw(frameMs));
    } else {
      this.#lastFrameMs = NaN;
    }
  }

  /** @param {number} frameMs */
  #draw(frameMs) {
    this.#request = 0;
    const periodMs = this.#periodAfter(frameMs);
    // What is drawn now reaches the glass at the next refresh; a callback that runs late has missed some.
    const shownMs = frameMs + periodMs * (1 + Math.floor(Math.max(0, performance.now() - frameMs) / periodMs));
    const untilMs = shownMs + periodMs / 2;
    if (this.#darkAtMs <= untilMs) {
      this.#darkAtMs = Infinity;
      this.#light(null);
    }
    const due = this.#ahead.filter(({ dueMs }) => dueMs <= untilMs).at(-1);
    if (due) {
      this.#newestDoneId = due.id;
      this.#ahead = this.#ahead.filter(({ id }) => id > due.id);
      // One that is later than its own length would crowd the next. Unreported, it does not count.
      if (shownMs - due.dueMs < Math.max(this.#flashMs, periodMs)) {
        this.#show(due, shownMs);
      }
    }
    this.#awaitFrame();
  }

  /** @type {(flash: Flash, shownMs: number) => void} */
  #show(flash, shownMs) {
    this.#light(flash);
    this.#darkAtMs = shownMs + this.#flashMs;
    const playerMs = toPlayerMs(shownMs);
    if (playerMs !== null && !document.hidden) {
      tell(`flashed ${flash.id} ${playerMs.toFixed(3)}`);
    }
  }

  /** The display's refresh period, as the median gap between recent frames. @param {number} frameMs */
  #periodAfter(frameMs) {
    if (frameMs > this.#lastFrameMs) {
      this.#frameGapsMs = [...this.#frameGapsMs.slice(1 - KEPT_FRAMES), frameMs - this.#lastFrameMs];
    }
    this.#lastFrameMs = frameMs;
    return [...this.#frameGapsMs].sort((a, b) => a - b)[(this.#frameGapsMs.length - 1) >> 1];
  }
}
