"""All that a study's result rests on, in words."""

from collections.abc import Iterator

from planner.costs import assumptions
from planner.explain.edits import BATTERY_SIZES, battery_size
from planner.explain.words import job_noun
from planner.model import Drone, Rates, Scenario, resolve_fleet
from planner.model.plural import counted
from planner.model.units import listed, weight
from planner.modes import mode_of
from planner.study.depots import whereabouts
from planner.study.purchase import WRITE_OFF_DAYS, Purchase
from planner.study.question import DEFAULT_SECONDS, OWN_AIRCRAFT, Study
from planner.study.statistics import CONFIDENCE
from planner.study.verdict import Account, Verdict

_PRICES = ("truck_per_km", "driver_per_hour", "truck_per_day", "drone_per_km", "drone_per_kwh")
_FACTORS = ("truck_co2_kg_per_km", "co2_kg_per_kwh")


def assumed(verdict: Verdict) -> list[tuple[str, str]]:
    """All that the result rests on, by subject."""
    study, purchase = verdict.study, verdict.purchase
    scenario = study.scenario_for(study.typical_day, study.options[-1])
    return [
        ("Days", _days(verdict)),
        *([("Aircraft", aircraft)] if (aircraft := " ".join(_aircraft(verdict))) else []),
        *([("Depot sites", " ".join(_sites(study)))] if study.sites else []),
        ("Purchase", " ".join(_purchase(verdict, scenario))),
        ("Write-off", _write_off(scenario)),
        ("Rates", " ".join([*_rates(scenario), *assumptions(scenario)[1:]])),
        ("Service", _service(purchase, scenario)),
        ("Search", _search(study, scenario)),
        (
            "Winner",
            f"One is named only if it beats every other option at {CONFIDENCE:.0%} confidence, by "
            "Student's t on the daily differences. That allows for chance in the days and in the "
            "search, but not for wrong prices, or days unlike these. A longer search tends to "
            "favour drones.",
        ),
    ]


def _days(verdict: Verdict) -> str:
    study, jobs = verdict.study, verdict.jobs
    scenario = study.days[0].scenario
    text = (
        f"{counted(len(jobs), 'day')} of {_range(jobs.min(), jobs.max())} {job_noun(scenario)}s, "
        f"{jobs.mean():,.0f} on average. A year is {verdict.purchase.working_days:g} such days."
    )
    if sampled := sum(study.days[day].sampled for day in verdict.days):
        which = "All are" if sampled == len(jobs) else f"Of these, {sampled} are"
        text += f" {which} drawn from one day's orders, and vary less than real days."
    winds = [study.days[day].wind_kmh for day in verdict.days]
    if not any(winds):
        return f"{text} No day has wind, which flatters the {mode_of(scenario).drone_noun}s."
    windy = sum(it.too_windy for it in verdict.featured.results)
    text += f" The wind is {_range(min(winds), max(winds))} km/h."
    if not windy:
        return f"{text} It is never too strong to fly."
    alone = ", and the trucks work alone" if scenario.mode == "truck_drone" else ""
    return f"{text} On {counted(windy, 'day')} it is too strong to fly{alone}."


def _by_aircraft(verdict: Verdict) -> dict[str, Account]:
    return {verdict.aircraft_of(it): it for it in verdict.accounts if it.drones}


def _aircraft(verdict: Verdict) -> Iterator[str]:
    study = verdict.study
    for name, account in _by_aircraft(verdict).items():
        types = study.counted_types(study.scenario_for(0, study.options[account.number]))
        figures = dict.fromkeys(_figures(kind.drone) for kind in types if kind.drones)
        title = "As in the scenario" if name == OWN_AIRCRAFT.name else name
        yield f"{title}: {'; '.join(figures)}."


def _figures(drone: Drone) -> str:
    size, unit = battery_size(drone.battery), BATTERY_SIZES[drone.battery.model][1]
    parts = [
        f"{drone.speed_kmh or 0:g} km/h",
        "any load" if drone.payload_kg is None else f"up to {weight(drone.payload_kg)}",
        f"a battery of {size:g} {unit}" if size else "an unlimited battery",
        "no wind limit" if drone.max_wind_kmh is None else f"wind to {drone.max_wind_kmh:g} km/h",
    ]
    return ", ".join(parts)


def _sites(study: Study) -> Iterator[str]:
    scenario = study.days[0].scenario
    for site in study.sites:
        first, second = site.point
        on_plane = scenario.coordinates == "plane"
        place = f"x {first:.0f}, y {second:.0f}" if on_plane else f"{second:.5f}, {first:.5f}"
        yield f"{site.name} lies {whereabouts(scenario, site)}, at {place}."
    yield "No rent is counted."


def _purchase(verdict: Verdict, scenario: Scenario) -> Iterator[str]:
    study, purchase = verdict.study, verdict.purchase
    for name, account in _by_aircraft(verdict).items():
        price, given = account.outlay / account.drones, verdict.is_priced(account)
        why = "" if given else f" (default: the daily rate × {WRITE_OFF_DAYS})"
        which = f", {name}" if len(study.aircraft) > 1 else ""
        yield f"Price of one {mode_of(scenario).drone_noun}{which}: {price:,.0f}{why}."
    for name in ("life_years", "pilots", "insurance"):
        field, value = Purchase.model_fields[name], getattr(purchase, name)
        default = f" (default). {field.description}" if value == field.default else "."
        yield f"{field.title}: {value:,.10g}{default}"
    yield "No interest, tax or inflation is counted."


def _write_off(scenario: Scenario) -> str:
    noun = mode_of(scenario).drone_noun
    trucks = " Trucks cost only their rates." if scenario.has_trucks else ""
    return (
        f"A day's running cost holds a daily rate that writes off each {noun}. The yearly cost "
        "takes that out, and puts in the price divided by the life. The payback is the price "
        f"divided by the cash saved in a year, before any write-off.{trucks}"
    )


def _rates(scenario: Scenario) -> Iterator[str]:
    types = resolve_fleet(scenario).types
    for name in (*_PRICES, "late_per_min", *_FACTORS):
        values = [getattr(kind.rates, name) for kind in types]
        if any(values) and (scenario.has_trucks or not name.startswith(("truck", "driver"))):
            yield f"{Rates.model_fields[name].title}: {_range(min(values), max(values), 'g')}."


def _service(purchase: Purchase, scenario: Scenario) -> str:
    noun = job_noun(scenario)
    if purchase.unserved_cost is None:
        return f"An option that serves more {noun}s comes first, whatever it costs."
    return f"Each {noun} not served costs {purchase.unserved_cost:,.10g}, within the yearly cost."


def _search(study: Study, scenario: Scenario) -> str:
    limits = [f"{study.iterations:,} steps"] if study.iterations is not None else []
    if study.seconds is not None or not limits:
        limits.append(f"{DEFAULT_SECONDS if study.seconds is None else study.seconds:g} s")
    goal = mode_of(scenario).objective_figure(scenario, 0).label.split(" (")[0].lower()
    return (
        f"Every option gets the same days and effort: {listed(limits, 'or')} for each day, "
        f"in two searches of which the better counts. Their objective is “{goal}”. Every plan "
        "passed the checker."
    )


def _range(low: float, high: float, form: str = ",.0f") -> str:
    return " to ".join(dict.fromkeys(format(it, form) for it in (low, high)))
