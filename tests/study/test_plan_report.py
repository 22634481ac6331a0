import io
import re
import zipfile
from types import SimpleNamespace

from planner import solve
from planner.files.export import export
from planner.ui.export.downloads import _trucks_alone
from planner.ui.workspace import warm_up
from tests.study.days import BASE, day_of


def figures(weight_kg, **customer):
    order = {"id": "c", "kind": "customer", "x": 30_000, "y": 0, "weight_kg": weight_kg}
    day = BASE.changed(sites=[*BASE.sites, order | customer], objective="cost")
    page = export(day, solve(day, iterations=20), "html").decode()
    return dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page)), page


def test_a_plan_s_report_has_its_cost_saving_and_carbon():
    """The truck would drive 60 km in 2 hours, for 71. The drone flies them while it waits for 1."""
    found, _ = figures(1)
    flown = 22 + 60 * (0.05 + 0.022 * 0.15) + 15
    assert (found["Running cost (USD)"], found["CO₂"]) == (f"{flown:.2f}", "0.6 kg")
    assert (found["Saving"], found["CO₂ saved"]) == (f"{71 - flown:.2f} USD", "15.6 kg")
    assert figures(9)[0]["No saving: costs more"] == "15.00 USD"


def test_the_report_in_the_zip_takes_the_trucks_alone_from_the_dashboard():
    day = day_of(3)
    plan = solve(day, iterations=20)

    def page(trucks_alone):
        content = export(day, plan, "zip", trucks_alone=trucks_alone)
        return zipfile.ZipFile(io.BytesIO(content)).read("plan.html").decode()

    slow = day.changed(truck={"speed_kmh": 0.6}, drone={"count": 0})
    assert "The trucks alone would cost 1" in page(lambda _: solve(slow, iterations=20))
    assert "The trucks alone" not in page(lambda _: None)


def test_the_export_page_waits_for_no_compiler(monkeypatch):
    workspace = SimpleNamespace(planning=SimpleNamespace(quiet=None))
    assert "up to 5 s" in _trucks_alone(workspace)[1]
    monkeypatch.setattr(warm_up, "compiling", SimpleNamespace(is_set=lambda: True))
    trucks_alone, remark = _trucks_alone(workspace)
    assert trucks_alone(day_of(3)) is None and "leaves out the drones' saving" in remark


def test_no_saving_is_claimed_on_unlike_work():
    found, page = figures(1, serve_by="drone")
    assert "Saving" not in found and "They serve 1 fewer parcel" in page
