"""What a series of rows says: what changes with the count, and where more stops paying."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.compare.grid import Cell, Row, Sweep
from planner.compare.steps import DIGITS
from planner.explain.words import capital, duration, jobs_by_id, listed
from planner.model import Site
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import Figure

PAYS = 0.05
"""A further vehicle pays if it gains this share of the figure."""
_CHANGES = 0.002
_OTHER_MEASURES = ("finish_min", "duty_min")
_TOLERANCE_MIN = 0.002


class Reading(NamedTuple):
    measure: str
    """The key of the figure that gains are told in: the objective, unless that stays the same."""
    charted: list[str]
    """The keys of the figures worth a chart, the most telling first."""
    caution: str
    """Set where the rows serve different numbers of jobs. It is shown before all else."""
    sentences: list[str]


def read(sweep: Sweep, rows: Sequence[Row]) -> Reading:
    """`rows` are one series: they differ in the count alone, which rises."""
    rows = [row for row in rows if row.plan]
    uneven = len({_value(row, "jobs_served") for row in rows}) > 1
    alike = [row for row in rows if _comparable(row, rows[-1])]
    other = next((key for key in _OTHER_MEASURES if _changes(alike, key)), None)
    measure = other if other and not _changes(alike, "objective") else "objective"
    flat = [row for row in alike if not _changes([row, alike[-1]], "objective")]
    still = next((key for key in _OTHER_MEASURES if _changes(flat, key)), None)
    charted = [*(["jobs_served"] if uneven else []), measure, "objective", still or measure]
    sentences = []
    if len(alike) > 1:
        among = "" if len(alike) == len(rows) else f"Among the plans that serve {_jobs(alike[0])}, "
        last = _last_that_pays(sweep, alike, measure)
        sentences = [
            capital(among + _where_it_stops_paying(sweep, alike, measure, last)),
            *_what_stays(sweep, flat, still, told=still == measure),
            *_cheapest(sweep, alike, alike[last]),
        ]
    caution = _uneven_service(sweep, rows) if uneven else ""
    return Reading(measure, list(dict.fromkeys(charted)), caution, sentences)


def gains(sweep: Sweep, rows: Sequence[Row], key: str) -> dict[Cell, float]:
    """What each further vehicle gains on the row before, where both do the same work."""
    rises = key == "objective" and mode_of(sweep.scenario).maximise

    def gain(before: Row, after: Row) -> float:
        old, new = (round(_value(row, key), DIGITS) for row in (before, after))
        added = sweep.count(after.cell) - sweep.count(before.cell)
        return (new - old if rises else old - new) / added

    return {
        after.cell: gain(before, after)
        for before, after in itertools.pairwise(rows)
        if before.plan and after.plan and _comparable(before, after)
    }


def _value(row: Row, key: str) -> float:
    return row.figures[key].value


def _comparable(one: Row, other: Row) -> bool:
    """Where jobs may be declined, the objective itself weighs what is served."""
    same_work = _value(one, "jobs_served") == _value(other, "jobs_served")
    return same_work or mode_of(one.scenario).may_decline


def _changes(rows: Sequence[Row], key: str) -> bool:
    values = [_value(row, key) for row in rows if key in row.figures]
    return bool(values) and max(values) - min(values) > _CHANGES * max(values)


def _jobs(row: Row) -> str:
    return counted(round(_value(row, "jobs_served")), "job")


def _fleet(sweep: Sweep, row: Row) -> str:
    return counted(sweep.count(row.cell), sweep.noun)


def _amount(figure: Figure, value: float) -> str:
    return f"{value:,.2f}" if figure.unit == "cost" else duration(value)


def _uneven_service(sweep: Sweep, rows: Sequence[Row]) -> str:
    firsts = [next(run) for _, run in itertools.groupby(rows, lambda r: _value(r, "jobs_served"))]
    counts = [f"{_value(row, 'jobs_served'):,.0f} with {_fleet(sweep, row)}" for row in firsts]
    told = listed(counts) if len(counts) <= 4 else f"from {counts[0]} to {counts[-1]}"
    total = len(mode_of(sweep.scenario).job_ids(sweep.scenario))
    return (
        f"These plans serve different numbers of the {counted(total, 'job')}: {told}. "
        "No saving is claimed between plans that do different work."
    )


def _last_that_pays(sweep: Sweep, rows: Sequence[Row], key: str) -> int:
    """An index into `rows`; the first has nothing to gain on."""
    step = gains(sweep, rows, key)
    paying = [
        index
        for index, (before, after) in enumerate(itertools.pairwise(rows), 1)
        if step[after.cell] > 0 and step[after.cell] >= PAYS * _value(before, key)
    ]
    return max(paying, default=0)


def _where_it_stops_paying(sweep: Sweep, rows: Sequence[Row], key: str, last: int) -> str:
    step, figure, noun = gains(sweep, rows, key), rows[0].figures[key], sweep.noun
    first_text, last_text = (row.figures[key].text(row.scenario) for row in (rows[0], rows[last]))
    journey = f"“{figure.label}” goes from {first_text} to {last_text}"
    if last == len(rows) - 1:
        return (
            f"more {noun}s still pay at {sweep.count(rows[-1].cell)}: {journey}, and the last "
            f"one gains {_amount(figure, step[rows[-1].cell])}. Compare higher counts."
        )
    most = max(step[row.cell] for row in rows[last + 1 :])
    rest = f"at most {_amount(figure, most)}, under {PAYS:.0%}" if most > 0.005 else "nothing"
    if last == 0:
        if not sweep.count(rows[0].cell):
            return f"{noun}s don't pay here: each one gains {rest}."
        return f"more than {_fleet(sweep, rows[0])} won't pay: each further one gains {rest}."
    return (
        f"more {noun}s stop paying after {sweep.count(rows[last].cell)}: up to there {journey}, "
        f"and each further one gains {rest}."
    )


def _what_stays(
    sweep: Sweep, flat: Sequence[Row], still: str | None, *, told: bool
) -> Iterator[str]:
    """`flat` holds the last rows, which share one objective; `still` changes among them."""
    if len(flat) < 2:
        return
    objective = flat[-1].figures["objective"]
    late = _late_window(flat[-1]) if objective.unit == "clock" else ""
    if late or still:
        yield (
            f"From {_fleet(sweep, flat[0])} on, “{objective.label}” stays at "
            f"{objective.text(sweep.scenario)}{late}."
        )
    if still and not told:
        first, last = (row.figures[still] for row in (flat[0], flat[-1]))
        yield (
            f"What changes is “{first.label}”: from {first.text(sweep.scenario)} to "
            f"{last.text(sweep.scenario)} with {_fleet(sweep, flat[-1])}."
        )


def _late_window(row: Row) -> str:
    """Names the last customer of the last truck who is served the moment that a window opens."""
    vehicles = [each for each in row.plan.vehicles if each.activities] if row.plan else []
    if not vehicles:
        return ""
    last = max(vehicles, key=lambda vehicle: vehicle.activities[-1].end)
    customers = jobs_by_id(row.scenario)
    waited_for = [
        (opens, customer.label)
        for vehicle in vehicles
        if (vehicle.truck or vehicle.id) == (last.truck or last.id)
        for activity in vehicle.activities
        if activity.type == "serve" and isinstance(customer := customers[activity.job or ""], Site)
        for opens, _ in customer.windows
        if opens > 0 and abs(activity.start - opens) < _TOLERANCE_MIN
    ]
    if not waited_for:
        return ""
    opens, label = max(waited_for)
    return f", as the window of {label} only opens at {row.scenario.clock(opens)}"


def _cheapest(sweep: Sweep, rows: Sequence[Row], last_paying: Row) -> Iterator[str]:
    key = "money_per_job" if mode_of(sweep.scenario).may_decline else "money"
    if priced := [row for row in rows if key in row.figures]:
        best = min(priced, key=lambda row: _value(row, key))
        price = f"{_value(best, key):,.2f} {sweep.scenario.rates.currency}".strip()
        what = "the running cost" if key == "money" else "the running cost per job"
        though = "even so, " if sweep.count(best.cell) > sweep.count(last_paying.cell) else ""
        yield capital(f"{though}{what} is lowest with {_fleet(sweep, best)}: {price}.")
