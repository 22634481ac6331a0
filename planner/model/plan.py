"""The plan file: what each vehicle does, and when."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, ModelWrapValidatorHandler, ValidationError, model_validator

from planner.model import limits
from planner.model.document import require_format
from planner.model.errors import InputError
from planner.model.fields import WHOLE, Amount, Id, Model, Number
from planner.model.messages import describe
from planner.model.scenario import ModeName, Objective, Scenario

ActivityType = Literal[
    "drive",
    "fly",
    "launch",
    "recover",
    "load",
    "serve",
    "wait",
    "charge",
    "park",
    "break",
    "reload",
    "delay",
]
Status = Literal["optimal", "feasible", "partial"]
_Value = Annotated[float, Field(strict=True)]
_Drones = Annotated[int, Field(strict=True, ge=0, le=limits.DRONES), WHOLE]
# Any bound makes pydantic refuse text that is not valid Unicode.
_Sentence = Annotated[str, Field(max_length=limits.JSON_BYTES)]


class _Part(Model):
    """Another program's plan may carry keys of its own. None of them can make it pass the check."""

    model_config = ConfigDict(extra="ignore")


class Activity(_Part):
    type: ActivityType
    start: Number
    end: Number
    path: Annotated[tuple[tuple[Number, Number], ...], Field(min_length=1, fail_fast=True)]
    site: Id | None = None
    job: Id | None = None
    drone: Id | None = None
    on_ground: bool | None = None
    height_m: Amount | None = None

    @property
    def minutes(self) -> float:
        return self.end - self.start


class Vehicle(_Part):
    id: Id
    kind: Literal["truck", "drone"]
    depot: Id
    truck: Id | None = None
    group: Id | None = None
    aboard: Annotated[tuple[Id, ...], Field(max_length=limits.JOBS)] | None = Field(
        default=None, description="The jobs whose parcels a truck holds at `kept_until`."
    )
    activities: Annotated[tuple[Activity, ...], Field(max_length=limits.JSON_OBJECTS)] = ()


class Unserved(_Part):
    job: Id
    reason: _Sentence


class Plan(_Part):
    format: Literal["skyhaul.plan"] = "skyhaul.plan"
    version: Literal[1] = 1
    mode: ModeName
    method: Id = "auto"
    seed: int | None = None
    status: Status
    objective: _Value
    bound: _Value | None = None
    planned_for: Objective | None = None
    kept_until: Number | None = None
    drones: _Drones | None = None
    group_drones: Annotated[dict[Id, _Drones], Field(max_length=limits.GROUPS)] | None = None
    trucks: Annotated[int, Field(strict=True, ge=1, le=limits.TRUCKS), WHOLE] | None = None
    vehicles: Annotated[tuple[Vehicle, ...], Field(fail_fast=True)] = ()
    unserved: Annotated[tuple[Unserved, ...], Field(max_length=limits.JOBS)] = ()
    notes: Annotated[tuple[_Sentence, ...], Field(fail_fast=True)] = ()

    @model_validator(mode="wrap")
    @classmethod
    def _tell_all_problems(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, cls):
            return data
        try:
            return validate(require_format(data, "skyhaul.plan"))
        except ValidationError as error:
            raise InputError(describe(error, cls, data)) from None

    def to_dict(self) -> dict[str, Any]:
        """The file's content: unset fields are omitted, and only `bound` may be null."""
        fields = self.model_dump(mode="json", exclude_none=True)
        if not self.notes:
            del fields["notes"]
        return {**fields, "bound": self.bound}

    def fleet_of(self, scenario: Scenario) -> Scenario:
        """The scenario with the counts and the objective that this plan records, if any."""
        if self.planned_for not in (None, scenario.objective):
            scenario = scenario.changed(objective=self.planned_for)
        return scenario.with_counts(
            drones=self.drones, trucks=self.trucks, group_drones=self.group_drones
        )
