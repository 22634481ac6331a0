import dataclasses

import pytest

from planner import check
from planner.examples import example
from planner.model import resolve_fleet
from planner.modes import MODES
from planner.study.depots import DepotSite, with_depot
from planner.study.siting import SiteSearch, grid_over
from planner.study.siting_words import site_advice
from tests.compare.cases import random_day
from tests.study.days import BASE, day_of


def searched(scenario, points, finalists, added=False):
    sites = [DepotSite(name=f"{x:g},{y:g}", point=(x, y), added=added) for x, y in points]
    search = SiteSearch(scenario, sites, None, 40, finalists=finalists)
    list(search.rows())
    return search


def test_a_grid_has_square_cells_and_crosses_the_date_line():
    assert grid_over(BASE, (0, 0, 40, 20), 9) == [(x, y) for y in (15, 5) for x in (5, 15, 25, 35)]
    across = {lon for lon, _ in grid_over(example("rooftop"), (179, -1, 181, 1), 4)}
    assert across == {179.5, -179.5}


@pytest.mark.parametrize("mode", MODES)
def test_screening_finds_what_planning_all_sites_finds(mode):
    day = random_day(mode, 10).changed(horizon_min=600)
    day = day if mode != "truck_drone" else day.with_counts(drones=0)
    points = grid_over(day, (-9000, -9000, 15000, 15000), 16)
    few, every = (searched(day, points, finalists) for finalists in (4, 16))
    assert (len(few.planned), len(every.planned)) == (4, 16)
    (at, row), (best, _) = few.ranked()[0], every.ranked()[0]
    assert at == best and not check(row.scenario, row.plan)


def test_one_more_depot_goes_to_the_orders_that_are_far_from_the_first():
    places = [(100, 0), (0, 100), (9000, 100), (9100, 0)]
    customers = [{"id": f"c{x}", "kind": "customer", "x": x, "y": y} for x, y in places]
    day = BASE.changed(sites=[*BASE.sites, *customers], objective="cost").with_counts(drones=0)
    search = searched(day, [(x, 0) for x in range(0, 12_001, 3000)], 1, added=True)
    [(_, row)] = search.ranked()
    assert [it.point for it in row.scenario.sites_of("depot")] == [(0, 0), (9000, 0)]
    assert site_advice(search)[0].startswith("9000,0 is best: the day saves")
    assert site_advice(searched(day, [(0, 5000)], 1))[0].startswith("No site is clearly better")


def test_the_luckiest_of_many_sites_is_not_called_best():
    """Two searches of a site differ by 10 minutes, and the first site leads by 15."""
    search = searched(day_of(3), [(x, 0) for x in range(12)], 1)

    def ending(minutes):
        plan, worse = (
            search.present.plan.model_copy(update={"objective": it})
            for it in (minutes, minutes + 10)
        )
        return dataclasses.replace(search.present, plan=plan, runner_up=worse)

    search.present, search.planned = ending(100), {0: ending(85)}
    assert site_advice(search)[0].startswith("0,0 is best")
    search.planned |= {at: ending(100) for at in range(1, 12)}
    assert site_advice(search)[0].startswith("No site is clearly better")


def test_an_added_depot_gets_the_groups_of_the_one_that_it_is_like():
    day = example("carrier")
    doubled = with_depot(day, DepotSite(name="North", point=(-71.24, -29.88), added=True))
    types = resolve_fleet(doubled).types
    assert [(it.depot.label, it.count, it.drones) for it in types] == [
        (depot, *counts) for depot in ("Depot", "North") for counts in ((2, 0), (1, 2))
    ]


def test_a_site_in_the_sea_is_not_planned():
    day = example("truck_drone")
    search = searched(day.changed(sites=day.sites[:6]), [(-71.33, -29.88), (-71.25, -29.91)], 2)
    assert search.shortlist == [1] and "No street leads to 1 site." in site_advice(search)
