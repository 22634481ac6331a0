// What lies under the pointer, and how dragging it changes the scene.

import { markersOf } from "./markers.js";
import { between, distance } from "./sheet.js";
import { sizeOf } from "./symbols.js";

const REACH_PX = 9;
const LINE_REACH_PX = 5;
const ROUTE_REACH_PX = 14;
const MOST_TOLD = 6;
const MOST_CIRCLES_WITH_HANDLES = 30;
const MOST_CORNERS_WITH_HANDLES = 400;

/** The event that tells the server a zone's present shape. */
export const reshaped = ({ id, at, radius, rings }) =>
  rings ? { type: "polygon", id, rings } : { type: "circle", id, at, radius };

const zoneTarget = (zone) => ({
  kind: "zone",
  id: zone.id,
  tip: zone.tip,
  drop: () => reshaped(zone),
});

/** The grips on zones. Each has `at` in pixels, `drag(to, from)` and `drop()`. */
export function handlesOf(scene, lens) {
  if (!scene.tools.length) return [];
  return scene.zones.flatMap((zone) => {
    const selected = scene.selected?.kind === "zone" && scene.selected.id === zone.id;
    if (zone.rings) return selected ? cornerHandles(zone, lens) : [];
    return selected || scene.zones.length <= MOST_CIRCLES_WITH_HANDLES
      ? circleHandles(zone, lens)
      : [];
  });
}

function circleHandles(zone, lens) {
  const centre = lens.pixel(zone.at);
  const perMetre = lens.pixelsPerMetre(zone.at);
  const resize = (to) => (zone.radius = Math.max(distance(centre, to), 4) / perMetre);
  return [
    { ...zoneTarget(zone), at: centre, minor: true, drag: (to) => (zone.at = lens.point(to)) },
    {
      ...zoneTarget(zone),
      at: [centre[0] + zone.radius * perMetre, centre[1]],
      drag: resize,
      cursor: "ew-resize",
    },
  ];
}

/** A grip on each corner, and a smaller one on each edge that becomes a new corner. */
function cornerHandles(zone, lens) {
  if (zone.rings.flat().length > MOST_CORNERS_WITH_HANDLES) return [];
  return zone.rings.flatMap((ring) => {
    const corners = [...ring];
    return corners.flatMap((corner, index) => {
      const at = lens.pixel(corner);
      const next = lens.pixel(corners[(index + 1) % corners.length]);
      const replace = (...points) =>
        ring.splice(0, ring.length, ...corners.toSpliced(index, 1, ...points));
      const remove = corners.length > 3 ? () => replace() : undefined;
      const grip = { ...zoneTarget(zone), at, remove, drag: (to) => replace(lens.point(to)) };
      const edge = { ...zoneTarget(zone), at: between(at, next, 0.5), minor: true };
      return distance(at, next) < 4 * REACH_PX
        ? [grip]
        : [grip, { ...edge, drag: (to) => replace(corner, lens.point(to)) }];
    });
  });
}

/** The topmost thing at a pixel: a site or grip, else a flight or request, a zone, or a route. */
export function targetAt(scene, lens, at, chosen) {
  const markers = markersOf(scene, lens, chosen).toReversed();
  const grips = [...markers.map((marker) => siteTarget(marker, lens)), ...handlesOf(scene, lens)];
  const away = (line) => distanceToLine(line.path.map(lens.pixel), at);
  return (
    nearest(grips, (grip) => distance(grip.at, at) - (grip.extra ?? 0), REACH_PX) ??
    nearest(linesOf(scene, chosen), away, LINE_REACH_PX) ??
    zoneAt(scene, lens, at) ??
    (scene.board ? driveAt(scene, lens, at) : undefined)
  );
}

/** The id of the route that runs by a pixel, other than `own`. A truck's is the line it drives. */
export function routeAt(scene, lens, at, own) {
  const leaders = scene.vehicles.filter(({ id, truck }) => !truck && id !== own);
  return nearestVehicle(leaders, lens, at, ROUTE_REACH_PX)?.id;
}

