// The part of the world in view. It moves only when the user moves it, or turns to something else.

const MARGIN_PX = 28;
const WIDE_PX = 700;
const PANEL_PX = 310;
const CLOSEST_FIT = 17;

export function keepView(map, send) {
  let frame = null;
  let moved = false;
  let touched = false;
  let fittedAs = "";

  const viewKey = () => `${map.getZoom()} ${map.getPixelBounds().min}`;

  function fit([west, south, east, north]) {
    map.invalidateSize({ pan: false });
    // On a wide map, the panel that opens beside it should cover nothing.
    const right = map.getSize().x > WIDE_PX ? PANEL_PX : 0;
    map.fitBounds(L.latLngBounds([south, west], [north, east]), {
      paddingTopLeft: [MARGIN_PX, MARGIN_PX],
      paddingBottomRight: [MARGIN_PX + right, MARGIN_PX],
      maxZoom: CLOSEST_FIT,
      animate: false,
    });
    fittedAs = viewKey();
  }

  function place() {
    if (frame.view)
      map.setView(frame.view.centre.toReversed(), frame.view.zoom, { animate: false });
    else fit(frame.bounds);
  }

  /** Told when the pointer leaves or with the next edit, so that panning costs no rerun. */
  function report() {
    if (!moved) return;
    moved = false;
    const [bounds, centre] = [map.getBounds(), map.getCenter()];
    send({
      type: "view",
      bounds: [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()],
      centre: [centre.lng, centre.lat],
      zoom: map.getZoom(),
    });
  }

  // The page and its styles settle after the first scene; later resizing leaves the view alone.
  const settledAt = performance.now() + 4000;
  new ResizeObserver(() => {
    map.invalidateSize({ pan: false });
    if (frame && !touched && performance.now() < settledAt) place();
  }).observe(map.getContainer());

  let framedAs = "";
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    window.addEventListener(
      type,
      () => {
        if (!touched) framedAs = viewKey();
        touched = true;
      },
      { capture: true, passive: true },
    );
  }
  map.on("moveend", () => {
    if (!touched || viewKey() === framedAs) return;
    [moved, framedAs] = [true, viewKey()];
  });
  document.documentElement.addEventListener("pointerleave", report);
  window.addEventListener("blur", report);

  return {
    fit,
    report,
    /** Fits these bounds, unless the user has chosen the view. */
    suggest(bounds) {
      if (viewKey() === fittedAs) fit(bounds);
    },
    /** Brings a pixel into view, if it is outside. */
    reveal([x, y]) {
      const size = map.getSize();
      if (L.bounds([0, 0], size).contains([x, y])) return;
      touched = true;
      map.panBy([x - size.x / 2, y - size.y / 2], { animate: false });
    },
    show(wanted) {
      if (wanted.key === frame?.key) return;
      [frame, touched, moved] = [wanted, false, false];
      place();
    },
  };
}
