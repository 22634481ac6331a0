"""What a customer asks of its service, whichever vehicle gives it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from planner.check import jobs, motion
from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.sorties import Sortie
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Site
from planner.model.errors import some_of


def services(geometry: Geometry, track: Track) -> Iterator[Violation]:
    usual_min = (track.type.truck if track.kind == "truck" else track.type.drone).service_min
    for serve in track.of_type("serve"):
        customer = geometry.sites[str(serve.job)]
        own_min = customer.service_min
        yield from jobs.served_at(geometry, track, serve, customer.id)
        yield from motion.lasts(track, serve, usual_min if own_min is None else own_min)
        if not serve.committed:
            yield from _vehicle(track, serve, customer)
        if not serve.excused:
            yield from _window(geometry, track, serve, customer)


def _vehicle(track: Track, serve: Step, customer: Site) -> Iterator[Violation]:
    name = customer.id
    if customer.serve_by not in ("any", track.kind):
        yield track.broke("serve_by", serve, f"{name} must be served by {customer.serve_by}.")
    owner = track.truck if track.is_carried else track.id
    if customer.truck not in (None, owner, track.type.group):
        yield track.broke("pinned", serve, f"{name} is pinned to {customer.truck}.")
    if lacking := [word for word in customer.needs if word not in track.type.skills]:
        yield track.broke("skills", serve, f"It lacks what {name} needs: {some_of(lacking)}.")
    if customer.pickup_kg and track.kind == "drone":
        yield track.broke("pickup_kg", serve, f"{name} has a pickup, which only a truck collects.")


def _window(geometry: Geometry, track: Track, serve: Step, customer: Site) -> Iterator[Violation]:
    if customer.windows and not any(
        opens - SLACK_MIN <= serve.start <= closes + customer.late_min + SLACK_MIN
        for opens, closes in customer.windows
    ):
        spans = ", ".join("–".join(map(geometry.scenario.clock, it)) for it in customer.windows)
        late = f", or at most {customer.late_min:g} min late" if customer.late_min else ""
        message = f"Service at {customer.id} must start within {spans}{late}."
        yield track.broke("window", serve, message)


def ready(
    geometry: Geometry, track: Track, first: Step, customers: Iterable[Site]
) -> Iterator[Violation]:
    """`first` begins the trip or sortie that carries these customers' parcels."""
    for customer in customers:
        if customer.ready is not None and first.start < customer.ready - SLACK_MIN:
            message = (
                f"It sets out with the parcel for {customer.id}, "
                f"which is ready at {geometry.clock(customer.ready)}."
            )
            yield track.broke("ready", first, message)


def visits(
    geometry: Geometry, trucks: list[Track], sorties: Mapping[Track, list[Sortie]]
) -> Iterator[Violation]:
    members = defaultdict(list)
    for customer in geometry.scenario.sites:
        if customer.visit is not None:
            members[customer.visit].append(customer.id)
    if not members:
        return
    rounds = [(truck, truck.of_type("serve")) for truck in trucks]
    rounds += [(drone, sortie.serves) for drone, day in sorties.items() for sortie in day]
    broken_off = {
        geometry.sites[str(it.job)].visit
        for track, serves in rounds
        for it in serves
        if it.excused or _is_delayed_after(geometry, track, it)
    }
    runs: Counter[str] = Counter()
    for track, serves in rounds:
        for label, run in groupby(serves, lambda step: geometry.sites[str(step.job)].visit):
            if label is None:
                continue
            runs[label] += 1
            steps = list(run)
            if (
                label not in broken_off
                and runs[label] == 1
                and len({step.job for step in steps}) < len(members[label])
            ):
                message = (
                    f"{some_of(members[label])} are one visit: one truck or one sortie serves "
                    "them one after another, or all are left out."
                )
                yield track.broke("visit", steps[0], message)


def _is_delayed_after(geometry: Geometry, track: Track, serve: Step) -> bool:
    """Whether a delay comes between this service and the vehicle's next."""
    later = track.steps[track.steps.index(serve) + 1 :] if geometry.scenario.delays else ()
    return next((it.type for it in later if it.type in ("delay", "serve")), None) == "delay"
