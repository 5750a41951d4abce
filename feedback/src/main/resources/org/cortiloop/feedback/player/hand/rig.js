// Bends the sculpted surface. Each joint turns the skin about itself by a share of its angle, which keeps a knuckle's
// volume where a blend of positions would flatten it.

import { Capsule, METACARPALS, SCULPTED_BONES } from "./flesh.js";
import { NO_TURN, Y, add, compose, dot, inverse, ramp, rotate, turnBetween, unit, vectorAt } from "./geometry.js";
import { SCULPTED_POSE } from "./skeleton.js";

/** @import { Rotation, Vector } from "./geometry.js" */
/** @import { Pose } from "./skeleton.js" */
/** @typedef {{digit: number, joint: number, vertices: number[], shares: number[]}} Influence */

const BONE_CAPSULES = SCULPTED_BONES.map((bones) =>
  bones.map((bone) => new Capsule(bone.start, bone.end, bone.radiiMm)),
);

/** The direction through each joint, midway between the bones that meet there. */
const JOINT_DIRECTIONS = SCULPTED_BONES.map((bones) =>
  bones.map((bone, joint) => unit(add(rotate(bone.turn, Y), rotate(bones[joint - 1]?.turn ?? bone.turn, Y)))),
);

/** @type {(capsules: Capsule[], point: Vector) => number} */
const nearestMm = (capsules, [x, y, z]) =>
  capsules.reduce((least, capsule) => Math.min(least, capsule.distanceMm(x, y, z)), Infinity);

/**
 * How far a point of skin belongs to each digit: shared widely across the palm, and not at all along the fingers.
 * @type {(point: Vector) => number[]}
 */
const belonging = (point) => {
  const [thumbMm, ...fingersMm] = BONE_CAPSULES.map((capsules) => nearestMm(capsules, point));
  const nearestFingerMm = Math.min(...fingersMm);
  const thumb = ramp(-20, 18, Math.min(nearestFingerMm, nearestMm(METACARPALS, point)) - thumbMm);
  const onFinger = ramp(4, 18, thumbMm - nearestFingerMm);
  const sharingMm = 9 - 7.5 * ramp(95, 118, Math.hypot(point[0], point[1]));
  const claims = fingersMm.map((distanceMm) => ramp(sharingMm, 0, distanceMm - nearestFingerMm));
  const total = claims.reduce((sum, claim) => sum + claim);
  return [thumb * (1 - onFinger * ramp(70, 85, point[1])), ...claims.map((claim) => (onFinger * claim) / total)];
};

/** @type {(digit: number, joint: number, point: Vector) => number} */
const pastJoint = (digit, joint, point) => {
  const beyondMm = dot(add(point, SCULPTED_BONES[digit][joint].start, -1), JOINT_DIRECTIONS[digit][joint]);
  const reachMm = joint > 0 ? 6.5 : 14;
  return ramp(-reachMm, reachMm, beyondMm);
};

export class Rig {
  /** @param {Float32Array} points The surface in the sculpted pose. */
  constructor(points) {
    this.points = points;
    /** @type {Influence[]} Outer joints come first, so that each turns about its sculpted place. */
    this.influences = [2, 1, 0].flatMap((joint) =>
      SCULPTED_BONES.map((_, digit) => ({ digit, joint, vertices: [], shares: [] })),
    );
    for (let vertex = 0; vertex < points.length / 3; vertex++) {
      const point = vectorAt(points, vertex);
      const digitShares = belonging(point);
      for (const { digit, joint, vertices, shares } of this.influences) {
        const claim = digit === 0 && joint > 0 ? ramp(0.55, 0.95, digitShares[0]) : digitShares[digit];
        const share = claim > 0 ? claim * pastJoint(digit, joint, point) : 0;
        if (share > 0) {
          vertices.push(vertex);
          shares.push(share);
        }
      }
    }
  }

  /** @param {Pose} pose */
  bend(pose) {
    const points = this.points.slice();
    for (const influence of this.influences) {
      const { digit, joint } = influence;
      const bone = SCULPTED_BONES[digit][joint];
      const turn = compose(bone.turn, inverse(SCULPTED_POSE[digit][joint]), pose[digit][joint], inverse(bone.turn));
      turnAbout(points, influence, bone.start, turnBetween(NO_TURN, turn, 1));
    }
    return points;
  }
}

/** @type {(points: Float32Array, influence: Influence, pivot: Vector, turn: Rotation) => void} */
const turnAbout = (points, { vertices, shares }, [px, py, pz], [qx, qy, qz, qw]) => {
  for (let i = 0; i < vertices.length; i++) {
    const at = 3 * vertices[i];
    const x = points[at] - px;
    const y = points[at + 1] - py;
    const z = points[at + 2] - pz;
    // The partial turn is the quaternion (qx, qy, qz, w), which is not of unit length.
    const w = qw + (1 - shares[i]) / shares[i];
    const scale = 2 / (qx * qx + qy * qy + qz * qz + w * w);
    const sx = qy * z - qz * y;
    const sy = qz * x - qx * z;
    const sz = qx * y - qy * x;
    points[at] += scale * (w * sx + qy * sz - qz * sy);
    points[at + 1] += scale * (w * sy + qz * sx - qx * sz);
    points[at + 2] += scale * (w * sz + qx * sy - qy * sx);
  }
};
