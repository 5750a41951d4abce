// Paints the skin on the flattened hand: one sheet for the palm's side and one for the back. The sheets multiply the
// lit colour, and NEUTRAL leaves it as it is.

import { Y, mix, ramp, rotate, vectorAt } from "./geometry.js";
import { FLAT_POSE, bonesOf } from "./skeleton.js";
import { normalsOf } from "./surface.js";

/** @import { Bone } from "./skeleton.js" */
/** @import { Mesh } from "./surface.js" */
/** @typedef {OffscreenCanvasRenderingContext2D} Pen */
/**
 * @typedef {object} Skin
 * @property {Uint32Array} texels Both sheets, one after the other.
 * @property {Float32Array} places Each vertex's column and row on a sheet.
 * @property {Uint32Array} sheetStarts For each triangle, the first texel of its sheet.
 * @property {Float32Array} tints Each vertex's reflectance in linear red, green and blue.
 */

export const NEUTRAL = 200;
const TEXELS_PER_MM = 4;
const LEFT_MM = -80;
const BOTTOM_MM = -130;
export const SHEET_COLUMNS = 200 * TEXELS_PER_MM;
const SHEET_ROWS = 330 * TEXELS_PER_MM;
const FLAT_BONES = bonesOf(FLAT_POSE);

const PALM_TINT = [0.7, 0.425, 0.32];
const BACK_TINT = [0.65, 0.38, 0.27];
const FLUSHED_TINT = [0.7, 0.335, 0.27];
const CREASE = "122 78 70";

/** Curves as start, two control points and end, then their strength. */
const PALM_LINES = [
  [39, 69, 8, 66, -2, 36, 3, 9, 1],
  [39, 71, 16, 69, -6, 60, -27, 46, 0.85],
  [-44, 63, -22, 67, 0, 72, 16, 89, 1],
  [-1, 14, -6, 34, -4, 54, 0, 76, 0.3],
  [28, 58, 16, 50, 11, 36, 13, 20, 0.25],
  [-26, 5, -10, 1, 8, 6, 26, 2, 0.55],
  [-25, -3, -8, -7, 8, -3, 25, -6, 0.3],
  [-22, -13, -8, -15, 8, -13, 22, -15, 0.15],
];
const VEINS = [
  [8, 2, 4, -25, 18, -50, 12, -125],
  [-6, 0, -14, -30, -4, -60, -16, -125],
  [18, -8, 14, -24, 2, -40, -6, -62],
];

/**
 * The same hand at every start.
 * @param {number} seed
 */
const randomNumbers = (seed) => () => {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
};

/**
 * @param {number} width
 * @param {number} height
 */
function newPen(width, height) {
  const canvas = new OffscreenCanvas(width, height);
  return /** @type {Pen} */ (canvas.getContext("2d", { willReadFrequently: true }));
}

/**
 * A soft line that thins towards its ends.
 * @type {(pen: Pen, curve: number[], colour: string, strength: number, widthMm: number) => void}
 */
const stroke = (pen, [x0, y0, x1, y1, x2, y2, x3, y3], colour, strength, widthMm) => {
  const ink = pen.createLinearGradient(x0, y0, x3, y3);
  [0.15, 1, 1, 0.9, 0.1].forEach((share, i) => ink.addColorStop(i / 4, `rgb(${colour} / ${share * strength})`));
  pen.strokeStyle = ink;
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.bezierCurveTo(x1, y1, x2, y2, x3, y3);
  for (const [widening, opacity] of [
    [6, 0.04],
    [4, 0.06],
    [2.2, 0.12],
    [1, 0.34],
  ]) {
    pen.lineWidth = widthMm * widening;
    pen.globalAlpha = opacity;
    pen.stroke();
  }
  pen.globalAlpha = 1;
};

/** @type {(pen: Pen, yMm: number, halfWidthMm: number, bowMm: number, strength: number) => void} */
const creaseAcross = (pen, yMm, halfWidthMm, bowMm, strength) => {
  const curve = [-halfWidthMm, yMm, -3, yMm + bowMm, 3, yMm + bowMm * 0.7, halfWidthMm, yMm];
  stroke(pen, curve, CREASE, strength, 0.5);
};

