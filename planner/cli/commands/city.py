from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planner.cli.console import say, tell, warn
from planner.model import InputError

if TYPE_CHECKING:
    from planner.geo.osm.extract import Extracted

Name = Annotated[str, typer.Argument(metavar="NAME", help="What scenarios call the city.")]
_BOX = "WEST,SOUTH,EAST,NORTH"


def register(app: typer.Typer) -> None:
    city = typer.Typer(help="Manages the cities whose streets trucks drive on.")
    city.command()(add)
    city.command()(download)
    city.command("list")(list_cities)
    city.command()(remove)
    app.add_typer(city, name="city")


def add(
    name: Name,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An .osm.pbf, .osm, .osm.gz or .osm.bz2 file.")
    ],
    box: Annotated[
        str | None, typer.Option(metavar=_BOX, help="Keep only this part, in degrees.")
    ] = None,
) -> None:
    """Stores the streets of an OpenStreetMap extract."""
    from planner.geo.city.shelf import require_name
    from planner.geo.osm.box import Box
    from planner.geo.osm.extract import read_extract

    _store(read_extract(require_name(name), file, None if box is None else Box.parse(box)))


def download(
    name: Name, box: Annotated[str, typer.Option(metavar=_BOX, help="The area, in degrees.")]
) -> None:
    """Stores an area's streets from an Overpass server."""
    from rich.console import Console
    from rich.text import Text

    from planner.geo.city.shelf import require_name
    from planner.geo.osm.box import Box
    from planner.geo.osm.overpass import download_city

    with Console(stderr=True).status("") as status:
        extracted = download_city(
            require_name(name), Box.parse(box), lambda news: status.update(Text(news))
        )
    _store(extracted)


def list_cities() -> None:
    """Lists the cities at hand."""
    from planner.geo.city.shelf import city_names, city_summary, is_bundled

    names = city_names()
    for name in names:
        try:
            summary = city_summary(name)
        except InputError as error:
            warn(str(error))
            continue
        say(
            f"{name:{max(map(len, names))}}  {summary.street_km:9,.1f} km  "
            f"{summary.addresses:7,} addresses  {','.join(f'{it:.3f}' for it in summary.bounds)}"
            f"{'  (bundled)' if is_bundled(name) else ''}"
        )


def remove(name: Name) -> None:
    """Deletes a stored city. Scenarios that name it can't be planned until it is added again."""
    from planner.geo.city.shelf import remove_city, stored_name

    name = stored_name(name) or name
    remove_city(name)
    tell(f"Removed {name}")


def _store(extracted: "Extracted") -> None:
    from planner.geo.city.shelf import city_names, save_city

    name = extracted.city.name
    replaces = name in city_names()
    save_city(extracted.city)
    say(extracted.report())
    say(f'To drive there, give the truck "travel": "roads", "city": "{name}".')
    if replaces:
        warn(f"It replaces the earlier {name}.")
    if warning := extracted.warning():
        warn(warning)
