/** @import { Hand } from "./hand/hand.js" */

/**
 * Something that runs from a fist to an open hand.
 * @typedef {object} Film
 * @property {(playing: boolean) => void} setPlaying
 * @property {(opening: 0 | 1) => void} cutTo
 */

/** @implements {Film} */
export class DrawnFilm {
  #hand;
  #openingS;
  #frameGapMs;
  #onShown;
  #playedMs = 0;
  /** @type {number | null} Up to when `playedMs` has been counted; null while still. */
  #countedAtMs = null;
  #shown = 0;
  #shownAtMs = 0;
  #frameRequest = 0;

  /**
   * @param {Hand} hand
   * @param {() => number} openingS
   * @param {number} frameGapMs The least time between two frames.
   * @param {(opening: number) => void} onShown
   */
  constructor(hand, openingS, frameGapMs, onShown) {
    this.#hand = hand;
    this.#openingS = openingS;
    this.#frameGapMs = frameGapMs;
    this.#onShown = onShown;
    const redraw = () => this.#hand.draw(this.#shown);
    addEventListener("resize", redraw);
    // This also tells when a page that was loaded unseen is first shown.
    new ResizeObserver(redraw).observe(document.body);
    onShown(0);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    if (playing === (this.#countedAtMs !== null)) {
      return;
    }
    this.#count();
    this.#countedAtMs = playing ? performance.now() : null;
    cancelAnimationFrame(this.#frameRequest);
    if (playing) {
      this.#requestFrame();
    }
  }

  /** @param {0 | 1} opening */
  cutTo(opening) {
    this.setPlaying(false);
    this.#playedMs = opening * 1000 * this.#openingS();
    this.#show(opening);
  }

  #count() {
    if (this.#countedAtMs !== null) {
      const nowMs = performance.now();
      this.#playedMs += nowMs - this.#countedAtMs;
      this.#countedAtMs = nowMs;
    }
  }

  #requestFrame() {
    this.#frameRequest = requestAnimationFrame((frameMs) => {
      if (frameMs - this.#shownAtMs >= this.#frameGapMs) {
        this.#shownAtMs = frameMs;
        this.#count();
        this.#show(Math.min(1, this.#playedMs / 1000 / this.#openingS()));
      }
      if (this.#shown < 1) {
        this.#requestFrame();
      }
    });
  }

  /** @param {number} opening */
  #show(opening) {
    if (opening !== this.#shown) {
      this.#shown = opening;
      this.#hand.draw(opening);
      this.#onShown(opening);
    }
  }
}

/** @implements {Film} */
export class VideoFilm {
  #video;
  #onShown;

  /**
   * @param {HTMLVideoElement} video
   * @param {string} url
   * @param {(opening: number) => void} onShown
   * @returns {Promise<VideoFilm | null>} Null if the browser cannot show the file.
   */
  static async load(video, url, onShown) {
    video.src = url;
    await nextEvent(video, "loadeddata");
    if (video.duration === Infinity) {
      // Files from a browser's recorder state no length; it is found by seeking past their end.
      video.currentTime = Number.MAX_SAFE_INTEGER;
      await nextEvent(video, "seeked");
      video.currentTime = 0;
      await nextEvent(video, "seeked");
    }
    return video.error || video.videoWidth === 0 ? null : new VideoFilm(video, onShown);
  }

  /**
   * @param {HTMLVideoElement} video
   * @param {(opening: number) => void} onShown
   */
  constructor(video, onShown) {
    this.#video = video;
    this.#onShown = onShown;
    video.ontimeupdate = () => this.#report();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    const video = this.#video;
    if (!playing && !video.paused) {
      video.pause();
      this.#report();
    } else if (playing && video.paused && video.currentTime < video.duration && !video.ended) {
      // Playing an ended video would rewind it. A refusal, as by a pause that overtakes it, is retried at the next step.
      video.play().catch(() => {});
    }
  }

  /** @param {0 | 1} opening */
  cutTo(opening) {
    if (this.#video.error) {
      // The file may have been out of reach for a while, so each trial tries afresh.
      this.#video.load();
    }
    this.#video.pause();
    const timeS = opening === 0 ? 0 : Math.min(this.#video.duration || 0, Number.MAX_SAFE_INTEGER);
    if (this.#video.currentTime !== timeS) {
      this.#video.currentTime = timeS;
    }
    this.#report();
  }

  #report() {
    this.#onShown(Math.min(1, this.#video.currentTime / this.#video.duration || 0));
  }
}

/** @type {(video: HTMLVideoElement, name: string) => Promise<unknown>} */
const nextEvent = (video, name) =>
  new Promise((resolve) => {
    video.addEventListener(name, resolve, { once: true });
    video.addEventListener("error", resolve, { once: true });
    if (video.error) {
      resolve(null);
    }
  });
