// Which markers the places get: one for each address, with its stop's number where there is room.

import { distance } from "./sheet.js";

const NUMBERS_APART_PX = 17;
const AMONG_OTHERS_APART_PX = 24;

/** The ids of the routes that the selection lies on; null if that sets none apart. */
export function chosenRoutes({ selected, sites, vehicles }) {
  if (!selected || workingLeaders(vehicles).length < 2) return null;
  const { kind, id } = selected;
  const does = (vehicle) =>
    kind === "job" ? vehicle.steps.some((step) => step.job === id) : vehicle.id === id;
  if (kind === "zone") return null;
  const routes =
    kind === "site"
      ? sites.find((site) => site.id === id)?.routes
      : vehicles.filter(does).map((vehicle) => vehicle.route);
  return routes?.length ? routes : null;
}

export const workingLeaders = (vehicles) =>
  vehicles.filter(({ truck, steps }) => !truck && steps.length);

export const isAside = (chosen, { routes }) =>
  Boolean(chosen && routes) && !routes.some((route) => chosen.includes(route));

/** Each has its `sites`, and as `site` the one that it looks like. The last is drawn on top. */
export function markersOf(scene, lens, chosen) {
  const isSelected = (site) => scene.selected?.kind === "site" && scene.selected.id === site.id;
  const rank = (site) =>
    32 * isSelected(site) +
    16 * (site.kind === "depot" || site.kind === "stop") +
    8 * (site.state === "unserved" || Boolean(site.late)) +
    4 * !isAside(chosen, site) +
    2 * !site.done +
    Boolean(site.number);
  const addresses = new Map();
  for (const site of scene.sites) {
    const address = site.kind === "customer" ? site.at.join() : site;
    if (addresses.has(address)) addresses.get(address).push(site);
    else addresses.set(address, [site]);
  }
  return [...addresses.values()]
    .map((sites) => {
      const site = sites.reduce((best, other) => (rank(other) > rank(best) ? other : best));
      const marker = { site, sites, at: lens.pixel(site.at), rank: rank(site) };
      return { ...marker, selected: isSelected(site), aside: isAside(chosen, site) };
    })
    .sort((a, b) => a.rank - b.rank || (b.site.number ?? 0) - (a.site.number ?? 0));
}

/** Those that show their number. Zooming in makes room for more. */
export function numbered(markers, scene, chosen) {
  const isAlone = chosen || workingLeaders(scene.vehicles).length < 2;
  const apart = isAlone ? NUMBERS_APART_PX : AMONG_OTHERS_APART_PX;
  const shown = [];
  for (const marker of markers.toReversed()) {
    if (!marker.site.number || marker.aside) continue;
    const [x, y] = marker.at;
    const inSight = Math.abs(x - innerWidth / 2) < innerWidth && Math.abs(y) < 2 * innerHeight;
    if (inSight && !shown.some((other) => distance(other.at, marker.at) < apart))
      shown.push(marker);
  }
  return new Set(shown);
}
