"""The two columns that give a list's routes. Either alone means too many other things."""

import re
from collections.abc import Sequence

from planner.files.intake.lists.columns import SERVE_BY
from planner.files.intake.values.words import key, quoted, says_nothing, words

# Of two columns, the one named earlier wins.
_ROUTE = (
    "route tour run round ruta rota tournee rit recorrido van vehicle truck vehiculo veiculo "
    "camion furgon fahrzeug vehicule voertuig driver courier conductor chofer repartidor "
    "motorista fahrer chauffeur"
)
_SEQUENCE = (
    "sequence seq stopsequence stopseq routesequence visitsequence dropsequence stoporder "
    "routeorder visitorder droporder orderinroute stoponroute stopinroute routestop routeposition "
    "stopposition stopindex secuencia sequencia ordendevisita ordenparada reihenfolge volgorde "
    "ordredepassage stop drop parada stopp arret position pos"
)
_ALSO_AN_ID = "order orden ordem ordre"
_FILLERS = {"id", "name", "no", "nr", "num", "number", "nummer", "numero", "n", "code", "nombre"}
_FILLERS |= {"assigned", "planned", "delivery"}
_NO_ROUTE = {"unassigned", "unrouted", "unplanned", "unscheduled", "sinasignar", "sinruta", "tbd"}


def route_columns(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> dict[int, str]:
    def called(synonyms: str) -> list[int]:
        return [at for word in synonyms.split() for at, name in enumerate(names) if name == word]

    names = [_name(header) for header in headers]
    routes = (at for at in called(_ROUTE) if _are_routes([row[at] for row in rows]))
    if (route := next(routes, None)) is None:
        return {}
    bare = [at for at, name in enumerate(names) if not name and key(headers[at]) != "id"]
    sure = [at for at in called(_SEQUENCE) if "id" not in words(headers[at])]
    for at in (*sure, *called(_ALSO_AN_ID), *bare):
        filled = [row for row in rows if not says_nothing(row[at])]
        stops = [(key(row[route]), number) for row in filled if (number := _number(row[at]))]
        # Ids don't start again on each route.
        restarts = len(set(stops)) > len({number for _, number in stops})
        if 2 * len(stops) > len(filled) and (at in sure or restarts):
            return {route: "route", at: "sequence"}
    return {}


def parse_sequence(text: str) -> tuple[float, str]:
    if (number := _number(text)) is None:
        raise ValueError(f"{quoted(text)} is no place in a route. Give a number, or clear it.")
    return number


def names_a_route(text: str) -> bool:
    return not says_nothing(text) and key(text) not in _NO_ROUTE


def _number(text: str) -> tuple[float, str] | None:
    """Such as "3", "Stop 3", "3rd" and "3/12"; "3a" and "3.5" are squeezed in after it."""
    after = r"(?:st|nd|rd|th|[.º°]| ?(?:/|of) ?\d+| ?([a-z]))?"
    found = re.fullmatch(
        r"(?:[a-z]{1,10}\W{0,2}|# ?)?(\d{1,9}(?:[.,]\d{1,3})?)" + after, text.lower()
    )
    return found and (float(found[1].replace(",", ".")), found[2] or "")


def _name(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:100])
    name = "".join(word for word in words(spaced) if word not in _FILLERS)
    return re.sub(r"(?<=...)(id|name|no|nr|number|nummer)$", "", name)


def _are_routes(cells: list[str]) -> bool:
    """Not kinds of vehicle, nor the times under a Dutch "van"."""
    named = [cell for cell in cells if names_a_route(cell)]
    others = sum(key(cell) in SERVE_BY or bool(re.match(r"\d+:\d\d", cell)) for cell in named)
    return 2 * others < len(named)
