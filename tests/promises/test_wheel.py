"""The wheel works by itself, installed outside the checkout and run from another folder."""

import ast
import os
import socket
import subprocess
import sys
import sysconfig
import time
import urllib.request
import venv
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The site-packages of a new environment, which borrows the dependencies from this one."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, CHECKOUT]
    subprocess.run(build, check=True, capture_output=True)
    venv.create(folder / "env", symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "env/bin/python", "install"]
    subprocess.run([*pip, "--no-deps", "--no-index", *folder.glob("*.whl")], check=True)
    [packages] = folder.glob("env/lib/*/site-packages")
    # Python reads no .pth files in a folder added this way, so the checkout stays out of sight.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return packages


@pytest.fixture
def skyhaul(installed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("SKYHAUL_CACHE", os.fspath(tmp_path / "cache"))
    return installed.parents[2] / "bin/skyhaul"


def test_it_compiles_and_checks_an_examples_plan_on_the_bundled_streets(skyhaul, installed):
    plan = installed / "planner/_app/data/examples/plans/truck_drone.json"
    subprocess.run([skyhaul, "example", "truck_drone", "-o", "day.json"], check=True)
    subprocess.run([skyhaul, "check", "day.json", plan], check=True)
    assert list(Path("cache").rglob("*.nbc"))


def test_it_plans_an_example_and_exports_it(skyhaul, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")  # Compiling would take ten times as long.
    for line in (
        "example rooftop -o day.json",
        "solve day.json -o plan.json --iterations 10",
        "check day.json plan.json",
        "export day.json plan.json -o plan.html",
    ):
        subprocess.run([skyhaul, *line.split()], check=True)
    assert "OpenStreetMap" in Path("plan.html").read_text("utf-8")


def test_it_serves_the_dashboard(skyhaul, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")  # Or its compilers would outlive the test.
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    server, answer = subprocess.Popen([skyhaul, "--port", str(port), "--no-browser"]), None
    try:
        deadline = time.monotonic() + 180
        while answer is None and server.poll() is None and time.monotonic() < deadline:
            try:
                answer = direct.open(f"http://127.0.0.1:{port}/_stcore/health", timeout=60).read()
            except OSError:
                time.sleep(0.2)
    finally:
        server.kill()
        server.wait()
    assert answer == b"ok"


def test_it_holds_every_page_and_static_file(installed):
    homes = {"planner": "planner", "pages": "planner/_app/pages"}
    missing = [
        path
        for source, home in homes.items()
        for path in (CHECKOUT / source).rglob("*.*")
        if "__pycache__" not in path.parts
        and not (installed / home / path.relative_to(CHECKOUT / source)).exists()
    ]
    assert missing == []


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_it_declares_the_libraries_that_it_imports(installed):
    [wheel] = metadata.distributions(name="skyhaul", path=[str(installed)])
    declared = {
        canonicalize_name(requirement.name)
        for requirement in map(Requirement, wheel.requires)
        if requirement.marker is None
        or any(requirement.marker.evaluate({"extra": extra}) for extra in ("cluster", "geotiff"))
    }
    declared |= {"pydantic-core", "branca", "distributed"}  # Parts of pydantic, folium and Dask.
    makers = metadata.packages_distributions()
    modules = {name for path in installed.glob("planner/**/*.py") for name in imported_by(path)}
    assert {
        name
        for name in modules - sys.stdlib_module_names - {"planner", "data"}
        if not declared & set(map(canonicalize_name, makers.get(name, ())))
    } == set()
