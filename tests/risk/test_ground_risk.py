"""SORA 2.5's figures, the three kinds of population map, and the command."""

import csv
import json
from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely

import planner
from planner.files.population import bundled_population, read_population
from planner.geo.projection import WGS84
from planner.model import InputError
from planner.risk.footprints import footprints_of
from planner.risk.grid import Grid
from planner.risk.keep_away import keep_away
from planner.risk.sora import Descent, Parachute, intrinsic_class, volumes
from tests.check import days
from tests.cli.test_commands import files, run, write  # noqa: F401
from tests.export.test_tables import rows_of
from tests.intake.imports import collection, feature
from tests.risk.maps import WORLD, as_geojson, as_geotiff, as_table, census, day


def assessed(content, made=None):
    scenario, plan = (made or day().on_globe()).models()
    grid = read_population("map", content, WORLD, on_plane=scenario.coordinates == "plane")
    return footprints_of(scenario, plan, grid, Descent())


@pytest.mark.parametrize(
    ("size_m", "speed", "descent", "expected"),
    [
        (1.5, 10, Descent(), (22.1, 113.1, 113.85)),
        (1.5, 10, Descent(ballistic=True), (22.1, 113.1, 48.77)),
        (3, 30, Descent(glide_ratio=0), (195.9, 149.52, 151.02)),
        (3, 30, Descent(glide_ratio=20), (195.9, 149.52, 2990.4)),
    ],
)
def test_the_annex_s_worked_examples(size_m, speed, descent, expected):
    assert volumes(size_m, speed, 100, descent)[1:] == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("size_m", "speed", "density", "igrc"),
    [
        (1, 25, 0, 2),
        (1, 25, 4999, 5),
        (1, 25, 5000, 6),
        (1.01, 10, 40, 4),
        (0.5, 26, 40, 4),
        (3, 35, 60_000, 8),
        (3.1, 35, 60_000, None),
        (41, 10, 0, None),
    ],
)
def test_the_class_is_that_of_the_first_column_that_holds_size_and_speed(
    size_m, speed, density, igrc
):
    assert intrinsic_class(size_m, speed, density) == igrc


def test_a_parachute_drifts_with_the_wind_and_a_very_light_drone_is_of_class_1():
    descent = Descent(parachute=Parachute(2, 5))
    assert volumes(1.5, 10, 100, descent)[1:] == pytest.approx((37, 122, 20 + 3 * 122 / 5))
    assert volumes(1.5, 4, 100, descent, 6)[1:] == pytest.approx((37, 122, 20 + 6 * 122 / 5))
    assert [intrinsic_class(0.3, it, 9000, up_to_250_g=True) for it in (25, 26)] == [1, 7]


@pytest.mark.parametrize(
    ("side", "known", "highest"), [(50, 16, 2500), (100, 3, 1e4 / 3), (250, 16, 1600)]
)
def test_smoothing_shares_a_fine_cell_s_people_with_its_known_block(side, known, highest):
    corners = [(x * side, y * side) for x in range(4) for y in range(4)]
    people = np.array([100.0, *[0] * 15])
    people[5] = np.nan if known == 3 else 0
    cells = np.array([shapely.box(x, y, x + side, y + side) for x, y in corners])
    grid = Grid.of(cells, people, on_plane=True).smoothed()
    assert grid.people_per_km2.max() == pytest.approx(highest)
    assert grid.people_per_km2 @ shapely.area(grid.cells) / 1e6 == pytest.approx(100)


def test_each_flight_is_judged_at_its_own_height():
    made = day(heights_m=[60, 120])
    made.steps("drone-1")[1]["height_m"], made.steps("drone-1")[3]["height_m"] = 60, 120
    out, back = assessed(as_geojson(census()), made.on_globe())
    assert back.volumes.buffer_m - out.volumes.buffer_m == pytest.approx(60)


def test_every_cell_of_the_published_table(public_data):
    header, _, *rows = csv.reader((public_data / "air/sora/igrc.csv").read_text().splitlines())
    for band, *classes in rows:
        density = float(band[1:]) + (1 if band[0] == ">" else -1)
        limits = [map(float, column.removesuffix("ms").split("m_")) for column in header[1:]]
        assert [str(intrinsic_class(*it, density) or "") for it in limits] == classes


@pytest.mark.parametrize("written", [as_geojson, as_table, as_geotiff])
def test_a_crowded_cell_counts_within_the_buffer_and_a_gap_is_unknown(written):
    # The nearest corners of these lie 200 m from the first flight and 350 m from the second.
    out, back = assessed(written(census(crowded=[(1750, 1750), (5000, 2000)])))
    assert (out.people_per_km2, back.people_per_km2) == pytest.approx((16_000, 160), rel=0.005)
    assert (out.igrc, back.igrc, out.is_known, back.is_known) == (7, 5, True, True)
    blank = [(x, y, None if (x, y) == (4500, 2000) else n) for x, y, n in census()]
    for cells in (blank, census(east=5000)):
        assert [it.is_known for it in assessed(written(cells))] == [True, False]


def test_a_table_of_cells_may_be_longer_than_a_list_of_orders():
    rows = (f"{5 + x / 1000:.3f},{52 + y / 1000:.3f},3" for x in range(150) for y in range(140))
    content = "\n".join(["lon,lat,population", *rows]).encode()
    assert len(read_population("map", content, WORLD, on_plane=False).cells) == 21_000


