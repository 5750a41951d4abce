/** @typedef {[number, number, number]} Vector */
/** @typedef {[number, number, number, number]} Rotation A unit quaternion: x, y, z, w. */

/** @type {Vector} */
export const X = [1, 0, 0];
/** @type {Vector} */
export const Y = [0, 1, 0];
/** @type {Vector} */
export const Z = [0, 0, 1];
/** @type {Rotation} */
export const NO_TURN = [0, 0, 0, 1];

/** @type {(from: number, to: number, fraction: number) => number} */
export const mix = (from, to, fraction) => from + (to - from) * fraction;

/** @type {(value: number) => number} */
export const clampToUnit = (value) => (value < 0 ? 0 : value > 1 ? 1 : value);

/**
 * Rises smoothly from 0 at `from` to 1 at `to`.
 * @type {(from: number, to: number, value: number) => number}
 */
export const ramp = (from, to, value) => {
  const t = clampToUnit((value - from) / (to - from));
  return t * t * (3 - 2 * t);
};

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const add = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];

/** @type {(a: Vector) => Vector} */
export const unit = (a) => add([0, 0, 0], a, 1 / Math.sqrt(dot(a, a)));

/** @type {(packed: Float32Array, index: number) => Vector} */
export const vectorAt = (packed, index) => [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];

/** @type {(axis: Vector, degrees: number) => Rotation} */
export const about = (axis, degrees) => {
  const half = (degrees * Math.PI) / 360;
  return [...add([0, 0, 0], axis, Math.sin(half)), Math.cos(half)];
};

/** @type {(turn: Rotation) => Rotation} */
export const inverse = (turn) => [-turn[0], -turn[1], -turn[2], turn[3]];

/**
 * The last turn is applied first.
 * @type {(...turns: Rotation[]) => Rotation}
 */
export const compose = (...turns) =>
  turns.reduce(([ax, ay, az, aw], [bx, by, bz, bw]) => [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ]);

/** @type {(turn: Rotation, point: Vector) => Vector} */
export const rotate = ([x, y, z, w], point) => {
  const swing = cross([x, y, z], point);
  return add(add(point, swing, 2 * w), cross([x, y, z], swing), 2);
};

/** @type {(from: Rotation, to: Rotation, fraction: number) => Rotation} */
export const turnBetween = (from, to, fraction) => {
  const side = Math.sign(from.reduce((sum, part, i) => sum + part * to[i], 0));
  const parts = from.map((part, i) => mix(part, side * to[i], fraction));
  const length = Math.hypot(...parts);
  return /** @type {Rotation} */ (parts.map((part) => part / length));
};

/**
 * The turn that takes Y to `along`, and Z as near to `facing` as it can.
 * @type {(along: Vector, facing: Vector) => Rotation}
 */
export const aim = (along, facing) => {
  const direction = unit(along);
  const swing = about(unit(cross(Y, direction)), (Math.acos(direction[1]) * 180) / Math.PI);
  const [x, , z] = rotate(inverse(swing), facing);
  return compose(swing, about(Y, (Math.atan2(x, z) * 180) / Math.PI));
};

/**
 * The turned axes as nine numbers, for loops that must make no arrays.
 * @type {(turn: Rotation) => number[]}
 */
export const axesOf = (turn) => [X, Y, Z].flatMap((axis) => rotate(turn, axis));
