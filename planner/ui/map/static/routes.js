// The list of routes beside the map (see routes.py): what is unfolded, selected and focused in it.

import * as arrange from "./arrange.js";
import { element } from "./controls.js";
import { listenToDrags } from "./dragging.js";
import { createFinder } from "./finder.js";
import { createFoot } from "./foot.js";
import { createNotice } from "./notice.js";
import { chip, heading, paintedAs, rowOf } from "./rows.js";

const ALL_OPEN_UP_TO_ROWS = 30;
const DONE_ROWS_SHOWN = 2;

const keyOf = (row, section) =>
  row.jobs ? `${row.kind} ${row.jobs[0]}` : `${row.kind} ${section.id} ${row.minute} ${row.title}`;
const childrenOf = (row) => [...(row.parcels ?? []), ...(row.sorties ?? [])];

export class RouteList {
  /** For each row's element: its `row`, and the `section` that it stands in. */
  entries = new Map();
  sections = [];
  #open = new Set();
  #unfolded = new Set();
  #shown = {};
  /** The stop at which a stretch to lock begins. */
  #anchor = null;
  /** While a click in the list is answered, the list must not move under the pointer. */
  #isClicked = false;
  #editor;
  #parts;

  constructor(editor) {
    this.#editor = editor;
    this.scroller = element("div", { className: "scroller" });
    const [top, chips] = ["find", "chips"].map((className) => element("div", { className }));
    this.box = element(
      "aside",
      { className: "routes", ariaLabel: "Routes", hidden: true },
      top,
      chips,
    );
    const notice = createNotice(this.box, () => editor.send({ type: "undo" }));
    this.box.append(this.scroller);
    const showFinder = createFinder(top, (site) => editor.find(site));
    const unlockAll = element("button", { type: "button", value: "unlock-all" }, "Unlock all");
    top.append(unlockAll);
    const showFoot = createFoot(this.box, (event) => this.edit(event));
    this.#parts = { chips, notice, showFinder, unlockAll, showFoot };
    document.querySelector(".tools").after(this.box);
    this.box.addEventListener("click", (event) => this.#click(event));
    this.scroller.addEventListener("keydown", (event) => this.#key(event));
    this.scroller.addEventListener("pointerover", ({ target }) =>
      editor.pointOut(this.entries.get(target.closest(".row"))?.row.target),
    );
    this.scroller.addEventListener("pointerleave", () => editor.pointOut(null));
    listenToDrags(this, editor);
  }

  show(scene) {
    const { board } = scene;
    this.box.hidden = !board;
    if (!board) return;
    const { kind, id, activity, jobs = [id] } = scene.selected ?? {};
    const now = {
      day: scene.frame.key,
      keptUntil: board.now,
      hasRoutes: board.routes.length > 0,
      content: JSON.stringify(board),
      selection: JSON.stringify([kind, id, activity, kind === "site" && jobs]),
    };
    const before = this.#shown;
    this.box.classList.toggle("stale", scene.state === "stale");
    this.#parts.showFinder(scene);
    this.#parts.unlockAll.hidden = !board.locks;
    const moved = this.#parts.notice.show(scene);
    if (Object.keys(now).every((key) => now[key] === before[key]) && !moved) return;
    const remarks = [board.late, board.warnings].filter((section) => section?.rows.length);
    this.sections = [...board.routes, ...board.unserved, ...remarks];
    this.#shown = now;
    const isAnotherDay = now.day !== before.day || !before.hasRoutes;
    if (isAnotherDay) this.#openFirst(board.routes);
    const isWanted = moved
      ? (row) => row.jobs?.includes(moved) && row.kind !== "unserved"
      : (row) => now.selection !== before.selection && this.#isSelected(row);
    const reveals = !this.#isClicked && this.#unfoldTo(isWanted);
    if (kind === "route" && now.selection !== before.selection) return this.turnTo(id);
    this.#draw();
    const [node] = (reveals && [...this.entries].findLast(([, { row }]) => isWanted(row))) || [];
    if (node) this.#scrollTo(node);
    else if (isAnotherDay || now.keptUntil !== before.keptUntil)
      this.#scrollToNow(this.scroller.querySelector("section:has(.row:not(.done) time)"));
    if (node && moved) node.classList.add("moved");
  }

  /** Sends an edit that arrange.js has made, if there is one to make. */
  edit(event) {
    if (!event || this.#editor.scene.state === "stale") return;
    this.#parts.notice.expect(this.#editor.scene, event);
    this.#editor.edit(event);
  }

  /** Unfolds a section, and brings it to the top. */
  turnTo(id) {
    this.#open.add(id);
    this.#draw();
    const node = [...this.scroller.children].find((each) => each.dataset.section === id);
    if (node && !this.#isClicked) this.#scrollToNow(node);
  }

  #openFirst(routes) {
    const isShort = routes.flatMap(({ rows }) => rows).length <= ALL_OPEN_UP_TO_ROWS;
    const opened = (isShort ? routes : routes.slice(0, 1)).map(({ id }) => id);
    this.#open = new Set([...opened, "not served", "skipped", "declined", "late", "warnings"]);
    this.#unfolded.clear();
  }

  #isSelected({ target, jobs, flights, kind }) {
    const { selected } = this.#editor.scene;
    if (!selected || kind === "warning") return false;
    if (jobs) return jobs.some((job) => (selected.jobs ?? [selected.id]).includes(job));
    if (target?.kind !== selected.kind || target.id !== selected.id) return false;
    return !flights || flights.includes(selected.activity);
  }

  /** Tells whether there is such a row. */
  #unfoldTo(isWanted) {
    const holds = (row) => childrenOf(row).some((child) => isWanted(child) || holds(child));
    for (const section of this.sections) {
      const row = section.rows.find((each) => isWanted(each) || holds(each));
      if (!row) continue;
      this.#open.add(section.id);
      if (holds(row)) this.#unfolded.add(keyOf(row, section));
      return true;
    }
    return false;
  }

  /** By hand, since `scrollIntoView` would scroll the page round the map too. */
  #scrollTo(node) {
    const covered = node.closest("section").firstChild.offsetHeight;
    const { top, bottom } = node.getBoundingClientRect();
    const view = this.scroller.getBoundingClientRect();
    if (top < view.top + covered || bottom > view.bottom)
      this.scroller.scrollTop += (top + bottom - view.top - covered - view.bottom) / 2;
  }

