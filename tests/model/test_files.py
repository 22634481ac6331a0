import json
import math
import os
import stat
import subprocess
import sys

import pytest

from planner import InputError, Plan, Scenario, load, load_plan, save
from planner.files.native import parse, to_bytes
from planner.runtime.disk import require_writable, write_bytes
from tests.check import days

ODD_VALUES = [None, True, -1, 1e308, 10**400, math.nan, "", "\ud800", [], [None], {}, {"a": 1}]


@pytest.mark.parametrize("build", days.ALL)
def test_files_read_back_as_they_were_written(build, tmp_path):
    scenario, plan = build().on_globe().models()
    save(scenario, tmp_path / "day.json")
    save(plan, tmp_path / "plan.json")
    assert (load(tmp_path / "day.json"), load_plan(tmp_path / "plan.json")) == (scenario, plan)


def test_unset_fields_are_omitted_and_only_the_bound_is_null():
    scenario, plan = days.truck_drone().models()
    assert b"null" not in to_bytes(scenario) and b"reserve" not in to_bytes(scenario)
    assert to_bytes(plan).count(b"null") == 1 and json.loads(to_bytes(plan))["bound"] is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_usual_encoding_is_read(encoding):
    assert parse(Scenario, '{"name": "Peñuelas"}\r\n'.encode(encoding), "").name == "Peñuelas"


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b" \n", "is empty"),
        (b'{"name": "a",\n "mode" 1}', "line 2, column 9: is not valid JSON"),
        (b'{"name": "a" // The day\n}', "column 14: is not valid JSON, which has no comments"),
        (b'{"sites": [{}, ]}', "Remove the comma after the last entry"),
        (b"```json\n{}\n```", "Remove the lines with ```"),
        (b'{"version": "1"}', 'is "1". Make it 1.'),
        (b'{"name": "a", "name": "b"}', "name: stands twice"),
        (b"[1, 2]", "A scenario is one JSON object"),
        (b"[" * 100_000, "is nested too deeply"),
        (b'{"version": ' + b"9" * 5000 + b"}", "thousands of digits"),
        (b"[" + b"{}," * 300_001 + b"]", "limit of 300,000 objects"),
        (json.dumps(dict.fromkeys(range(1001))).encode(), "1,001 keys"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_named(content, told):
    with pytest.raises(InputError, match=f"^day.json: .*{told}"):
        parse(Scenario, content, "day.json")


def test_a_plan_from_a_newer_version_is_refused_by_name():
    with pytest.raises(InputError, match="from a newer Skyhaul"):
        parse(Plan, b'{"format": "skyhaul.plan", "version": 2}', "")


def test_a_plan_may_carry_another_program_s_keys():
    day = days.truck_drone()
    plan = Plan.model_validate(day.plan)
    truck = day.plan["vehicles"][0]
    for part in (day.plan, truck, truck["activities"][0]):
        part["colour"] = {"red": 1}
    assert parse(Plan, json.dumps(day.plan).encode(), "") == plan


def slots(value):
    """Every (container, key) in a document, with one entry standing for each list."""
    keys = value if isinstance(value, dict) else range(isinstance(value, list) and bool(value))
    for key in keys:
        yield value, key
        yield from slots(value[key])


@pytest.mark.parametrize("build", [days.truck_drone, days.air_taxi])
def test_any_value_in_any_place_gives_a_file_that_saves_or_a_message(build):
    day = build()
    day.scenario["zones"] = [{"id": "z", "polygon": days.box(0, 0, 1, 1), "active": [[0, "9:00"]]}]
    for model, fields in ((Scenario, day.scenario), (Plan, day.plan)):
        document = json.loads(json.dumps(fields))
        for container, key in list(slots(document)):
            usual = container[key]
            for container[key] in ODD_VALUES:
                try:
                    read = parse(model, json.dumps(document).encode(), "file")
                except InputError as error:
                    assert str(error).encode().startswith(b"file: ")
                else:
                    assert parse(model, to_bytes(read), "file") == read
            container[key] = usual


def test_a_failed_write_keeps_the_old_file_and_leaves_no_draft(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left on device"):
        write_bytes(path, b"new")
    assert [(it.name, it.read_bytes()) for it in tmp_path.iterdir()] == [("plan.json", b"old")]


KILLER = """
import os, random, sys, time
from planner.runtime.disk import write_bytes

rng, path = random.Random(1), sys.argv[1]
write_bytes(path, b"a" * 200_000)
for _ in range(100):
    if (writer := os.fork()) == 0:
        while True:
            write_bytes(path, rng.choice([b"a", b"b"]) * 200_000)
    time.sleep(rng.uniform(0.002, 0.02))
    os.kill(writer, 9)
    os.waitpid(writer, 0)
    with open(path, "rb") as file:
        print(len(content := file.read()), len(set(content)))
"""


def test_a_writer_that_is_killed_leaves_no_half_written_file(tmp_path):
    found = subprocess.check_output(
        [sys.executable, "-c", KILLER, tmp_path / "plan.csv"], text=True
    )
    assert found.splitlines() == ["200000 1"] * 100


def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    path, link = tmp_path / "plan.json", tmp_path / "link.json"
    path.touch(mode=0o600)
    link.symlink_to(path)
    write_bytes(link, b"new")
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (b"new", 0o600)


def test_testing_a_place_for_writing_leaves_nothing_there(tmp_path):
    require_writable(tmp_path / "plan.json")
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="it is a folder"):
        require_writable(tmp_path)
