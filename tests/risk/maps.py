"""A day, and population maps for it in each format."""

import json

import numpy as np
import pyproj

from tests.check import days
from tests.intake.imports import collection, feature

PLANE = pyproj.Proj(proj="aeqd", lon_0=5.12, lat_0=52.09, ellps="WGS84")
WORLD = (-180, -90, 180, 90)
SIDE = 250


def day(**drone):
    """At 120 km/h and 60 m, a drone of 1 m puts the ground at risk for 239.9 m on each side."""
    made = days.truck_drone()
    made.scenario["drone"] = made.scenario["drone"] | {"size_m": 1.0, **drone}
    return made


def census(crowded=(), east=7000):
    """(west, south, people) for cells of 250 m: 160 people per km², or 16,000 where crowded."""
    return [
        (x, y, 1000 if (x, y) in crowded else 10)
        for x in range(-1000, east, SIDE)
        for y in range(-1000, 5000, SIDE)
    ]


def as_geojson(cells, place=lambda x, y: PLANE(x, y, inverse=True)):
    def ring(x, y):
        corners = days.box(x, y, x + SIDE, y + SIDE)
        return [place(*corner) for corner in (*corners, corners[0])]

    features = (feature("Polygon", [ring(x, y)], population=people) for x, y, people in cells)
    return json.dumps(collection(*features)).encode()


def as_table(cells):
    rows = ((*PLANE(x + SIDE / 2, y + SIDE / 2, inverse=True), n) for x, y, n in cells)
    lines = (";".join(str(cell).replace(".", ",") for cell in row) for row in rows)
    return "\n".join(["Longitude;Latitude;Population", *lines]).replace("None", "").encode()


def as_geotiff(cells):
    import rasterio

    people = np.full((24, 32), -200.0)
    for x, y, count in cells:
        people[(4750 - y) // SIDE, (x + 1000) // SIDE] = -200 if count is None else count
    layout = {"width": 32, "height": 24, "count": 1, "dtype": "float64", "nodata": -200}
    corner = rasterio.Affine(SIDE, 0, -1000, 0, -SIDE, 5000)
    with rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", crs=PLANE.srs, transform=corner, **layout) as raster:
            raster.write(people, 1)
        return file.read()
