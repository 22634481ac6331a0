// Puts the map together. The server sends whole scenes (see scene.py) and gets events back.

import { addBackdrop } from "./backdrop.js";
import {
  addControl,
  createLegend,
  createNote,
  createToolBar,
  element,
  iconButton,
} from "./controls.js";
import { listen } from "./gestures.js";
import { targetAt } from "./handles.js";
import { listenToKeys } from "./keyboard.js";
import { createLink, dropLeftovers, unpack } from "./link.js";
import { chosenRoutes } from "./markers.js";
import { isOff, paintPlaces, paintRoutes } from "./paint.js";
import { createPlayback, paintVehicles } from "./playback.js";
import { RouteList } from "./routes.js";
import { addSheet, lensOf } from "./sheet.js";
import { drawDot, drawHalo, drawLine } from "./symbols.js";
import { colours, followTheme } from "./theme.js";
import { keepView } from "./view.js";
import { createWindBox } from "./wind.js";

const OUT_OF_DATE_OPACITY = 0.2;
const PLAYING_OPACITY = 0.4;
const KEY_HINTS = {
  aiming: "The arrows move the map, and Enter clicks at the cross.",
  found: "Shift and the arrows move this place.",
  carrying: "Enter puts it here. Esc takes it back.",
};

export class Editor {
  scene = null;
  tool = "move";
  /** The corners of an unfinished polygon, or the first end of a request. */
  sketch = [];
  /** What the keyboard is doing on the map: a key of KEY_HINTS, or null. */
  keys = null;
  /** The id of the route that a dragged stop is over. */
  #aimedAt = null;
  /** The selection that the row under the pointer stands for. */
  #pointedOut = null;
  #link = createLink();
  #arrivals = 0;
  #pointer = null;
  #holding = false;
  #held = null;
  #look = "";
  #parts;

