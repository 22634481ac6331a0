"""Places the rows that have an address and no coordinates."""

from planner.files.intake import cities
from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry, Match, Options
from planner.files.intake.values.words import quoted
from planner.geo.city import city_holding, city_title
from planner.geo.cluster import Cluster
from planner.model import Scenario
from planner.model.plural import counted

_CURE = "Give its coordinates, or place it on the map."


def place_by_address(
    sites: list[Entry], scenario: Scenario, options: Options
) -> tuple[str | None, list[str]]:
    """Only a certain match is taken; a doubtful one becomes a suggestion.

    Returns the city that was searched, and remarks.
    """
    wanted = [s for s in sites if "address" in s.fields and not s.point and not s.misplaced]
    if not wanted:
        return None, []
    points = [*(site.point for site in scenario.sites), *(s.point for s in sites if s.point)]
    city = options.city or scenario.truck.city or city_holding(points)
    is_guess = False
    if not options.city and not points and not (city and cities.address_book(city)):
        guess = cities.knowing([site.fields["address"] for site in wanted])
        city, is_guess = guess or city, bool(guess)
    book = cities.address_book(city) if city else None
    for site in wanted:
        address = site.fields["address"]
        local, remote = book.find(address) if book else None, options.found.get(address)
        matches = sorted(filter(None, (local, remote)), key=lambda match: bool(match.doubt))
        _take(site, matches[0] if matches else None, _not_found(address, city, bool(book)))
    found = [(site, site.point) for site in wanted if site.point]
    if not found:
        return city, []
    rest = Cluster.of([*points, *(point for _, point in found)])
    for site, point in found:
        if not rest.holds([point])[0]:
            site.point = None
            far = f"It was found {rest.km([point])[0]:,.0f} km from the rest."
            _take(site, Match(point, far), "")
    placed = sum(site.point is not None for site in wanted)
    told = f"Placed {counted(placed, 'row')} by street and house number"
    if is_guess and city:
        text = f"{told} in {city_title(city)}. If they lie elsewhere, choose the city."
        return city, [Message(text, Cure.CITY)]
    return city, [f"{told}."]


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
    told = f"The address {quoted(address)} was not found"
    if city is None:
        cure = "Give its coordinates, ask an address server, or add its city and choose it."
        return Message(f"{told}: no city is chosen to search in. {cure}", Cure.GEOCODE, Cure.CITY)
    title = city_title(city)
    cause = f" in {title}" if has_addresses else f": the map of {title} has no house numbers"
    cure = "Give its coordinates, place it on the map, ask an address server, or choose a city."
    return Message(f"{told}{cause}. {cure}", Cure.GEOCODE, Cure.CITY)