def test_a_plane_has_its_map_in_metres():
    content = as_geojson(census(), place=lambda x, y: (x, y))
    scenario, plan = day().models()
    grid = read_population("map", content, (-1e4, -1e4, 1e4, 1e4), on_plane=True)
    assert [it.people_per_km2 for it in footprints_of(scenario, plan, grid, Descent())] == [
        160,
        160,
    ]


def test_each_drone_is_judged_by_its_own_top_speed():
    assert [
        it.igrc for it in assessed(as_geojson(census()), day(top_speed_kmh=130).on_globe())
    ] == [6, 6]


def test_la_serena_s_districts_hold_their_people_and_leave_no_gaps_in_town():
    grid = bundled_population()
    areas_km2 = [abs(WGS84.geometry_area_perimeter(cell)[0]) / 1e6 for cell in grid.cells]
    assert 451_899 < grid.people_per_km2 @ areas_km2 < 1.2 * 451_899  # They overlap at their rims.
    assert shapely.union_all(grid.cells).covers(shapely.box(-71.27, -29.96, -71.23, -29.90))


def test_porto_alegre_s_centres_become_hexagons_that_tile(public_data):
    path = public_data / "geo/customers/porto_alegre_hexgrid.csv"
    grid = read_population("map", path, WORLD, on_plane=False)
    assert shapely.get_num_coordinates(grid.cells[0]) == 7
    assert shapely.union_all(grid.cells).area == pytest.approx(
        shapely.area(grid.cells).sum(), rel=0.01
    )


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (collection(feature("Polygon", [days.box(5, 52, 6, 53)], name="A")), 'no "population"'),
        (collection(feature("Point", [5, 52], population=3)), "feature 1: is no polygon"),
        (collection(feature("Polygon", [[[5, 52], [6]]], population=3)), "not a closed ring"),
        (collection(feature("Polygon", [days.box(5e5, 5e6, 6e5, 6e6)], population=3)), "WGS 84"),
        (collection(feature("Polygon", [days.box(5, 52, 6, 53)], pop="1.250")), "digits alone"),
        ("lon,lat,population\n5,52,many", "row 2, population"),
        (
            "lon,lat,population\n" + "\n".join(f"5.{n**2},52.{n},9" for n in range(9)),
            "regular grid",
        ),
        ("II*\0 cut short", "can't be read as a GeoTIFF"),
        ("{", "not valid JSON"),
        pytest.param("{" + "[" * 10_000_000, "more lists and objects than", id="many lists"),
        pytest.param("{" + "," * 20_000_001, "more values than", id="many values"),
    ],
)
def test_a_faulty_map_is_named(content, told):
    with pytest.raises(InputError, match=f"map: .*{told}"):
        assessed((content if isinstance(content, str) else json.dumps(content)).encode())


def test_a_plan_that_keeps_away_puts_no_crowded_cell_at_risk():
    made = day()
    made.site("b")["serve_by"] = "drone"
    scenario, _ = made.on_globe().models()
    content = as_geojson(census(crowded=[(1250, 1750), (1500, 2000), (4500, 2000)]))
    grid = read_population("map", content, WORLD, on_plane=False)
    kept_away = keep_away(scenario, grid, 5000, Descent())
    assert keep_away(kept_away, grid, 20_000, Descent()).zones == ()
    highest = [
        max(
            it.people_per_km2
            for it in footprints_of(each, planner.solve(each, iterations=20), grid, Descent())
        )
        for each in (scenario, kept_away)
    ]
    assert highest == pytest.approx([16_000, 160], rel=0.005)


def test_the_command(run):  # noqa: F811
    Path("people.tif").write_bytes(as_geotiff(census(crowded=[(1750, 1750)], east=5000)))
    command = "risk day.json plan.json --population people.tif -o "
    write(days.truck_drone().on_globe())
    status, _, errors = run(f"{command}risk.csv")
    assert status == 2 and "drone.size_m" in errors
    write(day().on_globe())
    status, told, errors = run(f"{command}risk.csv")
    assert status == 0 and "not an authorisation" in told and "under 1 flight" in errors
    out, back = rows_of(Path("risk.csv").read_bytes())
    assert (out["vehicle"], out["start_min"], out["igrc"]) == ("drone-1", "1.0", "7")
    assert (back["people_per_km2"], back["igrc"], back["igrc_at_least"]) == (
        "unknown",
        "unknown",
        "5",
    )
    for name in ("risk.geojson", "risk.kml"):
        assert run(command + name)[0] == 0
        buffer, contingency, *_ = shapely.from_wkb(pyogrio.raw.read(name)[2])
        area_m2 = abs(WGS84.geometry_area_perimeter(buffer)[0])
        assert buffer.contains(contingency)
        assert area_m2 == pytest.approx(5000 * 2 * 239.9 + np.pi * 239.9**2, rel=0.02)
    assert run(f"{command}away.json --keep-away 5000")[0] == 0
    assert [zone.name for zone in planner.load("away.json").zones] == ["Over 5,000 people per km²"]
    assert run(f"{command}light.csv --smooth --parachute 2 5")[0] == 0
    assert rows_of(Path("light.csv").read_bytes())[0]["buffer_m"] != out["buffer_m"]
    assert "--parachute" in run(f"{command}light.csv --parachute 2 0")[2]
    assert run(f"{command}risk.txt")[0] == 2


def test_a_map_with_an_empty_column_of_people_is_refused():
    rows = [f"{x},{y}," for x in (5.1, 5.2, 5.3) for y in (52.1, 52.2, 52.3)]
    content = "\n".join(["lon,lat,population", *rows]).encode()
    with pytest.raises(InputError, match='has no number in any "population"'):
        read_population("cells.csv", content, (5, 52, 6, 53), on_plane=False)
