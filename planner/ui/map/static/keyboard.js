// The map without a pointer: the arrows move it under a cross, and Enter clicks there.

import { click, closePolygon, remove } from "./gestures.js";
import { targetAt } from "./handles.js";
import { lensOf } from "./sheet.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PAN_PX = 20;
const NUDGE_PX = 6;

export function listenToKeys(map, editor) {
  const box = map.getContainer();
  /** The place that the arrows are moving, with where it was; or null. */
  let carried = null;

  function arrow(event, step) {
    const { selected, sites } = editor.scene;
    const site = selected?.kind === "site" && sites.find(({ id }) => id === selected.id);
    if (site && !site.done && editor.tool === "move" && (event.shiftKey || carried)) {
      carried ??= { site, from: site.at };
      const lens = lensOf(map);
      site.at = lens.point(lens.pixel(site.at).map((at, axis) => at + NUDGE_PX * step[axis]));
      editor.hold();
      editor.useKeys("carrying");
    } else {
      map.panBy(L.point(step).multiplyBy(PAN_PX), { animate: false });
      editor.useKeys("aiming");
    }
  }

  function putDown(keep) {
    if (!carried) return;
    const { site, from } = carried;
    carried = null;
    if (keep) editor.edit({ type: "move", ids: [site.id], at: site.at });
    else site.at = from;
    editor.useKeys(null);
    editor.release();
  }

  function enter() {
    const { x, y } = map.getSize().divideBy(2);
    const lens = lensOf(map);
    if (carried) putDown(true);
    else if (editor.keys === "aiming")
      click(editor, targetAt(editor.scene, lens, [x, y], editor.chosen), lens, [x, y]);
    else if (editor.tool === "polygon") closePolygon(editor);
  }

  box.addEventListener("keydown", (event) => {
    if (event.target !== box || !editor.scene?.tools.length) return;
    if (event.key in ARROWS) arrow(event, ARROWS[event.key]);
    else if (event.key === "Enter") enter();
    else if (event.key === "Escape" && carried) putDown(false);
    else if (event.key === "Escape") return void onEscape(editor);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  for (const type of ["blur", "pointerdown"])
    box.addEventListener(type, () => (carried ? putDown(false) : editor.useKeys(null)), true);

  window.addEventListener("keydown", (event) => {
    if (!editor.scene?.tools.length || carried) return;
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (letter === "z" || letter === "y") {
      event.preventDefault();
      editor.send({ type: letter === "y" || event.shiftKey ? "redo" : "undo" });
    } else if (event.key === "Escape" && event.target !== box) onEscape(editor);
    else if (event.key === "Delete" || event.key === "Backspace")
      remove(editor, editor.scene.selected);
  });
}

function onEscape(editor) {
  if (editor.tool === "move") editor.select(null);
  editor.choose("move");
}
