"""Who must be told of a new plan, as a list to work through by phone."""

from planner.explain.notices import Notices
from planner.files.export.tables import Table, to_csv
from planner.model import Scenario

_COLUMNS = ["who", "name", "phone", "job", "vehicle", "was", "now", "news"]


def write(scenario: Scenario, notices: Notices) -> bytes:
    rows = [
        {"who": "crew", "name": crew.name, "vehicle": crew.vehicle, "news": change}
        for crew in notices.crews
        for change in crew.changes
    ]
    for it in notices.customers:
        times = {"was": it.was, "now": it.now}
        clocks = {key: scenario.clock(time) for key, time in times.items() if time is not None}
        rows.append({"who": "customer", **it._asdict(), **clocks})
    return to_csv(Table(_COLUMNS, rows))
