"""The manual's examples run, its tables name all that there is, and its links hold."""

import json
import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest
from packaging.requirements import Requirement

from planner import Plan, Scenario, check, examples
from planner.check.violation import Rule
from planner.files.export import FORMATS
from planner.modes import MODES
from tests.promises.test_surface import CLASSES, FLAGS, FUNCTIONS

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)
    assert found
    return found


def keys_of(model):
    schema = model.model_json_schema()
    parts = [schema, *(part for name, part in schema["$defs"].items() if name != "Rates")]
    return {key for part in parts for key in part["properties"]}


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(blocks("python.md", "python")), names)
    assert names["plan"].status != "partial"


def test_the_example_plan_is_good_for_the_example_scenario():
    scenario, plan = map(json.loads, blocks("files.md", "json"))
    assert check(Scenario.model_validate(scenario), Plan.model_validate(plan)) == []


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("files.md", keys_of(Scenario) | keys_of(Plan) | set(get_args(Rule))),
        ("exports.md", set(FORMATS)),
        ("commands.md", set(examples.names()) - MODES.keys()),
        ("commands.md", {method for mode in MODES.values() for method in mode.methods}),
    ],
    ids=["keys and rules", "formats", "examples", "methods"],
)
def test_every_name_is_described(page, names):
    text = text_of(page)
    assert {name for name in names if f"`{name}`" not in text} == set()


def test_every_flag_and_public_name_is_described():
    manual = set(re.findall(r"--[\w-]+", "".join(map(text_of, PAGES))))
    assert set(" ".join(FLAGS.values()).split()) - {"-o"} - manual == set()
    calls = dict(re.findall(r"`(\w+)\((.*?)\)`", text_of("python.md")))
    assert {name: " ".join(re.findall(r"\w+", calls[name])) for name in FUNCTIONS} == FUNCTIONS
    assert {name for name in CLASSES if f"`{name}`" not in text_of("python.md")} == set()


def test_every_setting_is_described():
    sources = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("planner/**/*.py"))
    setting = r"SKYHAUL_[A-Z_]*[A-Z]"
    assert set(re.findall(setting, sources)) == set(re.findall(setting, text_of("settings.md")))


def test_every_dependency_is_credited():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    names = {Requirement(line).name for line in project["dependencies"]}
    assert {name for name in names if f"`{name}`" not in text_of("credits.md")} == set()


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_between_pages_lead_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\(([^):]+)\)", page.read_text(encoding="utf-8")):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_readme_leads_to_every_page():
    readme = text_of(PAGES[0])
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_scripts_and_source_files_that_are_named_exist():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    modules = re.findall(r"python -m ((?:benchmarks|data|docs|tests)\.[a-z_.]*[a-z])", text)
    paths = re.findall(r"`((?:planner|tests|\.ci)/[\w/.-]+)`", text)
    paths += [f"{module.replace('.', '/')}.py" for module in modules]
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []
