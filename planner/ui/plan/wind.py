"""The wind's box on the map: what it shows, and the edits that come from it."""

from typing import Any

from planner.geo.forecast import strongest_wind
from planner.geo.servers import forecast_url
from planner.model import InputError, Scenario, Wind, resolve_fleet
from planner.modes import mode_of
from planner.modes.figures import end_of_day
from planner.ui.edits import day
from planner.ui.plan.forms import attempt
from planner.ui.text import sentences
from planner.ui.workspace import Workspace

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def box(scenario: Scenario) -> dict[str, Any]:
    wind = scenario.wind or Wind(speed_kmh=0, from_deg=0)
    flying = [it.drone.can_fly_in(wind) for it in resolve_fleet(scenario).types if it.drones]
    who = f"{'some' if any(flying) else 'all'} {mode_of(scenario).drone_noun}s"
    return {
        **wind.model_dump(),
        "label": f"Wind {_in_words(wind.speed_kmh, wind.from_deg)}"
        if scenario.is_windy
        else "No wind",
        "warning": "" if all(flying) else f"It grounds {who}",
        "has_forecast": forecast_url() is not None,
    }


def change(workspace: Workspace, speed_kmh: float, from_deg: float) -> None:
    wind = {"speed_kmh": speed_kmh, "from_deg": from_deg} if speed_kmh or from_deg else None
    label = f"Set the wind to {_in_words(speed_kmh, from_deg)}" if speed_kmh else "Set no wind"
    attempt(workspace, lambda old: day.change(old, {"wind": wind}), label, "Wind")


def take_forecast(workspace: Workspace) -> None:
    plan = workspace.planning.plan
    try:
        wind, height_m, hours, strongest_at = strongest_wind(
            workspace.scenario, end_of_day(plan) if plan else 0.0
        )
    except InputError as error:
        workspace.remark = " ".join(sentences(error.problems))
        return
    attempt(workspace, lambda old: old.changed(wind=wind), "Took the wind from the forecast")
    workspace.remark = (
        f"The strongest wind at {height_m} m, from {hours[0]:%Y-%m-%d %H:%M} to {hours[-1]:%H:%M}, "
        f"is {_in_words(wind.speed_kmh, wind.from_deg)}, at {strongest_at:%H:%M}. "
        "Weather data by Open-Meteo (CC BY 4.0)."
    )


def _in_words(speed_kmh: float, from_deg: float) -> str:
    return f"{speed_kmh:g} km/h from {_POINTS[round(from_deg / 45) % 8]}"
