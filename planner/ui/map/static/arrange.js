// Hand changes to the routes, as the events that events.py turns into pins and locks.

const jobsOf = (stops) => stops.flatMap((stop) => stop.jobs);

/** The stops whose order can still be changed. */
export const stopsAhead = (route) => route.rows.filter((row) => row.kind === "stop" && !row.done);

export const isMovable = (board, row) =>
  !row.done && (row.kind === "turn" || (board.by_hand && Boolean(row.jobs)));

/** The stops of a route among which a row can be put. */
export function othersOn(route, row) {
  if (row.kind === "turn") return route.rows.filter((it) => it.kind === "turn" && it !== row);
  return stopsAhead(route).filter((stop) => stop !== row);
}

export const assigned = (row, route) => ({ type: "assign", jobs: row.jobs, vehicle: route.id });

/** Puts a row before the stop with this index in `othersOn`; null if it is there already. */
export function inserted(row, route, index) {
  const others = othersOn(route, row);
  const present = route.rows.filter((it) => it === row || others.includes(it)).indexOf(row);
  if (index === present || index < 0 || index > others.length) return null;
  if (row.kind === "turn") return { type: "turn", id: row.target.id, number: index + 1 };
  // With one neighbour only, the repair could as well move that neighbour.
  const from = Math.max(Math.min(index - 1, others.length - 2), 0);
  const [after, before] = [others.slice(from, index), others.slice(index, from + 2)].map(jobsOf);
  return { type: "insert", jobs: row.jobs, vehicle: route.id, after, before };
}

/** One stop earlier or later on its own route. */
export function shifted(board, { row, section }, step) {
  if (!isMovable(board, row) || !["stop", "turn"].includes(row.kind)) return null;
  const earlier = othersOn(section, row).filter((stop) => stop.number < row.number);
  return inserted(row, section, earlier.length + step);
}

/** A stop joins the locked stops next to it. With `from`, a job, the stretch begins at its stop. */
export function toggleLock(route, row, from) {
  const stops = stopsAhead(route);
  const anchor = stops.findIndex((stop) => stop.jobs.includes(from));
  const index = stops.indexOf(row);
  if (row.lock && (anchor < 0 || index < 0)) return { type: "unlock", jobs: row.jobs };
  const ends = [index, anchor < 0 ? index : anchor];
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  const joined = stops.slice(first - Boolean(stops[first - 1]?.lock), last + 1);
  if (stops[last + 1]?.lock) joined.push(stops[last + 1]);
  const jobs = jobsOf(stops.slice(first, last + 1));
  return { type: "lock", jobs, vehicle: route.id, stretch: jobsOf(joined) };
}

export function toggleRoute(route) {
  const stops = stopsAhead(route);
  const jobs = jobsOf(stops);
  if (stops.every((stop) => stop.lock)) return { type: "unlock", jobs };
  return { type: "lock", jobs, vehicle: route.id, stretch: jobs };
}
