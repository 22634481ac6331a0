"""Each reader, with what uses its result. Any bytes must give a result or an `InputError`.

A target is a context manager. It takes a scratch folder, which is also the data folder, and gives
some sound samples and the function that reads them.
"""

import contextlib
import functools
import gzip
import itertools
import json
import os
import re
import sqlite3
import zlib
from unittest import mock

import numpy as np

import planner
from planner import Plan, Scenario
from planner.explain import who_must_be_told
from planner.files.export import FORMATS, export
from planner.files.intake import cities, formats
from planner.files.intake.addresses import nominatim
from planner.files.native import parse, to_bytes
from planner.files.population import read_population
from planner.geo import forecast
from planner.geo.city import city_holding, load_city
from planner.geo.city.drawing import geojson
from planner.geo.city.shelf import save_city
from planner.geo.ground.osrm_client import OsrmClient
from planner.geo.osm import overpass
from planner.geo.osm.box import Box
from planner.geo.osm.extract import read_extract
from planner.model import InputError
from planner.modes import MODES, mode_of
from planner.risk.footprints import footprints_of
from planner.risk.sora import Descent
from planner.simulation.replay import simulate
from planner.store import Library, StoreError
from planner.store.studies import Studies
from planner.study.days import read_days
from planner.study.files import table_csv
from planner.study.purchase import Purchase
from planner.study.question import Day, Study
from planner.study.run import StudyRun
from planner.study.verdict import Verdict
from planner.study.words import advice
from tests.geo import town
from tests.intake.address_server import house, street
from tests.intake.imports import workbook
from tests.intake.samples import SAMPLES, import_leniently
from tests.promises.released_files import RELEASES
from tests.risk import maps
from tests.study.days import day_of

LAKE = '<relation id="1"><member type="way" ref="4"/><tag k="natural" v="water"/></relation>'
TOWN = town.osm(
    ([11, 12, 13], town.STREET | {"oneway": "yes", "maxspeed": "30 mph"}),
    ([13, 33, -32, 31, 11], town.STREET),
    ([10, 14], {"natural": "coastline"}),
    ([21, 22, 32, 21], {}),
    ([22, 23], {"waterway": "river"}),
    node_tags={12: {"barrier": "gate"}, 22: {"addr:street": "Prat", "addr:housenumber": "1"}},
    more=LAKE,
)


def _stored(kind):
    paths = [RELEASES[0] / f"{name}.{kind}.json" for name in (*MODES, "matrix")]
    return [path.read_bytes() for path in (*paths, *sorted(RELEASES[1].glob(f"*.{kind}.json")))]


def _partner_finder(kind, model, other_kind):
    """From a damaged file to the sound one that goes with it, so that the checker's rules apply."""

    def words(content):
        return set(re.findall(rb"[\w.-]+", content))

    pairs = zip(_stored(kind), _stored(other_kind), strict=True)
    partners = [(words(own), parse(model, other, "")) for own, other in pairs]
    return lambda content: min(partners, key=lambda it: len(it[0] ^ words(content)))[1]


def _read_back(model, content):
    document = parse(model, content, "file")
    assert parse(model, to_bytes(document), "file") == document
    return document


def _check_and_export(scenario, plan, content):
    violations = [violation.text(scenario) for violation in planner.check(scenario, plan)]
    if not violations:
        possible = (name for name, it in FORMATS.items() if not it.obstacle(scenario, plan))
        names = [name for name in possible if name != "zip"]
        export(scenario, plan, names[zlib.crc32(content) % len(names)])
        json.dumps(simulate(scenario, plan, runs=3).to_dict(), allow_nan=False)


def _on_globe(points):
    return (np.abs(points) <= (180, 90)).all()


@contextlib.contextmanager
def scenarios(folder):
    plan_for = _partner_finder("scenario", Plan, "plan")

    def read(content):
        scenario = _read_back(Scenario, content)
        if not list(mode_of(scenario).needs(scenario)):
            _check_and_export(scenario, plan_for(content), content)

    yield [*_stored("scenario"), (RELEASES[1] / "calendar.json").read_bytes()], read


@contextlib.contextmanager
def plans(folder):
    scenario_for = _partner_finder("plan", Scenario, "scenario")

    def read(content):
        plan = _read_back(Plan, content)
        scenario = scenario_for(content)
        with contextlib.suppress(InputError):
            _check_and_export(scenario, plan, content)
        planner.solve(scenario, iterations=0, start_from=plan)

    yield _stored("plan"), read


@contextlib.contextmanager
def followed_plans(folder):
    """As `--start-from` reads them for `--keep-until` and `--repair`."""
    scenario_for = _partner_finder("plan", Scenario, "scenario")

    def read(content):
        plan = parse(Plan, content, "file")
        scenario = scenario_for(content)
        later_min, repair = divmod(zlib.crc32(content) % 60, 2)
        now = (plan.kept_until or 0) + later_min
        rest = planner.solve(
            scenario, iterations=0, start_from=plan, keep_until=now, repair=bool(repair)
        )
        who_must_be_told(scenario, plan, scenario, rest)

    names = "under_way", "replanned", "transfers", "timed_jobs"
    samples = [(RELEASES[1] / f"{name}.plan.json").read_bytes() for name in names]
    from_depot = planner.load(RELEASES[1] / "depot_drone.scenario.json")
    yield [*samples, to_bytes(planner.solve(from_depot, iterations=0))], read


