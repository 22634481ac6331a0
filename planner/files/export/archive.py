"""Zip files, and names that are safe inside them."""

import io
import re
import stat
import time
import zipfile
from collections.abc import Mapping

from planner.model import Plan, Scenario

_TITLE_CHARACTERS = 50


def to_zip(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name, time.localtime()[:6])
            entry.external_attr = (stat.S_IFREG | 0o644) << 16  # Or only the owner could read it.
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def download_name(scenario: Scenario, name: str) -> str:
    """`name` after the scenario's name and date, so that two days' files are told apart."""
    title = "-".join(re.findall(r"[^\W_]+", scenario.name.lower()))[:_TITLE_CHARACTERS].strip("-")
    date = str(scenario.date or "")
    return "-".join(filter(None, (title, "" if date in title else date, name)))


def file_stems(plan: Plan) -> dict[str, str]:
    """A different name for each vehicle's files. Another program's ids can hold anything."""
    if all(re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,60}-[0-9]{1,9}", it.id) for it in plan.vehicles):
        return {vehicle.id: vehicle.id for vehicle in plan.vehicles}
    return {
        vehicle.id: f"{number}-{re.sub(r'[^A-Za-z0-9]+', '-', vehicle.id)[:40]}"
        for number, vehicle in enumerate(plan.vehicles, 1)
    }
