// Turns the pointer into edits.

import { reshaped, targetAt } from "./handles.js";
import { distance, lensOf } from "./sheet.js";

const DRAG_FROM_PX = 4;
const NEW_ZONE_PX = 45;
const CLOSE_PX = 9;
const PLACED_IN_SERIES = ["customer", "stop", "rooftop", "pad"];
const TOOLS_THAT_ONLY_CLICK = ["delete", "polygon", "request"];

export function listen(map, editor) {
  const box = map.getContainer();
  const pixelOf = (event) => {
    const { x, y } = map.mouseEventToContainerPoint(event);
    return [x, y];
  };
  const onMap = (event) => editor.scene && !event.target.closest(".leaflet-control");
  let press = null;

  function down(event) {
    if (event.button || !event.isPrimary || !onMap(event)) return;
    const from = pixelOf(event);
    const target = targetAt(editor.scene, lensOf(map), from, editor.chosen);
    press = { from, target, grip: gripFor(editor, target, lensOf(map), from), moved: false };
    if (!press.grip) return;
    map.dragging.disable();
    map.scrollWheelZoom.disable();
    box.setPointerCapture(event.pointerId);
    editor.hold();
  }

  function move(event) {
    const at = pixelOf(event);
    if (!press) return editor.hover(onMap(event) ? at : null);
    press.moved ||= distance(at, press.from) >= DRAG_FROM_PX;
    if (!press.moved) return;
    editor.hover(null);
    if (!press.grip) return;
    press.grip.drag(at, press.from);
    editor.outdate();
  }

  function up(event) {
    if (!press) return;
    const { from, target, grip, moved } = press;
    press = null;
    map.dragging.enable();
    map.scrollWheelZoom.enable();
    if (event.type === "pointerup" && !moved) click(editor, target, lensOf(map), from);
    else if (grip && moved) editor.edit(grip.drop());
    editor.release();
  }

  box.addEventListener("pointerdown", down, true);
  box.addEventListener("pointermove", move);
  box.addEventListener("pointerleave", () => editor.hover(null));
  for (const type of ["pointerup", "pointercancel"]) window.addEventListener(type, up, true);
}

function gripFor(editor, target, lens, from) {
  if (!editor.scene.tools.length || TOOLS_THAT_ONLY_CLICK.includes(editor.tool)) return null;
  if (editor.tool === "circle") return newCircle(editor, lens, from);
  return target?.drag && (target.at || editor.tool === "move") ? target : null;
}

function newCircle(editor, lens, centre) {
  const zone = { at: lens.point(centre) };
  return {
    drag(to) {
      if (!zone.radius) editor.scene.zones.push(zone);
      zone.radius = Math.max(distance(centre, to), DRAG_FROM_PX) / lens.pixelsPerMetre(zone.at);
    },
    drop() {
      editor.choose("move");
      return reshaped(zone);
    },
  };
}

export function click(editor, target, lens, at) {
  const { tool, scene } = editor;
  const point = lens.point(at);
  if (!scene.tools.length) {
    if (scene.clickable) editor.send({ type: "click", at: point });
  } else if (tool === "circle") {
    const circle = newCircle(editor, lens, at);
    circle.drag([at[0] + NEW_ZONE_PX, at[1]]);
    editor.edit(circle.drop());
  } else if (tool === "polygon") addCorner(editor, lens, at);
  else if (tool === "request") addTripEnd(editor, target?.site, point);
  else if (tool === "delete") remove(editor, target);
  // Only its own kind stops a tool: among many customers, every click is near one.
  else if (tool === "move" || target?.site?.kind === tool) editor.select(target?.next ?? target);
  else {
    scene.sites.push({ kind: tool, at: point });
    editor.edit({ type: "add", kind: tool, at: point });
    if (!PLACED_IN_SERIES.includes(tool)) editor.choose("move");
  }
}

/** A click on the first corner, or a second one on the last, closes the polygon. */
function addCorner(editor, lens, at) {
  const ends = editor.sketch.length ? [editor.sketch[0], editor.sketch.at(-1)] : [];
  if (ends.some((corner) => distance(lens.pixel(corner.at), at) < CLOSE_PX)) closePolygon(editor);
  else editor.extendSketch({ at: lens.point(at) });
}

export function closePolygon(editor) {
  if (editor.sketch.length < 3) return;
  const zone = { rings: [editor.sketch.map((corner) => corner.at)] };
  editor.scene.zones.push(zone);
  editor.choose("move");
  editor.edit(reshaped(zone));
}

function addTripEnd(editor, site, point) {
  const usable = site && site.state !== "foreign";
  editor.extendSketch(usable ? { id: site.id, at: site.at } : { at: point });
  if (editor.sketch.length < 2) return;
  const ends = editor.sketch;
  editor.choose("move");
  editor.edit({ type: "request", ends });
}

export function remove(editor, target) {
  if (!target?.id || ["flight", "route"].includes(target.kind)) return;
  if (target.remove) {
    target.remove();
    editor.edit(target.drop());
  } else editor.edit({ type: "delete", kind: target.kind, id: target.id });
}
