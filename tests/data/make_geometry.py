#!/usr/bin/env python3
"""Writes geometry.jsonl: areas, and points as Shapely 2 and pyproj 3 place them.

Each point is [lat, lon, metres outside the area], with 0 for inside:

    python3 make_geometry.py > geometry.jsonl
"""

import json
import math
import random
from typing import Any

import shapely
from pyproj import Geod

Place = tuple[float, float]

WGS84 = Geod(ellps="WGS84")
rng = random.Random(700041)


def wrap(lon: float) -> float:
    return (lon + 180) % 360 - 180


def on_grid(lat: float, lon: float) -> Place:
    """The nearest place that 22 bits can say, so that encoding it loses nothing."""
    return round(lat * 2**22 / 180) * 180 / 2**22, round(lon * 2**22 / 360) * 360 / 2**22


def centre(index: int) -> Place:
    """Every other area lies across the antimeridian."""
    return on_grid(rng.uniform(-70, 70), 179.999 if index % 2 else rng.uniform(-170, 170))


def circle(index: int) -> dict[str, Any]:
    lat, lon = centre(index)
    radius_m = round(10 ** rng.uniform(1, 4.8)) * 1000 / 64
    points = []
    for factor in [0, 0.5, 0.999, 0.999, 1.001, 1.001, 1.5]:
        to_lon, to_lat, _ = WGS84.fwd(lon, lat, rng.uniform(0, 360), radius_m * factor)
        points.append([round(to_lat, 8), round(to_lon, 8), max(0, radius_m * (factor - 1))])
    return {"centre": [lat, lon], "radius_m": radius_m, "points": points}


def polygon(index: int) -> dict[str, Any]:
    """A star, and so concave. Shapely sees it with longitudes that run on past 180."""
    lat, lon = centre(index)
    span, count = 10 ** rng.uniform(-1.5, 0), rng.randint(5, 12)
    corners = []
    for n in range(count):
        angle, reach = 2 * math.pi * n / count, span * rng.uniform(0.15, 1)
        corners.append(on_grid(lat + reach * math.sin(angle), lon + reach * math.cos(angle)))
    if rng.random() < 0.5:
        corners.reverse()
    shape = shapely.Polygon([(x, y) for y, x in corners])
    outline = shapely.get_coordinates(shape.exterior.segmentize(span / 2000))
    points = []
    for n in range(20):
        y, x = (round(middle + rng.uniform(-span, span), 6) for middle in (lat, lon))
        # Due south of a corner, where a crossing is easily counted twice.
        x = corners[n][1] if n < 3 else x
        lons, lats = outline.T.tolist()
        metres = WGS84.inv([x] * len(lons), [y] * len(lats), lons, lats)[2]
        points.append([y, wrap(x), 0 if shape.contains(shapely.Point(x, y)) else min(metres)])
    return {"corners": [[y, wrap(x)] for y, x in corners], "points": points}


if __name__ == "__main__":
    for area in [make(index) for make in (circle, polygon) for index in range(24)]:
        for point in area["points"]:
            point[2] = round(point[2], 2)
        print(json.dumps(area, separators=(",", ":")))