  /** To the top of a section, or so far down that only a few of its done rows show. */
  #scrollToNow(section) {
    this.scroller.scrollTop = section?.offsetTop ?? 0;
    const ahead = section?.querySelector(".row.done + .row:not(.done)[aria-level='1']");
    if (!ahead) return;
    const below =
      ahead.getBoundingClientRect().top - section.firstChild.getBoundingClientRect().bottom;
    this.scroller.scrollTop += Math.max(below - DONE_ROWS_SHOWN * ahead.offsetHeight, 0);
  }

  #draw() {
    const { scene, chosen } = this.#editor;
    const focused = this.box.contains(document.activeElement) && document.activeElement.dataset.key;
    const isChosen = ({ id }) => scene.selected?.kind === "route" && scene.selected.id === id;
    this.entries = new Map();
    this.#parts.chips.hidden = this.sections.length < 2;
    this.#parts.chips.replaceChildren(
      ...this.sections
        .toSorted((a, b) => Boolean(b.alarm) - Boolean(a.alarm))
        .map((section) =>
          chip(section, isChosen(section) || Boolean(chosen?.includes(section.id))),
        ),
    );
    this.scroller.replaceChildren(...this.sections.map((it) => this.#section(it, isChosen(it))));
    if (!this.sections.length)
      this.scroller.append(element("p", {}, "The routes appear here with the plan."));
    const node = [...this.entries.keys()].findLast((it) => it.ariaSelected === "true");
    const inTabOrder = node ?? this.entries.keys().next().value;
    if (inTabOrder) inTabOrder.tabIndex = 0;
    const selected = [...this.entries.values()].find(({ row }) => this.#isSelected(row));
    this.#parts.showFoot(scene.board, selected);
    if (!focused) return;
    const again = [...this.box.querySelectorAll("[data-key]")].find(
      (it) => it.dataset.key === focused,
    );
    (again ?? node)?.focus({ preventScroll: true });
  }

  #section(section, isChosen) {
    const { board } = this.#editor.scene;
    const isOpen = this.#open.has(section.id) && section.rows.length > 0;
    const stops = board.by_hand ? arrange.stopsAhead(section) : [];
    const lock = stops.length ? stops.every((stop) => stop.lock) : undefined;
    const unfolded = this.#launching(section).every((key) => this.#unfolded.has(key));
    const rows = element("div", { role: "tree", ariaLabel: section.name });
    const add = (row, depth) => {
      const key = keyOf(row, section);
      const folds = depth === 0 && childrenOf(row).length > 0;
      const folded = folds ? !this.#unfolded.has(key) : undefined;
      const isSelected = this.#isSelected(row) && (folded !== false || !row.parcels?.length);
      const isLockable = stops.includes(row) || (row.kind === "unserved" && Boolean(row.lock));
      const isMovable = arrange.isMovable(board, row);
      const node = rowOf(row, { depth, isSelected, isMovable, isLockable, folded });
      node.dataset.key = key;
      this.entries.set(node, { row, section });
      rows.append(node);
      if (!folded) for (const child of childrenOf(row)) add(child, depth + 1);
    };
    if (isOpen) for (const row of section.rows) add(row, 0);
    const header = heading(section, { isOpen, isChosen, lock, unfolded });
    const made = element("section", { className: section.alarm ? "alarm" : "" }, header, rows);
    made.dataset.section = section.id;
    return paintedAs(made, section.colour);
  }

  #launching(section) {
    return section.rows.filter((row) => row.sorties?.length).map((row) => keyOf(row, section));
  }

  #toggle(set, keys, on = !keys.every((key) => set.has(key))) {
    for (const key of keys) set[on ? "add" : "delete"](key);
    this.#draw();
  }

  #click({ target, shiftKey }) {
    const id = target.closest("[data-section]")?.dataset.section;
    const section = this.sections.find((each) => each.id === id);
    const entry = this.entries.get(target.closest(".row"));
    const pressed = target.closest("button")?.value;
    const { selected } = this.#editor.scene;
    const isChosen = selected?.kind === "route" && selected.id === id;
    const choose = () => this.#editor.chooseRoute(isChosen ? null : id);
    if (pressed === "unlock-all") this.edit({ type: "unlock-all" });
    else if (pressed === "chip") section.colour ? choose() : this.turnTo(id);
    else if (pressed === "fold" || (pressed === "choose" && !section.colour))
      this.#toggle(this.#open, [id]);
    else if (pressed === "choose") this.#inPlace(choose);
    else if (pressed === "sorties") this.#toggle(this.#unfolded, this.#launching(section));
    else if (pressed === "lock-route") this.edit(arrange.toggleRoute(section));
    else if (pressed === "unpin") this.edit({ type: "unpin", jobs: entry.row.jobs });
    else if (pressed === "lock") this.#lock(entry, shiftKey);
    else if (entry) this.#press(entry, pressed === "unfold");
  }

  #press({ row, section }, onlyFold) {
    if (onlyFold || !row.target) return this.#toggle(this.#unfolded, [keyOf(row, section)]);
    if (row.kind === "warning") return this.#inPlace(() => this.#editor.select(row.target));
    this.#unfolded.add(keyOf(row, section));
    this.#anchor = row.jobs?.[0];
    this.#inPlace(() => this.#editor.select(row.target));
    this.#draw();
  }

  #inPlace(select) {
    this.#isClicked = true;
    select();
    this.#isClicked = false;
  }

  #lock({ row, section }, asStretch) {
    this.edit(arrange.toggleLock(section, row, asStretch && this.#anchor));
    this.#anchor = row.jobs[0];
  }

  #key(event) {
    const entry = this.entries.get(event.target);
    if (!entry || event.ctrlKey || event.metaKey) return;
    const { row, section } = entry;
    const nodes = [...this.entries.keys()];
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step && event.altKey) this.edit(arrange.shifted(this.#editor.scene.board, entry, step));
    else if (step) {
      const next = nodes[nodes.indexOf(event.target) + step] ?? event.target;
      [event.target.tabIndex, next.tabIndex] = [-1, 0];
      next.focus({ preventScroll: true });
      this.#scrollTo(next);
    } else if (event.key === "ArrowRight" || event.key === "ArrowLeft")
      this.#toggle(this.#unfolded, [keyOf(row, section)], event.key === "ArrowRight");
    else if (event.key === "Enter" || event.key === " ") this.#press(entry);
    else if (event.key.toLowerCase() === "l" && event.target.querySelector("button.lock"))
      this.#lock(entry, event.shiftKey);
    else return;
    event.preventDefault();
  }
}