/**
 * Paints with the origin at the bone's joint and Y along the bone.
 * @type {(pen: Pen, bone: Bone, paint: () => void) => void}
 */
const alongBone = (pen, bone, paint) => {
  const [x, y] = rotate(bone.turn, Y);
  pen.save();
  pen.transform(y, -x, x, y, bone.start[0], bone.start[1]);
  paint();
  pen.restore();
};

/** @type {(pen: Pen, random: () => number) => void} */
const paintMottling = (pen, random) => {
  pen.fillStyle = `rgb(${NEUTRAL} ${NEUTRAL} ${NEUTRAL})`;
  pen.fillRect(0, 0, SHEET_COLUMNS, SHEET_ROWS);
  for (const [grainTexels, opacity] of [
    [34, 0.06],
    [11, 0.05],
    [2.6, 0.05],
  ]) {
    const noise = new ImageData(Math.ceil(SHEET_COLUMNS / grainTexels), Math.ceil(SHEET_ROWS / grainTexels));
    for (let at = 0; at < noise.data.length; at += 4) {
      const paleness = (random() - 0.5) * 150;
      noise.data[at] = NEUTRAL + paleness * 0.5;
      noise.data[at + 1] = noise.data[at + 2] = NEUTRAL + paleness;
      noise.data[at + 3] = 255;
    }
    const grain = newPen(noise.width, noise.height);
    grain.putImageData(noise, 0, 0);
    pen.globalAlpha = opacity;
    pen.drawImage(grain.canvas, 0, 0, SHEET_COLUMNS, SHEET_ROWS);
  }
  pen.globalAlpha = 1;
};

/** @type {(pen: Pen, random: () => number) => void} */
const paintPalm = (pen, random) => {
  VEINS.forEach((vein) => stroke(pen, vein, "130 165 195", 0.17, 1.8));
  PALM_LINES.forEach((line) => stroke(pen, line, CREASE, line[8] * 0.85, 0.55));
  for (let i = 0; i < 150; i++) {
    const [x, y] = [mix(-38, 44, random()), mix(8, 88, random())];
    const angle = (x > 8 && y < 60 ? (i % 3 ? -0.9 : 0.3) : i % 3 ? 0.3 : 1.4) + 0.5 * (random() - 0.5);
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)].map((part) => part * mix(2, 4.5, random()));
    stroke(pen, [x - dx, y - dy, x, y, x + dx, y + dy + 0.6, x + 2 * dx, y + 2 * dy], CREASE, 0.16 * random(), 0.35);
  }
  FLAT_BONES.forEach((bones, digit) =>
    bones.forEach((bone, joint) =>
      alongBone(pen, bone, () => {
        const halfWidthMm = bone.radiiMm[0];
        if (digit === 0 && joint === 1) {
          creaseAcross(pen, 3, halfWidthMm, -1.5, 0.4);
        } else if (digit > 0 || joint > 0) {
          const yMm = joint === 0 ? bone.lengthMm * 0.46 : -0.5;
          creaseAcross(pen, yMm, halfWidthMm, joint === 0 ? -1.5 : 0.6, 0.7);
          creaseAcross(pen, yMm + 1.5, halfWidthMm * 0.9, 0.9, joint === 2 ? 0.2 : 0.45);
        }
      }),
    ),
  );
};

/** @type {(pen: Pen, bone: Bone) => void} */
const paintNail = (pen, { lengthMm, radiiMm: [, tipMm] }) => {
  const halfWidthMm = tipMm * 0.72;
  const endMm = lengthMm + tipMm * 0.7;
  const startMm = endMm - tipMm * 1.75;
  const plate = pen.createLinearGradient(0, startMm, 0, endMm);
  plate.addColorStop(0, "rgb(216 222 236)");
  plate.addColorStop(0.17, "rgb(214 216 230)");
  plate.addColorStop(0.27, "rgb(206 201 216)");
  plate.addColorStop(0.82, "rgb(206 196 209)");
  plate.addColorStop(0.9, "rgb(218 234 240)");
  pen.beginPath();
  pen.roundRect(-halfWidthMm, startMm, 2 * halfWidthMm, endMm - startMm, halfWidthMm * 0.85);
  for (const widthMm of [3, 1.8, 1]) {
    pen.strokeStyle = `rgb(${CREASE} / ${0.17 / widthMm})`;
    pen.lineWidth = widthMm;
    pen.stroke();
  }
  pen.fillStyle = plate;
  pen.fill();
  const x = -halfWidthMm * 0.25;
  stroke(pen, [x, startMm + 3, x, startMm + 5, x, endMm - 5, x, endMm - 2.5], "245 255 255", 0.9, 0.9);
};

