// A right hand in millimetres: the wrist at the origin, Y towards the fingers, X towards the thumb, Z out of the palm.
// Each bone runs along its own Y, with its fleshy side towards its own Z.

import {
  NO_TURN,
  X,
  Y,
  Z,
  about,
  add,
  aim,
  clampToUnit,
  compose,
  inverse,
  mix,
  rotate,
  turnBetween,
} from "./geometry.js";

/** @import { Rotation, Vector } from "./geometry.js" */

/**
 * @typedef {object} Digit
 * @property {Vector} root
 * @property {number[]} lengthsMm Of its three bones, the last one up to the centre of the tip.
 * @property {number[]} radiiMm At its three joints and at the tip.
 * @property {Rotation[]} fist Each joint's turn against the bone before it.
 * @property {Rotation[]} open
 * @property {Rotation[]} flat Spread on a plane, where the skin is painted.
 * @property {Rotation[]} sculpted Half bent and apart, where the surface is made, so that no pose is far from it.
 */
/** @typedef {Rotation[][]} Pose Joint turns by digit. */
/** @typedef {{start: Vector, end: Vector, turn: Rotation, lengthMm: number, radiiMm: number[]}} Bone */

/** @type {(spreadDeg: number, bendsDeg: number[], leanDeg?: number) => Rotation[]} */
const curled = (spreadDeg, [first, second, third], leanDeg = 0) => [
  compose(about(Y, leanDeg), about(Z, -spreadDeg), about(X, first)),
  about(X, second),
  about(X, third),
];

/** @type {(root: Vector, lengthsMm: number[], girth: number, spreadDeg: number, fist: Rotation[]) => Digit} */
const finger = (root, lengthsMm, girth, spreadDeg, fist) => ({
  root,
  lengthsMm,
  radiiMm: [11, 10.3, 9.1, 7.9].map((radius) => radius * girth),
  fist,
  open: curled(spreadDeg * 0.75, [5, 9, 6]),
  flat: curled(spreadDeg * 1.2, [0, 0, 0]),
  sculpted: curled(spreadDeg * 1.2, [14, 38, 22]),
});

/** @type {(...bones: Rotation[]) => Rotation[]} */
const chained = (...bones) => bones.map((bone, i) => compose(inverse(bones[i - 1] ?? NO_TURN), bone));

const OPEN_THUMB_BASE = aim([33, 29, 8], [-0.6, 0.3, 0.75]);
const OPEN_THUMB = chained(OPEN_THUMB_BASE, aim([22, 24, 4], [-0.6, 0.4, 0.7]), aim([17, 12, 0], [-0.5, 0.5, 0.7]));
const FIST_THUMB = chained(
  aim([20, 28, 27], [-0.85, 0.3, 0.3]),
  aim([-7, 21, 23], [-0.9, 0.1, -0.35]),
  aim([-19, 6, 3], [-0.25, -0.35, -0.9]),
);

/** @type {Digit[]} The thumb, then the fingers from the index on. */
export const DIGITS = [
  {
    root: [19, 18, 5],
    lengthsMm: [43, 31, 19.5],
    radiiMm: [14, 12.4, 11, 9.3],
    fist: FIST_THUMB,
    open: OPEN_THUMB,
    flat: chained(OPEN_THUMB_BASE, aim([21, 25, 0], Z), aim([21, 25, 0], Z)),
    sculpted: OPEN_THUMB.map((turn, joint) => turnBetween(turn, FIST_THUMB[joint], 0.25)),
  },
  finger([26, 87.5, -1], [41, 24, 15.5], 1, 9, curled(2, [84, 108, 60], -3)),
  finger([5, 92.5, -2], [46, 28, 16.5], 1.02, 0, curled(0, [90, 106, 60], 1)),
  finger([-14.5, 88, -1], [43, 26.5, 16], 0.96, -8, curled(-3, [92, 105, 58], 6)),
  finger([-32, 79.5, 1], [34, 20, 14.5], 0.87, -20, curled(-6, [92, 100, 58], 13)),
];

/**
 * From a fist at 0 to the open hand at 1. The thumb gets out of the way first, and the index leads the fingers.
 * @type {(opening: number) => Pose}
 */
export const poseAt = (opening) =>
  DIGITS.map((digit, index) =>
    digit.fist.map((turn, joint) => {
      const lagging = opening ** (1 + 0.07 * index + (joint === 0 ? 0 : 0.12));
      const leading = mix(opening, 1 - (1 - opening) ** 4, 0.65);
      return turnBetween(turn, digit.open[joint], clampToUnit(index === 0 ? leading : lagging));
    }),
  );

/** @type {(pose: Pose) => Bone[][]} */
export const bonesOf = (pose) =>
  DIGITS.map((digit, index) => {
    let end = digit.root;
    let turn = NO_TURN;
    return digit.lengthsMm.map((lengthMm, joint) => {
      const start = end;
      turn = compose(turn, pose[index][joint]);
      end = add(start, rotate(turn, Y), lengthMm);
      return { start, end, turn, lengthMm, radiiMm: digit.radiiMm.slice(joint, joint + 2) };
    });
  });

/** @type {(bone: Bone, offsetMm: Vector) => Vector} */
export const onBone = (bone, offsetMm) => add(bone.start, rotate(bone.turn, offsetMm));

export const SCULPTED_POSE = DIGITS.map((digit) => digit.sculpted);
export const FLAT_POSE = DIGITS.map((digit) => digit.flat);
