// Tells, over the list, what a hand change has spoiled: the stops that now fail or are late.

import { element, iconButton } from "./controls.js";

const MOST_TOLD = 3;

const flat = (rows = []) =>
  rows.flatMap((row) => [row, ...flat(row.parcels), ...flat(row.sorties)]);

/** By job: the sentence on what is wrong with it, and whether it is left out. */
function troubles({ routes, unserved }) {
  const failed = unserved
    .flatMap(({ rows }) => rows)
    .map((row) => [row.jobs[0], { failed: true, text: `${row.title}: ${row.reason}` }]);
  const late = flat(routes.flatMap(({ rows }) => rows))
    .filter((row) => row.late && row.jobs.length === 1)
    .map((row) => [row.jobs[0], { failed: false, text: `${row.title} is ${row.late}.` }]);
  return new Map([...failed, ...late]);
}

export function createNotice(box, undo) {
  /** The last hand change, with what was wrong before it; null once something else is edited. */
  let change = null;
  const [title, lines] = [element("b"), element("div", { className: "lines" })];
  const dismiss = () => {
    [change, notice.hidden] = [null, true];
  };
  const notice = element(
    "div",
    { className: "notice", role: "alert", hidden: true },
    element(
      "div",
      { className: "top" },
      title,
      element("button", { type: "button", className: "undo", onclick: undo }, "Undo"),
      iconButton("close", "Keep the change", dismiss),
    ),
    lines,
  );
  box.append(notice);

  return {
    expect(scene, { type, jobs = [] }) {
      const isMove = type === "assign" || type === "insert";
      change = { scene, before: troubles(scene.board), jobs, isMove, isShown: false };
    },
    /** The first time that a move's plan is shown, returns the job that was moved. */
    show(scene) {
      notice.hidden = true;
      if (!change || scene === change.scene || scene.state === "stale") return null;
      if (scene.edits !== change.scene.edits + 1) return dismiss();
      const { before, jobs, isMove, isShown } = change;
      const isNews = ([job, { failed }]) =>
        !before.has(job) || failed > before.get(job).failed || (isMove && jobs.includes(job));
      const news = [...troubles(scene.board)].filter(isNews).map(([, trouble]) => trouble);
      const fails = scene.state === "unplanned" || news.some(({ failed }) => failed);
      const told = news.slice(0, MOST_TOLD).map(({ text }) => text);
      if (news.length > MOST_TOLD) told.push(`And ${news.length - MOST_TOLD} more.`);
      title.textContent = fails ? "That can't be kept" : "That makes stops late";
      lines.replaceChildren(...told.map((text) => element("p", {}, text)));
      notice.classList.toggle("fails", fails);
      notice.hidden = !fails && !news.length;
      change.isShown = true;
      return isMove && !isShown ? jobs[0] : null;
    },
  };
}
