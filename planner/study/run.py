"""Plans the rows that a study still lacks, and keeps each in the library as it finishes."""

import itertools
import json
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Self, TypeVar

from pydantic import BaseModel

from planner.compare.grid import Row
from planner.compare.run import Case, run_cases
from planner.compare.steps import handed_over
from planner.model import InputError, Scenario, resolve_fleet
from planner.model.plural import counted
from planner.store import Library, StoreError
from planner.store.studies import Studies
from planner.study.purchase import Purchase
from planner.study.question import Study
from planner.study.results import Key, Result

Stored = TypeVar("Stored", bound=BaseModel)


class StudyRun:
    """A study and its results so far. `results` is replaced, never changed, as rows come in."""

    def __init__(self, study: Study, purchase: Purchase) -> None:
        self.study, self.purchase = study, purchase
        self.results: dict[Key, Result] = {}
        self.unsaved = ""
        """Why the library lacks some of it."""
        self.damage: list[str] = []
        """What was lost of the saved study."""
        self.id: str | None = None
        self._studies: Studies | None = None

    @classmethod
    def open(cls, library: Library, study_id: str) -> Self:
        """A damaged row is planned again, and damaged prices are reset. Raises `StoreError`."""
        studies = Studies(library)
        stored = studies.load(study_id)
        if (study := _loaded(Study, stored.question)) is None:
            raise StoreError("This saved study is damaged. Run it again, and remove this one.")
        purchase = _loaded(Purchase, stored.purchase)
        run = cls(study, purchase or Purchase())
        run.id, run._studies = study_id, studies
        keys = itertools.product(range(len(study.days)), range(len(study.options)))
        rows = {key: _loaded(Result, stored.rows[key]) for key in keys if key in stored.rows}
        run.results = {key: row for key, row in rows.items() if row is not None}
        if lost := len(rows) - len(run.results):
            run.damage.append(f"{counted(lost, 'saved plan')} of this study can't be read.")
        if purchase is None:
            run.damage.append("The saved prices of this study can't be read. Check them.")
        return run

    @classmethod
    def start(
        cls,
        library: Library,
        study: Study,
        purchase: Purchase | None = None,
        *,
        afresh: bool = False,
    ) -> Self:
        """Takes up the saved study that asks the same, if any. It runs without a library too.

        With no `purchase`, a saved study keeps its own.
        """
        study.require_sound()
        studies, question = Studies(library), _dumped(study)
        run = cls(study, purchase or Purchase())
        try:
            if not afresh and (study_id := studies.find(question)):
                saved = cls.open(library, study_id)
                saved.assume(purchase or saved.purchase)
                return saved
        except StoreError:  # If the library itself is at fault, that is told below.
            run.damage.append("The saved study that asks the same can't be read.")
        try:
            run.id = studies.create(study.name, question, _dumped(run.purchase), study.rows)
            run._studies = studies
        except StoreError as error:
            run.unsaved, run.damage = str(error), []
        return run

    @property
    def finished(self) -> bool:
        return len(self.results) == self.study.rows

    def assume(self, purchase: Purchase) -> None:
        """Other prices need no new search."""
        if purchase != self.purchase or self.damage:
            self.purchase = purchase
            self._keep(lambda studies, study_id: studies.set_purchase(study_id, _dumped(purchase)))

    def rows(
        self,
        scheduler: str | None = None,
        stop: threading.Event | None = None,
        on_compiling: Callable[[], object] = lambda: None,
    ) -> Iterator[Key]:
        """Plans what is missing, and yields each row once it is kept."""
        study, takers = self.study, self._searches()
        searched = list(takers)
        cases = [self._case(key) for key in searched]
        for at, row in run_cases(cases, scheduler, stop, on_compiling):
            for key in takers[searched[at]]:
                taken = row if key == searched[at] else _taken_over(row, self._case(key))
                self._add(key, Result.of(study, key[0], taken))
                yield key
        if self.finished and all(it.refusal for it in self.results.values()):
            self._keep(Studies.remove)
            raise InputError.at("", self.results[0, 0].refusal)

    def _searches(self) -> dict[Key, list[Key]]:
        """Each row to search, with the missing rows that take its plan.

        Where no drone can fly, options that differ only in their drones share one plan. Searching
        each would pass off the search's luck as a saving.
        """
        study, takers = self.study, defaultdict(list)
        for day in range(len(study.days)):
            is_windy = study.days[day].scenario.is_windy
            on_the_ground: dict[tuple[int | None, int], list[int]] = defaultdict(list)
            for number, option in enumerate(study.options):
                source = number
                if is_windy and _flies_nothing(study.scenario_for(day, option)):
                    alike = on_the_ground[option.cell.trucks, option.site]
                    alike.append(number)
                    most = option.cell.drones or 0
                    source = next(n for n in alike if (study.options[n].cell.drones or 0) <= most)
                if (day, number) not in self.results:
                    takers[day, source].append((day, number))
        return takers

    def _case(self, key: Key) -> Case:
        option = self.study.options[key[1]]
        return Case(self.study.sweep(key[0], option.aircraft, option.site), option.cell)

    def _add(self, key: Key, result: Result) -> None:
        self.results = {**self.results, key: result}
        if not result.refusal:  # Its cause, such as a missing city, may be gone by the next run.
            self._keep(lambda studies, study_id: studies.add_row(study_id, *key, _dumped(result)))

    def _keep(self, write: Callable[[Studies, str], None]) -> None:
        try:
            if self._studies and self.id:
                write(self._studies, self.id)
        except StoreError as error:
            self.unsaved = str(error)


def _flies_nothing(scenario: Scenario) -> bool:
    types = resolve_fleet(scenario).types
    return not any(kind.drones and kind.drone.can_fly_in(scenario.wind) for kind in types)


def _taken_over(row: Row, case: Case) -> Row:
    scenario = case.sweep.scenario_for(case.cell)
    if (plan := handed_over(row, scenario)) is None:
        return Row(case.cell, scenario, None, row.refusal or "Its plan breaks a rule.")
    return Row(case.cell, scenario, case.sweep.with_case_recorded(plan, case.cell))


def _loaded(model: type[Stored], content: bytes) -> Stored | None:
    try:
        return model.model_validate(json.loads(content))
    except (InputError, ValueError, TypeError, RecursionError):
        return None


def _dumped(model: BaseModel) -> bytes:
    fields = model.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return json.dumps(fields, separators=(",", ":")).encode()
