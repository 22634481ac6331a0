// The box on the map that shows the day's wind, and opens to change it.

import { addControl, element, icon } from "./controls.js";

export function createWindBox(map, send) {
  const field = (max) =>
    element("input", { type: "number", min: 0, max, step: "any", required: true, onchange: enter });
  const [speed, from] = [field(1000), field(360)];
  const [arrow, label, warning] = [icon("wind"), element("span"), element("b")];
  const chevron = element("span", { className: "chevron" }, icon("chevron"));
  const forecast = element(
    "button",
    { type: "button", onclick: () => send({ type: "forecast" }) },
    "Get the forecast",
  );
  const noServer = element("small", {}, "A forecast needs the setting SKYHAUL_OPEN_METEO_URL.");
  const box = element(
    "details",
    { className: "wind card", onkeydown: (event) => event.stopPropagation() },
    element("summary", { title: "Set the wind" }, element("span", {}, arrow), label, chevron, warning),
    element("label", {}, "Speed (km/h)", speed),
    element("label", {}, "From (degrees)", from),
    element("small", {}, "0 is from the north, 90 from the east."),
    forecast,
    noServer,
  );
  addControl(map, "topright", box);

  function enter() {
    if (!speed.reportValidity() || !from.reportValidity()) return;
    send({ type: "wind", speed_kmh: speed.valueAsNumber, from_deg: from.valueAsNumber });
  }

  let shown = {};
  return function show(wind) {
    box.hidden = !wind;
    if (!wind) return;
    // A scene that brings no other value must not undo what is being typed.
    if (wind.speed_kmh !== shown.speed_kmh) speed.value = wind.speed_kmh;
    if (wind.from_deg !== shown.from_deg) from.value = wind.from_deg;
    shown = wind;
    arrow.style.cssText = wind.speed_kmh ? `rotate: ${wind.from_deg}deg` : "display: none";
    label.textContent = wind.label;
    warning.textContent = wind.warning;
    forecast.disabled = !wind.has_forecast;
    noServer.hidden = wind.has_forecast;
  };
}
