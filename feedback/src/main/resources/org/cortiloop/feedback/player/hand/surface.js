// Turns a signed distance into triangles by the method of surface nets: a vertex in each grid cell that the surface
// crosses, and two triangles across each grid edge that it crosses.

/** @import { Vector } from "./geometry.js" */
/** @typedef {(x: number, y: number, z: number) => number} Distance */
/** @typedef {{points: Float32Array, triangles: Uint32Array}} Mesh */

/**
 * @param {Distance} distanceMm
 * @param {number[][]} gridMm The grid's planes along X, Y and Z.
 */
function sample(distanceMm, [xs, ys, zs]) {
  const values = new Float32Array(xs.length * ys.length * zs.length);
  const stepMm = zs[1] - zs[0];
  let at = 0;
  for (const x of xs) {
    for (const y of ys) {
      for (let k = 0; k < zs.length;) {
        const value = distanceMm(x, y, zs[k]);
        // Far from the surface only the sign matters, and it cannot change within the distance.
        const run = Math.min(zs.length - k, Math.max(1, Math.floor((0.6 * Math.abs(value)) / stepMm)));
        for (const end = k + run; k < end; k++) {
          values[at++] = value;
        }
      }
    }
  }
  return values;
}

/**
 * One Newton step towards the surface.
 * @type {(distanceMm: Distance, x: number, y: number, z: number) => Vector}
 */
const settle = (distanceMm, x, y, z) => {
  const probeMm = 0.05;
  const here = distanceMm(x, y, z);
  const dx = distanceMm(x + probeMm, y, z) - here;
  const dy = distanceMm(x, y + probeMm, z) - here;
  const dz = distanceMm(x, y, z + probeMm) - here;
  const scale = (here * probeMm) / Math.max(dx * dx + dy * dy + dz * dz, 0.2 * probeMm * probeMm);
  return [x - dx * scale, y - dy * scale, z - dz * scale];
};

/**
 * Triangles wind anticlockwise when seen from outside.
 * @param {Distance} distanceMm
 * @param {number[][]} gridMm The grid's planes along X, Y and Z; those along Z are evenly spaced.
 * @returns {Mesh}
 */
export function meshOf(distanceMm, gridMm) {
  const [xs, ys, zs] = gridMm;
  const values = sample(distanceMm, gridMm);
  const strides = [ys.length * zs.length, zs.length, 1];
  const vertexOfCell = new Int32Array(values.length).fill(-1);
  /** @type {number[]} */
  const points = [];
  /** @type {number[]} */
  const triangles = [];

  /** @param {number} cell */
  const vertex = (cell) => {
    if (vertexOfCell[cell] < 0) {
      const i = Math.floor(cell / strides[0]);
      const j = Math.floor(cell / strides[1]) % ys.length;
      const k = cell % zs.length;
      const near = settle(distanceMm, (xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2, (zs[k] + zs[k + 1]) / 2);
      vertexOfCell[cell] = points.length / 3;
      points.push(...near);
    }
    return vertexOfCell[cell];
  };

  /** @type {(at: number, axis: number) => void} */
  const coverEdge = (at, axis) => {
    const u = strides[(axis + 1) % 3];
    const v = strides[(axis + 2) % 3];
    const [a, b, c, d] = [vertex(at), vertex(at - u), vertex(at - u - v), vertex(at - v)];
    triangles.push(...(values[at] < 0 ? [a, b, c, a, c, d] : [a, c, b, a, d, c]));
  };

  for (let i = 1; i < xs.length - 1; i++) {
    for (let j = 1; j < ys.length - 1; j++) {
      const row = i * strides[0] + j * strides[1];
      for (let at = row + 1; at < row + zs.length - 1; at++) {
        for (let axis = 0; axis < 3; axis++) {
          if (values[at] < 0 !== values[at + strides[axis]] < 0) {
            coverEdge(at, axis);
          }
        }
      }
    }
  }
  return { points: Float32Array.from(points), triangles: Uint32Array.from(triangles) };
}

/**
 * @param {Mesh} mesh
 * @returns {Float32Array} A unit normal for each vertex.
 */
export function normalsOf({ points, triangles }) {
  const normals = new Float32Array(points.length);
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t];
    const b = 3 * triangles[t + 1];
    const c = 3 * triangles[t + 2];
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const area =
        (points[b + u] - points[a + u]) * (points[c + v] - points[a + v]) -
        (points[b + v] - points[a + v]) * (points[c + u] - points[a + u]);
      normals[a + axis] += area;
      normals[b + axis] += area;
      normals[c + axis] += area;
    }
  }
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2) || 1;
    normals[i] /= length;
    normals[i + 1] /= length;
    normals[i + 2] /= length;
  }
  return normals;
}

/**
 * Averages three numbers per vertex over each vertex's neighbourhood.
 * @param {Float32Array} values
 * @param {Uint32Array} triangles
 * @param {number} passes
 * @returns {Float32Array}
 */
export function smoothed(values, triangles, passes) {
  const sums = new Float32Array(values.length);
  const counts = new Uint8Array(values.length / 3);
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t];
    const b = 3 * triangles[t + 1];
    const c = 3 * triangles[t + 2];
    for (let part = 0; part < 3; part++) {
      const sum = values[a + part] + values[b + part] + values[c + part];
      sums[a + part] += sum;
      sums[b + part] += sum;
      sums[c + part] += sum;
      counts[triangles[t + part]] += 3;
    }
  }
  for (let i = 0; i < sums.length; i++) {
    sums[i] /= counts[(i / 3) | 0];
  }
  return passes > 1 ? smoothed(sums, triangles, passes - 1) : sums;
}
