import threading

import numpy as np
import pytest

from data.population import draw_points
from planner.geo import progress
from planner.geo.airspace import Airspace
from planner.geo.ground import ground_for, recent
from planner.geo.projection import Projection
from tests.geo.town import stops

POINTS = draw_points(700, np.random.default_rng(3))


def on_streets():
    scenario = stops(POINTS, city="la-serena")
    return ground_for(scenario, scenario.sites).minutes


def as_the_crow_flies():
    scenario = stops(POINTS, speed_kmh=30)
    return ground_for(scenario, scenario.sites).metres


def round_a_zone():
    zone = {"id": "port", "lon": -71.27, "lat": -29.94, "radius_m": 300}
    scenario = stops(POINTS).changed(zones=[zone])
    projection = Projection.of(scenario)
    xy = projection.to_xy(POINTS)
    return (
        Airspace(scenario, projection, scenario.drone.model_copy(update={"clearance_m": 50}))
        .table(xy, xy)
        .length_m
    )


@pytest.mark.parametrize("table", [on_streets, as_the_crow_flies, round_a_zone])
def test_a_table_is_watched_and_may_be_abandoned(table):
    heard, threads = [], set()

    def listen(fraction):
        heard.append(fraction)
        threads.add(threading.current_thread())

    def give_up(fraction):
        if fraction > 0.5:
            raise KeyboardInterrupt

    recent.forget()
    with progress.watching(listen):
        whole = table()
    assert len(heard) > 2 and heard == sorted(heard) and heard[-1] == pytest.approx(1)
    assert threads == {threading.current_thread()}

    recent.forget()
    with pytest.raises(KeyboardInterrupt), progress.watching(give_up):
        table()
    assert (table() == whole).all()
