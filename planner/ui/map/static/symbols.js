// How each kind of site, line and label looks. The map, its legend and its tools all draw with these.

import { along, lengthOf, trace } from "./sheet.js";
import { colours, inkOn } from "./theme.js";

const FONT = '"Source Sans", system-ui, sans-serif';
const ARROW_EVERY_PX = 120;
const SHORTEST_WITH_ARROW_PX = 36;

const regular = (sides, turn = 0) =>
  Array.from({ length: sides }, (_, index) => {
    const angle = turn + (2 * Math.PI * index) / sides;
    return [Math.sin(angle), -Math.cos(angle)];
  });

const SHAPES = {
  depot: { size: 12.5, corners: regular(4, Math.PI / 4) },
  customer: { size: 5.5, corners: regular(20) },
  numbered: { size: 9, corners: regular(28) },
  flown: { size: 7.5, corners: regular(3) },
  stop: { size: 9.5, corners: regular(4) },
  rooftop: {
    size: 7.5,
    corners: [
      [0, -1.15],
      [1, -0.2],
      [1, 0.9],
      [-1, 0.9],
      [-1, -0.2],
    ],
  },
  pad: { size: 7.5, corners: regular(6, Math.PI / 6) },
};

const LINES = {
  drive: { width: 3.2, dash: [] },
  loaded: { width: 1.9, dash: [7, 4] },
  pickup: { width: 1.9, dash: [12, 3.5, 2, 3.5] },
  empty: { width: 1.5, dash: [2, 3.5] },
  request: { width: 1.3, dash: [] },
  failed: { width: 2, dash: [] },
};

export const sizeOf = (kind) => SHAPES[kind].size;

export function paintShape(context, fill, stroke, width) {
  Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
  context.fill();
  context.stroke();
}

export function drawDot(context, [x, y], radius, fill, stroke, width = 1.5) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  paintShape(context, fill, stroke, width);
}

export function drawText(context, [x, y], text, colour, size = 11) {
  Object.assign(context, {
    font: `700 ${size}px ${FONT}`,
    textAlign: "center",
    textBaseline: "middle",
  });
  context.fillStyle = colour;
  context.fillText(text, x, y + 0.5);
}

const LABEL_FONT = `600 12px ${FONT}`;
const shortened = (text) => (text.length > 30 ? `${text.slice(0, 29)}…` : text);

export function labelWidth(context, text) {
  context.font = LABEL_FONT;
  return context.measureText(shortened(text)).width;
}

/** Text with a rim, readable over streets and routes. */
export function drawLabel(context, [x, y], text, colour = colours.ink) {
  Object.assign(context, { font: LABEL_FONT, textAlign: "center", textBaseline: "middle" });
  Object.assign(context, { strokeStyle: colours.paper, lineWidth: 3.5, fillStyle: colour });
  context.strokeText(shortened(text), x, y);
  context.fillText(shortened(text), x, y);
}

/** Driven parcels are round and flown ones triangles. Returns the size at which it is drawn. */
export function drawSite(context, [x, y], site, scale = 1) {
  const failed = site.state === "unserved";
  const hollow = failed || ["skipped", "unused", "foreign"].includes(site.state);
  const shape = SHAPES[site.number ? "numbered" : site.flown ? "flown" : site.kind];
  let size = shape.size * (site.number ? Math.max(scale, 0.9) : scale);
  if (failed) size = Math.max(shape.size, 9) * Math.max(scale, 0.62);
  let colour = site.colour ?? (site.kind === "depot" ? colours.ink : colours.muted);
  if (failed || site.done) colour = failed ? colours.alarm : colours.done;
  if (site.late) drawDot(context, [x, y], Math.max(size, 4) + 3, colours.paper, colours.alarm, 2.2);
  context.beginPath();
  trace(
    context,
    shape.corners.map(([right, down]) => [x + right * size, y + down * size]),
  );
  context.closePath();
  if (hollow) paintShape(context, colours.paper, colour, failed ? Math.min(2.5, size / 3.6) : 1.5);
  else if (site.locked && !site.done)
    paintShape(context, colour, colours.ink, 2 * Math.sqrt(scale));
  else paintShape(context, colour, colours.paper, 1.5 * scale);
  if (failed) {
    const arm = Math.min(3.2, size / 2.6);
    context.beginPath();
    trace(context, [
      [x - arm, y - arm],
      [x + arm, y + arm],
    ]);
    trace(context, [
      [x + arm, y - arm],
      [x - arm, y + arm],
    ]);
    context.stroke();
  } else if ((site.number || site.mark) && size >= 6.5) {
    const text = String(site.number || site.mark);
    const points = site.kind === "depot" ? 12 : text.length > 2 ? 8.5 : 10.5;
    drawText(context, [x, y], text, hollow ? colour : inkOn(colour), points);
  }
  return size;
}

