"""The largest files that can be imported."""

from planner.files.intake.entry import Entry
from planner.model import InputError, Scenario, limits

FILE_BYTES = 64 * 2**20
UNPACKED_BYTES = 128 * 2**20
ARCHIVE_MEMBERS = 5_000
ROWS = 20_000
FEATURES = 50_000
COLUMNS = 500
CELLS = 2_000_000
CELL_CHARACTERS = 1_000_000
ELEMENTS = 2_000_000
CORNERS = 2_000_000
VALUES = limits.JSON_VALUES
NESTING = 32
SHEET_TAGS = 10_000_000
SHEET_TEXTS = 2_500_000


def require(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError.at("", f"has more {noun} than the limit of {most:,}. Split it.")


class ZoneCount:
    """Ends the reading as soon as the zones can't fit. A whole country's would take long."""

    def __init__(self, scenario: Scenario) -> None:
        self._count = -len(scenario.zones)  # The file may repeat the scenario's own zones.

    def add(self, entries: list[Entry]) -> list[Entry]:
        self._count += sum(entry.group == "zones" and not entry.problems for entry in entries)
        require_room("zones", self._count, at_least=True)
        return entries


def require_room(group: str, count: int, *, at_least: bool = False) -> None:
    """That a scenario can hold so many "sites", "jobs" or "zones"."""
    if count > (most := limits.ENTRIES[group]):
        cure = (
            "Import the sites first, or with them: zones far from the sites are left out."
            if group == "zones"
            else "Split the list."
        )
        made = f"{'at least ' * at_least}{count:,} {group}"
        raise InputError.at("", f"That makes {made}; the limit is {most:,}. {cure}")
