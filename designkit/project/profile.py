"""A profile from a route drawn or recorded on a map: KML, KMZ or GPX."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from designkit.arrays import Floats
from designkit.errors import Refusal

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

SUFFIXES = (".kml", ".kmz", ".gpx")
MAX_UNPACKED_BYTES = 200_000_000
# Paths that end this near the start of the next are pieces of one route.
MAX_GAP = 100.0

_EQUATORIAL_RADIUS = 6378137.0
_ECCENTRICITY_SQUARED = 6.69437999014e-3

_Point = tuple[str, str, str]


def read_route(name: str, content: bytes) -> tuple[Floats, Floats]:
    """The chainages and elevations, in metres, of the route in a file called `name`.

    Chainage is measured on the map (the WGS 84 ellipsoid), from the route's first point.
    """
    if PurePath(name).suffix.lower() == ".kmz" or content.startswith(b"PK\x03\x04"):
        content = _unpacked(content)
    root = _parsed(content)
    found = _gpx_paths(root) if _name(root) == "gpx" else _kml_paths(root)
    paths = [_numbers(path) for path in found if len(path) > 1]
    if not paths:
        raise Refusal("route_file.no_path")
    longitudes, latitudes, elevations = np.concatenate(paths).T
    missing = np.isnan(elevations)
    if missing.all() or not elevations.any():
        raise Refusal("route_file.no_altitudes")
    if missing.any():
        raise Refusal("route_file.altitude_missing", number=int(missing.argmax()) + 1)
    steps = _distances(longitudes, latitudes)
    for number, end in enumerate(np.cumsum([len(path) for path in paths[:-1]]), 1):
        if steps[end - 1] > MAX_GAP:
            gap = round(steps[end - 1])
            raise Refusal("route_file.several_paths", count=len(paths), number=number, gap=gap)
    moved = np.concatenate(([True], steps > 0))
    return np.concatenate(([0.0], steps.cumsum()))[moved], elevations[moved]


def _unpacked(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            documents = [i for i in archive.infolist() if i.filename.lower().endswith(".kml")]
            if not documents:
                raise Refusal("route_file.no_path")
            main = min(documents, key=lambda item: item.filename.count("/"))
            if main.file_size > MAX_UNPACKED_BYTES:
                raise Refusal("route_file.too_large", megabytes=MAX_UNPACKED_BYTES // 10**6)
            return archive.read(main)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise Refusal("route_file.damaged", cause=str(error)) from error


def _parsed(content: bytes) -> "Element":
    from defusedxml import ElementTree

    if not content.startswith((b"\xff\xfe", b"\xfe\xff")):
        # Only ASCII tags and numbers are wanted, so a name in the wrong code page does no harm.
        content = content.decode("ascii", errors="ignore").strip().encode("ascii")
        content = content.partition(b"?>")[2] if content.startswith(b"<?xml") else content
        source: str | bytes = content
    else:
        source = content.decode("utf-16", errors="replace").strip()
    try:
        return ElementTree.fromstring(source)
    except (ElementTree.ParseError, ValueError) as error:
        raise Refusal("route_file.damaged", cause=str(error)) from error


def _name(element: "Element") -> str:
    return element.tag.rpartition("}")[2]


def _texts(parent: "Element", name: str) -> list[str]:
    return [(child.text or "").strip() for child in parent if _name(child) == name]


def _kml_paths(root: "Element") -> Iterator[list[_Point]]:
    for element in root.iter():
        if _name(element) == "LineString":
            text = ",".join(map(str.strip, " ".join(_texts(element, "coordinates")).split(",")))
            points = [point.split(",") for point in text.split()]
        elif _name(element) == "Track":
            points = [point.split() for point in _texts(element, "coord")]
        else:
            continue
        if any(mode.startswith("relativeTo") for mode in _texts(element, "altitudeMode")):
            raise Refusal("route_file.relative_altitudes")
        for point in points:
            if len(point) not in (2, 3):
                raise Refusal("route_file.bad_point", typed=",".join(point)[:60])
        yield [(point[0], point[1], "".join(point[2:])) for point in points]


def _gpx_paths(root: "Element") -> list[list[_Point]]:
    """Tracks; or else routes; or else the waypoints in their order."""
    for holder, kind in (("trkseg", "trkpt"), ("rte", "rtept"), ("gpx", "wpt")):
        paths = [
            [
                (point.get("lon", ""), point.get("lat", ""), "".join(_texts(point, "ele")))
                for point in element
                if _name(point) == kind
            ]
            for element in root.iter()
            if _name(element) == holder
        ]
        if any(len(path) > 1 for path in paths):
            return paths
    return []


def _numbers(path: list[_Point]) -> Floats:
    rows = []
    for point in path:
        try:
            longitude, latitude, elevation = (float(part or "nan") for part in point)
        except ValueError:
            longitude = latitude = elevation = np.nan
        if not (abs(longitude) <= 180 and abs(latitude) <= 90) or abs(elevation) == np.inf:
            raise Refusal("route_file.bad_point", typed=",".join(point)[:60])
        rows.append((longitude, latitude, elevation))
    return np.array(rows)


def _distances(longitudes: Floats, latitudes: Floats) -> Floats:
    """Chords between points on the ellipsoid: short of the arc by 1 mm in 10 km."""
    east, north = np.radians(longitudes), np.radians(latitudes)
    radius = _EQUATORIAL_RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(north) ** 2)
    ring = radius * np.cos(north)
    height = radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(north)
    return np.linalg.norm(np.diff([ring * np.cos(east), ring * np.sin(east), height]), axis=0)
