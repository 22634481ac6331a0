// How the list of routes looks: a route's heading, and a row for each thing that it does.

import { element, icon, iconButton } from "./controls.js";
import { inkOn } from "./theme.js";

const ICON_OF = {
  depot: "home",
  halt: "halt",
  break: "pause",
  reload: "reload",
  delay: "delay",
  charge: "charge",
  sortie: "flown",
  unserved: "close",
  warning: "warning",
};

const span = (className, ...children) => element("span", { className }, ...children);

/** A button that routes.js answers by its `value`. The keys of a row stand in for those on it. */
function action(value, name, title, properties = {}) {
  return Object.assign(iconButton(name, title), { value, className: value, ...properties });
}

export function paintedAs(node, colour) {
  if (colour) node.style.cssText = `--colour: ${colour}; --on-colour: ${inkOn(colour)}`;
  return node;
}

export function chip(section, isChosen) {
  const { id, name, brief, colour, alarm, rows } = section;
  const className = `chip ${alarm ? "alarm" : ""} ${rows.length ? "" : "idle"}`;
  const properties = { type: "button", className, value: "chip", ariaPressed: isChosen };
  const made = element("button", properties, colour ? span("dot") : "", brief ?? name);
  Object.assign(made.dataset, { section: id, key: `chip ${id}` });
  return paintedAs(made, colour);
}

/** `lock` is undefined for a route that can't be locked. */
export function heading(section, { isOpen, isChosen, lock, unfolded }) {
  const { name, hours, facts, rows, colour } = section;
  const title = element(
    "button",
    { type: "button", value: "choose", className: "choose", ariaPressed: isChosen },
    element("b", {}, name),
    span("hours", hours ?? ""),
  );
  const fold = action("fold", "chevron", `${isOpen ? "Fold" : "Unfold"} ${name}`, {
    ariaExpanded: isOpen,
    disabled: !rows.length,
  });
  const top = element("div", { className: "top" }, fold, title);
  if (isOpen && rows.some((row) => row.sorties?.length)) {
    const words = `${unfolded ? "Fold" : "Unfold"} the sorties of ${name}`;
    top.append(action("sorties", "flown", words, { ariaPressed: unfolded }));
  }
  if (lock !== undefined) {
    const words = `${lock ? "Unlock" : "Lock"} the route of ${name}`;
    top.append(action("lock-route", lock ? "locked" : "unlocked", words, { ariaPressed: lock }));
  }
  for (const button of top.children) button.dataset.key = `${button.value} ${section.id}`;
  const told = (facts ?? []).map((fact) => span(/ late$| over /.test(fact) ? "late" : "", fact));
  const made = element("header", {}, top, element("div", { className: "facts" }, ...told));
  if (isOpen && colour && rows.length) {
    const flown = rows.flatMap((row) => row.sorties ?? []).flatMap((sortie) => sortie.parcels);
    const has = (key) => [...rows, ...flown].some((row) => row[key]);
    const columns = [has("load") && span("load", "Load"), has("slack") && span("slack", "Slack")];
    const first = span("what", section.kind === "truck" ? "Stop" : "Job");
    made.append(element("div", { className: "columns" }, first, ...columns.filter(Boolean)));
  }
  return made;
}

/** `folded` is undefined for a row that has nothing under it. */
export function rowOf(row, { depth, isSelected, isMovable, isLockable, folded }) {
  const flags = ["done", "late", "tight", "lock"].filter((flag) => row[flag]);
  const badge = row.number ?? (row.kind in ICON_OF ? icon(ICON_OF[row.kind]) : "");
  const made = element(
    "div",
    {
      className: ["row", row.kind, ...flags, isMovable ? "movable" : ""].join(" "),
      role: "treeitem",
      ariaLevel: depth + 1,
      ariaSelected: isSelected,
      ariaExpanded: folded === undefined ? null : !folded,
      tabIndex: -1,
      title: tipOf(row),
    },
    span("badge", badge),
  );
  if (row.time) made.append(element("time", {}, row.time, row.day ? element("sup", {}, "+") : ""));
  if (row.title) made.append(span("what", row.title, element("small", {}, row.note ?? "")));
  if (row.needs) made.append(span("needs", row.needs));
  if (folded !== undefined) made.append(foldButton(row, folded));
  if (row.pin && !row.done)
    made.append(action("unpin", "pin", `Pinned to ${row.pin}: unpin`, { tabIndex: -1 }));
  if ("load" in row) made.append(span("load", row.load));
  if (row.time) made.append(span("slack", row.slack ?? ""));
  if (isLockable) {
    const [name, verb] = row.lock ? ["locked", "Unlock"] : ["unlocked", "Lock"];
    made.append(action("lock", name, `${verb} ${row.title}`, { tabIndex: -1 }));
  }
  if (row.reason) made.append(span("reason", row.reason));
  return paintedAs(made, row.colour);
}

function foldButton({ parcels = [], sorties = [] }, folded) {
  const flown = sorties.flatMap((sortie) => sortie.parcels);
  const title = `${folded ? "Show" : "Hide"} its ${flown.length ? "sorties" : "parcels"}`;
  const className = `unfold ${flown.some((parcel) => parcel.late) ? "late" : ""}`;
  const made = element("button", {
    type: "button",
    value: "unfold",
    className,
    title,
    tabIndex: -1,
  });
  if (parcels.length) made.append(`×${parcels.length}`);
  if (flown.length) made.append(icon("flown"), String(flown.length));
  return made;
}

function tipOf({ title, note, time, day, windows, needs, late, done }) {
  const when = day && `${time} ${day}`;
  const rules = [windows && `Window ${windows}`, needs && `Needs: ${needs}`];
  return [title, note, when, ...rules, late, done && "Done"].filter(Boolean).join("\n");
}
