"""Ctrl-C at awkward moments. The process sends it to itself, so the moment is always the same."""

import json
import signal
import subprocess
import sys

import pytest

from tests.check import days

WHILE_IMPORTING = """
sys.addaudithook(lambda event, given: event == "import" and given[0] == "pydantic" and press())
"""
IN_A_SEARCH = """
import threading, planner.cli.commands.solve as command, planner.cli.interrupts as interrupts

def search(*_, stop, **__):
    {}
    assert stop.is_set()
    return planner.load_plan("plan.json")

import planner
command.solved = search
"""
TWICE_WITH_A_DEAF_THREAD = IN_A_SEARCH.format(
    "interrupts.ECHO_S = -1; threading.Thread(target=threading.Event().wait).start(); "
    "press(); press()"
)
ECHOED = IN_A_SEARCH.format("interrupts.ECHO_S = 600; press(); press()")


@pytest.mark.parametrize(
    ("moment", "status"),
    [(WHILE_IMPORTING, -signal.SIGINT), (TWICE_WITH_A_DEAF_THREAD, 130), (ECHOED, 0)],
    ids=["while importing", "twice, with a deaf thread", "echoed by a launcher"],
)
def test_ctrl_c_gives_a_plan_or_nothing_and_never_a_traceback(tmp_path, moment, status):
    day = days.truck_drone()
    (tmp_path / "day.json").write_text(json.dumps(day.scenario))
    (tmp_path / "plan.json").write_text(json.dumps(day.plan))
    code = f"""
import signal, sys, _skyhaul
signal.signal(signal.SIGINT, signal.default_int_handler)
press = lambda: signal.raise_signal(signal.SIGINT)
{moment}
_skyhaul.main()
"""
    command = [sys.executable, "-c", code, "solve", "day.json", "-o", "best.json"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, "Traceback" in ended.stderr) == (status, False)
    assert (tmp_path / "best.json").exists() == (status == 0)
