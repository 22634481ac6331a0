// A clock that moves the vehicles along their routes. It never calls the server.

import { element, icon, iconButton } from "./controls.js";
import { along, lengthOf, trace } from "./sheet.js";
import { drawDot, drawLabel, drawText, paintShape } from "./symbols.js";
import { colours } from "./theme.js";

const SPEEDS = [
  [1 / 6, "10×"],
  [1, "1 min/s"],
  [3, "3 min/s"],
  [10, "10 min/s"],
  [30, "30 min/s"],
];
const USUAL_SPEED = 3;

export function createPlayback(onTick) {
  let day = { start: 0, from: 0, now: 0, to: 0 };
  let time = null;
  let frame = null;

  const play = iconButton("play", "Play the day", () => (frame === null ? start() : pause()));
  const leave = iconButton("close", "Show the whole day", () => seek(null));
  const clock = element("output", { className: "clock", ariaLabel: "Time of day" });
  const slider = element("input", {
    type: "range",
    step: "any",
    ariaLabel: "Time",
    oninput: () => seek(slider.valueAsNumber),
  });
  const speed = element(
    "select",
    { ariaLabel: "Playback speed" },
    ...SPEEDS.map(([value, label]) => new Option(label, value, false, value === USUAL_SPEED)),
  );
  const bar = element("div", { className: "playback" }, play, clock, slider, speed, leave);
  document.body.append(bar);

  function seek(minutes) {
    if (minutes === null) pause();
    time = minutes;
    slider.value = time ?? day.now;
    clock.value = clockText(day.start + (time ?? day.now));
    leave.disabled = time === null;
    onTick();
  }

  function start() {
    if (time === null || time >= day.to) seek(day.now);
    let last = performance.now();
    const tick = () => {
      const now = performance.now();
      seek(Math.min(time + (Math.min(now - last, 250) / 1000) * speed.value, day.to));
      last = now;
      if (time < day.to) frame = requestAnimationFrame(tick);
      else pause();
    };
    frame = requestAnimationFrame(tick);
    relabel("pause", "Pause");
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    relabel("play", "Play the day");
  }

  function relabel(name, title) {
    Object.assign(play, { title, ariaLabel: title }).replaceChildren(icon(name));
  }

  return {
    get time() {
      return time;
    },
    show(scene) {
      const busy = scene.vehicles.filter((vehicle) => vehicle.steps.length);
      const from = busy.length ? Math.min(...busy.map(({ steps }) => steps[0].start)) : 0;
      const to = Math.max(from, ...busy.map(({ steps }) => steps.at(-1).end));
      // A day under way is played from the present, while any of it is left.
      const now = scene.now !== null && scene.now < to ? Math.max(from, scene.now) : from;
      day = { start: scene.start, from, now, to };
      Object.assign(slider, { min: day.from, max: day.to });
      play.disabled = slider.disabled = !busy.length || scene.state === "stale";
      bar.hidden = !scene.tools.length && !busy.length;
      seek(time === null || play.disabled ? null : Math.max(day.from, Math.min(time, day.to)));
    },
  };
}

function clockText(minutes) {
  const whole = Math.round(minutes);
  return [Math.floor(whole / 60), whole % 60]
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}

/** Where a vehicle is, in pixels; null for one that is idle all day or rides on its truck. */
function positionOf({ steps, truck }, lens, time) {
  const step = steps.findLast(({ start }) => start <= time);
  if (!step) return steps.length && !truck ? lens.pixel(steps[0].path[0]) : null;
  if (truck && (step.type === "charge" || (step.type === "recover" && time >= step.end)))
    return null;
  const pixels = step.path.map(lens.pixel);
  if (step.passes) {
    const next = step.passes.findIndex((minute) => minute > time);
    if (next <= 0) return pixels.at(next);
    const [from, to] = step.passes.slice(next - 1);
    const leg = pixels.slice(next - 1, next + 1);
    return along(leg, (lengthOf(leg) * (time - from)) / (to - from)).at;
  }
  const share = time >= step.end ? 1 : (time - step.start) / (step.end - step.start);
  return along(pixels, lengthOf(pixels) * share).at;
}

export function paintVehicles(context, lens, scene, time) {
  for (const vehicle of scene.vehicles) {
    const at = positionOf(vehicle, lens, time);
    if (!at) continue;
    const [x, y] = at;
    context.beginPath();
    if (vehicle.kind === "truck") {
      trace(
        context,
        [
          [-13, -9],
          [5, -9],
          [5, -5],
          [10, -5],
          [14, 1],
          [14, 7],
          [-13, 7],
          [-13, -9],
        ].map(([right, down]) => [x + right, y + down]),
      );
      paintShape(context, vehicle.colour, colours.paper, 1.5);
      for (const right of [-7, 8])
        drawDot(context, [x + right, y + 8], 3, colours.ink, colours.paper, 1);
    } else {
      for (const rotor of [
        [-7, -7],
        [7, -7],
        [7, 7],
        [-7, 7],
      ])
        drawDot(context, [x + rotor[0], y + rotor[1]], 4, colours.paper, vehicle.colour, 2);
      drawDot(context, at, 8, vehicle.colour, colours.paper, 1);
    }
    drawText(
      context,
      vehicle.kind === "truck" ? [x - 3, y - 1] : at,
      vehicle.id.split("-").at(-1),
      "#ffffff",
    );
    const step = vehicle.steps.findLast(({ start }) => start <= time);
    if (step?.doing && time < step.end) drawLabel(context, [x, y - 19], step.doing);
  }
}
