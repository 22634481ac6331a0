import pytest

from planner import InputError, Scenario
from planner.model import Drone, Problem
from planner.model.fleet import BATTERY_NEEDS
from planner.modes import MODES
from planner.ui.edits import day, fleet, jobs, sites
from planner.ui.edits.rules import refused_rules
from planner.ui.extent import extent
from planner.ui.plan import presets
from planner.ui.text import plain, sentence, sentences, spans_text
from planner.ui.typed import read_number, read_spans

LA_SERENA, UTRECHT = (-71.25, -29.905), (5.12, 52.09)


def site(site_id, kind, **fields):
    return {"id": site_id, "kind": kind, "lon": 5.0, "lat": 52.0, **fields}


ROOFS = Scenario(
    mode="rooftop",
    sites=[site("hub", "depot"), site("r", "rooftop"), site("s", "rooftop")],
    jobs=[{"id": "in", "to": "r", "with": "out"}, {"id": "out", "from": "s"}],
)


def test_one_fault_of_many_customers_is_told_once():
    problems = [Problem(name, "It has windows.") for name in "abcde"]
    told = sentences([Problem("sites", "There is no depot."), *problems])
    assert told == ["There is no depot.", "a, b, c and 2 more: It has windows."]


def test_windows_are_removed_at_once_but_not_the_shift():
    timed = [site(kind, kind, windows=[[0, 60]]) for kind in ("depot", "customer")]
    after = sites.without_windows(Scenario(sites=timed))
    assert [each.windows for each in after.sites] == [((0, 60),), ()]


def test_customers_become_roofs_with_their_parcels():
    order = site(
        "007", "customer", name="Ana", weight_kg=2, windows=[[90, 99], [20, 60]], no_launch=True
    )
    order |= {"priority": 5, "late_min": 10}
    after = sites.customers_as_roofs(Scenario(mode="rooftop", sites=[site("hub", "depot"), order]))
    assert [each.kind for each in after.sites] == ["depot", "rooftop"]
    assert [(job.label, job.destination, job.weight_kg) for job in after.jobs] == [
        ("Ana", "007", 2)
    ]
    [drop] = after.jobs
    assert (drop.ready, drop.due, drop.late_min, drop.priority) == (20, 60, 10, 5)


def test_another_start_keeps_every_clock_time():
    before = Scenario(
        sites=[site("a", "customer", windows=[["08:30", "11:00"], ["23:00", "01:00"]])],
        zones=[{"id": "z", "lon": 5, "lat": 52, "radius_m": 9, "active": [["10:00", "12:00"]]}],
        jobs=[{"id": "j", "pickup": "09:15"}],
        horizon_min="18:00",
    )
    after = day.change(before, {"start": "09:00"})
    assert spans_text(after, after.sites[0].windows) == "08:30–11:00, 23:00–01:00"
    assert after.zones[0].active == ((60, 180),)
    assert (after.jobs[0].pickup, after.clock(after.horizon_min)) == (15, "18:00")


def test_a_deleted_site_takes_its_jobs_and_their_ties():
    [left] = sites.delete(ROOFS, "s").jobs
    assert (left.id, left.partner) == ("in", None)


def test_a_tie_is_undone_from_either_end():
    assert jobs.partner_of(ROOFS, "out") == "in"
    assert jobs.partner_of(jobs.change(ROOFS, "out", {"with": None}), "in") is None


def test_a_table_of_driving_times_follows_reordered_stops():
    scenario = Scenario(
        sites=[site("hub", "depot"), site("a", "stop"), site("b", "stop")],
        truck={"matrix_min": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
    )
    assert sites.reorder_stop(scenario, "b", 1).truck.matrix_min == (
        (0, 2, 1),
        (5, 0, 6),
        (3, 4, 0),
    )
    free = fleet.set_travel(scenario, "euclidean")
    assert len(sites.add(free, "stop", UTRECHT).sites) == 4


@pytest.mark.parametrize("mode", MODES)
def test_an_empty_day_can_be_planned_once_it_has_a_depot(mode):
    scenario = sites.add(day.empty(mode, LA_SERENA), "depot", LA_SERENA)
    assert (scenario.truck.city, list(MODES[mode].needs(scenario))) == ("la-serena", [])


def test_a_first_site_far_from_the_city_leaves_its_streets():
    scenario = sites.add(day.empty("truck_drone", LA_SERENA), "depot", UTRECHT)
    assert (scenario.truck.travel, list(MODES["truck_drone"].needs(scenario))) == ("manhattan", [])


@pytest.mark.parametrize("old", BATTERY_NEEDS)
@pytest.mark.parametrize("new", BATTERY_NEEDS)
def test_any_battery_model_can_follow_any_other(old, new):
    scenario = fleet.change_battery(Scenario(), {"model": old, "reserve": 0.2})
    battery = fleet.change_battery(scenario, {"model": new}).drone.battery
    assert (battery.model, battery.reserve) == (new, 0.2)


@pytest.mark.parametrize("name", presets.PRESETS)
def test_a_preset_is_recognised_until_it_is_changed(name):
    scenario = fleet.change_drone(Scenario(drone=Drone(count=3)), presets.PRESETS[name].fields)
    assert (presets.name_of(scenario.drone), scenario.drone.count) == (name, 3)
    assert presets.name_of(fleet.change_drone(scenario, {"speed_kmh": 7}).drone) == presets.OWN


@pytest.mark.parametrize("mode", MODES)
def test_new_days_and_presets_get_realistic_values_that_the_operation_can_keep(mode):
    chosen = presets.with_preset(Scenario(mode=mode), presets.PRESETS["Matternet M2"])
    for scenario in (day.empty(mode, LA_SERENA), chosen):
        assert refused_rules(scenario, "auto") == []
        if mode == "truck_drone":
            drone = scenario.drone
            assert (scenario.truck.stop_min, drone.min_flight_m) == (2, 200)
            assert all((drone.battery.reserve, drone.battery.charge_min, drone.takeoff_min))


def test_generate_refuses_a_view_of_the_whole_world():
    with pytest.raises(InputError, match="Zoom in"):
        day.generate(Scenario(), extent(Scenario()), 10, 1)


def test_the_extent_takes_the_short_way_over_the_date_line():
    scenario = Scenario(sites=[site("a", "stop", lon=179.5), site("b", "stop", lon=-179.5)])
    assert extent(scenario) == (179.5, 52, 180.5, 52)


def test_times_are_read_as_people_type_them():
    assert read_spans("9-11.30; 14:00 to 25:00,") == [("09:00", "11:30"), ("14:00", "25:00")]
    with pytest.raises(InputError, match="like 09:00-11:00"):
        read_spans("9:75-10")


@pytest.mark.parametrize(
    ("place", "shown"),
    [
        ("drone.speed_kmh", "Mend it."),
        ("jobs[3] (late (very)).pickup", "late (very): Mend it."),
        ("Ana (c1).serve_by", "Ana (c1): Mend it."),
        ("St. Mary", "St. Mary: Mend it."),
    ],
)
def test_problems_are_told_without_field_names(place, shown):
    assert sentence(Problem(place, "Mend it.")) == shown


def test_numbers_are_read_as_people_type_them_but_never_guessed():
    assert [read_number(text) for text in (" 2.5", "2,5", "")] == [2.5, 2.5, None]
    with pytest.raises(InputError, match="like 1200"):
        read_number("1,200")


def test_markdown_in_names_is_escaped():
    assert plain("**a** [b](c) $d$") == r"\*\*a\*\* \[b\]\(c\) \$d\$"
