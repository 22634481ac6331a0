"""Which jobs are left for the search, and which truck each of them is bound to."""

from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE
from planner.modes.truck_drone.under_way.crew import Crew
from planner.runtime.records import Records


class Jobs:
    """Rewrites the jobs' records in all of a day's tables, and notes why some are ruled out."""

    def __init__(self, day: Day, done: set[int]) -> None:
        self._day, self._done = day, done
        self._tables = [day.instance.jobs, *(it.jobs for it in day.instance.tables)]
        self.reasons: dict[int, str] = {}
        self._jobs: Records = day.instance.jobs
        jobs = self._jobs
        self._set(
            "aboard",
            (jobs["weight_kg"] == 0) & (jobs["pickup_kg"] > 0) & (jobs["ready"] <= 0),
            True,
        )
        begun = set(jobs["visit"][list(done)].tolist())
        for job in range(len(jobs)):
            if jobs["visit"][job] in begun:
                self._set("visit", job, job)
                self._set("next_in_visit", job, job)
                self._set("visit_size", job, 1)
                self.rule_out(job, "The rest of its visit has been made without it.")

    def load(self, truck: int, parcels: list[int]) -> None:
        self._set("aboard", parcels, True)
        self._set("ready", parcels, 0.0)
        name = self._day.fleet.vehicles[truck].id
        own = self._day.instance.tables[self._day.instance.trucks["type"][truck]].jobs
        for job in parcels:
            is_welcome = own["by_truck"][job] or own["by_drone"][job]
            is_wanted = self._jobs["by_truck"][job] or self._jobs["by_drone"][job]
            if self._jobs["truck"][job] not in (ANY_TRUCK, truck) or (is_wanted and not is_welcome):
                self.rule_out(job, f"Its parcel is aboard {name}, which may no longer serve it.")
        self.pin(truck, parcels)

    def pin(self, truck: int, jobs: list[int]) -> None:
        """With the rest of their visits."""
        for job in jobs:
            for member in self._ring(job, "next_in_visit"):
                if self._jobs["truck"][member] == ANY_TRUCK:
                    self._set("truck", member, truck)

    def go_on_with_locks(self, crews: list[Crew]) -> None:
        """A lock that a truck is in goes on from there. One that it has left can't be resumed."""
        locks, ranks = self._jobs["lock"], self._jobs["lock_rank"]
        for truck, crew in enumerate(crews):
            served = crew.served
            for job in {locks[job]: job for job in served if locks[job] != NONE}.values():
                rest = [it for it in self._ring(job, "next_in_lock") if it not in self._done]
                for other in rest:
                    is_free = self._jobs["truck"][other] in (ANY_TRUCK, truck)
                    if job != served[-1] or ranks[other] < ranks[job] or not is_free:
                        name, after = crew.vehicle.id, self._day.sites[job].label
                        self.rule_out(
                            other,
                            f"Its lock can't be kept, since {name} has served {after}.",
                        )
                self.pin(truck, rest)

    def only_by_truck(self, job: int) -> None:
        self._set("by_drone", self._ring(job, "next_in_visit"), False)

    def only_by_drone(self, job: int) -> None:
        self._set("by_truck", self._ring(job, "next_in_visit"), False)

    def mark_aloft(self, job: int) -> None:
        self._set("aloft", job, True)

    def rule_out(self, job: int, reason: str) -> None:
        for member in self._ring(job, "next_in_visit"):
            self._set("by_truck", member, False)
            self._set("by_drone", member, False)
            self.reasons.setdefault(member, reason)

    def _ring(self, job: int, field: str) -> list[int]:
        members = [job]
        while (following := int(self._jobs[field][members[-1]])) != job:
            members.append(following)
        return members

    def _set(self, field: str, jobs: object, value: object) -> None:
        for table in self._tables:
            table[field][jobs] = value
