"""Places the rows that have an address and no coordinates."""

from planner.files.intake import cities
from planner.files.intake.entry import Entry, Match, Options
from planner.files.intake.lists.outliers import Cluster
from planner.files.intake.values.words import quoted
from planner.geo.city import city_holding
from planner.model import Scenario
from planner.model.plural import counted

_CURE = "Give its coordinates, or place it on the map."


def place_by_address(sites: list[Entry], scenario: Scenario, options: Options) -> list[str]:
    """Only a certain match is taken; a doubtful one becomes a suggestion. Returns remarks."""
    wanted = [s for s in sites if "address" in s.fields and not s.point and not s.misplaced]
    if not wanted:
        return []
    points = [*(site.point for site in scenario.sites), *(s.point for s in sites if s.point)]
    city = options.city or scenario.truck.city or city_holding(points)
    book = cities.address_book(city) if city else None
    for site in wanted:
        address = site.fields["address"]
        local, remote = book.find(address) if book else None, options.found.get(address)
        matches = sorted(filter(None, (local, remote)), key=lambda match: bool(match.doubt))
        _take(site, matches[0] if matches else None, _not_found(address, city, bool(book)))
    found = [(site, site.point) for site in wanted if site.point]
    if not found:
        return []
    rest = Cluster.of([*points, *(point for _, point in found)])
    for site, point in found:
        if not rest.holds([point])[0]:
            site.point = None
            far = f"It was found {rest.km([point])[0]:,.0f} km from the rest."
            _take(site, Match(point, far), "")
    placed = sum(site.point is not None for site in wanted)
    return [f"Placed {counted(placed, 'row')} by street and house number."]


def _take(site: Entry, match: Match | None, not_found: str) -> None:
    if match is None:
        site.misplaced, site.wants_address = not_found, True
    elif match.doubt:
        site.misplaced = (
            f"The address {quoted(site.fields['address'])} is doubtful. {match.doubt} {_CURE}"
        )
        site.suggestion, site.wants_address = match.point, True
    else:
        site.point = match.point


def _not_found(address: str, city: str | None, has_addresses: bool) -> str:
    if city is None:
        cause = ": no city is chosen to search in (--city)"
    else:
        cause = f" in {city}" if has_addresses else f": the map of {city} has no house numbers"
    return (
        f"The address {quoted(address)} was not found{cause}. Give its coordinates, place it on "
        "the map, or ask an address server (--geocode)."
    )
