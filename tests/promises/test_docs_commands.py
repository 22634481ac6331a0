"""Every `skyhaul` command in the manual runs, page by page, in the order that a reader meets it."""

import json
import re
import shlex

import osmium
import pytest
from shapely.geometry import box, mapping

from planner import save, solve
from planner.cli import main
from planner.examples import example
from planner.ui import launch
from tests.geo.town import answering
from tests.promises.test_docs import PAGES

UTRECHT = b"""<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">
<node id="1" lon="5.10" lat="52.08"/><node id="2" lon="5.11" lat="52.08"/>
<node id="3" lon="5.11" lat="52.09"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>"""
AIRSPACE = {
    "type": "Feature",
    "geometry": {"type": "Point", "coordinates": [-71.25, -29.9]},
    "properties": {"name": "Heliport", "radius": 300},
}
DISTRICT = {
    "type": "Feature",
    "geometry": mapping(box(-71.4, -30.1, -71.1, -29.8)),
    "properties": {"population": 200_000},
}


def commands_of(page):
    blocks = re.findall(r"^```\w+\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
    lines = re.findall(r"^(?:\w+=\S+ )*skyhaul\b(.*)", "".join(blocks).replace("\\\n", ""), re.M)
    return [shlex.split(line, comments=True) for line in lines]


@pytest.fixture
def readers_files(tmp_path, monkeypatch):
    """What the pages take the reader to have."""
    monkeypatch.chdir(tmp_path)
    day = example("truck_drone")
    day = day.changed(drone=day.drone.model_copy(update={"size_m": 1.0}))
    save(day, "day.json")
    save(solve(day, iterations=4), "plan.json")
    (tmp_path / "people.geojson").write_text(json.dumps(DISTRICT))
    (tmp_path / "zones.json").write_text(json.dumps(AIRSPACE))
    with osmium.SimpleWriter("utrecht.osm.pbf") as extract:
        for thing in osmium.FileProcessor(osmium.io.FileBuffer(UTRECHT, "osm")):
            extract.add(thing)
    monkeypatch.setattr(launch, "launch", lambda *_: None)  # The wheel's test starts the real one.
    with answering(lambda *_: (200, UTRECHT, {})) as url:
        monkeypatch.setenv("SKYHAUL_OVERPASS_URL", url)
        yield


@pytest.mark.parametrize("page", list(filter(commands_of, PAGES)), ids=lambda page: page.name)
def test_the_commands_run(page, readers_files):
    for words in commands_of(page):
        if "--scheduler" in words:  # Only its flags are read here; tests/compare has a cluster.
            words.append("--help")
        elif words[:1] in (["solve"], ["compare"]) and "--iterations" not in words:
            words += ["--iterations", "4"]
        with pytest.raises(SystemExit, match=r"^0$"):
            main(words)