function driveAt(scene, lens, at) {
  const trucks = scene.vehicles.filter(({ kind, steps }) => kind === "truck" && steps.length);
  const truck = trucks.length > 1 && nearestVehicle(trucks, lens, at, LINE_REACH_PX);
  return truck ? { kind: "route", id: truck.id, tip: [truck.name] } : undefined;
}

function nearestVehicle(vehicles, lens, at, reach) {
  const away = ({ steps }) =>
    steps.reduce(
      (least, { path }) => Math.min(least, distanceToLine(path.map(lens.pixel), at)),
      reach,
    );
  return nearest(vehicles, away, reach);
}

/** All the parcels at an address move together, and each click selects the next of them. */
function siteTarget({ site, sites, at, selected }, lens) {
  const told = () => sites.slice(0, MOST_TOLD).map(({ tip }) => `${tip[0]}: ${tip[2] ?? tip[1]}`);
  const movable = sites.filter(({ done }) => !done);
  const drag = (to) => {
    for (const each of movable) each.at = lens.point(to);
  };
  return {
    kind: "site",
    id: site.id,
    tip: sites.length > 1 && site.tip ? [`${sites.length} parcels here`, ...told()] : site.tip,
    site,
    next: selected
      ? { kind: "site", id: sites[(sites.indexOf(site) + 1) % sites.length].id }
      : null,
    at,
    extra: Math.max(sizeOf(site.kind) - REACH_PX, 0),
    drag: movable.length ? drag : null,
    drop: () => ({ type: "move", ids: movable.map(({ id }) => id), at: movable[0].at }),
  };
}

function linesOf(scene, chosen) {
  const flights = scene.vehicles
    .filter(({ route }) => scene.state !== "stale" && (!chosen || chosen.includes(route)))
    .flatMap(({ id, steps }) =>
      steps.flatMap(({ type, path, tip }, activity) =>
        type === "fly" ? [{ kind: "flight", id, activity, path, tip }] : [],
      ),
    );
  return [...flights, ...scene.requests.map((request) => ({ ...request, kind: "job" }))];
}

/** Only a selected zone moves by its inside: otherwise large zones would keep the map from panning. */
function zoneAt(scene, lens, at) {
  const zone = scene.zones.findLast((candidate) => contains(candidate, lens, at));
  if (!zone) return undefined;
  if (scene.selected?.kind !== "zone" || scene.selected.id !== zone.id) return zoneTarget(zone);
  const { at: centre, rings } = zone;
  function drag(to, from) {
    const shift = (point) =>
      lens.point(lens.pixel(point).map((value, axis) => value + to[axis] - from[axis]));
    Object.assign(
      zone,
      rings ? { rings: rings.map((ring) => ring.map(shift)) } : { at: shift(centre) },
    );
  }
  return { ...zoneTarget(zone), drag };
}

function contains(zone, lens, [x, y]) {
  if (!zone.rings)
    return distance(lens.pixel(zone.at), [x, y]) <= zone.radius * lens.pixelsPerMetre(zone.at);
  let inside = false;
  for (const ring of zone.rings.map((corners) => corners.map(lens.pixel))) {
    ring.forEach(([ax, ay], index) => {
      const [bx, by] = ring.at(index - 1);
      if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) inside = !inside;
    });
  }
  return inside;
}

function nearest(candidates, measure, reach) {
  let best;
  for (const candidate of candidates) {
    const away = measure(candidate);
    if (away < reach) [best, reach] = [candidate, away];
  }
  return best;
}

function distanceToLine(pixels, at) {
  const [point, ...corners] = [at, ...pixels].map((pixel) => L.point(pixel));
  return Math.min(
    ...corners
      .slice(1)
      .map((end, index) => L.LineUtil.pointToSegmentDistance(point, corners[index], end)),
  );
}
