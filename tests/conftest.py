import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# No plan changes behind a test's back. Set here, so that the browser tests' servers have it too.
os.environ["SKYHAUL_QUIET_SECONDS"] = "0"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own data folder, or a public server."""
    folder = tmp_path / "home"
    monkeypatch.setenv("SKYHAUL_HOME", str(folder))
    monkeypatch.setenv("SKYHAUL_OVERPASS_URL", "off")
    monkeypatch.setenv("SKYHAUL_OPEN_METEO_URL", "off")
    return folder


@pytest.fixture(scope="session")
def public_data():
    """The folder of public benchmarks and map samples, which is not part of the project."""
    folder = Path(os.environ.get("SKYHAUL_TEST_DATA", Path(__file__).parents[2] / "shared/data"))
    if not folder.is_dir():
        pytest.skip("the public data is absent; set SKYHAUL_TEST_DATA to its folder")
    return folder
