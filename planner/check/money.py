"""The running cost that a plan states under the `cost` objective, summed anew."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from planner.check import duty, jobs
from planner.check.crews import Crew
from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.sorties import Sortie, metered
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan, Site


@dataclass(slots=True)
class _Bill:
    """A range of costs, since sites at one place can make a leg ambiguous. `slack` is the price of
    the tolerances on times and places."""

    least: float = 0.0
    most: float = 0.0
    slack: float = 1e-6

    def add(self, rate: float, *readings: float, within: float = 0.0) -> None:
        self.least += rate * min(readings)
        self.most += rate * max(readings)
        self.slack += rate * (within + 1e-9 * abs(max(readings)))


def objective(
    geometry: Geometry, plan: Plan, crews: list[Crew], sorties: Mapping[Track, list[Sortie]]
) -> Iterator[Violation]:
    bill, skip_costs = _Bill(), jobs.skip_costs(geometry.scenario)
    for crew in crews:
        truck, rates = crew.truck, crew.truck.type.rates
        _add_driving(bill, geometry, crew)
        bill.add(rates.driver_per_hour / 60, duty.duty_min(truck), within=SLACK_MIN)
        bill.add(rates.truck_per_day, bool(truck.work))
        _add_lateness(bill, geometry, truck)
    for drone, day in sorties.items():
        _add_flying(bill, geometry, drone, day)
        _add_lateness(bill, geometry, drone)
    for kind in geometry.fleet.types:
        bill.add(kind.rates.drone_per_day, kind.drones)
    for job in dict.fromkeys(entry.job for entry in plan.unserved):
        bill.add(skip_costs.get(job, 0.0), 1)
    yield from jobs.objective(plan, bill.least, bill.most, bill.slack)


def _add_driving(bill: _Bill, geometry: Geometry, crew: Crew) -> None:
    per_km, by_matrix = crew.truck.type.rates.truck_per_km, geometry.scenario.truck.matrix_km
    leg: list[Step] = []
    for drive in crew.truck.of_type("drive"):
        leg.append(drive)
        if by_matrix and not geometry.sites_at(drive.target):
            continue  # The leg goes on.
        if by_matrix and (readings := _matrix_km(geometry, crew, leg)):
            bill.add(per_km, *readings)
        else:
            bill.add(per_km / 1000, sum(it.length_m for it in leg), within=geometry.slack_m)
        leg = []


def _matrix_km(geometry: Geometry, crew: Crew, leg: list[Step]) -> list[float]:
    """Sites may share a place. The leg may join any two that lie its minutes apart."""
    last, minutes = leg[-1], sum(drive.minutes for drive in leg)
    targets = [geometry.sites[last.site]] if last.site else geometry.sites_at(last.target)
    ways = (crew.ways.between(a, b) for a in geometry.sites_at(leg[0].origin) for b in targets)
    return [it.km for it in ways if it.km is not None and not differs(it.minutes, minutes)]


def _add_flying(bill: _Bill, geometry: Geometry, drone: Track, sorties: list[Sortie]) -> None:
    rates, in_wh = drone.type.rates, drone.type.drone.battery.capacity_wh is not None
    per_km = rates.drone_per_km + (0.0 if in_wh else rates.drone_per_kwh * rates.drone_kwh_per_km)
    for flight in drone.of_type("fly"):
        bill.add(per_km / 1000, flight.length_m, within=geometry.slack_m)
    for sortie in sorties if in_wh else ():
        # A hop too short to count as a flight is still paid for.
        meter = metered(geometry, drone, sortie, lambda it: it.type == "fly" and it.length_m > 0)
        bill.add(rates.drone_per_kwh / 1000, meter.spent, within=meter.slack * len(sortie.between))


def _add_lateness(bill: _Bill, geometry: Geometry, track: Track) -> None:
    for serve in track.of_type("serve"):
        if (customer := geometry.sites[str(serve.job)]).late_min:
            # A start just before the next window may be meant as its opening.
            readings = (_late_min(customer, serve.start + it) for it in (0.0, SLACK_MIN))
            bill.add(track.type.rates.late_per_min, *readings, within=SLACK_MIN)


def _late_min(customer: Site, start: float) -> float:
    overdue = (max(start - closes, 0.0) for opens, closes in customer.windows if opens <= start)
    return min(overdue, default=0.0)
