import csv
import functools
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.cli import main
from planner.modes import MODES
from planner.store import Library
from planner.store.studies import Studies
from planner.study.run import StudyRun
from planner.study.verdict import Verdict
from tests.compare.cases import random_day
from tests.store.test_library import run_sql
from tests.study.days import BASE, day_of

STORED = Path(__file__).parents[1] / "store"
COMMAND = ["study", "day.json", "-o", "table.csv", "--iterations", "40"]


@pytest.fixture
def study(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*options, scenario=None):
        planner.save(scenario or random_day("truck_drone", 10), "day.json")
        with pytest.raises(SystemExit) as exit_:
            main([*COMMAND, *options])
        return exit_.value.code, "".join(capsys.readouterr())

    return run


def table():
    return list(csv.DictReader(Path("table.csv").read_text().splitlines()))


def test_money_is_each_day_s_running_cost_and_trucks_work_alone_in_a_storm(study):
    Path("week.csv").write_text(
        "id,date,x,y,weight,wind (km/h)\n=a,2027-05-03,3000,0,1,0\nb,2027-05-04,6000,0,1,50\n"
    )
    code, _ = study("week.csv", "--drones", "0-2", "--objective", "cost", scenario=BASE)
    rows = [(it["day"], it["drones"], float(it["money"]), it["jobs_unserved"]) for it in table()]
    # A truck drives 6 km in 12 minutes; on the second day, twice that.
    calm, storm = 6 * 0.45 + 22 / 5, 12 * 0.45 + 44 / 5
    assert code == 0 and rows[0] == ("2027-05-03", "0", pytest.approx(calm), "0")
    assert rows[1][2] < calm + 15
    assert rows[3:] == [
        ("2027-05-04", str(n), pytest.approx(storm + 15 * n), "0") for n in range(3)
    ]


@pytest.mark.parametrize("mode", MODES)
def test_every_operation_gets_its_report(study, mode):
    scenario = random_day(mode, 8).changed(name="</script><b>")
    options = "--sample", "4", "--drones", "1-2", "--wind", "0-70", "-o", "report.html"
    assert study(*options, scenario=scenario)[0] == 0
    report = Path("report.html").read_text()
    assert len(table()) == 8
    assert all(part in report for part in ('id="chart-0"', 'id="map"', "Assumptions", "11,250"))
    assert "</script><b>" not in report and "<script src" not in report


def test_trucks_aircraft_and_sites_are_options(study):
    Path("slow.json").write_text('{"drone": {"speed_kmh": 1}}')
    code, told = study(
        *("--sample", "1", "--drones", "0-1", "--trucks", "1-2", "--depot", "=Far=90000,0"),
        *("--aircraft", "matternet m2=20000", "--aircraft", "slow.json"),
    )
    rows = {(it["depot"], it["aircraft"], it["trucks"]): it for it in table()}
    assert code == 0 and len(rows) == len(table()) == 12
    assert float(rows["'=Far", "", "1"]["truck_km"]) > 160
    assert rows["present", "slow", "1"]["parcels_by_drone"] == "0"
    assert rows["present", "Matternet M2", "1"]["parcels_by_drone"] != "0"
    assert "Matternet M2: 20,000." in told


KILLED_AT_THE_THIRD_ROW = """
import os, signal, planner.cli, planner.cli.commands.study as command
command.say = lambda line: line.startswith("[3/") and os.kill(os.getpid(), signal.SIGKILL)
planner.cli.main()
"""


def test_a_killed_study_goes_on_where_it_was(study):
    run = functools.partial(study, scenario=random_day("rooftop", 6))
    options = "--sample", "4", "--drones", "1-2"
    run(*options)
    whole, studies = Path("table.csv").read_bytes(), Studies(Library())
    studies.remove(studies.entries()[0].id)
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_THE_THIRD_ROW, *COMMAND, *options])
    assert killed.returncode == -signal.SIGKILL
    assert [(it.rows, it.rows_wanted) for it in studies.entries()] == [(3, 8)]
    _, told = run(*options)
    assert told.count("] Sample") == 5 and Path("table.csv").read_bytes() == whole
    _, told = run(*options, "--price", "777")
    assert "] Sample" not in told and "Price of one drone: 777." in told
    assert run(*options, "--afresh")[1].count("] Sample") == 8


