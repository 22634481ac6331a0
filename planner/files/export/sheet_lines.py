"""The lines of a run sheet: what to do, when and where."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.explain import flights
from planner.explain.rounds import PlannedSortie, sorties, trips
from planner.explain.warnings.plan import LOW_BATTERY
from planner.explain.words import jobs_by_id, late_by, vehicle_name
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle
from planner.model.plural import counted
from planner.model.units import duration, listed, share, spans, time_of_day, volume, weight
from planner.modes.figures import lateness
from planner.modes.odometer import Odometer

_SHORTEST_WAIT_MIN = 1.0


class Line(NamedTuple):
    time: str
    task: str
    details: str = ""
    contact: str = ""
    is_chore: bool = True
    """Something to tick off, unlike a drive or a wait."""
    alert: str = ""


class LineWriter:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.odometer, self.late = Odometer(scenario), lateness(scenario, plan)
        self._scenario, self._clock = scenario, functools.partial(time_of_day, scenario)
        self._sites = {site.id: site for site in scenario.sites}
        self._jobs = jobs_by_id(scenario)
        self._flights = {(it.vehicle, it.index): it for it in flights(scenario, plan)}

    def served_by(self, vehicle: Vehicle) -> list[Site | Job]:
        return [self._jobs[str(it.job)] for it in vehicle.activities if it.type == "serve"]

    def lines(self, vehicle: Vehicle, drones: Sequence[Vehicle]) -> list[Line]:
        """Of a truck with its `drones`, or of a drone that flies from a depot."""
        if vehicle.kind == "drone" and self._scenario.has_trucks:
            timed = [*self._handovers(vehicle), *self._own(vehicle, only="charge")]
        else:
            timed = list(self._own(vehicle))
            timed += [pair for drone in drones for pair in self._handovers(drone)]
        loads = list(self._loads(vehicle, drones))
        timed = sorted([*timed, *loads[1:]], key=lambda pair: _moment(pair[0]))
        return [line for _, line in [*loads[:1], *timed]]

    def _own(self, vehicle: Vehicle, only: str | None = None) -> Iterator[tuple[Activity, Line]]:
        for index, km in enumerate(self.odometer.km(vehicle)):
            activity = vehicle.activities[index]
            if only not in (None, activity.type):
                continue
            if activity.type in ("drive", "fly"):
                yield activity, self._leg(vehicle, index, km)
            elif line := self._stay(activity):
                yield activity, line

    def _leg(self, vehicle: Vehicle, index: int, km: float) -> Line:
        leg, *following = vehicle.activities[index : index + 2]
        job = self._jobs.get(leg.job or "")
        task = f"{leg.type.capitalize()} to {self._place(leg)}{f' with {job.label}' if job else ''}"
        details = [f"{km:.1f} km", f"arrive {self._clock(leg.end)}"]
        details += [f"{duration(it.minutes)} to park" for it in following if it.type == "park"]
        if isinstance(job, Job) and job.pickup is not None:
            details.insert(0, f"pickup {self._clock(job.pickup)}")
        alert = self._battery_alert(vehicle, index)
        where = self._whereabouts(leg)
        return Line(self._clock(leg.start), task, ", ".join(details), where, False, alert)

    def _stay(self, activity: Activity) -> Line | None:
        time, until = self._clock(activity.start), self._clock(activity.end)
        job, site = self._jobs.get(activity.job or ""), self._sites.get(activity.site or "")
        match activity.type:
            case "serve" if isinstance(job, Site):
                alert = late_by(self.late[job.id]) if job.id in self.late else ""
                return Line(time, _errand(job), self._details(job), _contact(job), alert=alert)
            case "serve" if job is not None:
                return Line(time, f"Set down {job.label}", self._details(job), _contact(site))
            case "load":
                return Line(time, f"Load at {self._place(activity)}", contact=_contact(site))
            case "charge":
                return Line(time, f"Charge until {until}")
            case "break":
                return Line(time, f"Break until {until}", duration(activity.minutes))
            case "wait" if activity.minutes >= _SHORTEST_WAIT_MIN:
                return Line(time, f"Wait until {until}", is_chore=False)
        return None

    def _loads(self, truck: Vehicle, drones: Sequence[Vehicle]) -> Iterator[tuple[Activity, Line]]:
        """What to take on each trip. With a single trip that is simply all on the sheet."""
        all_trips = trips(truck, drones) if truck.kind == "truck" else []
        collected_kg = 0.0
        for number, trip in enumerate(all_trips if len(all_trips) > 1 else (), 1):
            customers = [self._sites[job] for job in trip.jobs]
            parcels = [it for it in customers if it.weight_kg or it.volume_l or not it.pickup_kg]
            details = [counted(len(parcels), "parcel"), *_measures(parcels)]
            if ready := [it.ready for it in parcels if it.ready is not None]:
                details.append(f"all ready by {self._clock(max(ready))}")
            if collected_kg:
                details.append(f"first unload the {weight(collected_kg)} collected")
            collected_kg = sum(customer.pickup_kg for customer in customers)
            begin = trip.reload or truck.activities[0]
            task = f"{'Reload' if trip.reload else 'Load'} for trip {number}"
            labels = ", ".join(customer.label for customer in parcels)
            yield begin, Line(self._clock(begin.start), task, ", ".join(details), labels)

    def _handovers(self, drone: Vehicle) -> Iterator[tuple[Activity, Line]]:
        """From the drone's own list: on a fixed route the truck's has none."""
        name = vehicle_name(self._scenario, drone.id)
        if drone.truck is not None:  # On its truck's own sheet, "drone 2" is enough.
            name = name.removeprefix(f"{vehicle_name(self._scenario, drone.truck)} ")
        for sortie in sorties(drone):
            yield sortie.launch, self._launch(name, sortie)
            yield sortie.recovery, self._recovery(name, drone, sortie)

    def _launch(self, name: str, sortie: PlannedSortie) -> Line:
        customers = [self._sites[str(serve.job)] for serve in sortie.serves]
        back = f"back {self._clock(sortie.recovery.start)}"

        def each(texts: list[str]) -> list[str]:
            pairs = zip(customers, texts, strict=True)
            return [f"{it.label}: {text}" if customers[1:] else text for it, text in pairs if text]

        details = [*each([self._details(it) for it in customers]), back]
        late = [late_by(self.late[it.id]) if it.id in self.late else "" for it in customers]
        return Line(
            self._clock(sortie.launch.start),
            f"Launch {name} to {', then '.join(customer.label for customer in customers)}",
            ("; " if customers[1:] else ", ").join(details),
            "; ".join(each([_contact(it) for it in customers])),
            alert="; ".join(each(late)),
        )

    def _recovery(self, name: str, drone: Vehicle, sortie: PlannedSortie) -> Line:
        time = self._clock(sortie.recovery.start)
        flown = [index for index in sortie.indices if (drone.id, index) in self._flights]
        if not flown:
            return Line(time, f"Recover {name}", alert="No flight: hand the parcel over")
        last, alert = self._flights[drone.id, flown[-1]], self._battery_alert(drone, flown[-1])
        details = [f"on the ground since {self._clock(last.end)}"] if last.ground_min else []
        if last.battery_left is not None and not alert:
            details.append(f"{share(last.battery_left)} battery left")
        return Line(time, f"Recover {name}", ", ".join(details), alert=alert)

    def _battery_alert(self, vehicle: Vehicle, index: int) -> str:
        flight = self._flights.get((vehicle.id, index))
        if flight is None or flight.battery_left is None or not flight.ends_battery:
            return ""
        if flight.battery_left < LOW_BATTERY:
            return f"Only {share(flight.battery_left)} battery left"
        near = f"{share(flight.battery_left)} battery left, close to the reserve"
        return near if flight.near_reserve else ""

    def _place(self, activity: Activity) -> str:
        return "the next halt" if activity.site is None else self._sites[activity.site].label

    def _whereabouts(self, activity: Activity) -> str:
        """What to type into a navigation app."""
        site, (first, second) = self._sites.get(activity.site or ""), activity.path[-1]
        if site is not None and site.address:
            return site.address
        if self._scenario.coordinates == "plane":
            return f"x {first:.0f}, y {second:.0f}"
        return f"{second:.5f}, {first:.5f}"

    def _details(self, job: Site | Job) -> str:
        if isinstance(job, Job):
            load = weight(job.weight_kg) if job.weight_kg else ""
            return ", ".join(filter(None, (load, job.notes)))
        parts = [
            *_measures([job]),
            f"collect {weight(job.pickup_kg)}" if job.pickup_kg else "",
            f"window {spans(self._scenario, job.windows)}" if job.windows else "",
            f"ready {self._clock(job.ready)}" if job.ready is not None else "",
            f"needs {listed(job.needs)}" if job.needs else "",
            f"priority {job.priority}" if job.priority > 1 else "",
            f"visit {job.visit}" if job.visit else "",
        ]
        return ", ".join(filter(None, parts))


def _errand(customer: Site) -> str:
    if not customer.pickup_kg:
        return f"Deliver to {customer.label}"
    delivers = customer.weight_kg or customer.volume_l
    return f"{'Deliver to and collect' if delivers else 'Collect'} from {customer.label}"


def _measures(customers: Sequence[Site]) -> list[str]:
    kg, litres = sum(it.weight_kg for it in customers), sum(it.volume_l for it in customers)
    return [text for value, text in ((kg, weight(kg)), (litres, volume(litres))) if value]


def _contact(site: Site | None) -> str:
    return " · ".join(filter(None, (site.address, site.phone, site.notes))) if site else ""


def _moment(activity: Activity) -> tuple[float, bool]:
    """What takes no time comes before what starts with it; a stand covers its drones' work."""
    return round(activity.start, 3), activity.minutes > 0 and activity.type != "wait"
