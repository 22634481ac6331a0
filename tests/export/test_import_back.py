"""Our own files import back without loss of sites, jobs or zones."""

import pytest

from planner import load
from planner.cli import main
from planner.files.export import FORMATS
from tests.check import days, fleet_days
from tests.export.conftest import awkward_day


def imported(folder, day, formats):
    paths = [folder / FORMATS[format].file_name for format in formats]
    for path, format in zip(paths, formats, strict=True):
        path.write_bytes(FORMATS[format].write(*day.models()))
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["import", *map(str, paths), "-o", str(folder / "back.json")])
    return load(folder / "back.json")


def settled(thing):
    """Tables hold times to a second, and a workbook holds numbers to 16 digits."""
    fields = thing.model_dump()
    for name in ("lon", "lat"):
        fields[name] = fields.get(name) and round(fields[name], 9)
    for name in ("windows", "active"):
        fields[name] = [(round(a * 60), round(b * 60)) for a, b in fields.get(name) or ()]
    fields["notes"] = "".join((fields["notes"] or "").split())  # XML has no vertical tab.
    return fields


def with_a_long_outline():
    day = days.truck_drone()
    ring = [[-9000 + step, -9000 - 30 * step**0.5] for step in range(2000)]
    day.scenario["zones"] = [{"id": "long", "polygon": ring}]
    return day.on_globe()


def with_a_carrier_s_orders():
    day = fleet_days.carrier()
    day.site("twin")["needs"] = ["cold", "two; men"]
    return day.on_globe()


def across_the_date_line():
    day = days.truck_drone()
    day.scenario["zones"] = [{"id": "z", "polygon": days.box(0, -3000, 5000, -2000)}]
    return day.on_globe(179.98, -16.8)


@pytest.mark.parametrize("formats", [["geojson"], ["xlsx"], ["sites", "zones", "jobs"]], ids=str)
@pytest.mark.parametrize(
    "build",
    [
        awkward_day,
        with_a_carrier_s_orders,
        with_a_long_outline,
        across_the_date_line,
        lambda: days.air_taxi().on_globe(),
    ],
)
def test_nothing_is_lost(tmp_path, build, formats):
    scenario, _ = build().models()
    back = imported(tmp_path, build(), [it for it in formats if FORMATS[it].has_content(scenario)])
    for part in ("sites", "zones", "jobs"):
        assert list(map(settled, getattr(back, part))) == list(
            map(settled, getattr(scenario, part))
        )
