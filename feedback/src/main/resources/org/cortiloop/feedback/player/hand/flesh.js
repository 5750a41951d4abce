// The hand's shape as a signed distance: tapered capsules laid over the skeleton and melted together.

import { add, clampToUnit, dot } from "./geometry.js";
import { SCULPTED_POSE, bonesOf, onBone } from "./skeleton.js";

/** @import { Vector } from "./geometry.js" */
/** @import { Bone } from "./skeleton.js" */

export class Capsule {
  /**
   * @param {Vector} start
   * @param {Vector} end
   * @param {number[]} radiiMm At the start and at the end.
   * @param {number} meltMm How widely it blends into what was laid before it.
   * @param {number} depthRatio Its extent along Z against that along X.
   */
  constructor(start, end, radiiMm, meltMm = 0, depthRatio = 1) {
    const along = add(end, start, -1);
    along[2] /= depthRatio;
    this.numbers = Float64Array.of(...start, ...along, 1 / dot(along, along), 1 / depthRatio, ...radiiMm, meltMm);
  }

  /** @type {(x: number, y: number, z: number) => number} */
  distanceMm(x, y, z) {
    const n = this.numbers;
    const px = x - n[0];
    const py = y - n[1];
    const pz = (z - n[2]) * n[7];
    const t = clampToUnit((px * n[3] + py * n[4] + pz * n[5]) * n[6]);
    const dx = px - t * n[3];
    const dy = py - t * n[4];
    const dz = pz - t * n[5];
    return Math.sqrt(dx * dx + dy * dy + dz * dz) - n[8] - t * (n[9] - n[8]);
  }

  get meltMm() {
    return this.numbers[10];
  }
}

/** @type {(a: number, b: number, widthMm: number) => number} */
const melt = (a, b, widthMm) => {
  const overlap = widthMm - Math.abs(a - b);
  return (a < b ? a : b) - (overlap > 0 ? (overlap * overlap) / (4 * widthMm) : 0);
};

/** @type {(capsules: Capsule[], x: number, y: number, z: number) => number} */
const distanceToAll = (capsules, x, y, z) => {
  let distance = 1e3;
  for (let i = 0; i < capsules.length; i++) {
    distance = melt(distance, capsules[i].distanceMm(x, y, z), capsules[i].meltMm);
  }
  return distance;
};

/**
 * A bone that is slimmer than its joints, with a pad of flesh on its gripping side and a knuckle on its back.
 * @type {(bone: Bone, isLast: boolean) => Capsule[]}
 */
const phalanx = (bone, isLast) => {
  const { lengthMm } = bone;
  const [near, far] = bone.radiiMm;
  const padEndMm = isLast ? lengthMm - 1.5 : lengthMm - far * 0.85;
  return [
    new Capsule(bone.start, bone.end, [near * 0.93, far * (isLast ? 0.9 : 0.94)], 0.1),
    new Capsule(onBone(bone, [0, near * 0.85, 1.9]), onBone(bone, [0, padEndMm, 1.6]), [near * 0.89, far * 0.93], 1.4),
    new Capsule(
      onBone(bone, [-0.16 * near, 0, -0.18 * near]),
      onBone(bone, [0.16 * near, 0, -0.18 * near]),
      [near * 0.7, near * 0.7],
      2,
    ),
  ];
};

export const SCULPTED_BONES = bonesOf(SCULPTED_POSE);
const [THUMB, ...FINGERS] = SCULPTED_BONES;

/** The bones inside the palm, from the wrist to each finger. */
export const METACARPALS = FINGERS.map(([{ start, radiiMm }]) => {
  return new Capsule([start[0] * 0.45, 20, -2], start, [12.5, radiiMm[0]], 9);
});

const FOREARM = [
  new Capsule([0, -12, -1], [0, -190, -3], [27, 41], 0, 0.72),
  new Capsule([-1, -10, -1], [-1, 16, -1], [25.5, 27], 4, 0.62),
];
const WRIST_TENDONS = [
  new Capsule([1, -8, 15.6], [0, -75, 17], [2.6, 2.6], 3),
  new Capsule([10, -8, 14], [11, -70, 15], [3, 3], 3.5),
];
const BALL_OF_THUMB = new Capsule([13, 23, 9], onBone(THUMB[0], [3, 29, 6]), [13, 13.5], 7);
const HEEL = new Capsule([-18, 22, 7], [-30, 58, 4], [13.5, 11], 7);
const THUMB_WEB = new Capsule(onBone(THUMB[1], [0, 1, 2]), [25, 66, 1], [8, 9], 12);
const FINGER_MOUNDS = FINGERS.map(([bone]) => {
  const radius = bone.radiiMm[0] * 0.8;
  return new Capsule(add(bone.start, [0, -3, 6]), onBone(bone, [0, 11, 2]), [radius, radius], 6);
});

const PALM = [
  ...FOREARM,
  ...WRIST_TENDONS,
  ...METACARPALS,
  new Capsule(THUMB[0].start, THUMB[0].end, [13, 11], 9),
  THUMB_WEB,
  BALL_OF_THUMB,
  HEEL,
  ...FINGER_MOUNDS,
];

const FREE_DIGITS = [THUMB.slice(1), ...FINGERS].map((bones) => ({
  flesh: bones.flatMap((bone, i) => phalanx(bone, i === bones.length - 1)),
  envelope: new Capsule(bones[0].start, bones[bones.length - 1].end, [28, 28]),
}));

/**
 * Negative inside the hand. Each digit melts into the palm, but not into its neighbours.
 * @type {(x: number, y: number, z: number) => number}
 */
export const distanceToSkinMm = (x, y, z) => {
  const palm = distanceToAll(PALM, x, y, z);
  let distance = palm;
  for (let i = 0; i < FREE_DIGITS.length; i++) {
    const { flesh, envelope } = FREE_DIGITS[i];
    if (envelope.distanceMm(x, y, z) < distance) {
      distance = Math.min(distance, melt(palm, distanceToAll(flesh, x, y, z), 3.5));
    }
  }
  return distance;
};
