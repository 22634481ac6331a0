"""The place in a link to a map site."""

import re
from urllib.parse import unquote_plus

from planner.files.intake.values.words import quoted
from planner.model import Point

_LAT, _LON = (rf"(?P<{axis}>-?[0-9]{{1,3}}(?:\.[0-9]+)?)" for axis in ("lat", "lon"))
_PAIR = rf"{_LAT}, ?{_LON}(?![0-9.]*[a-z])"
# The surest first. Google lists the places that were looked at before the one that is pinned.
_PINS = (
    rf".*!3d{_LAT}!4d{_LON}",
    rf"[?&]mlat={_LAT}&mlon={_LON}",
    rf"[?&](?:q|query|destination|daddr|coordinate|marker|markers|to)=(?:loc:|ll\.)? ?{_PAIR}",
    rf"[?&]sp=point\.{_LAT}_{_LON}",
    rf"/maps/dir/.*/{_PAIR}/?(?:$|[@?])",
    rf"/maps/dir/.*!1d{_LON}!2d{_LAT}",
    rf"/(?:place|search)/{_PAIR}",
    rf"(?:apple|waze)\.com/.*[?&]ll={_PAIR}",
    rf"^geo:(?!0,0\?){_PAIR}",
)
_VIEWS = (
    rf"(?:@|[?&](?:ll|sll|center)=){_PAIR}",
    rf"[#&]map=[0-9.]+/{_LAT}/{_LON}",
    rf"[?&]cp={_LAT}~{_LON}",
)
_LINK = re.compile(r"(?i)https?://|geo:|(?:www|maps)\.\w+\.|goo\.gl/")
_LONGEST = 3000


class NoPin(ValueError):
    """A link that marks no place. `middle` is that of the map which it shows, if it tells."""

    def __init__(self, message: str, middle: Point | None) -> None:
        super().__init__(message)
        self.middle = middle


def is_link(text: str) -> bool:
    return bool(_LINK.match(text))


def is_map_link(text: str) -> bool:
    return is_link(text) and bool(re.search(r"(?i)map|waze|^geo:|osm\.org", text[:60]))


def pin_of(link: str) -> Point:
    address = unquote_plus(link[:_LONGEST]).lower()
    if pin := _first(_PINS, address):
        return pin
    middle = _first(_VIEWS, address)
    holds = "only the middle of a map, and no pin" if middle else "no coordinates"
    cure = "Open it, and copy the place's coordinates."
    raise NoPin(f"The link {quoted(link)} holds {holds}. {cure}", middle)


def _first(patterns: tuple[str, ...], address: str) -> Point | None:
    for pattern in patterns:
        found = (re.match if pattern.startswith(".*") else re.search)(pattern, address)
        if found and abs(float(found["lat"])) <= 90 and abs(float(found["lon"])) <= 180:
            return float(found["lon"]), float(found["lat"])
    return None
