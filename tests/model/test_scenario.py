import math

import pytest

from planner import InputError, Scenario
from planner.model import Job, limits
from planner.model.clock import format_clock, parse_clock

HUB = {"id": "hub", "kind": "depot", "lon": 5.12, "lat": 52.09}
CUSTOMER = {"id": "c1", "kind": "customer", "lon": 5.14, "lat": 52.1}
CIRCLE = {"id": "z", "lon": 5.1, "lat": 52.0, "radius_m": 100}
TRIANGLE = [[5, 52], [5.1, 52], [5, 52.1]]


def problems(**fields):
    with pytest.raises(InputError) as caught:
        Scenario.model_validate(fields)
    return [str(problem) for problem in caught.value.problems]


def customer(**fields):
    return {"sites": [CUSTOMER | fields]}


def test_what_is_omitted_is_zero_or_no_limit_or_one():
    scenario = Scenario.model_validate(customer())
    assert (scenario.start, scenario.horizon_min, scenario.sites[0].weight_kg) == ("08:00", 1440, 0)
    assert (scenario.truck.count, scenario.drone.count, scenario.drone.launch_min) == (1, 1, 0)
    assert (scenario.drone.payload_kg, scenario.drone.battery.model) == (None, "unlimited")


def test_all_problems_are_told_at_once_each_with_its_place():
    found = problems(
        sites=[HUB, CUSTOMER | {"weight": 2}, CUSTOMER | {"lat": 95}],
        jobs=[{"id": "j", "to": "roof"}],
        drone={"count": -1},
    )
    assert found == [
        'sites[1] (c1).weight: is not a known key. Did you mean "weight_kg"?',
        "sites[2] (c1).lat: is 95. Make it at most 90.",
        "drone.count: is -1. Make it at least 0.",
        "sites[2] (c1): duplicate id: sites[1] (c1) has it too. Rename one.",
        'jobs[0] (j).to: no site has the id "roof". Add it or correct the id.',
    ]


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"drones": {}}, 'Did you mean "drone"?'),
        (customer(remarks=""), "remarks: is not a known key. Use one of: id, name"),
        ({"drone": {"battery": {"Reserve": 0.1}}}, 'Did you mean "reserve"?'),
        (
            {"jobs": [{"id": "j", "origin": "nowhere"}]},
            'origin: is not a known key. Did you mean "from"?',
        ),
        ({"drone": 2}, "drone: is 2. Make it an object in { }."),
        ({"sites": [None]}, "sites[0]: is null. Make it an object in { }."),
        ({"mode": "truck"}, "Make it one of 'truck_drone'"),
        (customer(weight_kg=math.nan), "weight_kg: is NaN. Make it a finite number."),
        (customer(weight_kg=math.inf), "weight_kg: is Infinity. Make it a finite number."),
        (customer(weight_kg=-1), "weight_kg: is -1. Make it at least 0."),
        (customer(weight_kg="2 kg"), "Make it a number, without quotes or a unit."),
        (customer(weight_kg=1e10), "Make it at most 1,000,000,000."),
        ({"cost_per_km": 5e-324}, "cost_per_km: is 5e-324, too small"),
        ({"zones": [CIRCLE | {"radius_m": 1e-300}]}, "radius_m: is 1e-300, too small"),
        (customer(windows=[[0, 1]] * 101), "(c1).windows: has 101 entries; the limit is 100"),
        (customer(id=7), "id: is 7. Make it text in quotes."),
        (customer(lat=None), "has no lat."),
        (customer(x=1), "has the wrong axes."),
        (customer(windows=["08:00", "09:00"]), "must be a pair"),
        (customer(windows=[["8h", "9h"]]), "'8h' is not a clock time"),
        (customer(windows=[[60, 30]]), "ends before it begins"),
        ({"sites": [HUB | {"weight_kg": 1}]}, "is for customers, not a depot"),
        ({"sites": [HUB | {"windows": [[0, 1], [2, 3]]}]}, "a depot has one window"),
        ({"jobs": [{"id": "j", "with": "k"}]}, 'no job has the id "k"'),
        ({"zones": [CIRCLE | {"polygon": TRIANGLE}]}, "needs one shape"),
        ({"zones": [{"id": "z", "polygon": [[5, 52], [5, 52], [6, 52]]}]}, "has no area"),
        ({"zones": [{"id": "z", "polygon": [*TRIANGLE, [52, 120]]}]}, "off the globe"),
        ({"zones": [{"id": "z", "polygon": TRIANGLE, "holes": [[*TRIANGLE, [0, 91]]]}]}, "off the"),
        ({"drone": {"battery": {"model": "power", "base_w": 1}}}, 'needs "capacity_wh"'),
        ({"drone": {"battery": {"minutes": 30}}}, 'The "unlimited" model has no "minutes"'),
        ({"drone": {"count": 1.5}}, "Make it a whole number"),
        ({"drone": {"count": 201}}, "Make it at most 200."),
        ({"truck": {"travel": "roads"}}, "truck.city: is missing"),
        ({"truck": {"matrix_min": [[0, 1]]}, "sites": [HUB]}, "must be 1 by 1"),
        ({"truck": {"matrix_min": [], "halts_per_leg": 1}}, "no roads to halt on"),
        ({"truck": {"city": "la-serena"}, "coordinates": "plane"}, "a plane has no streets"),
        ({"start": "24:00"}, "must lie within the day"),
        ({"date": "31/03/2026"}, 'Make it a date such as "2026-03-31".'),
        ({"time_zone": "../../etc/hostname"}, "time_zone: is not known"),
        ({"horizon_min": -5}, "Make it at least 0."),
        ({"version": 2, "new_field": 1}, "version: is 2, from a newer Skyhaul"),
        ({"format": "skyhaul.plan", "vehicles": []}, "Choose a scenario file."),
        ({"sites": [{}] * (limits.SITES + 1)}, "the limit is 10,000"),
    ],
)
def test_a_fault_is_named_with_its_cure(fields, told):
    assert told in problems(**fields)[0]


