"""What users and their programs rely on. A release may add to these lists, never take from them."""

import dataclasses
import inspect

import typer

import planner
from planner.cli import build_app
from planner.files.export import FORMATS

OUTPUT = "--output -o"
FLAGS = {
    "skyhaul": "--port --no-browser --address --version",
    "skyhaul check": "--start-from",
    "skyhaul city": "",
    "skyhaul city add": "--box",
    "skyhaul city download": "--box",
    "skyhaul city list": "",
    "skyhaul city remove": "",
    "skyhaul compare": f"{OUTPUT} --drones --trucks --vary --seconds --iterations --seed --plans "
    "--scheduler --objective",
    "skyhaul example": OUTPUT,
    "skyhaul export": f"{OUTPUT} --format --autopilot",
    "skyhaul import": f"{OUTPUT} --into --kind --column --epsg --plane --swap --no-swap --decimal "
    "--encoding --duplicates --skip-bad-rows --city --geocode --start --date --time-zone --height "
    "--ground --other-days --join-visits --no-locks",
    "skyhaul risk": f"{OUTPUT} --population --ballistic --glide-ratio --keep-away "
    "--parachute --up-to-250g --smooth",
    "skyhaul simulate": f"{OUTPUT} --runs --seed --spread --margins --seconds --iterations",
    "skyhaul solve": f"{OUTPUT} --method --seconds --iterations --seed --drones --start-from "
    "--objective --keep-until --repair --notices",
    "skyhaul study": f"{OUTPUT} --sample --volume --wind --drones --trucks --aircraft --depot "
    "--new-depot --depot-id --objective --price --life-years --working-days --pilots --insurance "
    "--unserved-cost --seconds --iterations --seed --scheduler --afresh",
    "skyhaul template": OUTPUT,
}
FUNCTIONS = {
    "check": "scenario plan start_from",
    "load": "path",
    "load_plan": "path",
    "save": "document path",
    "solve": "scenario method seconds iterations seed start_from on_progress stop "
    "keep_until repair",
}
CLASSES = {"InputError", "Plan", "Progress", "Scenario", "Violation"}


def flags_of(command, name):
    options = [it for it in command.params if it.param_type_name == "option"]
    yield name, {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    for word, inner in getattr(command, "commands", {}).items():
        yield from flags_of(inner, f"{name} {word}")


def test_commands_and_flags():
    found = dict(flags_of(typer.main.get_command(build_app()), "skyhaul"))
    assert found == {command: set(flags.split()) for command, flags in FLAGS.items()}


def test_python_names():
    assert set(planner.__all__) == CLASSES | FUNCTIONS.keys()
    for name, parameters in FUNCTIONS.items():
        assert " ".join(inspect.signature(getattr(planner, name)).parameters) == parameters
    assert planner.Violation._fields == ("rule", "message", "vehicle", "time")
    progress = [field.name for field in dataclasses.fields(planner.Progress)]
    assert progress == ["stage", "fraction", "seconds", "objective", "plan"]


def test_export_formats():
    assert (
        " ".join(sorted(FORMATS))
        == "csv geojson gpx html jobs kml plan sheets sites xlsx zip zones"
    )
