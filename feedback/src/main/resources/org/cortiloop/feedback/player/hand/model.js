// A worker that makes, bends and lights the hand's surface for a few openings. It takes seconds, in which the page,
// and a console that mirrors it, must stay responsive.

import { ASPECT, layOnTable, project, tablePointAt } from "./camera.js";
import { distanceToSkinMm } from "./flesh.js";
import { illuminate } from "./lighting.js";
import { Rig } from "./rig.js";
import { FLAT_POSE, poseAt } from "./skeleton.js";
import { skinOf } from "./skin.js";
import { meshOf } from "./surface.js";

/** @typedef {ReturnType<typeof buildModel>} Model */

const KEY_FRAMES = 13;
const CELL_MM = 1.6;
/** Less would only outline the picture against the page. */
const FAINTEST_SHADE = 0.04;
const SHADOW_ROWS = 100;
const SHADOW_COLUMNS = SHADOW_ROWS * ASPECT;

/** @type {(fromMm: number, toMm: number) => number[]} */
const planes = (fromMm, toMm) => Array.from({ length: (toMm - fromMm) / CELL_MM }, (_, i) => fromMm + i * CELL_MM);

/**
 * Blurs the table's shade, so that single lamps do not show in it, and fades it out towards the picture's sides.
 * @param {Float32Array} shade
 */
function softened(shade) {
  const soft = shade.slice();
  for (const stride of [1, SHADOW_COLUMNS, 1, SHADOW_COLUMNS, 1, SHADOW_COLUMNS]) {
    const before = soft.slice();
    for (let i = 0; i < soft.length; i++) {
      soft[i] = ((before[i - stride] ?? before[i]) + before[i] + (before[i + stride] ?? before[i])) / 3;
    }
  }
  return soft.map((value, i) => {
    const column = i % SHADOW_COLUMNS;
    return Math.max(0, value - FAINTEST_SHADE) * Math.min(1, Math.min(column, SHADOW_COLUMNS - 1 - column) / 12);
  });
}

function buildModel() {
  const grid = [planes(-72, 112), planes(-150, 196), planes(-40, 72)];
  const { points, triangles } = meshOf(distanceToSkinMm, grid);
  const rig = new Rig(points);
  const skin = skinOf({ points: rig.bend(FLAT_POSE), triangles });
  const table = new Float32Array(3 * SHADOW_COLUMNS * SHADOW_ROWS);
  for (let i = 0; i < table.length / 3; i++) {
    const [column, row] = [i % SHADOW_COLUMNS, Math.floor(i / SHADOW_COLUMNS)];
    table.set(tablePointAt((column + 0.5) / SHADOW_ROWS, (row + 0.5) / SHADOW_ROWS), 3 * i);
  }
  const keyFrames = Array.from({ length: KEY_FRAMES }, (_, key) => {
    const laid = layOnTable(rig.bend(poseAt(key / (KEY_FRAMES - 1))));
    const { colours, shade } = illuminate({ points: laid, triangles }, skin.tints, table);
    return { seen: project(laid), colours, shade: softened(shade) };
  });
  return { triangles, skin, keyFrames, shadowColumns: SHADOW_COLUMNS, shadowRows: SHADOW_ROWS };
}

postMessage(buildModel());
