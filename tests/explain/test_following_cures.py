"""Every cure that is offered is followed as a planner would: by its words, then planning anew."""

import copy
import re

import pytest

import planner
from planner.explain import explain_job
from planner.model import Scenario
from tests.explain.days import site

TEN_MINUTES = {"model": "endurance", "minutes": 10}


def day(*customers, drone=(), truck=(), **fields):
    """A truck drives half a kilometre a minute, and a drone flies one. `job` is 6 km out."""
    return {
        "coordinates": "plane",
        "sites": [site("hub", "depot", 0, 0, **fields.pop("hub", {})), *customers],
        "truck": {"speed_kmh": 30, **dict(truck)},
        "drone": {"count": 0, "speed_kmh": 60, **dict(drone)},
        **fields,
    }


def job(**fields):
    return site("job", "customer", 6000, 0, **fields)


def rival(name="rival", x=-6000, **fields):
    return site(name, "customer", x, 0, **{"priority": 9, **fields})


def van(**fields):
    return {"id": "van", "depot": "hub", **fields}


def on_streets(depot, customer):
    sites = [("hub", "depot", depot), ("job", "customer", customer)]
    return {
        "sites": [{"id": i, "kind": k, "lon": lon, "lat": lat} for i, k, (lon, lat) in sites],
        "truck": {"city": "la-serena"},
        "drone": {"count": 0, "speed_kmh": 60, "battery": {"model": "range", "km": 0.01}},
    }


YARD, HOME, SEA = (-71.2612, -29.9236), (-71.243, -29.912), (-71.31, -29.9)
FLYING = {"count": 1}
EXPRESS = {"id": "express", "kind": "drone", "depot": "hub"}
NO_ROAD = [[0, None], [None, 0]]

