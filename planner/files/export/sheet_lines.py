"""The lines of a run sheet: what to do, when and where."""

import functools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from planner.explain import flights
from planner.explain.rounds import PlannedSortie, sorties, trips
from planner.explain.warnings.plan import LOW_BATTERY
from planner.explain.words import jobs_by_id, late_by, vehicle_name
from planner.model import Activity, Job, Plan, Point, Scenario, Site, Vehicle
from planner.model.plural import counted
from planner.model.units import duration, listed, share, spans, time_of_day, volume, weight
from planner.modes.figures import lateness
from planner.modes.odometer import Odometer

_SHORTEST_WAIT_MIN = 1.0


class Parcel(NamedTuple):
    order: str
    details: str


class Line(NamedTuple):
    time: str
    task: str
    details: str = ""
    contact: str = ""
    is_chore: bool = True
    """Something to tick off, unlike a drive or a wait."""
    alert: str = ""
    orders: Sequence[str] = ()
    stop: int | None = None
    """The places at which a driver serves someone count from 1, as on the map."""
    point: Point | None = None
    """Where to drive or fly to. An address alone may be wrong, or mean several places."""
    parcels: Sequence[Parcel] = ()
    """To load, in the order of loading."""
    is_done: bool = False


class LineWriter:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.odometer, self.late = Odometer(scenario), lateness(scenario, plan)
        self._scenario, self._clock = scenario, functools.partial(time_of_day, scenario)
        self._sites = {site.id: site for site in scenario.sites}
        self._jobs = jobs_by_id(scenario)
        self._kept_until = -math.inf if plan.kept_until is None else plan.kept_until
        self._flights = {(it.vehicle, it.index): it for it in flights(scenario, plan)}

    def served_by(self, vehicle: Vehicle) -> list[Site | Job]:
        return [self._jobs[str(it.job)] for it in vehicle.activities if it.type == "serve"]

    def lines(self, vehicle: Vehicle, drones: Sequence[Vehicle]) -> list[Line]:
        """Of a truck with its `drones`, or of a drone that flies from a depot."""
        if vehicle.kind == "drone" and self._scenario.has_trucks:
            timed = [*self._handovers(vehicle), *self._own(vehicle, "charge", "delay")]
        else:
            timed = list(self._stops(vehicle) if vehicle.kind == "truck" else self._own(vehicle))
            timed += [pair for drone in drones for pair in self._handovers(drone)]
        stops = {order: line.stop for _, line in timed for order in line.orders}
        loads = list(self._loads(vehicle, drones, stops))
        timed = sorted([*timed, *loads[1:]], key=lambda pair: _moment(pair[0]))
        return [
            line._replace(is_done=activity.start < self._kept_until and activity.type != "delay")
            for activity, line in [*loads[:1], *timed]
        ]

    def _own(self, vehicle: Vehicle, *only: str) -> Iterator[tuple[Activity, Line]]:
        for index, km in enumerate(self.odometer.km(vehicle)):
            activity = vehicle.activities[index]
            if only and activity.type not in only:
                continue
            if activity.type == "fly":
                yield activity, self._leg(vehicle, index, km)
            elif line := self._stay(activity):
                yield activity, line

    def _stops(self, truck: Vehicle) -> Iterator[tuple[Activity, Line]]:
        """A drive has a line of its own only where something else comes before the delivery."""
        steps, km, number = truck.activities, self.odometer.km(truck), 0
        drives = [index for index, it in enumerate(steps) if it.type == "drive"]
        for drive, following in pairwise([-1, *drives, len(steps)]):
            work = [it for it in steps[drive + 1 : following] if it.type != "park"]
            waits, arrival = list(takewhile(lambda it: it.type == "wait", work)), None
            if drive >= 0 and work[len(waits) :] and work[len(waits)].type == "serve":
                work = work[len(waits) :]
                if sum(it.minutes for it in waits) >= _SHORTEST_WAIT_MIN:
                    arrival = self._clock(steps[drive].end)
            elif drive >= 0:
                yield steps[drive], self._leg(truck, drive, km[drive])
            number += any(it.type == "serve" for it in work)
            for serves in _visits(work):
                yield serves[0], self._visit(serves, arrival)._replace(stop=number)
                arrival = None
            yield from ((it, line) for it in work if (line := self._stay(it)))

    def _visit(self, serves: list[Activity], arrival: str | None) -> Line:
        customers = [self._sites[str(serve.job)] for serve in serves]
        early = [f"arrive {arrival} and wait"] if arrival else []
        return Line(
            self._clock(serves[0].start),
            _errand(customers),
            "; ".join([*early, *_each(customers, map(self._details, customers))]),
            _contact(*customers),
            alert=self._lateness(customers),
            orders=[it.id for it in customers],
            point=customers[0].point,
        )

    def _lateness(self, customers: Sequence[Site]) -> str:
        late = (late_by(self.late[it.id]) if it.id in self.late else "" for it in customers)
        return "; ".join(_each(customers, late))

    def _leg(self, vehicle: Vehicle, index: int, km: float) -> Line:
        leg, *following = vehicle.activities[index : index + 2]
        job = self._jobs.get(leg.job or "")
        task = f"{leg.type.capitalize()} to {self._place(leg)}{f' with {job.label}' if job else ''}"
        details = [f"{km:.1f} km", f"arrive {self._clock(leg.end)}"]
        details += [f"{duration(it.minutes)} to park" for it in following if it.type == "park"]
        if isinstance(job, Job) and job.pickup is not None:
            details.insert(0, f"pickup {self._clock(job.pickup)}")
        elif isinstance(job, Job) and job.ready is not None:
            details.insert(0, f"ready {self._clock(job.ready)}")
        alert = self._battery_alert(vehicle, index)
        site = self._sites.get(leg.site or "")
        line = Line(self._clock(leg.start), task, ", ".join(details), is_chore=False, alert=alert)
        return line._replace(contact=(site and site.address) or "", point=leg.path[-1])

    def _stay(self, activity: Activity) -> Line | None:
        time, until = self._clock(activity.start), self._clock(activity.end)
        job, site = self._jobs.get(activity.job or ""), self._sites.get(activity.site or "")
        match activity.type:
            case "serve" if isinstance(job, Job):
                details = self._details(job)
                line = Line(time, f"Set down {job.label}", details, _contact(site), orders=[job.id])
                return line._replace(
                    alert=late_by(self.late[job.id]) if job.id in self.late else ""
                )
            case "load":
                task = f"Load{f' {job.label}' if job else ''} at {self._place(activity)}"
                return Line(time, task, contact=_contact(site))
            case "charge":
                return Line(time, f"Charge until {until}")
            case "break":
                return Line(time, f"Break until {until}", duration(activity.minutes))
            case "delay":
                held = f"Held up for {duration(activity.minutes)}"
                return Line(time, f"Delay until {until}", is_chore=False, alert=held)
            case "wait" if activity.minutes >= _SHORTEST_WAIT_MIN:
                return Line(time, f"Wait until {until}", is_chore=False)
        return None

    def _loads(
        self, truck: Vehicle, drones: Sequence[Vehicle], stops: Mapping[str, int | None]
    ) -> Iterator[tuple[Activity, Line]]:
        """What leaves the truck last goes in first."""
        all_trips = trips(truck, drones) if truck.kind == "truck" else []
        collected_kg = 0.0
        for number, trip in enumerate(all_trips, 1):
            customers = [self._sites[job] for job in trip.jobs]
            is_ahead = trip.reload is not None and trip.reload.start >= self._kept_until
            aboard = (truck.aboard or ()) if is_ahead else ()
            parcels = [it for it in customers if _is_delivery(it) and it.id not in aboard]
            details = [counted(len(parcels), "parcel"), *_measures(parcels)]
            if ready := [it.ready for it in parcels if it.ready is not None]:
                details.append(f"all ready by {self._clock(max(ready))}")
            if collected_kg:
                details.append(f"first unload the {weight(collected_kg)} collected")
            collected_kg = sum(customer.pickup_kg for customer in customers)
            begin = trip.reload or truck.activities[0]
            task = "Reload" if trip.reload else "Load"
            task += f" for trip {number}" if len(all_trips) > 1 else ""
            listing = [
                Parcel(it.id, ", ".join([f"stop {at}" if at else "drone", *_measures([it])]))
                for it in reversed(parcels)
                for at in [stops.get(it.id)]
            ]
            yield begin, Line(self._clock(begin.start), task, ", ".join(details), parcels=listing)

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
        details = [*_each(customers, map(self._details, customers)), back]
        return Line(
            self._clock(sortie.launch.start),
            f"Launch {name} to {', then '.join(customer.label for customer in customers)}",
            ("; " if customers[1:] else ", ").join(details),
            _contact(*customers),
            alert=self._lateness(customers),
            orders=[it.id for it in customers],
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

    def _details(self, job: Site | Job) -> str:
        if isinstance(job, Job):
            load = weight(job.weight_kg) if job.weight_kg else ""
            due = "" if job.due is None else f"due {self._clock(job.due)}"
            rank = f"priority {job.priority}" if job.priority > 1 else ""
            return ", ".join(filter(None, (load, due, rank, job.notes)))
        parts = [
            *_measures([job]),
            f"collect {weight(job.pickup_kg)}" if job.pickup_kg else "",
            f"window {spans(self._scenario, job.windows)}" if job.windows else "",
            f"needs {listed(job.needs)}" if job.needs else "",
            f"priority {job.priority}" if job.priority > 1 else "",
        ]
        return ", ".join(filter(None, parts))


def _visits(work: Sequence[Activity]) -> list[list[Activity]]:
    """The services at one stop. A pause between two of them makes two visits."""
    visits: list[list[Activity]] = [[]]
    for it in work:
        if it.type == "serve":
            visits[-1].append(it)
        elif it.type not in ("launch", "recover") and it.minutes >= _SHORTEST_WAIT_MIN:
            visits.append([])
    return [serves for serves in visits if serves]


def _each(customers: Sequence[Site], texts: Iterable[str]) -> list[str]:
    """Where there are several customers, each text says whose order it is about."""
    pairs = zip(customers, texts, strict=True)
    return [f"{it.id}: {text}" if customers[1:] else text for it, text in pairs if text]


def _is_delivery(customer: Site) -> bool:
    return bool(customer.weight_kg or customer.volume_l or not customer.pickup_kg)


def _errand(customers: Sequence[Site]) -> str:
    names = listed(list(dict.fromkeys(it.label for it in customers)))
    if not any(it.pickup_kg for it in customers):
        return f"Deliver to {names}"
    delivers = any(map(_is_delivery, customers))
    return f"{'Deliver to and collect' if delivers else 'Collect'} from {names}"


def _measures(customers: Sequence[Site]) -> list[str]:
    kg, litres = sum(it.weight_kg for it in customers), sum(it.volume_l for it in customers)
    return [text for value, text in ((kg, weight(kg)), (litres, volume(litres))) if value]


def _contact(*sites: Site | None) -> str:
    texts = (text for it in sites if it for text in (it.address, it.phone, it.notes) if text)
    return " · ".join(dict.fromkeys(texts))


def _moment(activity: Activity) -> tuple[float, bool]:
    """What takes no time comes before what starts with it; a stand covers its drones' work."""
    return round(activity.start, 3), activity.minutes > 0 and activity.type != "wait"
