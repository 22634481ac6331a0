"""What a series of rows says: what changes with the count, and where more stops helping."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from planner.compare.gains import (
    OTHER_MEASURES,
    changes,
    comparable,
    gains,
    measure_of,
    noise,
    value,
)
from planner.compare.grid import Row, Sweep
from planner.explain.words import capital, duration, jobs_by_id, listed
from planner.model import Site
from planner.model.plural import counted
from planner.model.units import time_of_day
from planner.modes import mode_of
from planner.modes.figures import Figure

HELPS = 0.05
"""A further vehicle helps if it gains this share of the figure. It may still not pay for itself."""
_TOLERANCE_MIN = 0.002
_SETTLE = "Search longer to settle it."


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
    uneven = len({value(row, "jobs_served") for row in rows}) > 1
    alike = [row for row in rows if comparable(row, rows[-1])]
    measure = measure_of(sweep, rows)
    flat = [row for row in alike if not changes([row, alike[-1]], "objective")]
    still = next((key for key in OTHER_MEASURES if changes(flat, key)), None)
    beside = "finish_min" if sweep.by_cost else "money"
    charted = [*(["jobs_served"] if uneven else []), measure, "objective", beside, still or measure]
    sentences = []
    if len(alike) > 1 and sweep.by_cost:
        ends = " and ".join(sweep.count_text(row) for row in (alike[0], alike[-1]))
        sentences = [*_cheapest(sweep, alike), f"between {ends}, {_journey(alike, 'finish_min')}."]
    elif len(alike) > 1:
        last = _last_that_helps(sweep, alike, measure)
        sentences = [
            *_verdict(sweep, alike, measure),
            *_what_stays(sweep, flat, still, told=still == measure),
            *_cheapest(sweep, alike, alike[last]),
        ]
    if sentences and len(alike) < len(rows):
        sentences[0] = f"among the plans that serve {_jobs(alike[0])}, {sentences[0]}"
    if rows and "jobs_on_time" in rows[0].figures:
        sentences.insert(0, _until_all_on_time(sweep, rows))
        charted.insert(0, "jobs_on_time")
    caution = _uneven_service(sweep, rows) if uneven else ""
    return Reading(measure, list(dict.fromkeys(charted)), caution, list(map(capital, sentences)))


def _until_all_on_time(sweep: Sweep, rows: Sequence[Row]) -> str:
    total, counts = len(sweep.scenario.jobs), [round(value(it, "jobs_on_time")) for it in rows]
    at = counts.index(max(counts))
    best = sweep.count_text(rows[at])
    if counts[at] < total:
        cure = (
            "Compare higher counts" if at == len(rows) - 1 else "More bring no further job on time"
        )
        most = f"at most {counts[at]:,} of {total:,}, with {best}"
        return f"no count here has all on time: {most}. {cure}."
    if at == 0:
        return f"all are on time with as few as {best}."
    fewer = f"with {sweep.count(rows[at - 1].cell):,}, the best plan found has {counts[at - 1]:,}"
    return f"all are on time with {best}; {fewer} of {total:,} on time."


def cheapest_fleets(sweep: Sweep, rows: Sequence[Row]) -> Iterator[str]:
    """Over trucks and drones together, for each value of the second axis."""
    if len(sweep.drones) < 2 or len(sweep.trucks) < 2:
        return
    for axis_value in sweep.axis.values if sweep.axis else (None,):
        ranked = [(row.rank, row) for row in rows if row.rank and row.cell.value == axis_value]
        if not ranked:
            continue
        fewest = min(rank.unserved for rank, _ in ranked)
        alike = [row for rank, row in ranked if rank.unserved == fewest]
        best = min(alike, key=lambda row: (round(value(row, "money"), 2), row.cell[1::-1]))
        among = "" if len(alike) == len(ranked) else " that serves the most jobs"
        clock = next(each for each in best.figures.values() if each.unit == "clock")
        yield (
            f"The cheapest fleet{among} is {_whole_fleet(sweep, best)}: {_price(best, 'money')}, "
            f"done at {clock.text(best.scenario)}."
        )
        if (idle := _trucks(sweep, best) - round(value(best, "trucks_used"))) > 0:
            yield f"It leaves {counted(idle, 'truck')} at the depot."
        # With a truck more that stays at the depot, the plan is the same one.
        others = [row for row in alike if value(row, "trucks_used") == _trucks(sweep, row)]
        yield from _close_seconds(
            best, others, "money", lambda row: _whole_fleet(sweep, row, "and")
        )


def notes(sweep: Sweep, rows: Sequence[Row]) -> Iterator[str]:
    """The plans' own notes, each once, and with its rows unless all plans have it."""
    names: dict[str, list[str]] = {}
    for row in rows:
        for note in dict.fromkeys(row.plan.notes if row.plan else ()):
            names.setdefault(note, []).append(sweep.name(row))
    planned = sum(row.plan is not None for row in rows)
    for note, (first, *rest) in names.items():
        others = f", and in {counted(len(rest), 'other row')}" if rest else ""
        yield note if 1 + len(rest) == planned else f"With {first}{others}: {note}"


