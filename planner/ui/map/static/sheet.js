// Canvases that follow the map, and the way from a scenario's points to pixels and back.

const EQUATOR_M = 40075016.686;
const RADIANS = Math.PI / 180;

/** Converts for the map's present view. Points are [lon, lat], or [x, y] on a plane. */
export function lensOf(map) {
  const plane = map.options.crs === L.CRS.Simple;
  const scale = map.options.crs.scale(map.getZoom());
  const corner = map.getPixelBounds().min;
  const meridian = map.getCenter().lng;

  function pixel([x, y]) {
    if (plane) return [x * scale - corner.x, -y * scale - corner.y];
    const lon = x + 360 * Math.round((meridian - x) / 360); // The copy of the world in view.
    const north = Math.atanh(Math.sin(Math.max(-85.05, Math.min(85.05, y)) * RADIANS));
    return [(lon / 360 + 0.5) * scale - corner.x, (0.5 - north / (2 * Math.PI)) * scale - corner.y];
  }

  function point(at) {
    const place = map.containerPointToLatLng(at);
    return [plane ? place.lng : place.wrap().lng, place.lat];
  }

  const pixelsPerMetre = ([, lat]) =>
    plane ? scale : scale / (EQUATOR_M * Math.cos(lat * RADIANS));
  return { pixel, point, pixelsPerMetre };
}

/** A canvas on which `paint(context, lens)` draws in the pixels of the map's box. */
export function addSheet(map, name, zIndex, paint) {
  map.createPane(name).style.cssText = `z-index: ${zIndex}; pointer-events: none`;
  // Leaflet's renderer sizes, moves and zooms the canvas; only its drawing is replaced.
  const Sheet = L.Canvas.extend({
    // In a box of odd size Leaflet leaves the canvas between two pixels, which blurs it.
    _reset() {
      L.Canvas.prototype._reset.call(this);
      L.DomUtil.setPosition(this._container, this._bounds.min);
    },
    _draw() {
      const origin = map.containerPointToLayerPoint([0, 0]);
      this._ctx.save();
      this._ctx.translate(origin.x, origin.y);
      this._ctx.lineJoin = this._ctx.lineCap = "round";
      paint(this._ctx, lensOf(map));
      this._ctx.restore();
    },
  });
  const sheet = new Sheet({ pane: name, padding: 0.2 }).addTo(map);
  let asked = false;
  return {
    fade(opacity) {
      map.getPane(name).style.opacity = opacity;
    },
    redraw() {
      if (asked) return;
      asked = true;
      requestAnimationFrame(() => {
        asked = false;
        if (!map._animatingZoom) sheet._redraw();
      });
    },
  };
}

export function trace(context, pixels) {
  pixels.forEach(([x, y], index) => {
    if (index) context.lineTo(x, y);
    else context.moveTo(x, y);
  });
}

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const between = (a, b, share) => [
  a[0] + (b[0] - a[0]) * share,
  a[1] + (b[1] - a[1]) * share,
];

export function lengthOf(pixels) {
  return pixels.reduce((sum, at, index) => sum + (index ? distance(pixels[index - 1], at) : 0), 0);
}

/** The place and heading at some distance along a line. */
export function along(pixels, travelled) {
  for (let index = 1; index < pixels.length; index++) {
    const [from, to] = [pixels[index - 1], pixels[index]];
    const length = distance(from, to);
    if (length > 0 && travelled <= length) {
      const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
      return { at: between(from, to, travelled / length), angle };
    }
    travelled -= length;
  }
  return { at: pixels.at(-1), angle: 0 };
}
