// What lies behind the plan: map tiles, or a city's own streets where no tiles arrive.

import { addSheet, trace } from "./sheet.js";
import { colours } from "./theme.js";

const BELOW_TILES = 150;

export function addBackdrop(map, tiles) {
  let shown = null;
  let city = null;
  let tilesArrive = false;
  const sheet = addSheet(map, "backdrop", BELOW_TILES, (context, lens) => {
    if (city && !tilesArrive) paintCity(context, lens, city, map.getZoom());
  });

  if (tiles) {
    addTiles(map, tiles, (arrived) => {
      if (tilesArrive !== arrived) sheet.redraw();
      tilesArrive = arrived;
      document.body.dataset.tiles = arrived;
    });
  }

  async function show(streets) {
    if (streets?.address === shown?.address) return;
    const credits = map.attributionControl;
    credits.removeAttribution(shown?.credit).removeAttribution(tiles?.credit);
    if (!streets?.credit.includes(tiles?.credit)) credits.addAttribution(tiles?.credit);
    credits.addAttribution(streets?.credit);
    shown = streets;
    const reply = streets?.address && (await fetch(streets.address));
    const features = reply?.ok ? (await reply.json()).features : null;
    if (shown !== streets) return;
    city = features;
    document.body.dataset.streets = Boolean(city);
    sheet.redraw();
  }

  return { show, redraw: sheet.redraw };
}

// One tile of each batch is probed. While the server refuses, its pictures are hidden.
function addTiles(map, { address, credit }, tell) {
  const layer = L.tileLayer(address, { attribution: credit, maxZoom: 19, referrerPolicy: "origin" });
  let batch = 0;
  let asked = 0;
  let refused = false;
  layer.on({
    loading: () => (batch += 1),
    tileerror: () => tell(false),
    tileload: async ({ tile }) => {
      if (asked < batch) {
        const own = batch;
        asked = own;
        const answer = await isRefused(tile.src);
        if (own !== asked) return;
        refused = answer;
        layer.setOpacity(refused ? 0 : 1);
      }
      tell(!refused);
    },
  });
  layer.addTo(map);
}

// An <img> shows whatever picture comes, even with "403 Forbidden", and fetch() learns the status
// only from servers that allow it. An <object> fails on an error status from any server.
function isRefused(address) {
  const probe = Object.assign(document.createElement("object"), { type: "image/png", data: address });
  probe.style.cssText = "position: absolute; width: 1px; height: 1px; opacity: 0";
  probe.inert = true;
  return new Promise((resolve) => {
    probe.onload = () => resolve(false);
    probe.onerror = () => resolve(true);
    document.body.append(probe);
  }).finally(() => probe.remove());
}

function paintCity(context, lens, features, zoom) {
  const width = Math.max(0.6, Math.min(2 ** (zoom - 13.6), 7));
  for (const { geometry, properties } of features) {
    const isArea = geometry.type.endsWith("Polygon");
    const nesting = { LineString: 0, MultiLineString: 1, Polygon: 1, MultiPolygon: 2 }[
      geometry.type
    ];
    context.beginPath();
    for (const line of [geometry.coordinates].flat(nesting)) trace(context, line.map(lens.pixel));
    context.fillStyle = context.strokeStyle = colours[properties.kind] ?? colours.water;
    context.lineWidth = properties.kind === "street" ? width : width * 1.9;
    if (isArea) context.fill("evenodd");
    else context.stroke();
  }
}