def _trucks(sweep: Sweep, row: Row) -> int:
    return sweep.counted_trucks.total(row.scenario)


def _whole_fleet(sweep: Sweep, row: Row, joint: str = "with") -> str:
    trucks = sweep.counted_trucks.text(row.cell.trucks or 0, row.scenario)
    case = sweep.axis and row.cell.value is not None and f", {sweep.axis.text(row.cell.value)}"
    return f"{trucks} {joint} {sweep.count_text(row)}{case or ''}"


def _jobs(row: Row) -> str:
    return counted(round(value(row, "jobs_served")), "job")


def _amount(figure: Figure, amount: float) -> str:
    return f"{amount:,.2f}" if figure.unit == "cost" else duration(amount)


def _price(row: Row, key: str) -> str:
    return f"{value(row, key):,.2f} {row.scenario.rates.currency}".strip()


def _uneven_service(sweep: Sweep, rows: Sequence[Row]) -> str:
    firsts = [next(run) for _, run in itertools.groupby(rows, lambda r: value(r, "jobs_served"))]
    counts = [f"{value(row, 'jobs_served'):,.0f} with {sweep.count_text(row)}" for row in firsts]
    told = listed(counts) if len(counts) <= 4 else f"from {counts[0]} to {counts[-1]}"
    total = len(mode_of(sweep.scenario).job_ids(sweep.scenario))
    served = f"These plans serve different numbers of the {counted(total, 'job')}: {told}."
    if sweep.by_cost and all(comparable(row, rows[0]) for row in rows):
        return f"{served} Their costs include the price of those left out."
    return f"{served} No saving is claimed between plans that do different work."


def _last_that_helps(sweep: Sweep, rows: Sequence[Row], key: str, luck: float = 0.0) -> int:
    """An index into `rows`; the first has nothing to gain on. `luck` is added to unproven gains."""
    step = gains(sweep, rows, key)
    helping = [0]
    for index, (before, after) in enumerate(itertools.pairwise(rows), 1):
        is_proven = before.runner_up is None and after.runner_up is None
        added = sweep.count(after.cell) - sweep.count(before.cell)
        gain = step[after.cell] + (0.0 if is_proven else luck / added)
        if gain > 0 and gain >= HELPS * value(before, key) > 0:
            helping.append(index)
    return helping[-1]


def _journey(rows: Sequence[Row], key: str) -> str:
    first, last = (row.figures[key].text(row.scenario) for row in (rows[0], rows[-1]))
    way = f"stays at {first}" if first == last else f"goes from {first} to {last}"
    return f"“{rows[0].figures[key].label}” {way}"


def _count(sweep: Sweep, row: Row) -> str:
    """The count, where the noun has just been said: "3", or "3 on each truck (6 in all)"."""
    count = sweep.count(row.cell)
    return sweep.count_text(row).replace(counted(count, sweep.along.noun), f"{count:,}", 1)


