// Shows the view that the address names.

import { enterDecoders } from "./decoders.js";
import { reveal } from "./dom.js";
import { attempt } from "./frame.js";
import { enterHistory } from "./history.js";
import { follow, inSession, live } from "./live.js";
import { enterScreening } from "./screening.js";
import { showSession } from "./session.js";
import { enterSetUp } from "./setup.js";
import { showSignal } from "./signal.js";

/** @type {Record<string, () => unknown>} What each view does when it is entered. */
const VIEWS = {
  setup: enterSetUp,
  signal: showSignal,
  screening: enterScreening,
  session: showSession,
  decoders: enterDecoders,
  history: enterHistory,
};

function route() {
  const asked = location.hash.slice(1);
  const name = Object.hasOwn(VIEWS, asked) ? asked : inSession() || live.status.oneSession ? "session" : "setup";
  Object.keys(VIEWS).forEach((view) => reveal(`${view}-view`, view === name));
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${name}` ? "page" : null;
  }
  // The control that led here is hidden now, and the keyboard would start over at the top.
  if (document.activeElement === document.body || document.activeElement?.closest("[hidden]")) {
    document.querySelector("main")?.focus();
  }
  attempt(null, async () => VIEWS[name]());
}

addEventListener("hashchange", route);
follow();
route();