def test_it_runs_without_a_library(study, home):
    home.write_text("A file is in the folder's place.")
    code, told = study("--sample", "2", "--drones", "0")
    assert (code, len(table())) == (0, 2) and "The study is not kept" in told


@pytest.mark.parametrize(
    ("damage", "subject", "planned_again"),
    [
        ("study_rows SET result = 'spoiled' WHERE day = 1", "1 saved plan of this study", 1),
        ("studies SET purchase = '{'", "The saved prices of this study", 0),
        ("studies SET question = substr(question, 1, 99)", "that asks the same", 2),
    ],
)
def test_damage_to_a_study_is_told_and_costs_only_what_it_hit(
    study, damage, subject, planned_again
):
    options = "--sample", "2", "--drones", "0"
    study(*options)
    whole = table()
    run_sql(Library(), f"UPDATE {damage}")
    code, told = study(*options)
    assert (code, told.count("] Sample"), table()) == (0, planned_again, whole)
    assert f"{subject} can't be read" in told
    told = study(*options)[1]
    assert "The library has 2 of" in told and "can't be read" not in told


def test_the_first_release_s_library_takes_a_study_and_keeps_its_scenarios(study, home):
    home.mkdir()
    shutil.copy(STORED / "version-1.sqlite3", Library().path)
    before = run_sql(Library(), "SELECT * FROM scenarios")
    study("--sample", "2", "--drones", "0")
    assert [it.rows for it in Studies(Library()).entries()] == [2]
    assert run_sql(Library(), "SELECT * FROM scenarios") == before


def test_a_stored_study_still_opens(tmp_path):
    library = Library(Path(shutil.copy(STORED / "version-4.sqlite3", tmp_path)))
    run = StudyRun.open(library, Studies(library).entries()[0].id)
    verdict = Verdict(run.study, run.purchase, run.results)
    assert run.finished and verdict.accounts[1].outlay == 9000
    day = run.study.typical_day
    assert not planner.check(
        run.study.scenario_for(day, run.study.options[1]), run.results[day, 1].plan
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "no days to plan"),
        (("--volume", "5-9"), "Add --sample"),
        (("--sample", "0"), "sample: Give from 1 to 400"),
        (("--sample", "2", "--volume", "9-5"), "runs backwards"),
        (("--sample", "2", "--wind", "strong"), "is no range"),
        (("--sample", "2", "--life-years", "0"), "--life-years"),
        (("--sample", "2", "--price", "nan"), "price"),
        (("--sample", "2", "--seconds", "nan"), "seconds: is nan"),
        (("--sample", "2", "--aircraft", "kite"), "Matternet M2"),
        (("--sample", "2", "--depot", "North"), "is no site"),
        (("--sample", "2", "--depot", "1,1", "--depot-id", "shed"), 'No depot has the id "shed"'),
        (("--sample", "2", "--drones", "0-99"), "100 options; the limit is 60"),
        (("--sample", "2", "-o", "study.pdf"), ".csv or .html"),
        (("missing.csv",), "missing.csv"),
    ],
)
def test_bad_input_is_refused_before_any_search(study, options, message):
    code, told = study(*options)
    assert code == 2 and message in told
    assert not Path("table.csv").exists() and not Studies(Library()).entries()


def test_an_objective_that_the_operation_lacks_is_refused(study):
    code, told = study("--sample", "2", "--objective", "cost", scenario=random_day("air_taxi"))
    assert code == 2 and "can't plan with it" in told and not Studies(Library()).entries()


def test_only_the_counted_group_s_drones_are_bought(study):
    fleet = [
        {"id": "van", "depot": "hub", "drone": {"count": 1}},
        {"id": "air", "kind": "drone", "depot": "hub", "rates": {"drone_per_day": 20}},
    ]
    day = day_of(3, fleet=fleet, wind={"speed_kmh": 50, "from_deg": 0})
    options = "--sample", "2", "--drones", "air=0-2", "--aircraft", "DJI FlyCart 30"
    code, told = study(*options, "--new-depot", "East=900,0", scenario=day)
    present = [it for it in table() if (it["day"], it["depot"]) == ("Sample 1", "present")]
    assert code == 0 and [it["write_off"] for it in present] == ["0", "20", "40"]
    assert float(present[2]["money"]) - float(present[0]["money"]) == pytest.approx(40)
    assert "Price of one drone: 15,000" in told
