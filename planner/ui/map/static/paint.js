// Draws a scene on two sheets: its routes, and over them its zones and sites.

import { handlesOf } from "./handles.js";
import { drawLabels } from "./labels.js";
import { markersOf, numbered, workingLeaders } from "./markers.js";
import { along, distance, lengthOf, trace } from "./sheet.js";
import * as symbols from "./symbols.js";
import { colours } from "./theme.js";

const ASIDE_ALPHA = 0.25;
const RECEDED_ALPHA = 0.3;
const ROOMY_PX = 32;
const SMALLEST_SCALE = 0.5;
const LANE_PX = 2.2;
const MOST_LABELS = 40;
const NAMED_FROM_PX = 120;

const isSelected = (scene, kind, id) => scene.selected?.kind === kind && scene.selected.id === id;

export const isOff = ({ active, idle }, time) =>
  idle ||
  (time !== null && Boolean(active) && !active.some(([from, to]) => from <= time && time < to));

/** `chosen` holds the ids of the routes that stand out, or is null. */
export function paintRoutes(context, lens, scene, chosen) {
  for (const area of scene.areas ?? []) {
    context.beginPath();
    for (const ring of area.rings) trace(context, ring.map(lens.pixel));
    symbols.paintArea(context, area);
  }
  if (!chosen) drawRequests(context, lens, scene);
  context.beginPath();
  for (const path of scene.fragile?.flights ?? []) trace(context, path.map(lens.pixel));
  Object.assign(context, { strokeStyle: `${colours.fragile}66`, lineWidth: 13 });
  context.stroke();
  drawGlow(context, lens, scene);
  const scale = scaleOf(scene, lens);
  const hasVans = workingLeaders(scene.vehicles).filter(({ kind }) => kind === "truck").length > 1;
  const standsOut = ({ route, kind }) =>
    chosen ? chosen.includes(route) : kind === "truck" || !hasVans;
  context.globalAlpha = chosen ? ASIDE_ALPHA : RECEDED_ALPHA;
  const behind = scene.vehicles.filter((it) => !standsOut(it) && !(chosen && it.truck));
  drawLines(context, linesOf(behind, lens), scale * 0.7);
  context.globalAlpha = 1;
  drawRoutes(context, lens, scene.vehicles.filter(standsOut), scale);
}

/** `time` is the playback's clock, or null. */
export function paintPlaces(context, lens, scene, chosen, time) {
  for (const zone of scene.zones) drawZone(context, lens, scene, zone, time);
  for (const at of scene.state === "stale" ? [] : (scene.conflicts ?? []))
    symbols.drawConflict(context, lens.pixel(at));
  for (const at of scene.fragile?.places ?? []) symbols.drawFragile(context, lens.pixel(at));
  const markers = drawSites(context, lens, scene, chosen);
  const ifFew = (list) => (list.length > MOST_LABELS ? [] : list);
  const labels = [
    ...ifFew(markers.filter(({ text }) => text)).toReversed(),
    ...ifFew(scene.zones).flatMap((zone) => zoneLabels(lens, zone, isOff(zone, time))),
  ];
  drawLabels(context, labels, markers);
  for (const { at, minor } of handlesOf(scene, lens)) {
    symbols.drawDot(context, at, minor ? 3 : 4, minor ? colours.zone : colours.paper, colours.zone);
  }
}

/** Symbols shrink where the sites crowd the screen, and grow back as the map is zoomed in. */
function scaleOf({ extent: [west, south, east, north], sites }, lens) {
  const across = distance(lens.pixel([west, south]), lens.pixel([east, north]));
  const count = sites.length;
  const apart = across / Math.sqrt(2 * Math.max(count, 1));
  return count <= MOST_LABELS ? 1 : Math.max(SMALLEST_SCALE, Math.min(1, apart / ROOMY_PX));
}

function traceZone(context, lens, zone) {
  context.beginPath();
  if (!zone.rings) {
    context.arc(...lens.pixel(zone.at), zone.radius * lens.pixelsPerMetre(zone.at), 0, 2 * Math.PI);
  }
  for (const ring of zone.rings ?? []) {
    trace(context, ring.map(lens.pixel));
    context.closePath();
  }
}

function drawZone(context, lens, scene, zone, time) {
  const selected = isSelected(scene, "zone", zone.id);
  traceZone(context, lens, zone);
  symbols.paintZone(context, { timed: Boolean(zone.active), off: isOff(zone, time), selected });
}

function zoneLabels(lens, zone, off) {
  const centre = zone.at && lens.pixel(zone.at);
  const reach = zone.at && zone.radius * lens.pixelsPerMetre(zone.at);
  const box = L.bounds(
    zone.rings?.[0].map(lens.pixel) ?? [-reach, reach].map((by) => centre.map((at) => at + by)),
  );
  const { x, y } = box.getCenter();
  const colour = off ? colours.muted : colours.zone;
  const half = [box.getSize().x / 2, box.getSize().y / 2];
  const name = { at: [x, y - (zone.at ? 14 : 0)], text: 2 * half[0] > NAMED_FROM_PX && zone.name };
  return [
    { ...name, half: [0, 0], colour, inside: true },
    { at: [x, y], text: zone.hours, half, colour },
  ].filter(({ text }) => text);
}

