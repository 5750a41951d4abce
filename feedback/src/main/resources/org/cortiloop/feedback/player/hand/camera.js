// The view of someone who looks down at their own right hand, lying palm up on a table.
// Table space has Z up and Y away from the viewer. Picture space is in picture heights from the top left corner.

import { X, Y, Z, about, add, axesOf, compose, rotate } from "./geometry.js";

/** @import { Vector } from "./geometry.js" */

/** The picture's width over its height. */
export const ASPECT = 1;
const TABLE_Z_MM = -30;
const DISTANCE_MM = 560;
const FOCAL_LENGTH = 2.15;
const LYING = axesOf(compose(about(Z, 14), about(X, 3), about(Y, -17)));
const GAZE = about(X, 17);
const GAZE_AXES = axesOf(GAZE);
export const EYE = add([-6, 68, 0], rotate(GAZE, Z), DISTANCE_MM);

/**
 * From the hand's own space to table space.
 * @param {Float32Array} points
 */
export function layOnTable(points) {
  const laid = new Float32Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let i = 0; i < 3; i++) {
      laid[at + i] = points[at] * LYING[i] + points[at + 1] * LYING[3 + i] + points[at + 2] * LYING[6 + i];
    }
  }
  return laid;
}

/**
 * From table space to picture space, with the distance from the eye in millimetres as the third number.
 * @param {Float32Array} points
 */
export function project(points) {
  const seen = new Float32Array(points.length);
  const g = GAZE_AXES;
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - EYE[0];
    const y = points[at + 1] - EYE[1];
    const z = points[at + 2] - EYE[2];
    const depthMm = -(x * g[6] + y * g[7] + z * g[8]);
    seen[at] = ASPECT / 2 + (FOCAL_LENGTH * (x * g[0] + y * g[1] + z * g[2])) / depthMm;
    seen[at + 1] = 0.5 - (FOCAL_LENGTH * (x * g[3] + y * g[4] + z * g[5])) / depthMm;
    seen[at + 2] = depthMm;
  }
  return seen;
}

/**
 * The point of the table that is seen at a place in the picture.
 * @type {(across: number, down: number) => Vector}
 */
export const tablePointAt = (across, down) => {
  const ray = rotate(GAZE, [across - ASPECT / 2, 0.5 - down, -FOCAL_LENGTH]);
  return add(EYE, ray, (TABLE_Z_MM - EYE[2]) / ray[2]);
};