def test_a_message_can_always_be_printed():
    assert problems(**customer(id="\ud800"))[0].encode().startswith(b"sites[0] (\\ud800).id")


@pytest.mark.parametrize(
    ("start", "window", "minutes"),
    [
        ("08:00", ["08:00", "11:30"], (0, 210)),
        ("08:00", ["7:00", 15.5], (-60, 15.5)),
        ("08:00", ["23:00", "25:00"], (900, 1020)),
        ("22:00", ["23:00", "01:00"], (60, 180)),
        ("06:30", ["06:30:30", "06:31"], (0.5, 1)),
    ],
)
def test_clock_times_become_minutes_after_the_start(start, window, minutes):
    scenario = Scenario.model_validate({"start": start, **customer(windows=[window])})
    assert scenario.sites[0].windows == (minutes,)


def test_a_horizon_before_the_start_is_tomorrow():
    assert Scenario.model_validate({"start": "18:00", "horizon_min": "02:00"}).horizon_min == 480


@pytest.mark.parametrize("text", ["00:00:00", "08:07:30", "25:59:59"])
def test_a_clock_time_reads_back(text):
    assert format_clock(parse_clock(text), seconds=True) == text


def test_a_count_may_be_written_as_a_float():
    assert Scenario.model_validate({"drone": {"count": 2.0}}).drone.count == 2


def test_a_changed_copy_is_validated_and_keeps_the_rest():
    scenario = Scenario.model_validate({"sites": [HUB], "drone": {"speed_kmh": 60}})
    more = scenario.with_counts(drones=3).changed(jobs=[Job(id="j", destination="hub")])
    assert (more.drone.count, more.drone.speed_kmh, scenario.drone.count) == (3, 60, 1)
    assert more.to_dict()["jobs"] == [{"id": "j", "to": "hub"}]
    with pytest.raises(InputError, match='no site has the id "hub"'):
        more.changed(sites=[])
