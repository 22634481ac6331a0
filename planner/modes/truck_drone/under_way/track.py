"""One vehicle's activities, as far as they are settled."""

from typing import Any

from planner.model import Activity, Point, Site
from planner.model.plan import ActivityType
from planner.modes.under_way import Past


class Track:
    """It starts as the kept activities and the delays that they lead to."""

    def __init__(self, past: Past, vehicle: str, depot: Site, least_wait_min: float = 0.0) -> None:
        """A wait that has begun lasts `least_wait_min`, if it is the first at a halt."""
        self.activities = kept = past.kept(vehicle)
        self.planned = list(past.planned(vehicle)[len(kept) :])
        """What the earlier plan had it do next."""
        self._depot, self._until = depot, past.until
        if kept and (last := kept[-1]).type == "wait":
            halts = last.site is None and not any(
                it.type == "wait" for it in self.since("drive")[:-1]
            )
            ends = max(past.until, last.start + least_wait_min * halts)
            kept[-1] = last.model_copy(update={"end": min(ends, last.end)})
        for start, minutes in past.delays_reported(vehicle):
            self.stay("delay", max(start, kept[-1].end) if kept else start, minutes)

    def copy(self) -> "Track":
        twin = object.__new__(Track)
        vars(twin).update(vars(self), activities=list(self.activities))
        return twin

    @property
    def time(self) -> float:
        return max(self._until, self.activities[-1].end) if self.activities else self._until

    @property
    def point(self) -> Point:
        return self.activities[-1].path[-1] if self.activities else self._depot.point

    @property
    def site(self) -> str | None:
        return self.activities[-1].site if self.activities else self._depot.id

    def of_type(self, *types: ActivityType) -> list[Activity]:
        return [it for it in self.activities if it.type in types]

    def since(self, kind: ActivityType) -> list[Activity]:
        """Those after the last one of this type; all, if there is none."""
        indices = (index for index, it in enumerate(self.activities, 1) if it.type == kind)
        return self.activities[max(indices, default=0) :]

    def add(self, activity: Activity, start: float, **waiting: Any) -> None:
        """A copy of the activity that starts then, or as soon as the vehicle is free."""
        start = max(start, self.time)
        if start > self.time + 1e-7:
            self.stay("wait", self.time, start - self.time, **waiting)
        self.activities.append(
            activity.model_copy(update={"start": start, "end": start + activity.minutes})
        )

    def stay(self, kind: ActivityType, start: float, minutes: float, **more: Any) -> None:
        place: dict[str, Any] = {"path": (self.point,), "site": self.site, **more}
        self.activities.append(Activity(type=kind, start=start, end=start + minutes, **place))