  constructor(map, tiles) {
    this.map = map;
    map.attributionControl.setPrefix(false);
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
    const wantsView = () => this.scene?.tools.length || this.scene?.reportsView;
    const view = keepView(map, (event) => wantsView() && this.#link.send(event));
    addControl(
      map,
      "topleft",
      element(
        "div",
        { className: "fit card" },
        iconButton("fit", "Show everything", () => view.fit(this.scene.extent)),
      ),
    );
    this.playback = createPlayback(() => this.#tick());
    this.#parts = {
      view,
      backdrop: addBackdrop(map, tiles),
      // Routes are slow to paint, so they have a sheet that drags and playback only fade.
      routes: addSheet(map, "routes", 380, (...canvas) => this.#paint(paintRoutes, canvas)),
      places: addSheet(map, "places", 400, (...canvas) => this.#paint(paintPlaces, canvas)),
      moving: addSheet(map, "moving", 450, (context, lens) => this.#paintMoving(context, lens)),
      showTools: createToolBar((tool, byKey) => this.choose(tool, byKey)),
      showLegend: createLegend((id) => this.chooseRoute(id)),
      list: new RouteList(this),
      showWind: createWindBox(map, (event) => this.send(event)),
      showBanner: createNote(map, "banner"),
      showTip: createNote(map, "tip"),
    };
    followTheme(() => {
      this.#parts.backdrop.redraw();
      this.#parts.routes.redraw();
      this.#refresh();
    });
    listen(map, this);
    listenToKeys(map, this);
    map.on("resize", () => this.scene && this.#revealSelection());
  }

  /** The ids of the routes that stand out, or null. */
  get chosen() {
    if (this.#aimedAt) return [this.#aimedAt];
    return this.tool === "move" ? chosenRoutes(this.scene) : null;
  }

  /** Whether the map shows the server's answer to everything that was done on it. */
  get settled() {
    return this.scene?.answered.ahead === false && !this.#link.busy && !this.#holding;
  }

  async receive(packed) {
    dropLeftovers();
    const turn = ++this.#arrivals;
    const scene = await unpack(packed);
    if (turn === this.#arrivals) this.update(scene);
  }

  /** A scene that lacks the latest edits is dropped, or dragged points would jump back. */
  update(scene) {
    if (this.#holding) this.#held = scene;
    if (this.#holding || !this.#link.isUpToDate(scene.answered)) return;
    const before = this.scene;
    const isAnotherDay = scene.frame.key !== before?.frame.key;
    this.scene = scene;
    if (isAnotherDay || !scene.tools.some((tool) => tool.id === this.tool)) this.choose("move");
    this.#parts.backdrop.show(scene.streets);
    this.#refresh();
    this.#parts.routes.redraw();
    this.#parts.view.show(scene.frame);
    if (scene.selected?.id !== before?.selected?.id) this.#revealSelection();
    const { ahead } = scene.answered;
    if (ahead || (scene.tools.length && scene.vehicles.length)) this.#link.tellOncePainted(ahead);
  }

  /** Keeps new scenes back while something is under the pointer. */
  hold() {
    this.#holding = true;
  }

  release() {
    const held = this.#held;
    [this.#holding, this.#held] = [false, null];
    if (held) this.update(held);
  }

  send(event) {
    this.#parts.view.report();
    this.#link.send({ ...event, seen: this.scene?.version });
  }

  edit(event) {
    this.outdate();
    this.#parts.showTip(null);
    this.send(event);
  }

  /** Fades the routes: they no longer fit what is on the map. */
  outdate() {
    if (this.scene.state !== "stale") {
      this.scene.state = "stale";
      this.playback.show(this.scene);
      this.#parts.list.show(this.scene);
    }
    this.#parts.places.redraw();
  }

  select(target) {
    if (target ? !target.id : !this.scene.selected) return;
    const selected = target
      ? { kind: target.kind, id: target.id, activity: target.activity ?? 0 }
      : null;
    this.scene.selected = selected;
    this.#refresh();
    this.#parts.routes.redraw();
    this.#revealSelection();
    if (this.scene.tools.length) this.send({ type: "select", selected });
  }

  /** Selects a route and fills the map with it; with null, shows the whole day again. */
  chooseRoute(id) {
    this.select(id && { kind: "route", id });
    const points = this.scene.vehicles
      .filter(({ route }) => route === id)
      .flatMap(({ steps }) => steps.flatMap(({ path }) => path));
    const { min, max } = L.bounds(points);
    this.#parts.view.suggest(min ? [min.x, min.y, max.x, max.y] : this.scene.extent);
  }

  find(site) {
    this.choose("move");
    this.select({ kind: "site", id: site.id });
    this.map.getContainer().focus({ preventScroll: true });
    this.useKeys(site.done ? null : "found");
  }

  choose(tool, byKey = false) {
    if (tool !== this.tool) this.#parts.routes.redraw();
    [this.tool, this.sketch] = [tool, []];
    if (byKey) this.map.getContainer().focus({ preventScroll: true });
    this.useKeys(byKey ? "aiming" : null);
    this.#refresh();
  }

  useKeys(keys) {
    if (!keys && !this.keys) return;
    this.keys = keys;
    this.map.getContainer().classList.toggle("aiming", keys === "aiming");
    this.#refresh();
  }

  aimAt(route) {
    if (route === this.#aimedAt) return;
    this.#aimedAt = route;
    this.#parts.routes.redraw();
    this.#parts.places.redraw();
  }

  pointOut(target) {
    this.#pointedOut = target;
    this.#parts.moving.redraw();
  }

  extendSketch(corner) {
    this.sketch.push(corner);
    this.#parts.moving.redraw();
  }

  hover(at) {
    const target = at && targetAt(this.scene, lensOf(this.map), at, this.chosen);
    this.map.getContainer().style.cursor = this.#cursorOver(target);
    this.#parts.showTip(target?.tip, at);
    this.#pointer = at;
    if (this.sketch.length) this.#parts.moving.redraw();
  }

  /** Where a point of the scenario is in this document. */
  pixel(point) {
    const { left, top } = this.map.getContainer().getBoundingClientRect();
    const [x, y] = lensOf(this.map).pixel(point);
    return [left + x, top + y];
  }

  /** The ids of the zones that are not in force at the playback's time. */
  get zonesOff() {
    return this.scene.zones
      .filter((zone) => isOff(zone, this.playback.time))
      .map((zone) => zone.id);
  }

  #refresh() {
    const { scene, tool } = this;
    if (!scene) return;
    const hint = tool === "move" ? scene.banner : scene.tools.find(({ id }) => id === tool)?.hint;
    this.#parts.showBanner([KEY_HINTS[this.keys] ?? hint].filter(Boolean));
    this.#parts.showTools(scene.tools, tool);
    // The list names the routes, where there is one.
    const legend = scene.legend.filter((entry) => !(entry.route && scene.board));
    this.#parts.showLegend(legend, this.chosen);
    this.#parts.list.show(scene);
    this.#parts.showWind(scene.wind);
    this.playback.show(scene);
    this.#parts.places.redraw();
  }

  #cursorOver(target) {
    const placing = !["move", "delete"].includes(this.tool) || this.scene?.clickable;
    if (placing && target?.site?.kind !== this.tool) return "crosshair";
    const grips = target?.drag && this.scene.tools.length && this.tool !== "delete";
    if (grips) return target.cursor ?? "move";
    return target ? "pointer" : "";
  }

  #revealSelection() {
    const { selected, sites } = this.scene;
    const site = selected?.kind === "site" && sites.find(({ id }) => id === selected.id);
    if (site) this.#parts.view.reveal(lensOf(this.map).pixel(site.at));
  }

  #paint(painter, [context, lens]) {
    if (this.scene) painter(context, lens, this.scene, this.chosen, this.playback.time);
  }

  #tick() {
    const opacity = this.playback.time === null ? 1 : PLAYING_OPACITY;
    this.#parts.routes.fade(this.scene.state === "stale" ? OUT_OF_DATE_OPACITY : opacity);
    const look = JSON.stringify(this.zonesOff);
    if (look !== this.#look) this.#parts.places.redraw();
    this.#look = look;
    this.#parts.moving.redraw();
  }

  #paintMoving(context, lens) {
    if (this.playback.time !== null) paintVehicles(context, lens, this.scene, this.playback.time);
    const { kind, id } = this.#pointedOut ?? {};
    const site = kind === "site" && this.scene.sites.find((each) => each.id === id);
    if (site) drawHalo(context, lens.pixel(site.at), site.kind, "#00000000");
    if (!this.sketch.length) return;
    const colour = this.tool === "polygon" ? colours.zone : colours.ink;
    const corners = this.sketch.map((corner) => lens.pixel(corner.at));
    drawLine(context, this.#pointer ? [...corners, this.#pointer] : corners, "loaded", colour);
    for (const corner of corners) drawDot(context, corner, 4, colours.paper, colour);
  }
}
