// Finds room for the names on the map, so that none lies on another.

import { drawLabel, labelWidth } from "./symbols.js";

const HALF_HEIGHT_PX = 7;
const GAP_PX = 2;
// As steps to the right and down, the best first: below, above, beside, and askew.
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.5, 1],
  [-0.5, 1],
  [0.5, -1],
  [-0.5, -1],
];

const overlap = (a, b) =>
  Math.abs(a.at[0] - b.at[0]) < a.half[0] + b.half[0] &&
  Math.abs(a.at[1] - b.at[1]) < a.half[1] + b.half[1];

/**
 * Boxes have a middle `at` and a `half` of their width and height, in pixels. A label is a box with
 * a `text`, which goes round it, or first on its middle if `inside`. Earlier labels choose first. One
 * covers a marker only if it must, and is left out until a closer zoom if it would cover a label.
 */
export function drawLabels(context, labels, markers) {
  const drawn = [];
  for (const { at, half, text, colour, inside } of labels) {
    const own = [labelWidth(context, text) / 2 + GAP_PX, HALF_HEIGHT_PX];
    const places = (inside ? [[0, 0], ...SIDES] : SIDES)
      .map((side) => at.map((middle, axis) => middle + side[axis] * (half[axis] + own[axis] + 1)))
      .map((middle) => ({ at: middle, half: own }))
      .filter((box) => !drawn.some((other) => overlap(box, other)));
    const place = places.find((box) => !markers.some((it) => overlap(box, it))) ?? places[0];
    if (!place) continue;
    drawn.push(place);
    drawLabel(context, place.at, text, colour);
  }
}
