import io
import zipfile

import pytest
from pytest import approx

from designkit.errors import Refusal
from designkit.project.profile import read_route

# At the equator on WGS 84, a hundredth of a degree is 1,113.195 m east and 1,105.743 m north.
CHAINAGES = [0, 1113.195, 1113.195 + 1105.743]
POINTS = [(0, 0, 10), (0.01, 0, 25.5), (0.01, 0.01, 5)]


def kml(*paths, mode="absolute", declared="UTF-8"):
    lines = "".join(
        f"<Placemark><name>Río</name><LineString><altitudeMode>{mode}</altitudeMode><coordinates>\n"
        + "\n".join(",".join(map(str, point)) for point in path)
        + "</coordinates></LineString></Placemark>"
        for path in paths
    )
    opening = f'<?xml version="1.0" encoding="{declared}"?>\n'
    return (
        f'{opening}<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{lines}</Document></kml>'
    )


def gpx(points, holder="<trk><trkseg>{}</trkseg></trk>", tag="trkpt"):
    rows = "".join(
        f'<{tag} lat="{y}" lon="{x}">{"".join(f"<ele>{z}</ele>" for z in rest)}</{tag}>'
        for x, y, *rest in points
    )
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{holder.format(rows)}</gpx>'.encode()


def kmz(text):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", text)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.kml", kml(POINTS).encode()),
        ("a.kml", kml(POINTS).encode("utf-8-sig")),
        ("a.kml", kml(POINTS).encode("cp1252")),
        ("a.kml", kml(POINTS, declared="UTF-16").encode("utf-16")),
        ("a.kml", kml(POINTS).replace(",", ", ").encode()),
        ("a.kml", kml(POINTS[:2], POINTS[1:]).encode()),
        ("a.KMZ", kmz(kml(POINTS))),
        ("a.gpx", gpx(POINTS)),
        ("a.gpx", gpx([POINTS[0], *POINTS])),
        ("a.gpx", gpx(POINTS, "<rte>{}</rte>", "rtept")),
        ("a.gpx", gpx(POINTS, "{}", "wpt")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_route_gives_its_profile(name, content):
    chainages, elevations = read_route(name, content)
    assert chainages == approx(CHAINAGES, abs=0.01)
    assert list(elevations) == [10, 25.5, 5]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.kml", kml([(x, y, 0) for x, y, _ in POINTS]).encode(), "no altitudes"),
        ("a.kml", kml([(x, y) for x, y, _ in POINTS]).encode(), "no altitudes"),
        ("a.gpx", gpx([POINTS[0], POINTS[1][:2], POINTS[2]]), "Point 2"),
        ("a.kml", kml(POINTS, mode="relativeToGround").encode(), "from the ground"),
        ("a.kml", kml(POINTS, POINTS).encode(), "2 paths"),
        ("a.kml", kml([(500000, 9000000, 1), (500100, 9000000, 2)]).encode(), "in degrees"),
        ("a.kml", kml().encode(), "no path"),
        ("a.kml", kml(POINTS).encode()[:-30], "cannot be read"),
        ("a.kmz", kmz(kml(POINTS))[:60], "cannot be read"),
        ("a.kml", b'<!DOCTYPE a [<!ENTITY b "c">]><kml>&b;</kml>', "cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_profile_is_refused_with_the_cause(name, content, cause):
    with pytest.raises(Refusal, match=cause):
        read_route(name, content)
