// Draws a scene on two sheets: its routes, and over them its zones and sites.

import { handlesOf, isOutside } from "./handles.js";
import { along, distance, lengthOf, trace } from "./sheet.js";
import * as symbols from "./symbols.js";
import { colours } from "./theme.js";

const OUTSIDE_ALPHA = 0.15;
const ROOMY_PX = 32;
const SMALLEST_SCALE = 0.5;
const LANE_PX = 2.2;
const MOST_LABELS = 40;
const NAMED_FROM_PX = 120;

const isSelected = (scene, kind, id) => scene.selected?.kind === kind && scene.selected.id === id;

export const isOff = ({ active, idle }, time) =>
  idle ||
  (time !== null && Boolean(active) && !active.some(([from, to]) => from <= time && time < to));

export function paintRoutes(context, lens, scene, crew) {
  for (const area of scene.areas ?? []) {
    context.beginPath();
    for (const ring of area.rings) trace(context, ring.map(lens.pixel));
    symbols.paintArea(context, area);
  }
  if (!crew) drawRequests(context, lens, scene);
  drawGlow(context, lens, scene);
  const vehicles = scene.vehicles.filter((vehicle) => !isOutside(crew, vehicle));
  drawRoutes(context, lens, vehicles, scaleOf(scene, lens, crew));
}

/** `time` is the playback's clock, or null. */
export function paintPlaces(context, lens, scene, crew, time) {
  for (const zone of scene.zones) drawZone(context, lens, scene, zone, time);
  for (const at of scene.state === "stale" ? [] : (scene.conflicts ?? []))
    symbols.drawConflict(context, lens.pixel(at));
  drawSites(context, lens, scene, crew);
  for (const zone of scene.zones.length > MOST_LABELS ? [] : scene.zones)
    labelZone(context, lens, zone, isOff(zone, time));
  for (const { at, minor } of handlesOf(scene, lens)) {
    symbols.drawDot(context, at, minor ? 3 : 4, minor ? colours.zone : colours.paper, colours.zone);
  }
}

/** Symbols shrink where the sites crowd the screen, and grow back as the map is zoomed in. */
function scaleOf({ extent: [west, south, east, north], sites }, lens, crew) {
  const across = distance(lens.pixel([west, south]), lens.pixel([east, north]));
  const count = sites.filter((site) => !isOutside(crew, site)).length;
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

function labelZone(context, lens, zone, off) {
  const centre = zone.at && lens.pixel(zone.at);
  const reach = zone.at && zone.radius * lens.pixelsPerMetre(zone.at);
  const box = L.bounds(
    zone.rings?.[0].map(lens.pixel) ?? [-reach, reach].map((by) => centre.map((at) => at + by)),
  );
  const { x, y } = box.getCenter();
  const colour = off ? colours.muted : colours.zone;
  if (zone.name && box.getSize().x > NAMED_FROM_PX)
    symbols.drawLabel(context, [x, y - (zone.at ? 14 : 0)], zone.name, colour);
  if (zone.hours) symbols.drawLabel(context, [x, box.min.y - 9], zone.hours, colour);
}

function drawRequests(context, lens, scene) {
  context.globalAlpha = Math.max(0.12, Math.min(0.45, 12 / scene.requests.length));
  for (const request of scene.requests) {
    const pixels = request.path.map(lens.pixel);
    symbols.drawLine(context, pixels, "request", colours.muted);
    symbols.drawArrows(context, pixels, colours.muted, 3.5);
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

function drawRoutes(context, lens, vehicles, scale) {
  const lines = vehicles.flatMap(({ steps, colour }) =>
    steps
      .filter((step) => step.line)
      .map((step) => ({ step, colour, pixels: pixelsOf(step, lens) })),
  );
  for (const { step, colour, pixels } of lines)
    symbols.drawLine(context, pixels, step.line, colour, Math.sqrt(scale));
  for (const { step, colour, pixels } of lines) {
    symbols.drawArrows(context, pixels, colour, (step.line === "drive" ? 6 : 4.5) * scale);
    if (step.low) symbols.drawWarning(context, along(pixels, lengthOf(pixels) * 0.75).at);
  }
  if (scale === SMALLEST_SCALE) return; // The sites would hide these dots.
  for (const { steps, colour } of vehicles.filter((vehicle) => vehicle.truck)) {
    for (const step of steps.filter(({ type }) => type === "launch" || type === "recover")) {
      symbols.drawDot(context, lens.pixel(step.path[0]), 3 * scale, colours.paper, colour);
    }
  }
}

function drawSites(context, lens, scene, crew) {
  const scale = scaleOf(scene, lens, crew);
  const onTop = (site) =>
    Number(!isOutside(crew, site)) +
    2 * Number(site.state === "unserved" || Boolean(site.late)) +
    3 * Number(site.kind === "depot" || site.kind === "stop") +
    5 * Number(isSelected(scene, "site", site.id));
  const captioned = scene.sites.filter((site) => site.caption);
  for (const site of [...scene.sites].sort((a, b) => onTop(a) - onTop(b))) {
    const at = lens.pixel(site.at);
    const selected = isSelected(scene, "site", site.id);
    context.globalAlpha = 1;
    if (selected) {
      symbols.drawDot(context, at, symbols.sizeOf(site.kind) + 7, `${colours.glow}aa`, colours.ink);
    }
    if (site.state === "foreign") context.globalAlpha = 0.5;
    if (isOutside(crew, site) && !selected) context.globalAlpha = OUTSIDE_ALPHA;
    const shown =
      scene.state === "stale" && site.state !== "foreign"
        ? { ...site, colour: null, state: null, late: false }
        : site;
    symbols.drawSite(context, at, shown, selected || ["depot", "stop"].includes(site.kind) ? 1 : scale);
  }
  context.globalAlpha = 1;
  for (const site of captioned.length > MOST_LABELS ? [] : captioned) {
    const [x, y] = lens.pixel(site.at);
    symbols.drawLabel(context, [x, y + symbols.sizeOf(site.kind) + 8], site.caption);
  }
}
