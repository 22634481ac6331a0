"""How the sentences name vehicles, jobs and amounts."""

from collections.abc import Iterable, Sequence

from planner.model import Job, Scenario, Site
from planner.modes import mode_of


def vehicle_name(scenario: Scenario, vehicle_id: str) -> str:
    """ "Truck 1", "Drone 2" or "Taxi 2"."""
    kind, _, number = vehicle_id.partition("-")
    return capital(f"{mode_of(scenario).drone_noun if kind == 'drone' else kind} {number}".strip())


def jobs_by_id(scenario: Scenario) -> dict[str, Site | Job]:
    return {job.id: job for job in mode_of(scenario).jobs(scenario)}


def job_noun(scenario: Scenario) -> str:
    return "request" if mode_of(scenario).may_decline else "parcel"


def duration(minutes: float) -> str:
    """ "40 s", "4.5 min", "25 min" or "2 h 5 min"."""
    if 0 < round(minutes * 60) < 60:
        return f"{minutes * 60:.0f} s"
    if minutes < 10:
        return f"{abs(round(minutes, 1)):g} min"
    hours, rest = divmod(round(minutes), 60)
    return " ".join(f"{value} {unit}" for value, unit in ((hours, "h"), (rest, "min")) if value)


def distance(km: float) -> str:
    return f"{km * 1000:.0f} m" if km < 0.9995 else f"{km:,.1f} km"


def spans(scenario: Scenario, pairs: Iterable[tuple[float, float]]) -> str:
    return listed([f"{scenario.clock(begin)}–{scenario.clock(end)}" for begin, end in pairs])


def listed(parts: Sequence[str], joint: str = "and") -> str:
    return f"{', '.join(parts[:-1])} {joint} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