function drawRequests(context, lens, { requests }) {
  for (const { path, failed } of requests) {
    const [pixels, colour] = [path.map(lens.pixel), failed ? colours.alarm : colours.muted];
    context.globalAlpha = Math.max(0.12, Math.min(failed ? 0.9 : 0.45, 12 / requests.length));
    symbols.drawLine(context, pixels, failed ? "failed" : "request", colour);
    symbols.drawArrows(context, pixels, colour, 3.5);
  }
  context.globalAlpha = 1;
}

function drawGlow(context, lens, scene) {
  const jobs = scene.selected?.jobs ?? [];
  const flights =
    scene.state === "stale"
      ? []
      : scene.vehicles.flatMap((vehicle) =>
          vehicle.steps.filter(
            (step, index) =>
              step.type === "fly" &&
              (jobs.includes(step.job) ||
                (isSelected(scene, "flight", vehicle.id) && scene.selected.activity === index)),
          ),
        );
  const requests = scene.requests.filter((request) => isSelected(scene, "job", request.id));
  context.beginPath();
  for (const line of [...flights, ...requests]) trace(context, line.path.map(lens.pixel));
  Object.assign(context, { strokeStyle: `${colours.glow}99`, lineWidth: 11 });
  context.stroke();
}

/** Straight flights keep to their right, so that the way out and the way back both show. */
function pixelsOf(step, lens) {
  const pixels = step.path.map(lens.pixel);
  if (step.type !== "fly" || pixels.length !== 2) return pixels;
  const [from, to] = pixels;
  const share = LANE_PX / (distance(from, to) || 1);
  return pixels.map(([x, y]) => [x - (to[1] - from[1]) * share, y + (to[0] - from[0]) * share]);
}

/** What is done comes first, so that the rest of the day lies over it. */
function linesOf(vehicles, lens) {
  const lines = vehicles.flatMap(({ steps, colour }) =>
    steps
      .filter((step) => step.line)
      .map((step) => ({
        step,
        colour: step.done ? colours.done : colour,
        pixels: pixelsOf(step, lens),
      })),
  );
  return lines.sort((a, b) => Boolean(b.step.done) - Boolean(a.step.done));
}

function drawLines(context, lines, scale) {
  for (const { step, colour, pixels } of lines)
    symbols.drawLine(context, pixels, step.line, colour, Math.sqrt(scale));
}

function drawRoutes(context, lens, vehicles, scale) {
  const lines = linesOf(vehicles, lens);
  const isDrive = ({ step }) => step.line === "drive";
  const [drives, flights] = [lines.filter(isDrive), lines.filter((line) => !isDrive(line))];
  drawLines(context, flights, drives.length ? scale * 0.6 : scale);
  // A rim sets the driven line apart from the flights that cross it.
  const rims = flights.length ? drives.map((line) => ({ ...line, colour: colours.paper })) : [];
  drawLines(context, rims, scale * 3);
  drawLines(context, drives, scale);
  for (const { step, colour, pixels } of lines.filter((line) => !line.step.done)) {
    symbols.drawArrows(context, pixels, colour, (step.line === "drive" ? 6 : 4.5) * scale);
    if (step.low) symbols.drawWarning(context, along(pixels, lengthOf(pixels) * 0.75).at);
  }
  if (scale === SMALLEST_SCALE) return; // The sites would hide these dots.
  for (const { steps, colour } of vehicles.filter((vehicle) => vehicle.truck)) {
    for (const step of steps.filter(({ type }) => type === "launch" || type === "recover")) {
      if (step.done) continue;
      symbols.drawDot(context, lens.pixel(step.path[0]), 3 * scale, colours.paper, colour);
    }
  }
}

/** Returns the box of each marker, with its caption as `text`. The most important is the last. */
function drawSites(context, lens, scene, chosen) {
  const scale = scaleOf(scene, lens);
  const markers = markersOf(scene, lens, chosen);
  const withNumber = scene.state === "stale" ? new Set() : numbered(markers, scene, chosen);
  const level = (marker) => (marker.rank >= 8 ? 2 : Number(withNumber.has(marker)));
  const boxes = [];
  for (const marker of markers.sort((a, b) => level(a) - level(b))) {
    const { site, sites, at, selected, aside } = marker;
    context.globalAlpha = 1;
    if (selected) symbols.drawHalo(context, at, site.kind);
    if (site.state === "foreign") context.globalAlpha = 0.5;
    if (aside) context.globalAlpha = ASIDE_ALPHA;
    const shown = { ...site, number: withNumber.has(marker) && site.number };
    if (scene.state === "stale" && site.state !== "foreign")
      Object.assign(shown, { colour: null, state: null, late: false });
    const isFull = selected || ["depot", "stop"].includes(site.kind);
    const size = symbols.drawSite(context, at, shown, isFull ? 1 : scale);
    if (sites.length > 1 && !aside) symbols.drawCount(context, at, size, sites.length);
    boxes.push({ at, half: [size, size], text: site.caption });
  }
  context.globalAlpha = 1;
  return boxes;
}
