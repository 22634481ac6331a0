// The bar under the list: the selected stop's moves, for those who don't drag.

import { assigned, isMovable, shifted, toggleLock } from "./arrange.js";
import { element, iconButton } from "./controls.js";

const HINT = "Drag a stop to another position or vehicle.";

export function createFoot(box, edit) {
  let selected = {};
  const shift = (step) => shifted(selected.board, selected.entry, step);
  const earlier = iconButton("up", "One stop earlier (Alt+↑)", () => edit(shift(-1)));
  const later = iconButton("down", "One stop later (Alt+↓)", () => edit(shift(1)));
  const vehicles = element("select", {
    ariaLabel: "Move to another vehicle",
    onkeydown(event) {
      event.stopPropagation(); // On the map, Backspace deletes.
      if (!event.key.startsWith("Arrow")) return;
      event.preventDefault(); // In a closed list an arrow would choose at once.
      vehicles.showPicker();
    },
    onchange() {
      edit(assigned(selected.entry.row, { id: vehicles.value }));
      vehicles.value = "";
    },
  });
  const lock = element("button", {
    type: "button",
    title: "L. With Shift, all from the stop that was chosen before.",
    onclick: () => edit(toggleLock(selected.entry.section, selected.entry.row)),
  });
  const hint = element("small");
  const moves = element("div", {}, earlier, later, vehicles, lock);
  const foot = element("footer", {}, hint, moves);
  box.append(foot);

  return function show(board, entry) {
    selected = { board, entry };
    foot.hidden = !board.routes.some(({ rows }) => rows.some((row) => isMovable(board, row)));
    hint.textContent =
      board.by_hand && board.routes.length > 1 ? HINT : "Drag a stop to another position.";
    hint.hidden = Boolean(entry) && isMovable(board, entry.row);
    moves.hidden = !hint.hidden;
    if (moves.hidden) return;
    const { row, section } = entry;
    [earlier.disabled, later.disabled] = [!shift(-1), !shift(1)];
    const others = board.routes.filter(({ id }) => row.jobs && id !== section.id);
    vehicles.replaceChildren(
      new Option("Move to…", ""),
      ...others.map(({ id, name }) => new Option(name, id)),
    );
    vehicles.hidden = !others.length;
    lock.hidden = row.kind !== "stop" && !row.lock;
    lock.textContent = row.lock ? "Unlock" : "Lock";
  };
}
