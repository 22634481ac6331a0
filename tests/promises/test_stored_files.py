"""Files that a release wrote open for ever. Add a folder for each release; never edit one."""

import shutil

import jsonschema
import pytest

import planner
from docs.schemas.make import MODELS, schema_text
from planner.geo.city import city_summary, load_city
from planner.store import Library
from planner.store.studies import Studies
from planner.study.run import StudyRun
from tests.promises.released_files import (
    FILES,
    RELEASES,
    SCENARIOS,
    fields_of,
    model_of,
    parts_of,
    plan_beside,
    raw,
    uses,
)

SCHEMAS = {model: path for path, model in MODELS.items()}


def named(path):
    return f"{path.parent.name}/{path.name}"


@pytest.mark.parametrize("model", SCHEMAS)
def test_the_stored_files_hold_every_field_and_every_choice(model):
    used = [use for path in FILES if model_of(path) is model for use in uses(model, raw(path))]
    for owner, key, annotation in fields_of(model):
        values = [it.container[key] for it in used if (it.model, it.key) == (owner, key)]
        choices = [part for part in parts_of(annotation) if isinstance(part, str)]
        values += [entry for value in values if isinstance(value, list) for entry in value]
        assert values and all(it in values for it in choices), f"{owner.__name__}.{key}"


@pytest.mark.parametrize("path", FILES, ids=named)
def test_stored_files_fit_their_schemas_and_lose_nothing_when_read(path):
    model = model_of(path)
    jsonschema.validate(raw(path), raw(SCHEMAS[model]))
    assert model.model_validate(raw(path)).to_dict() == raw(path)


@pytest.mark.parametrize("path", SCENARIOS, ids=named)
def test_stored_plans_pass_the_checker(path, home):
    shutil.copytree(RELEASES[0] / "home", home)
    assert planner.check(planner.load(path), planner.load_plan(plan_beside(path))) == []


def test_the_first_release_s_data_folder_opens(home):
    shutil.copytree(RELEASES[0] / "home", home)
    library = Library()
    saved = [library.load(entry.id) for entry in reversed(library.entries())]
    names = ("truck_drone", "fixed_route", "rooftop", "air_taxi", "streets")
    paths = [RELEASES[0] / f"{name}.scenario.json" for name in names]
    assert [(it.scenario, it.plan) for it in saved] == [
        (planner.load(path), planner.load_plan(plan_beside(path))) for path in paths
    ]
    [deleted] = library.entries(deleted=True)
    assert library.load(deleted.id).scenario == planner.load(RELEASES[0] / "draft.json")

    town = load_city("town")
    assert town.addresses == [("Calle Peñuelas", "12", 10.004, 0.01)]
    assert sorted(shape.geom_type for shape in town.water) == ["LineString", "Polygon"]
    assert town.summary() == city_summary("town")


def planned(name):
    path = RELEASES[1] / f"{name}.scenario.json"
    return planner.load(path), planner.load_plan(plan_beside(path))


def test_the_second_release_s_days_under_way_open(home):
    shutil.copytree(RELEASES[1] / "home", home)
    library, morning = Library(), planned("margin")
    labs, van = (library.load(entry.id) for entry in library.entries())
    assert ((labs.scenario, labs.plan), labs.under_way.now) == (planned("transfers"), 25)
    assert (van.scenario, van.plan) == planned("replanned")
    assert van.under_way == (10, morning[1], morning)
    assert planner.check(van.scenario, van.plan, start_from=van.under_way.followed) == []
    [version] = library.versions(van.id)
    earlier = library.load_version(van.id, version.revision)
    assert (earlier.scenario, earlier.plan) == morning


def test_the_second_release_s_study_opens_and_is_not_planned_again(home):
    shutil.copytree(RELEASES[1] / "home", home)
    [entry] = Studies(Library()).entries()
    run = StudyRun.open(Library(), entry.id)
    assert (run.finished, run.purchase.prices) == (True, {"Swift": 12_000})
    money = [run.results[0, option].figures["money"] for option in range(4)]
    assert money == pytest.approx([28.36, 40.26, 26.61, 37.67], abs=0.01)
    assert StudyRun.start(Library(), run.study).id == entry.id


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.name)
def test_the_published_schemas_are_current(path):
    assert path.read_text("utf-8") == schema_text(MODELS[path]), "run python -m docs.schemas.make"


def test_the_schema_takes_clock_times_and_refuses_what_the_model_does():
    validator = jsonschema.Draft202012Validator(raw(SCHEMAS[planner.Scenario]))
    site = {"id": "c", "kind": "customer", "lon": 5, "lat": 52, "windows": [["08:00", 90]]}
    good = {"$schema": "scenario.schema.json", "sites": [site]}
    assert validator.is_valid(good) and planner.Scenario.model_validate(good).sites
    for bad in ({"drones": 2}, {"drone": {"count": -1}}, {"sites": [site | {"lat": 95}]}):
        assert not validator.is_valid(bad)
