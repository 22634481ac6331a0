import json
import os
import pty
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from planner import load, load_plan, save
from planner.cli import main
from planner.examples import names
from planner.modes import MODES
from planner.modes.mode import Method
from tests.check import days, fleet_days
from tests.check.test_under_way import rounds

SKYHAUL = (sys.executable, "-c", "from planner.cli import main; main()")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SKYHAUL_DEBUG", raising=False)
    write(days.truck_drone().on_globe())


def write(day):
    Path("day.json").write_text(json.dumps(day.scenario))
    Path("plan.json").write_text(json.dumps(day.plan))


@pytest.fixture
def run(capsys):
    def status_and_output(line):
        with pytest.raises(SystemExit) as stopped:
            main(line.split())
        return stopped.value.code, *capsys.readouterr()

    return status_and_output


def test_each_mode_has_an_example(run):
    assert set(names()) >= set(MODES)
    for mode in MODES:
        assert run(f"example {mode} -o example.json")[0] == 0
        assert load("example.json").mode == mode


def test_solve_records_the_drones_and_check_and_export_go_by_them(run):
    status, out, _ = run("solve day.json -o new.json --iterations 50 --drones 2 --seed 7")
    assert status == 0 and "2 of 2 jobs served" in out
    plan = load_plan("new.json")
    assert (plan.drones, plan.seed, len(plan.vehicles)) == (2, 7, 3)
    assert run("check day.json new.json") == (0, "new.json keeps every rule.\n", "")
    assert run("export day.json new.json -o new.csv")[0] == 0


def test_solve_may_replace_the_plan_that_it_starts_from(run):
    assert run("solve day.json -o plan.json --iterations 0 --start-from plan.json")[0] == 0
    assert load_plan("plan.json").objective <= 16.002


def test_a_partial_plan_is_done_with_a_warning(run):
    day = days.truck_drone()
    day.site("a")["windows"] = [[0, 1]]
    write(day)
    status, _, err = run("solve day.json -o new.json --iterations 50")
    assert status == 0 and "Warning: The plan is partial" in err and "\n  a: " in err


