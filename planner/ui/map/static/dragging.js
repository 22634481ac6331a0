// Drags a row of the list to another position, onto another vehicle, or onto its route on the map.

import { assigned, inserted, othersOn } from "./arrange.js";
import { element } from "./controls.js";
import { routeAt } from "./handles.js";
import { distance, lensOf } from "./sheet.js";

const DRAG_FROM_PX = 5;
const EDGE_PX = 30;
const SCROLL_PX = 9;
const OPENS_AFTER_MS = 600;

export function listenToDrags(list, editor) {
  const ghost = element("div", { className: "ghost card", hidden: true });
  const line = element("div", { className: "drop-line", hidden: true });
  document.body.append(ghost, line);
  let press = null;
  let opening = {};

  function down(event) {
    if (event.button || !event.isPrimary) return;
    editor.hold(); // A new list would lose the click.
    const node = event.target.closest(".row.movable");
    // A finger scrolls the list, unless it takes a row by its number.
    const grips = event.pointerType !== "touch" || event.target.closest(".badge");
    const entry = grips && editor.scene.state !== "stale" && list.entries.get(node);
    press = { entry, node, from: [event.clientX, event.clientY], at: null, drop: null };
  }

  function move(event) {
    if (!event.buttons) return end(event); // A scroll bar may keep the release to itself.
    const at = [event.clientX, event.clientY];
    if (!press?.entry || (!press.at && distance(at, press.from) < DRAG_FROM_PX)) return;
    if (!press.at) {
      list.box.setPointerCapture(event.pointerId);
      press.node.classList.add("lifted");
      requestAnimationFrame(scrollAtEdges);
    }
    press.at = at;
    aim();
  }

  function aim() {
    const { entry, at } = press;
    const drop = dropAt(list, editor, entry, at);
    press.drop = drop;
    const words = element("small", {}, drop?.event ? drop.words : "");
    ghost.replaceChildren(element("b", {}, entry.row.title), words);
    ghost.style.translate = `${at[0] + 14}px ${at[1] + 10}px`;
    show(drop);
  }

  function show(drop) {
    ghost.hidden = !press;
    line.hidden = !drop?.event || drop.y === undefined;
    const { left, width } = list.scroller.getBoundingClientRect();
    Object.assign(line.style, { left: `${left}px`, width: `${width}px`, top: `${drop?.y}px` });
    const route = drop?.event ? drop.route.id : null;
    for (const node of list.box.querySelectorAll("[data-section]"))
      node.classList.toggle("aimed", line.hidden && node.dataset.section === route);
    editor.aimAt(route);
    const toOpen = drop?.opens ? drop.route.id : null;
    if (toOpen === opening.route) return;
    clearTimeout(opening.timer);
    opening = {
      route: toOpen,
      timer: toOpen && setTimeout(() => list.turnTo(toOpen), OPENS_AFTER_MS),
    };
  }

  function scrollAtEdges() {
    if (!press?.at) return;
    const [x, y] = press.at;
    const { left, right, top, bottom } = list.scroller.getBoundingClientRect();
    const step = Number(y > bottom - EDGE_PX) - Number(y > top && y < top + EDGE_PX);
    if (step && left < x && x < right) {
      list.scroller.scrollTop += step * SCROLL_PX;
      aim();
    }
    requestAnimationFrame(scrollAtEdges);
  }

  function end(event) {
    if (!press) return;
    const { node, drop } = press;
    press = null;
    node?.classList.remove("lifted");
    show(null);
    if (event.type === "pointerup") list.edit(drop?.event);
    setTimeout(() => editor.release());
  }

  list.scroller.addEventListener("pointerdown", down);
  window.addEventListener("pointermove", move);
  for (const type of ["pointerup", "pointercancel"]) window.addEventListener(type, end);
  window.addEventListener("keydown", (event) => event.key === "Escape" && end(event));
}

/** What a drop at this pixel of the document would do: its `event`, `route` and `words`. */
function dropAt(list, editor, { row, section }, [x, y]) {
  const under = document.elementFromPoint(x, y);
  const { map, scene } = editor;
  let id = under?.closest("[data-section]")?.dataset.section;
  if (map.getContainer().contains(under)) {
    const { left, top } = map.getContainer().getBoundingClientRect();
    id = routeAt(scene, lensOf(map), [x - left, y - top], section.id);
  }
  const route = list.sections.find((each) => each.id === id && each.colour);
  if (!route) return null;
  if (route.kind === "truck" && under.closest("[role=tree]"))
    return positionAt(list, row, route, y);
  const event = route !== section && row.jobs ? assigned(row, route) : null;
  return { route, event, words: `to ${route.name}`, opens: list.box.contains(under) };
}

function positionAt(list, row, route, y) {
  const others = othersOn(route, row);
  const boxes = [...list.entries]
    .filter(([, entry]) => entry.section === route)
    .map(([node, entry]) => ({ row: entry.row, box: node.getBoundingClientRect() }));
  if (boxes.some((it) => it.row.done && it.row.kind === "stop" && y < it.box.top)) return null;
  const stops = boxes.filter((it) => others.includes(it.row));
  const index = stops.filter(({ box }) => box.top + box.height / 2 < y).length;
  const words = index ? `after ${others[index - 1].title}` : `first on ${route.name}`;
  const gap = stops[index]?.box.top ?? boxes.at(-1).box.top;
  return { route, event: inserted(row, route, index), words, y: gap };
}