/** @type {(pen: Pen, random: () => number) => void} */
const paintBack = (pen, random) => {
  for (const [, middle, last] of FLAT_BONES) {
    for (const bone of [middle, last]) {
      const wrinkles = bone === middle ? 3 : 2;
      alongBone(pen, bone, () => {
        for (let i = -wrinkles; i <= wrinkles; i++) {
          const halfWidthMm = bone.radiiMm[0] * mix(0.55, 0.8, random());
          creaseAcross(pen, i * 1.1 + 0.5 * random(), halfWidthMm, i * 0.55, mix(0.12, 0.4, random()));
        }
      });
    }
    alongBone(pen, last, () => paintNail(pen, last));
  }
};

function paintSheets() {
  const texels = new Uint32Array(2 * SHEET_COLUMNS * SHEET_ROWS);
  const random = randomNumbers(2012);
  const pen = newPen(SHEET_COLUMNS, SHEET_ROWS);
  pen.lineCap = "round";
  paintMottling(pen, random);
  const bare = pen.getImageData(0, 0, SHEET_COLUMNS, SHEET_ROWS);
  pen.scale(TEXELS_PER_MM, TEXELS_PER_MM);
  pen.translate(-LEFT_MM, -BOTTOM_MM);
  [paintPalm, paintBack].forEach((paint, sheet) => {
    pen.putImageData(bare, 0, 0);
    paint(pen, random);
    const painted = new Uint32Array(pen.getImageData(0, 0, SHEET_COLUMNS, SHEET_ROWS).data.buffer);
    texels.set(painted, sheet * painted.length);
  });
  return texels;
}

/** Where blood shows through: fingertips, knuckles and the mounds of the palm. Each is X, Y and a radius. */
const FLUSHES = [
  ...FLAT_BONES.flatMap(([first, middle, last]) => [
    [first.start[0], first.start[1], 17],
    [middle.start[0], middle.start[1], 11],
    [last.end[0], last.end[1], 22],
  ]),
  [-26, 32, 30],
  [24, 30, 26],
];

/** @type {(x: number, y: number, palmward: number) => number[]} */
const tintAt = (x, y, palmward) => {
  const pale = ramp(-0.5, 0.4, palmward) * mix(0.55, 1, ramp(-15, 12, y));
  const flush = FLUSHES.reduce(
    (most, [fx, fy, r]) => Math.max(most, ramp(r * r, -r * r, (x - fx) ** 2 + (y - fy) ** 2)),
    0,
  );
  return PALM_TINT.map((palm, part) => mix(mix(BACK_TINT[part], palm, pale), FLUSHED_TINT[part], 1.2 * flush));
};

/**
 * @param {Mesh} flat The hand in its flat pose.
 * @returns {Skin}
 */
export function skinOf(flat) {
  const normals = normalsOf(flat);
  const vertexCount = flat.points.length / 3;
  const places = new Float32Array(2 * vertexCount);
  const tints = new Float32Array(3 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const [x, y] = vectorAt(flat.points, vertex);
    places[2 * vertex] = (x - LEFT_MM) * TEXELS_PER_MM;
    places[2 * vertex + 1] = Math.max(0, y - BOTTOM_MM) * TEXELS_PER_MM;
    tints.set(tintAt(x, y, normals[3 * vertex + 2]), 3 * vertex);
  }
  const sheetStarts = new Uint32Array(flat.triangles.length / 3).map((_, triangle) =>
    normals[3 * flat.triangles[3 * triangle] + 2] < 0 ? SHEET_COLUMNS * SHEET_ROWS : 0,
  );
  return { texels: paintSheets(), places, sheetStarts, tints };
}