def test_check_lists_each_broken_rule_by_name_vehicle_and_time(run):
    day = days.truck_drone()
    day.site("b").update(serve_by="truck", weight_kg=9)
    write(day)
    status, out, _ = run("check day.json plan.json")
    assert status == 1
    assert sorted(line.split(": ")[0] for line in out.splitlines()) == [
        *("payload, drone-1, 08:04:00", "serve_by, drone-1, 08:04:00")
    ]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("example trucks -o x.json", "truck_drone"),
        ("solve none.json -o x.json", "none.json: can't be read"),
        ("solve plan.json -o x.json", "Choose a scenario file"),
        ("solve day.json", "--output"),
        ("solve day.json -o x.json --method atuo", 'Did you mean "auto"'),
        ("solve day.json -o x.json --seconds nan", "seconds: is nan"),
        ("solve day.json -o x.json --drones -1", "--drones"),
        ("solve day.json -o x.json --drones =2", "such as van=2"),
        ("solve day.json -o x.json --drones van=2", 'No group is "van"'),
        ("solve day.json -o x.json --objective cheap", "--objective"),
        ("solve day.json -o none/x.json --seconds 9999", "can't be written"),
        ("solve day.json -o day.json", "is also an input"),
        ("export day.json plan.json -o x.doc", "End it in .geojson"),
        ("export day.json plan.json -o x.txt --format gejson", 'Did you mean "geojson"'),
        ("--port 70000", "--port"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(run, line, told):
    save(load_plan("plan.json"), "plan.json")
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert told in err and "Traceback" not in err
    assert not list(Path().glob("x.*"))


def test_users_text_is_no_markup_and_no_terminal_code(run):
    Path("day.json").write_text(json.dumps({"[/bold]\x1b[2J": 1}))
    assert "[/bold]\\x1b[2J: is not a known key" in run("check day.json plan.json")[2]


def too_good(scenario, run):
    return load_plan("plan.json").model_copy(update={"objective": 1.0})


def test_a_plan_that_the_checker_refuses_is_not_written(run, monkeypatch):
    faulty = Method("Faulty", "tests.cli.test_commands:too_good")
    monkeypatch.setitem(MODES["truck_drone"].methods, "auto", faulty)
    status, _, err = run("solve day.json -o x.json")
    assert status == 3 and "breaks a rule: objective" in err and "Traceback" not in err
    assert not Path("x.json").exists()


def test_the_extension_picks_the_format_unless_one_is_given(run):
    assert run("export day.json plan.json -o A.GeoJSON")[0] == 0
    assert run("export day.json plan.json -o b.csv --format geojson")[0] == 0
    assert Path("A.GeoJSON").read_bytes() == Path("b.csv").read_bytes()


def test_missions_get_a_file_each_and_stale_ones_are_named(run):
    write(days.out_and_back().on_globe())
    assert run("export day.json plan.json -o m.plan")[0] == 0
    assert sorted(map(str, Path().glob("m*"))) == [
        *("m-drone-1-sortie-01.plan", "m-drone-1-sortie-02.plan", "m-missions.csv"),
        "m-pilot-sheet.html",
    ]
    write(days.truck_drone().on_globe())
    assert "from an earlier plan" in run("export day.json plan.json -o m.plan")[2]
    assert json.loads(Path("m.plan").read_text())["mission"]["firmwareType"] == 12
    assert Path("m-missions.csv").read_text().splitlines()[1].startswith("m.plan,")
    write(days.out_and_back().on_globe())
    assert "them: m.plan." in run("export day.json plan.json -o m.plan --autopilot ardupilot")[2]
    files = [line.split(",")[0] for line in Path("m-missions.csv").read_text().splitlines()[1:]]
    assert [json.loads(Path(it).read_text())["mission"]["firmwareType"] for it in files] == [3, 3]


def test_the_export_names_the_clearance_that_a_fence_needs(run):
    day = days.truck_drone()
    day.scenario["zones"] = [{"id": "yard", "polygon": days.box(2500, 4000, 3500, 4500)}]
    write(day.on_globe())
    status, _, errors = run("export day.json plan.json -o all.zip")
    assert status == 0 and "round yard. Set the drones' clearance to 10 m" in errors


def test_the_bare_command_opens_the_dashboard_on_loopback(run, monkeypatch):
    calls = []
    monkeypatch.setattr("planner.ui.launch.launch", lambda *given: calls.append(given))
    run("")
    run("--port 9000 --no-browser --address ::1")
    assert calls == [(None, True, "127.0.0.1"), (9000, False, "::1")]


def test_commands_start_without_the_slow_libraries():
    code = "import sys, planner.cli; planner.cli.build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "typer" in loaded
    assert not {"numba", "streamlit", "scipy", "pandas", "plotly", "highspy"} & set(loaded)


def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(run):
    run("example truck_drone -o day.json")
    screen, terminal = pty.openpty()
    command = [*SKYHAUL, "solve", "day.json", "-o", "best.json", "--seconds", "9999"]
    process = subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    try:
        shown = b""
        while b"Finish: " not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == 0
    finally:
        process.kill()
        os.close(screen)
    assert run("check day.json best.json")[0] == 0


def test_solve_warns_of_the_scenario_and_of_the_plan(run):
    day = days.truck_drone()
    day.scenario["zones"] = [{"id": "stadium", "x": 900_000, "y": 0, "radius_m": 100}]
    day.scenario["drone"]["battery"] = {"model": "range", "km": 10.1}
    day.scenario["sites"][1:] = [days.site("farm", "customer", [5000, 0], serve_by="drone")]
    day.site("farm")["no_launch"] = True
    write(day)
    status, _, err = run("solve day.json -o new.json --iterations 50")
    assert status == 0
    assert err.count("Warning: The no-fly zone stadium lies 900 km from the sites") == 1
    assert "with only 1% of its battery left" in err


def test_solve_records_the_objective_and_each_group_s_drones(run):
    day = fleet_days.carrier()
    day.scenario["objective"] = "finish"
    write(day)
    flags = "--objective cost --drones van=2 --drones express=2 --drones 3"
    status, out, err = run(f"solve day.json -o new.json --iterations 50 {flags}")
    plan = load_plan("new.json")
    assert (status, plan.planned_for, plan.drones) == (0, "cost", 3)
    assert plan.group_drones == {"van": 2, "express": 2}
    assert sum(vehicle.kind == "drone" for vehicle in plan.vehicles) == 6
    assert f"objective {plan.objective:.3f} USD" in out
    assert re.search(r"Drones, per day +34\.00", out) and re.search(r"Finish +0[89]:\d\d", out)
    assert "Optional jobs that are skipped: 1.\n  f: " in err
    assert run("check day.json new.json")[:2] == (0, "new.json keeps every rule.\n")
    assert run("export day.json new.json -o new.zip")[0] == 0


def test_a_re_plan_says_who_must_be_told(run):
    day = rounds("abcd", delays=[{"vehicle": "van-1", "at": "08:05", "minutes": 25}])
    day.site("a")["phone"] = "555 0100"
    scenario, before = day.models()
    save(scenario, "late.json"), save(before, "before.json")
    command = "solve late.json -o now.json --iterations 20 --keep-until 08:05 --repair"
    status, _, errors = run(command)
    assert status == 2 and "--keep-until: needs an earlier plan" in errors
    status, said, _ = run(f"{command} --start-from before.json --notices calls.csv")
    assert status == 0 and "Held up for 25 min, until 08:35." in said
    assert "a, 555 0100: Now at 08:35, 25 min later." in said
    assert Path("calls.csv").read_text("utf-8-sig").count("customer,") == 4
    assert run("check late.json now.json --start-from before.json")[0] == 0
    assert "is taken on trust" in run("check late.json now.json")[2]
    save(rounds("dcba").models()[1], "other.json")
    assert run("check late.json now.json --start-from other.json")[0] == 1
