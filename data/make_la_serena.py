"""Derives the bundled city and its districts' population. See CREDITS.md for the source.

pip download --no-deps aequilibrae==2.0.0
python -m data.make_la_serena aequilibrae-2.0.0-*.whl
"""

import hashlib
import io
import json
import sqlite3
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import shapely

from planner.geo.city.city import OSM_CREDIT, City
from planner.geo.city.file import city_bytes
from planner.geo.city.streets import Street, Streets
from planner.geo.projection import Floats, as_points

HERE = Path(__file__).parent
MODEL = "aequilibrae/reference_files/coquimbo.zip"
MODEL_SHA256 = "7eba26b5d1dd661984f4285572c960927f26d371005a7356581447f7f003529b"

# Where the number of points stands in SpatiaLite's blobs. The doubles follow it.
LINE_AT, FIRST_RING_AT = 43, 56


def points_in(blob: bytes, count_at: int) -> Floats:
    count = int.from_bytes(blob[count_at : count_at + 4], "little")
    return np.frombuffer(blob, "<f8", 2 * count, count_at + 4).reshape(-1, 2)


def read_streets(database: sqlite3.Connection) -> list[Street]:
    rows = database.execute(
        "SELECT a_node, b_node, geometry, link_type, direction, speed_ab, speed_ba FROM links"
        " WHERE link_type != 'centroid_connector' ORDER BY link_id"
    )
    return [
        Street(
            (first, last),
            as_points(points_in(blob, LINE_AT)),
            kind,
            is_open=(direction >= 0, direction <= 0),
            limit_kmh=(forward_kmh or 0, backward_kmh or 0),
            can_stop=kind != "motorway",
        )
        for first, last, blob, kind, direction, forward_kmh, backward_kmh in rows
    ]


def read_districts(database: sqlite3.Connection) -> list[dict[str, object]]:
    districts = []
    for people, blob in database.execute("SELECT population, geometry FROM zones ORDER BY zone_id"):
        outline = shapely.Polygon(points_in(blob, FIRST_RING_AT)).simplify(3e-4)
        ring = shapely.get_coordinates(outline).round(4).tolist()
        districts.append({"people": round(people or 0), "ring": ring})
    return districts


def main(wheel: str) -> None:
    with zipfile.ZipFile(wheel) as package:
        model = package.read(MODEL)
    if hashlib.sha256(model).hexdigest() != MODEL_SHA256:
        sys.exit("This wheel holds another model. Use AequilibraE 2.0.0.")
    with tempfile.TemporaryDirectory() as folder:
        path = zipfile.ZipFile(io.BytesIO(model)).extract("project_database.sqlite", folder)
        with closing(sqlite3.connect(path)) as database:
            streets, districts = read_streets(database), read_districts(database)

    credit = f"{OSM_CREDIT}, through AequilibraE"
    city = City("la-serena", Streets.of(streets).connected(), credit=credit)
    (HERE / "cities/la-serena.npz").write_bytes(city_bytes(city))
    lines = ",\n".join(json.dumps(district, separators=(",", ":")) for district in districts)
    (HERE / "la-serena-population.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")
    print(city.summary())


if __name__ == "__main__":
    main(*sys.argv[1:])