# The day, words of the reason, and words of the first cure.
CASES = {
    "heavy, with other parcels aboard": (
        day(job(weight_kg=400), rival(weight_kg=30), truck={"capacity_kg": 100}),
        "It weighs 400 kg; a truck carries 100 kg.",
        "use a truck that carries 430 kg",
    ),
    "heavy, in pounds": (
        day(job(weight_kg=2.26296), truck={"capacity_kg": 2.26}),
        "It weighs 2.263 kg; a truck carries 2.26 kg.",
        "use a truck that carries 2.27 kg",
    ),
    "heavy for every group": (
        day(
            job(weight_kg=9),
            drone={"payload_kg": 2},
            fleet=[van(truck={"capacity_kg": 5}), EXPRESS],
        ),
        "Express: It weighs 9 kg; a drone lifts 2 kg. Van: It weighs 9 kg; a truck carries 5 kg.",
        "use a truck that carries 9 kg in the group Van",
    ),
    "bulky": (
        day(job(volume_l=80), truck={"capacity_l": 50}),
        "It takes up 80 L; a truck holds 50 L.",
        "use a truck that carries 80 L",
    ),
    "heavy pickup": (
        day(job(pickup_kg=80), truck={"capacity_kg": 50}),
        "Its pickup weighs 80 kg",
        "use a truck that carries 80 kg",
    ),
    "heavy visit": (
        day(job(weight_kg=4, visit="v"), rival(weight_kg=4, visit="v"), truck={"capacity_kg": 6}),
        "Its visit weighs 8 kg; a truck carries 6 kg.",
        "use a truck that carries 8 kg",
    ),
    "full": (
        day(job(weight_kg=4), rival(weight_kg=4), truck={"capacity_kg": 6}),
        "The day's parcels weigh 8 kg, and the trucks carry 6 kg",
        "use a truck that carries 8 kg",
    ),
    "full of volume": (
        day(job(volume_l=4), rival(volume_l=4), truck={"capacity_l": 6}),
        "The day's parcels take up 8 L, and the trucks hold 6 L",
        "use a truck that carries 8 L",
    ),
    "skill": (
        day(job(needs=["cold"]), fleet=[van()]),
        "It needs a vehicle with the skill “cold”, and the fleet has none.",
        "add cold to the skills in the group Van",
    ),
    "empty group": (
        day(job(truck="spare"), fleet=[van(), van(id="spare", count=0)]),
        "It is pinned to spare, which has no vehicle",
        "let any truck take it",
    ),
    "ready too late": (
        day(job(ready=60, windows=[[0, 30]], late_min=5)),
        "Its window closes at 08:30, and it may be served until 08:35; the earliest arrival is "
        "09:12, since it is at the depot only from 09:00.",
        "keep its window open until 09:07",
    ),
    "short shift": (
        day(job(), fleet=[van(shift=[0, 20])]),
        "A vehicle would be back at 08:24; the shift ends at 08:20.",
        "let the shift in the group Van run until 08:24",
    ),
    "short duty": (
        day(job(), fleet=[van(max_duty_min=20)]),
        "It takes 24 min there and back; a duty lasts at most 20 min.",
        "allow 24 min on duty in the group Van",
    ),
    "a break in the way": (
        day(
            job(windows=[[0, 15]]),
            rival(x=1, windows=[[0, 0.5]]),
            fleet=[van(breaks=[{"window": [1, 2], "minutes": 30}])],
        ),
        "No way was found to meet its window",
        "keep its window open until",
    ),
    "two windows at once": (
        day(job(windows=[[0, 13]]), rival(windows=[[0, 13]])),
        "No way was found to meet its window",
        "add a truck",
    ),
    "a cure that alone is not enough": (
        day(job(windows=[[0, 5]]), rival(windows=[[0, 13]])),
        "the earliest arrival is 08:12",
        "keep its window open until 08:36",
    ),
    "one of several that the shift has no time for": (
        day(
            job(),
            *(site(f"r{y}", "customer", 0, y) for y in (-5000, 5500)),
            fleet=[van(shift=[0, 25])],
        ),
        "No way was found to fit it into the shift",
        "add 2 trucks to the group Van, or let the shift in the group Van run until 08:53",
    ),
    "pickup by drone": (
        day(job(pickup_kg=1, serve_by="drone"), drone=FLYING),
        "Only a truck collects a pickup.",
        "let the truck take it",
    ),
    "bulky to fly, with no truck": (
        day(job(volume_l=9), drone={"payload_l": 5}, fleet=[EXPRESS]),
        "It takes up 9 L; a drone holds 5 L.",
        "use a drone that holds 9 L in the group Express",
    ),
    "far from the depot's drones": (
        day(job(), drone={"battery": TEN_MINUTES}, fleet=[EXPRESS]),
        "It is out of range",
        "use a battery of 12 min (now 10 min) in the group Express",
    ),
    "too near to fly": (
        day(job(), drone={"min_flight_m": 7000}, fleet=[EXPRESS]),
        "No flight of 7.0 km or more",
        "allow flights of any length",
    ),
    "a visit for one drone": (
        day(job(visit="v"), rival(visit="v"), fleet=[EXPRESS]),
        "Its visit has 2 parcels, and a sortie takes 1.",
        "allow 2 parcels on a sortie",
    ),
    "optional": (
        day(job(skip_cost=1), objective="cost"),
        "No way was found to serve it for less than its skip cost of 1.00 USD.",
        "remove its skip cost",
    ),
    "optional and heavy": (
        day(job(skip_cost=1, weight_kg=9), truck={"capacity_kg": 5}, objective="cost"),
        "It weighs 9 kg",
        "remove its skip cost, and use a truck that carries 9 kg",
    ),
    "no road": (
        day(job(serve_by="truck"), truck={"matrix_min": NO_ROAD}),
        "The matrix has no road that leads there and back.",
        "give the matrix a road",
    ),
    "depot in the sea": (
        on_streets(SEA, HOME),
        "^The depot is the cause: hub is ",
        "move the depot hub",
    ),
    "customer in the sea": (on_streets(YARD, SEA), "^job is ", "move it to a street"),
}