@contextlib.contextmanager
def imports(folder):
    def read(content):
        scenario = import_leniently(content)
        assert parse(Scenario, to_bytes(scenario), "result") == scenario

    yield list(SAMPLES.values()), read


@contextlib.contextmanager
def dated_lists(folder):
    scenario = Scenario(sites=[{"id": "hub", "kind": "depot", "lon": 5, "lat": 52}])
    rows = [["id", "lat", "lon", "wind"], [1, 52.1, 5.1, 12]]
    samples = [
        b"id;date;lat;lon;weight;Wind (m/s);Wind direction;route;stop\n"
        b"a;03/04/2027;52,1;5;1,250;4;SW;A;2\nb;03/04/2027;52,2;5;1;5,5;200;A;1\n"
        b"a;14/04/2027;52,1;5;0,5;;;;\n",
        b"id,lat,lon,window start,window end\na,52,5.1,2027-05-04 09:00,2027-05-04 10:00\n"
        b"b,52,5.2,2027-05-06 11:00,2027-05-06 12:00\n",
        workbook(Monday=rows, Tuesday=rows),
    ]

    def read(content):
        for day in read_days(scenario, [formats.read("orders", content)])[0]:
            assert parse(Scenario, to_bytes(day.scenario), "day") == day.scenario

    yield samples, read


@contextlib.contextmanager
def population_maps(folder):
    scenario, plan = maps.day().on_globe().models()
    cells = [(x, y, 10) for x in (0, 250, 500) for y in (0, 250, 500)]

    def read(content):
        grid = read_population("map", content, maps.WORLD, on_plane=False).smoothed()
        footprints_of(scenario, plan, grid, Descent())

    yield [write(cells) for write in (maps.as_geojson, maps.as_table, maps.as_geotiff)], read


def _use_city(name):
    city = load_city(name)
    json.dumps([geojson(name), city.summary()], allow_nan=False)
    city_holding([town.at(11)])
    cities.address_book(name).find("Prat 1")
    assert not np.isnan(town.drive([town.at(11), town.at(33)], city=name).minutes).any()


def _add_city(path, content):
    path.write_bytes(content)
    save_city(read_extract("town", path).city)
    try:
        _use_city("town")
    except InputError as error:
        raise AssertionError("a city that was stored must open") from error


@contextlib.contextmanager
def extracts(folder):
    yield [TOWN, gzip.compress(TOWN, mtime=0)], functools.partial(_add_city, folder / "extract")


@contextlib.contextmanager
def binary_extracts(folder):
    """Slow, as each is read in a process of its own."""
    yield [town.as_pbf(TOWN, folder)], functools.partial(_add_city, folder / "extract")


@contextlib.contextmanager
def stored_cities(folder):
    _add_city(folder / "extract", TOWN)
    path, count = folder / "cities/town.npz", itertools.count()

    def read(content):
        path.write_bytes(content)
        os.utime(path, (next(count),) * 2)  # Cities are remembered by their file's time.
        _use_city("town")

    yield [path.read_bytes()], read


@contextlib.contextmanager
def _server():
    """A server on loopback, and the list whose one entry it sends."""
    reply = [b""]
    with town.answering(lambda *_: (200, reply[0], {})) as url:
        yield url, reply


@contextlib.contextmanager
def overpass_replies(folder):
    def read(content):
        reply[0] = content
        overpass.download_city("town", Box(9.9, -0.1, 10.1, 0.1), str).report()

    with (
        _server() as (url, reply),
        mock.patch.dict(os.environ, SKYHAUL_OVERPASS_URL=url),
        mock.patch.multiple(overpass, PAUSE_S=0, ATTEMPTS=1),
    ):
        yield [TOWN], read


@contextlib.contextmanager
def osrm_replies(folder):
    ends = [town.at(11), town.at(33)]
    answer = {
        "code": "Ok",
        "durations": [[0, 60.5], [None, 0]],
        "distances": [[0, 700.0], [None, 0]],
        "sources": [{"distance": 1.5}, {"distance": 0}],
        "routes": [{"geometry": {"coordinates": [town.at(12), town.at(13)]}}],
    }

    def read(content):
        reply[0], client = content, OsrmClient(url)
        with contextlib.suppress(InputError):
            assert _on_globe(client.line(*ends))
        table = client.table(np.array(ends), np.array(ends))
        assert (table >= 0).all() and np.isfinite(table[2]).all()

    with _server() as (url, reply):
        yield [json.dumps(answer).encode()], read


