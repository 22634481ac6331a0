import pytest

import planner
from planner.cli import main
from tests.compare.cases import random_day


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*options, scenario=None):
        planner.save(scenario or random_day("truck_drone"), "day.json")
        with pytest.raises(SystemExit) as exit_:
            main(["compare", "day.json", "-o", "table.csv", "--iterations", "100", *options])
        return exit_.value.code, *capsys.readouterr()

    return run