def _verdict(sweep: Sweep, rows: Sequence[Row], key: str) -> list[str]:
    spread, noun = noise(rows, key), sweep.along.noun
    surely, perhaps = (_last_that_helps(sweep, rows, key, luck) for luck in (-spread, spread))
    if surely == perhaps:
        return [_where_it_stops_helping(sweep, rows, key, surely)]
    most = _count(sweep, rows[perhaps])
    if surely:
        first = f"more {noun}s help up to {_count(sweep, rows[surely])}, and perhaps up to {most}."
    else:
        first = f"more {noun}s may help, up to {most}."
    return [
        first,
        f"Up to there {_journey(rows[: perhaps + 1], key)}, but two searches of one fleet differ "
        f"by about {_amount(rows[0].figures[key], spread)}. {_SETTLE}",
    ]


def _where_it_stops_helping(sweep: Sweep, rows: Sequence[Row], key: str, last: int) -> str:
    step, figure, noun = gains(sweep, rows, key), rows[0].figures[key], sweep.along.noun
    journey = _journey(rows[: last + 1], key)
    is_single = sweep.count_text(rows[-1]) == counted(sweep.count(rows[-1].cell), noun)
    one = "one" if is_single else f"one {sweep.along.where}"
    if last == len(rows) - 1:
        return (
            f"more {noun}s still help at {_count(sweep, rows[-1])}: {journey}, and the last "
            f"{one} gains {_amount(figure, step[rows[-1].cell])}. Compare higher counts."
        )
    most = max(step[row.cell] for row in rows[last + 1 :])
    rest = f"at most {_amount(figure, most)}, under {HELPS:.0%}" if most > 0.005 else "nothing"
    if last == 0:
        if not sweep.along.total(rows[0].scenario):
            return f"{noun}s hardly help here: each {one} gains {rest}."
        return (
            f"more than {sweep.count_text(rows[0])} hardly help: each further {one} gains {rest}."
        )
    return (
        f"more {noun}s stop helping after {_count(sweep, rows[last])}: up to there {journey}, "
        f"and each further {one} gains {rest}."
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
            f"From {sweep.count_text(flat[0])} on, “{objective.label}” stays at "
            f"{objective.text(sweep.scenario)}{late}."
        )
    if still and not told:
        first, last = (row.figures[still] for row in (flat[0], flat[-1]))
        yield (
            f"What changes is “{first.label}”: from {first.text(sweep.scenario)} to "
            f"{last.text(sweep.scenario)} with {sweep.count_text(flat[-1])}."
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
    return f", as the window of {label} only opens at {time_of_day(row.scenario, opens)}"


def _cheapest(sweep: Sweep, rows: Sequence[Row], last_helping: Row | None = None) -> Iterator[str]:
    key = "money_per_job" if mode_of(sweep.scenario).may_decline else "money"
    if priced := [row for row in rows if key in row.figures]:
        best = min(priced, key=lambda row: round(value(row, key), 2))
        what = "the running cost" if key == "money" else "the running cost per job"
        beyond = last_helping and sweep.count(best.cell) > sweep.count(last_helping.cell)
        though = "even so, " if beyond else ""
        yield f"{though}{what} is lowest with {sweep.count_text(best)}: {_price(best, key)}."
        if sweep.along.kind == "trucks":
            priced = [row for row in priced if value(row, "trucks_used") == _trucks(sweep, row)]
        yield from _close_seconds(best, priced, key, sweep.count_text)


def _close_seconds(
    best: Row, rows: Sequence[Row], key: str, name: Callable[[Row], str]
) -> Iterator[str]:
    """Names the next cheapest row, if another run might put it first."""
    others = [row for row in rows if row is not best]
    second = min(others, key=lambda row: value(row, key), default=None)
    if second and abs(value(second, key) - value(best, key)) < noise(rows, key):
        yield f"With {name(second)} it is {_price(second, key)}, which is too close to call."
