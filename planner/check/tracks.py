"""A plan's vehicles, with their activities laid out in metres."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from planner.check.geometry import Geometry, Path
from planner.check.violation import Rule, Violation
from planner.model import Activity, Plan, Point, Scenario, Vehicle, VehicleType


@dataclass(slots=True, eq=False)
class Step:
    """An activity. Its `origin` and `target` are in metres; its `path` is as the plan has it."""

    type: str
    start: float
    end: float
    origin: Point
    target: Point
    path: Path
    length_m: float = 0.0
    site: str | None = None
    job: str | None = None
    drone: str | None = None
    on_ground: bool = False
    height_m: float | None = None
    kept: bool = False
    """It began before the plan's `kept_until`."""
    committed: bool = False
    """It is kept, or its sortie had begun by then. No pin, skill or lock applies to it."""
    excused: bool = False
    """It is committed, or a delay has struck its sortie. No zone or window applies to it."""

    @property
    def minutes(self) -> float:
        return self.end - self.start

    def followed_by(self, kind: str, until: float) -> "Step":
        """An activity that the plan leaves unwritten, where this one ends."""
        place = self.target, self.target, self.path[-1:]
        return Step(kind, self.end, until, *place, excused=self.excused)


@dataclass(slots=True, eq=False)
class Track:
    id: str
    kind: str
    depot: str
    truck: str | None
    type: VehicleType
    """Its group, with the defaults filled in. A drone on a truck has the truck's."""
    steps: list[Step]
    added: list[Step] = field(default_factory=list)
    """The services that a re-plan added to it or its drones, with its delays already known."""

    @property
    def is_carried(self) -> bool:
        return self.kind == "drone" and self.truck is not None

    @property
    def work(self) -> list[Step]:
        return [step for step in self.steps if step.type not in ("wait", "charge", "delay")]

    def of_type(self, *types: str) -> list[Step]:
        return [step for step in self.steps if step.type in types]

    def broke(self, rule: Rule, step: Step, message: str) -> Violation:
        return Violation(rule, message, self.id, step.start)


def tracks_of(geometry: Geometry, plan: Plan) -> list[Track]:
    steps = _steps(geometry, [it for vehicle in plan.vehicles for it in vehicle.activities])
    return [
        Track(
            it.id,
            it.kind,
            it.depot,
            truck_of(geometry.scenario, it, plan),
            geometry.fleet.type_of(it),
            list(islice(steps, len(it.activities))),
        )
        for it in plan.vehicles
    ]


def _steps(geometry: Geometry, activities: list[Activity]) -> Iterator[Step]:
    paths = [it.path for it in activities]
    origins = geometry.to_xy([path[0] for path in paths])
    targets = geometry.to_xy([path[-1] for path in paths])
    lengths_m = iter(geometry.measure([path for path in paths if len(path) > 1]))
    for it, path, origin, target in zip(activities, paths, origins, targets, strict=True):
        metres = next(lengths_m) if len(path) > 1 else 0.0
        names = it.site, it.job, it.drone
        landed = it.type == "delay" or (it.type == "wait" and bool(it.on_ground))
        yield Step(
            it.type, it.start, it.end, origin, target, path, metres, *names, landed, it.height_m
        )


def truck_of(scenario: Scenario, vehicle: Vehicle, plan: Plan) -> str | None:
    """Without a `fleet`, a drone need not name its truck where its depot has only one."""
    if vehicle.kind == "truck" or vehicle.truck is not None or scenario.fleet is not None:
        return vehicle.truck
    trucks = [it.id for it in plan.vehicles if it.kind == "truck" and it.depot == vehicle.depot]
    return trucks[0] if len(trucks) == 1 else None