@contextlib.contextmanager
def nominatim_replies(folder):
    count = itertools.count()

    def read(content):
        reply[0] = content
        for _, match in nominatim.look_up([f"Prat {next(count)}"] * 2, (5.0, 52.0)):
            assert match is None or _on_globe(match.point)

    with (
        _server() as (url, reply),
        mock.patch.dict(os.environ, SKYHAUL_NOMINATIM_URL=url),
        mock.patch.object(nominatim, "DELAY_S", 0),
    ):
        yield [json.dumps([street(5, 52), house(5.1, 52), house(5.2, 52)]).encode()], read


@contextlib.contextmanager
def forecast_replies(folder):
    scenario = Scenario(sites=[{"id": "hub", "kind": "depot", "lon": 5, "lat": 52}])
    hourly = {"time": [f"2027-05-04T{hour:02}:00" for hour in range(24)]}
    hourly |= {"wind_speed_80m": [12.5] * 24, "wind_direction_80m": [200] * 24}

    def read(content):
        reply[0] = content
        scenario.changed(wind=forecast.strongest_wind(scenario).wind)

    with _server() as (url, reply), mock.patch.dict(os.environ, SKYHAUL_OPEN_METEO_URL=url):
        answer = {"hourly": hourly, "hourly_units": {"wind_speed_80m": "km/h"}}
        yield [json.dumps(answer).encode()], read


def _as_json(cell):
    """With its JSON unpacked, so that damage reaches inside it."""
    if not isinstance(cell, bytes):
        return cell
    is_packed = cell.startswith(b"x")
    return {
        "zlib" if is_packed else "plain": json.loads(zlib.decompress(cell) if is_packed else cell)
    }


def _as_cell(value):
    if not isinstance(value, dict):
        return value
    [(form, document)] = value.items()
    content = json.dumps(document).encode()
    return zlib.compress(content) if form == "zlib" else content


def _use_library(library):
    for entry in library.entries() + library.entries(deleted=True):
        saved = library.load(entry.id)
        for version in library.versions(saved.id):
            library.load_version(saved.id, version.revision)
        library.save(saved.id, saved.revision, saved.scenario)
        library.delete(library.duplicate(saved.id))


@contextlib.contextmanager
def library_rows(folder):
    """The bytes are a table's first row as JSON, as a database tool might have changed it."""
    library = Library(folder / "library.sqlite3")
    sound = (RELEASES[1] / "home/library.sqlite3").read_bytes()
    library.path.write_bytes(sound)
    with contextlib.closing(sqlite3.connect(library.path)) as database:
        database.row_factory = sqlite3.Row
        tables = "scenarios", "versions", "days_under_way"
        rows = {it: dict(database.execute(f"SELECT * FROM {it}").fetchone()) for it in tables}

    def read(content):
        library.path.write_bytes(sound)
        try:
            [(table, row)] = dict(json.loads(content)).items()
            with contextlib.closing(sqlite3.connect(library.path)) as database, database:
                for column in rows[table]:
                    change = f"UPDATE {table} SET {column} = ? WHERE rowid = 1"
                    database.execute(change, [_as_cell(row[column])])
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError, sqlite3.Error):
            return
        with contextlib.suppress(StoreError):
            _use_library(library)

    documents = ({it: {key: _as_json(cell) for key, cell in rows[it].items()}} for it in tables)
    yield [json.dumps(document).encode() for document in documents], read


@contextlib.contextmanager
def study_rows(folder):
    """The bytes are a study and its rows as JSON."""
    library, tables = Library(folder / "library.sqlite3"), ("studies", "study_rows")
    days = [Day(name=f"Day {jobs}", scenario=day_of(jobs)) for jobs in (2, 3)]
    study = Study(name="Town", days=days, drones=(0, 1), iterations=2)
    list(StudyRun.start(library, study, Purchase(price=900, life_years=2)).rows())
    whole = library.path.read_bytes()
    with contextlib.closing(sqlite3.connect(library.path)) as database:
        sound = {table: database.execute(f"SELECT * FROM {table}").fetchall() for table in tables}

    def read(content):
        library.path.write_bytes(whole)
        try:
            with contextlib.closing(sqlite3.connect(library.path)) as database, database:
                for table in tables:
                    database.execute(f"DELETE FROM {table}")
                    for row in json.loads(content)[table]:
                        marks = ", ".join("?" * len(row))
                        cells = [*map(_as_cell, row)]
                        database.execute(f"INSERT INTO {table} VALUES ({marks})", cells)
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, sqlite3.Error):
            return
        for entry in Studies(library).entries():
            with contextlib.suppress(StoreError):
                run = StudyRun.open(library, entry.id)
                advice(Verdict(run.study, run.purchase, run.results))
                table_csv(run.study, run.results)
        run = StudyRun.start(library, study)
        list(run.rows())
        assert run.finished and StudyRun.start(library, study).results == run.results

    yield [json.dumps(sound, default=_as_json).encode()], read


TARGETS = {
    target.__name__: target
    for target in (
        scenarios,
        plans,
        followed_plans,
        imports,
        dated_lists,
        population_maps,
        extracts,
        binary_extracts,
        stored_cities,
        overpass_replies,
        osrm_replies,
        nominatim_replies,
        forecast_replies,
        library_rows,
        study_rows,
    )
}