def follow(raw, cure):
    """Makes each change that the words ask for. It knows nothing of the remedies' code."""
    raw = copy.deepcopy(raw)
    hub, customer = raw["sites"][:2]
    named = re.search(r"the group (\w+)", cure)
    group = named and next(it for it in raw["fleet"] if it["id"] == named[1].lower())
    truck, drone = ((group or raw).setdefault(part, {}) for part in ("truck", "drone"))
    if group and group.get("kind") == "drone":
        del group["truck"]
    counted = group or truck
    unit = {"kg": "kg", "L": "l"}
    steps = {
        r"truck that carries (\S+) (kg|L)": lambda n, u: truck.update(
            {f"capacity_{unit[u]}": float(n)}
        ),
        r"drone that \w+ (\S+) (kg|L)": lambda n, u: drone.update({f"payload_{unit[u]}": float(n)}),
        r"add (\w+) to the skills": lambda skill: group.update(skills=[skill]),
        r"let any truck": lambda: customer.pop("truck"),
        r"let (?:the truck|a drone) take": lambda: customer.pop("serve_by"),
        r"window open until (\S{5})": lambda end: customer.update(windows=[[0, end]]),
        r"at the depot by (\S{5})": lambda time: customer.update(ready=time),
        r"shift in .* until (\S{5})": lambda end: group.update(shift=[0, end]),
        r"allow (\d+) min on duty": lambda n: group.update(max_duty_min=int(n)),
        r"add (a|\d) truck": lambda n: counted.update(count=1 + int(n.replace("a", "1"))),
        r"add a drone": lambda: drone.update(count=drone.get("count", 0) + 1),
        r"battery of (\S+) min": lambda n: drone.update(
            battery=TEN_MINUTES | {"minutes": float(n)}
        ),
        r"flights of any length": lambda: drone.update(min_flight_m=0),
        r"allow (\d+) parcels": lambda n: drone.update(parcels=int(n)),
        r"out of its visit": lambda: customer.pop("visit"),
        r"remove its skip cost": lambda: customer.pop("skip_cost"),
        r"give the matrix a road": lambda: truck.update(matrix_min=[[0, 12], [12, 0]]),
        r"move the depot": lambda: hub.update(lon=YARD[0], lat=YARD[1]),
        r"move it to a street": lambda: customer.update(lon=HOME[0], lat=HOME[1]),
    }
    for pattern, change in steps.items():
        if found := re.search(pattern, cure):
            change(*found.groups())
    return Scenario.model_validate(raw)


@pytest.mark.parametrize("case", CASES)
def test_the_reason_is_true_and_each_cure_works(case):
    raw, reason, first_cure = CASES[case]
    scenario = Scenario.model_validate(raw)
    plan = planner.solve(scenario, iterations=200)
    told, *_, cures = explain_job(scenario, plan, "job")
    assert re.search(reason, told.partition(". ")[2]) or reason in told
    assert first_cure in cures
    for cure in cures.split(", or "):
        after = planner.solve(follow(raw, cure), iterations=200, seed=2)
        left_out = {it.job for it in after.unserved}
        assert left_out <= {it.job for it in plan.unserved} - {"job"}, cure


def test_a_plan_that_a_longer_search_would_mend_says_so():
    raw = day(job(), rival())
    scenario = Scenario.model_validate(raw)
    plan = planner.solve(
        scenario.changed(sites=[scenario.sites[0], scenario.sites[2]]), iterations=9
    )
    missed = {"status": "partial", "unserved": [{"job": "job", "reason": "No way was found."}]}
    plan = planner.Plan.model_validate(plan.to_dict() | missed)
    assert explain_job(scenario, plan, "job")[-1].startswith("A longer search finds a place")
