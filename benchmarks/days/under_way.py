"""Plans a day again while it is under way, after delays, closures and changed orders."""

from collections import Counter
from pathlib import Path

from benchmarks.days.faults import Fault
from benchmarks.days.sampler import Fields, Sampler
from planner import InputError, Plan, Scenario, check, save, solve
from planner.explain import who_must_be_told
from planner.explain.rounds import sorties
from planner.model import resolve_fleet
from planner.modes.figures import end_of_day

REPLANS = 2


def replan(
    scenario: Scenario, plan: Plan, seed: int, iterations: int, tally: Counter[str]
) -> tuple[Scenario, Plan]:
    """The day as it ends. A fault carries the files that repeat it."""
    rng, until = Sampler(f"under way {seed}"), 0.0
    for number in range(REPLANS):
        until = _moment(plan, until, rng)
        now, repair = _after_events(scenario, plan, until, rng), rng.chance(0.5)
        arguments: Fields = {
            "iterations": iterations,
            "seed": seed,
            "keep_until": until,
            "repair": repair,
        }
        try:
            new = solve(now, start_from=plan, **arguments)
            if broken := check(now, new, start_from=plan):
                raise Fault(f"The re-plan breaks a rule: {broken[0]}")
            who_must_be_told(scenario, plan, now, new)
        except InputError:
            tally["re-plan refused"] += 1
            break
        except Exception as error:
            raise ReplanFault(now, plan, arguments, error) from error
        scenario, plan = now, new
        tally["kept again" if number else "kept"] += 1
    return scenario, plan


class ReplanFault(Fault):
    def __init__(self, scenario: Scenario, plan: Plan, arguments: Fields, cause: Exception) -> None:
        super().__init__(f"{type(cause).__name__}: {cause} With {arguments}.")
        self.scenario, self.plan = scenario, plan

    def save_beside(self, day: Path) -> None:
        save(self.scenario, day.with_suffix(".now.json"))
        save(self.plan, day.with_suffix(".before.json"))


def _moment(plan: Plan, since: float, rng: Sampler) -> float:
    """Often just as something begins, and now and then after all is over."""
    starts = [it.start for own in plan.vehicles for it in own.activities if it.start >= since]
    if starts and rng.chance(0.25):
        return rng.choice(starts)
    return rng.uniform(since, 1.1 * max(since, end_of_day(plan)))


def _after_events(scenario: Scenario, plan: Plan, until: float, rng: Sampler) -> Scenario:
    day = scenario.to_dict()
    for event in (_delay, _delay, _new_order, _new_order, _cancel, _close, _lock):
        if rng.chance(0.4):
            event(day, plan, until, rng)
    return Scenario.model_validate(day)


def _delay(day: Fields, plan: Plan, until: float, rng: Sampler) -> None:
    if vehicles := resolve_fleet(Scenario.model_validate(day)).vehicles:
        at = until + rng.one_of(0, 0, 0, -3, 10)
        delay = {"vehicle": rng.choice(vehicles).id, "at": at, "minutes": rng.one_of(2, 25, 90)}
        day.setdefault("delays", []).append(delay)


def _orders(day: Fields) -> list[Fields]:
    if day["mode"] == "rooftop":
        return list(day["jobs"])
    return [site for site in day["sites"] if site["kind"] == "customer"]


def _new_order(day: Fields, plan: Plan, until: float, rng: Sampler) -> None:
    """Like one of the others, at its place or a little off."""
    if not (orders := _orders(day)):
        return
    model = rng.choice(orders)
    order = {key: value for key, value in model.items() if key not in ("with", "visit", "due")}
    order |= {"id": f"new {rng.getrandbits(32)}", "ready": until + rng.one_of(0, 0, 10)}
    if day["mode"] == "rooftop":
        day["jobs"].append(order)
        return
    order["windows"] = []
    axis = "y" if "y" in order else "lat"
    order[axis] += rng.one_of(0, 0.3) * (rng.choice(day["sites"])[axis] - order[axis])
    _arrange(day, [*range(len(day["sites"])), day["sites"].index(model)])
    day["sites"][-1] = order


def _cancel(day: Fields, plan: Plan, until: float, rng: Sampler) -> None:
    steps = [it for own in plan.vehicles for it in own.activities if it.start < until]
    for sortie in (it for own in plan.vehicles for it in sorties(own)):
        steps += sortie.serves if sortie.launch.start < until else ()
    named = {name for it in steps for name in (it.job, it.site)}
    named |= {job.get("with") for job in day["jobs"]}
    if not (free := [it for it in _orders(day) if it["id"] not in named]):
        return
    order = rng.choice(free)
    if day["mode"] == "rooftop":
        day["jobs"].remove(order)
        return
    day["jobs"] = []  # They play no part, but may name it.
    _arrange(day, [at for at, site in enumerate(day["sites"]) if site is not order])
    _unlock(day, [order["id"]])


def _close(day: Fields, plan: Plan, until: float, rng: Sampler) -> None:
    site = rng.choice(day["sites"])
    centre = {axis: site[axis] for axis in ("x", "y", "lon", "lat") if axis in site}
    hours = rng.one_of(None, [[until, until + 20]], [[until + 5, until + 200]])
    zone = {"id": f"new {rng.getrandbits(32)}", "radius_m": rng.one_of(5, 800, 2000)}
    day["zones"].append(zone | centre | {"active": hours})


def _lock(day: Fields, plan: Plan, until: float, rng: Sampler) -> None:
    """Of any customers, served by now or not."""
    free = [it["id"] for it in _orders(day) if it.get("serve_by") != "drone" and "truck" not in it]
    if day["mode"] == "truck_drone" and free and rng.chance(0.4):
        customers = rng.sample(free, rng.randint(1, min(len(free), 3)))
        _unlock(day, customers)
        day["locks"].append({"customers": customers})


def _unlock(day: Fields, customers: list[str]) -> None:
    day["locks"] = [
        lock | {"customers": left}
        for lock in day.get("locks", ())
        if (left := [it for it in lock["customers"] if it not in customers])
    ]


def _arrange(day: Fields, places: list[int]) -> None:
    day["sites"] = [day["sites"][at] for at in places]
    for name in {"matrix_min", "matrix_km"} & day["truck"].keys():
        rows = day["truck"][name]
        day["truck"][name] = [[rows[one][other] for other in places] for one in places]
