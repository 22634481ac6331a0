import pytest

from planner.files.intake.merge import merge
from planner.model import InputError, Scenario
from tests.intake.imports import imported, problems, remarks, reviewed

PADS = "id,name,lat,lon\np1,Centre,52.1,5.1\np2,Airport,52.2,5.2\n"
TAXIS = Scenario(mode="air_taxi")


def test_trips_name_their_pads_by_id_or_name_in_any_file():
    scenario = imported("Origin,Destination,Pickup time\np1,airport,9:15 AM", PADS, into=TAXIS)
    [job] = scenario.jobs
    assert (job.id, job.origin, job.destination, job.pickup) == ("job-1", "p1", "p2", 75)
    assert {site.kind for site in scenario.sites} == {"pad"}


def test_trips_with_coordinates_share_their_pads():
    trips = (
        "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,time\n"
        "52.1,5.1,52.3,5.3,09:00\n52.3,5.3,52.2,5.2,10:00"
    )
    scenario = imported(trips, into=imported(PADS, into=TAXIS))
    assert [(j.origin, j.destination) for j in scenario.jobs] == [("p1", "pad-1"), ("pad-1", "p2")]
    assert scenario.sites[2].point == (5.3, 52.3) and len(scenario.sites) == 3


def test_parcels_go_to_and_from_roofs():
    jobs = "id,from,to,weight,with\nd,,p1,1,\nu,p2,,2,d"
    scenario = imported(PADS, jobs, into=Scenario(mode="rooftop"))
    assert [site.kind for site in scenario.sites] == ["rooftop", "rooftop"]
    assert [(job.origin, job.partner) for job in scenario.jobs] == [(None, None), ("p2", "d")]


def test_a_job_falls_with_its_site():
    files = (f"{PADS}p3,Moon,0,0", "from,to\np1,p3\np1,p9\np1,p2")
    told = problems(*files, into=TAXIS)
    assert "file2, row 2" in told[1] and "It needs row 4 (Moon)" in told[1]
    assert 'No site has the id or name "p9"' in told[2]
    assert len(merge(reviewed(*files, into=TAXIS)).jobs) == 1


def test_what_the_operation_does_not_plan_is_pointed_out():
    assert "plans no jobs" in remarks(PADS, "from,to\np1,p2")


def test_made_up_ids_avoid_those_in_use():
    first = imported("lat,lon\n52.1,5.1")
    second = imported("id,lat,lon\n,52.1,5.1\ncustomer-2,52.1,5.1", into=first)
    assert [site.id for site in second.sites] == ["customer-1", "customer-3", "customer-2"]


def test_an_id_that_the_scenario_has():
    scenario, moved = imported(PADS), PADS.replace("52.2", "52.25")
    assert 'row 3 (Airport): Duplicate id "p2": the scenario' in problems(moved, into=scenario)[0]
    replaced = imported(moved, into=scenario, duplicates="replace")
    assert [site.lat for site in replaced.sites] == [52.1, 52.25]
    renamed = imported(moved, into=scenario, duplicates="rename")
    assert [site.id for site in renamed.sites] == ["p1", "p2", "p2-2"]


def test_importing_twice_adds_nothing_and_says_so():
    files = (PADS, "id,from,to\nt,p1,p2", "name,lat,lon,radius\nPark,52.1,5.15,300")
    scenario = imported(*files)
    assert imported(*files, into=scenario) == scenario
    assert "Left out 4 that the scenario has already" in remarks(*files, into=scenario)


def test_a_table_of_driving_times_can_t_take_new_sites():
    site = {"id": "hub", "kind": "depot", "lon": 5.1, "lat": 52.1}
    with pytest.raises(InputError, match="fixed table"):
        imported(PADS, into=Scenario(sites=[site], truck={"matrix_min": [[0]]}))


def test_on_a_rooftop_day_an_order_is_a_roof_and_its_parcel():
    orders = "id,lat,lon,weight\na,52.1,5.1,1.5\nb,52.1,5.1,2\nc,52.2,5.2,\n"
    scenario = imported(orders, into=Scenario(mode="rooftop"))
    assert [(site.id, site.kind) for site in scenario.sites] == [(it, "rooftop") for it in "abc"]
    assert [(job.destination, job.weight_kg) for job in scenario.jobs] == [("a", 1.5), ("b", 2)]
    assert imported(orders, into=scenario) == scenario


@pytest.mark.parametrize(
    "table",
    [
        "from,to,ready,due,late_min,priority\np1,p2,09:00,09:30,10,5",
        "Origin;Dest;Ready at;Due by;Grace (min);Priority\nCentre;Airport;9:00 AM;9:30 AM;10;5",
        "from,to,Pickup time,Deadline,Max lateness,Prio\np1,p2,09:00,09:30,10 min,5",
        "from,to,Time window,late,priority\np1,p2,09:00-09:30,10,5",
    ],
)
def test_a_rooftop_job_is_read_with_its_times_and_priority(table):
    [job] = imported(PADS, table, into=Scenario(mode="rooftop")).jobs
    assert (job.origin, job.destination, job.pickup, job.notes) == ("p1", "p2", None, None)
    assert (job.ready, job.due, job.late_min, job.priority) == (60, 90, 10, 5)


def test_a_rooftop_job_may_lack_either_time_or_pass_midnight():
    table = "from,to,ready at,due\np1,p2,09:00,\np1,p2,,10:00\np1,p2,23:50,00:20\np1,p2,,"
    jobs = imported(PADS, table, into=Scenario(mode="rooftop")).jobs
    assert [(it.ready, it.due) for it in jobs] == [
        (60, None),
        (None, 120),
        (950, 980),
        (None, None),
    ]
    two = "from,to,window\np1,p2,09:00-10:00; 11:00-12:00"
    assert "one span" in problems(PADS, two, into=Scenario(mode="rooftop"))[0]


def test_a_new_draft_keeps_the_times_of_jobs_for_a_later_rooftop_day():
    [job] = imported(PADS, "from,to,ready,due\np1,p2,09:00,09:30").jobs
    assert (job.ready, job.due, job.notes) == (60, 90, None)


def test_a_scenario_s_jobs_keep_their_clock_times_on_a_day_that_starts_later():
    own = imported(PADS, "from,to,ready,due\np1,p2,09:00,09:30", into=Scenario(mode="rooftop"))
    [job] = imported(own.to_dict(), into=Scenario(mode="rooftop", start="08:30")).jobs
    assert (job.ready, job.due) == (30, 60)
    late = Scenario(mode="rooftop", start="10:00")
    assert "due before the day starts" in remarks(own.to_dict(), into=late)


def test_a_roof_with_a_deadline_gets_a_parcel_that_is_due_then():
    scenario = imported("id,lat,lon,deliver by\na,52.1,5.1,08:30", into=Scenario(mode="rooftop"))
    assert [(job.destination, job.due) for job in scenario.jobs] == [("a", 30)]


def test_a_lab_s_jobs_are_named_after_their_samples():
    table = "Sample,From,To,Ready,Deadline\nBlood 17,p1,p2,09:00,09:30"
    [job] = imported(PADS, table, into=Scenario(mode="rooftop")).jobs
    assert (job.name, job.notes, job.due) == ("Blood 17", None, 90)
