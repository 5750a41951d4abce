// Lights one pose with a window and a sky, each made of several lamps so that shadows are soft.

import { EYE } from "./camera.js";
import { Z, add, aim, axesOf, cross, unit } from "./geometry.js";
import { normalsOf, smoothed } from "./surface.js";

/** @import { Vector } from "./geometry.js" */
/** @import { Mesh } from "./surface.js" */
/** @typedef {{towards: Vector, colour: Vector}} Lamp */

const WINDOW = unit([-0.62, 0.22, 0.75]);
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Lamps spread evenly over a cap of the sphere, which together have the given colour.
 * @type {(count: number, centre: Vector, radiusDeg: number, colour: Vector) => Lamp[]}
 */
const lampsAround = (count, centre, radiusDeg, colour) => {
  const side = unit(cross(centre, [1, 0, 0]));
  return Array.from({ length: count }, (_, i) => {
    const height = 1 - ((i + 0.5) / count) * (1 - Math.cos((radiusDeg * Math.PI) / 180));
    const out = Math.sqrt(1 - height * height) / height;
    const aside = add(centre, side, out * Math.cos(i * GOLDEN_ANGLE));
    const towards = unit(add(aside, cross(centre, side), out * Math.sin(i * GOLDEN_ANGLE)));
    return { towards, colour: add([0, 0, 0], colour, 1 / count) };
  });
};

const LAMPS = [...lampsAround(7, WINDOW, 22, [0.8, 0.78, 0.75]), ...lampsAround(13, Z, 88, [0.62, 0.64, 0.69])];
/** Light that has bounced off the table, or off other skin, and so reaches every fold. */
const BOUNCE = [0.135, 0.085, 0.075];
/** The share of each colour that spreads beneath the skin before it comes out; red goes furthest. */
const SCATTERED = [0.75, 0.3, 0.2];

const SHADOW_CELL_MM = 2.6;
const SHADOW_CELLS = 256;

/** How near each line of sight from a lamp comes before it meets the hand. */
class ShadowMap {
  heightsMm = new Float32Array(SHADOW_CELLS * SHADOW_CELLS);
  axes = new Float64Array(9);

  /** @type {(towards: Vector, points: Float32Array) => void} */
  cast(towards, points) {
    this.axes.set(axesOf(aim(towards, [1, 0, 0])));
    this.heightsMm.fill(-Infinity);
    for (let at = 0; at < points.length; at += 3) {
      const cell = this.cellOf(points[at], points[at + 1], points[at + 2]);
      const heightMm = this.heightOf(points[at], points[at + 1], points[at + 2]);
      if (heightMm > this.heightsMm[cell]) {
        this.heightsMm[cell] = heightMm;
      }
    }
  }

  /** @type {(x: number, y: number, z: number) => boolean} */
  reaches(x, y, z) {
    return this.heightOf(x, y, z) + 1.5 > this.heightsMm[this.cellOf(x, y, z)];
  }

  /** @type {(x: number, y: number, z: number) => number} */
  heightOf(x, y, z) {
    return x * this.axes[3] + y * this.axes[4] + z * this.axes[5];
  }

  /** @type {(x: number, y: number, z: number) => number} */
  cellOf(x, y, z) {
    const a = this.axes;
    const column = ((x * a[0] + y * a[1] + z * a[2]) / SHADOW_CELL_MM + SHADOW_CELLS / 2) & (SHADOW_CELLS - 1);
    const row = ((x * a[6] + y * a[7] + z * a[8]) / SHADOW_CELL_MM + SHADOW_CELLS / 2) & (SHADOW_CELLS - 1);
    return row * SHADOW_CELLS + column;
  }
}

/** @type {(light: Float32Array, points: Float32Array, normals: Float32Array, lamp: Lamp, map: ShadowMap) => void} */
const shine = (light, points, normals, { towards: [tx, ty, tz], colour: [red, green, blue] }, map) => {
  // Looking from a little above the skin keeps it from shading itself.
  const liftMm = 2.4;
  for (let at = 0; at < points.length; at += 3) {
    const nx = normals[at];
    const ny = normals[at + 1];
    const nz = normals[at + 2];
    const facing = nx * tx + ny * ty + nz * tz;
    if (
      facing > 0 &&
      map.reaches(points[at] + nx * liftMm, points[at + 1] + ny * liftMm, points[at + 2] + nz * liftMm)
    ) {
      light[at] += facing * red;
      light[at + 1] += facing * green;
      light[at + 2] += facing * blue;
    }
  }
};

/** @type {(shade: Float32Array, table: Float32Array, lamp: Lamp, map: ShadowMap) => void} */
const shadeTable = (shade, table, lamp, map) => {
  for (let i = 0; i < shade.length; i++) {
    if (!map.reaches(table[3 * i], table[3 * i + 1], table[3 * i + 2])) {
      shade[i] += lamp.towards[2] * lamp.colour[1];
    }
  }
};

/**
 * @param {Mesh} mesh In table space.
 * @param {Float32Array} tints The skin's reflectance at each vertex, in linear red, green and blue.
 * @param {Float32Array} table Points of the table.
 * @returns {{colours: Float32Array, shade: Float32Array}} Display colours from 0 to 1 for the vertices, and the light
 *   that each point of the table loses.
 */
export function illuminate(mesh, tints, table) {
  const { points, triangles } = mesh;
  const normals = smoothed(normalsOf(mesh), triangles, 1);
  const direct = new Float32Array(points.length);
  const shade = new Float32Array(table.length / 3);
  const map = new ShadowMap();
  for (const lamp of LAMPS) {
    map.cast(lamp.towards, points);
    shine(direct, points, normals, lamp, map);
    shadeTable(shade, table, lamp, map);
  }
  const surface = smoothed(direct, triangles, 1);
  return { colours: develop(surface, smoothed(surface, triangles, 4), normals, tints), shade };
}

/** @type {(surface: Float32Array, deep: Float32Array, normals: Float32Array, tints: Float32Array) => Float32Array} */
const develop = (surface, deep, normals, tints) => {
  const [ex, ey, ez] = unit(EYE);
  const [hx, hy, hz] = unit(add(WINDOW, [ex, ey, ez]));
  const colours = new Float32Array(surface.length);
  for (let at = 0; at < colours.length; at += 3) {
    const mirroring = Math.max(0, normals[at] * hx + normals[at + 1] * hy + normals[at + 2] * hz);
    const grazing = 1 - Math.abs(normals[at] * ex + normals[at + 1] * ey + normals[at + 2] * ez);
    const sheen = surface[at + 2] * (0.075 * mirroring ** 22 + 0.22 * grazing * grazing * grazing);
    for (let part = 0; part < 3; part++) {
      const i = at + part;
      const light = BOUNCE[part] + surface[i] + SCATTERED[part] * (deep[i] - surface[i]);
      colours[i] = Math.sqrt(tints[i] * light + sheen);
    }
  }
  return colours;
};
