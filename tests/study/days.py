"""Studies whose answers are known on paper."""

from planner.model import Scenario
from planner.study.purchase import Purchase
from planner.study.question import Day, Study
from planner.study.results import Result
from planner.study.verdict import Verdict

BASE = Scenario(
    name="Town",
    coordinates="plane",
    sites=[{"id": "hub", "kind": "depot", "x": 0, "y": 0}],
    truck={"speed_kmh": 30},
    drone={"speed_kmh": 60, "payload_kg": 2, "max_wind_kmh": 35},
)


def day_of(jobs, **fields):
    customers = [{"id": f"c{n}", "kind": "customer", "x": 100 * n, "y": 50} for n in range(jobs)]
    return BASE.changed(sites=[*BASE.sites, *customers], **fields)


def verdict_of(money, jobs=None, missed=None, spread=0.0, windy=(), sites=(), **purchase):
    """`money` has the daily running costs for 0 drones, for 1 and so on, with 15 for each drone."""
    jobs = jobs or [10] * len(money[0])
    days = [Day(name=f"Day {n}", scenario=day_of(count)) for n, count in enumerate(jobs)]
    counts = len(money) // (1 + len(sites))
    study = Study(name="Town", days=days, drones=range(counts), sites=sites, objective="cost")
    results = {}
    for option, costs in enumerate(money):
        drones = option % counts
        for day, cost in enumerate(costs):
            left = missed[option][day] if missed else 0
            results[day, option] = Result(
                status="feasible",
                figures={"money": cost, "jobs_served": jobs[day] - left, "co2_kg": 10 - drones},
                missed=left,
                spreads={"money": spread},
                drones=drones,
                write_off=15 * drones,
                too_windy=bool(drones) and day in windy,
            )
    return Verdict(study, Purchase.of(**{"pilots": 0, "insurance": 0} | purchase), results)
