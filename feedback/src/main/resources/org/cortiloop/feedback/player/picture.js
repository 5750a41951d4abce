/** @import { Film } from "./films.js" */

const FADE_MS = 450;

/** Runs the film through the trials. It moves only as feedback: every other change is a cut, hidden in a fade. */
export class Picture {
  #element;
  #film;
  /** @type {"fist" | "feedback" | "example"} What is shown, or is about to be once a fade has ended. */
  #content = "fist";
  /** @type {Animation | null} */
  #fade = null;

  /**
   * @param {HTMLElement} element
   * @param {Film} film
   */
  constructor(element, film) {
    this.#element = element;
    this.#film = film;
  }

  /** @param {string} phase */
  enter(phase) {
    if (phase === "move") {
      // A screening's example stays up while the patient copies it.
      this.#cutTo(this.#content === "example" ? "example" : "fist");
    } else if (phase !== "hold") {
      this.#fadeTo(phase === "cue" ? "example" : "fist");
    }
  }

  /** @param {boolean} moving */
  setMoving(moving) {
    if (moving && this.#content === "example") {
      this.#cutTo("fist");
    }
    if (moving) {
      this.#content = "feedback";
    }
    this.#film.setPlaying(moving);
  }

  /** @param {"fist" | "example"} content */
  #cutTo(content) {
    this.#fade?.cancel();
    this.#content = content;
    this.#film.cutTo(content === "fist" ? 0 : 1);
  }

  /** @param {"fist" | "example"} content */
  #fadeTo(content) {
    if (content === this.#content) {
      return;
    }
    this.#content = content;
    this.#fade?.cancel();
    const fadeOut = this.#element.animate({ opacity: [1, 0] }, { duration: FADE_MS, fill: "forwards" });
    this.#fade = fadeOut;
    fadeOut.onfinish = () => {
      if (fadeOut.playState === "finished") {
        this.#cutTo(content);
        // It stays dark for a moment, which gives a video time to seek.
        this.#fade = this.#element.animate({ opacity: [0, 0, 0.5, 1] }, FADE_MS * 1.5);
      }
    };
  }
}