/** How many parcels an address has, on the shoulder of its marker. */
export function drawCount(context, [x, y], size, count) {
  const at = [x + size + 5, y - size - 1];
  const text = `×${count}`;
  context.beginPath();
  context.roundRect(at[0] - 3 * text.length - 2, at[1] - 6, 6 * text.length + 4, 12, 6);
  paintShape(context, colours.paper, colours.muted, 1);
  drawText(context, at, text, colours.ink, 9.5);
}

export function drawHalo(context, at, kind, fill = `${colours.glow}aa`) {
  drawDot(context, at, Math.max(sizeOf(kind), sizeOf("numbered")) + 6, fill, colours.ink);
}

export function drawLine(context, pixels, style, colour, scale = 1) {
  context.beginPath();
  trace(context, pixels);
  Object.assign(context, { strokeStyle: colour, lineWidth: LINES[style].width * scale });
  context.setLineDash(LINES[style].dash);
  context.lineCap = LINES[style].dash.length ? "butt" : "round"; // Round dashes are slow.
  context.stroke();
  context.setLineDash([]);
  context.lineCap = "round";
}

export function drawArrows(context, pixels, colour, size) {
  const length = lengthOf(pixels);
  const count =
    length < SHORTEST_WITH_ARROW_PX ? 0 : Math.min(Math.ceil(length / ARROW_EVERY_PX), 60);
  for (let index = 0; index < count; index++) {
    drawArrow(context, along(pixels, (length * (index + 0.5)) / count), colour, size);
  }
}

export function drawArrow(context, { at, angle }, colour, size) {
  context.save();
  context.translate(...at);
  context.rotate(angle);
  context.beginPath();
  trace(context, [
    [size, 0],
    [-size, -size * 0.85],
    [-size * 0.45, 0],
    [-size, size * 0.85],
  ]);
  context.closePath();
  paintShape(context, colour, colours.paper, size / 6);
  context.restore();
}

/** A battery that is nearly empty. */
export function drawWarning(context, [x, y]) {
  context.beginPath();
  context.roundRect(x - 7, y - 4, 13, 8, 2);
  paintShape(context, colours.paper, colours.caution, 1.5);
  context.fillStyle = colours.caution;
  context.fillRect(x + 6, y - 2, 2.5, 4);
  context.fillRect(x - 5.5, y - 2.5, 3, 5);
}

/** A ring that is wide enough to go round a site. */
export function drawConflict(context, at, radius = 16) {
  drawDot(context, at, radius, "#00000000", colours.paper, 5);
  drawDot(context, at, radius, `${colours.alarm}22`, colours.alarm, 2.5);
}

/** A ring round a place whose time is at risk. Dashes tell it from a conflict's. */
export function drawFragile(context, at, radius = 17) {
  context.setLineDash([5, 5]);
  drawDot(context, at, radius, `${colours.fragile}33`, colours.fragile, 2.5);
  context.setLineDash([]);
}

/** Fills the current path as a layer under the routes, such as the population. */
export function paintArea(context, { fill, rim }) {
  Object.assign(context, { fillStyle: fill, strokeStyle: rim ?? fill, lineWidth: 1 });
  context.fill("evenodd");
  if (rim) context.stroke();
}

/** Fills and rims the current path as a no-fly zone. */
export function paintZone(context, { timed, off, selected }) {
  context.setLineDash(timed ? [6, 5] : []);
  context.fillStyle = colours.zone + (off ? "00" : "24");
  context.strokeStyle = off ? colours.muted : colours.zone;
  context.lineWidth = selected ? 2.5 : 1.3;
  context.fill("evenodd");
  context.stroke();
  context.setLineDash([]);
}

/** A small picture of a legend's or a tool's entry. */
export function swatch(entry) {
  const [width, height, sharpness] = [entry.line ? 26 : 20, 20, 2];
  const canvas = Object.assign(document.createElement("canvas"), {
    width: width * sharpness,
    height: height * sharpness,
  });
  canvas.style.cssText = `width: ${width}px; height: ${height}px`;
  const context = canvas.getContext("2d");
  const middle = [width / 2, height / 2];
  context.scale(sharpness, sharpness);
  context.lineJoin = context.lineCap = "round";
  if (entry.line)
    drawLine(
      context,
      [
        [2, 10],
        [24, 10],
      ],
      entry.line,
      entry.colour ?? (entry.line === "failed" ? colours.alarm : colours.muted),
    );
  else if (entry.fill) {
    context.rect(3, 3, 14, 14);
    paintArea(context, entry);
  } else if (entry.conflict) drawConflict(context, middle, 7);
  else if (entry.fragile) drawFragile(context, middle, 7);
  else if (entry.warning) drawWarning(context, middle);
  else if (entry.kind) {
    const room = entry.late ? 5 : 8.5; // A late place has a ring round it.
    drawSite(context, middle, entry, Math.min(1, room / sizeOf(entry.kind)));
  } else {
    if (entry.zone === "polygon")
      trace(context, [
        [3, 7],
        [11, 3],
        [17, 9],
        [14, 17],
        [5, 15],
        [3, 7],
      ]);
    else context.arc(...middle, 7, 0, 2 * Math.PI);
    paintZone(context, entry);
  }
  return canvas;
}
