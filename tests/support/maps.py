"""Map files, made in memory, and the routes that read them."""

import io
import json
import sqlite3
import struct
import zipfile
from contextlib import closing

import ezdxf
import numpy as np
import shapefile
import shapely
import tifffile
from pyproj import CRS, Transformer

UTM, CORNER, NEAR = 31983, np.array([499_000.0, 7_652_000.0]), "-45.01,-21.23"
"""Beside the zone's central meridian, where a metre of the map is 1/0.9996 of one on the ground."""
STRETCH = 0.9996**-2
FIELD = np.array([[0, 0], [400, 0], [400, 300], [0, 300], [0, 0]], dtype=float)
POND = FIELD / 4 + 100
FIELD_HA, POND_HA = 12, 0.75
MAIN = np.array([[-50.0, 0], [-50, 300]])
PRJ = CRS.from_epsg(UTM).to_wkt("WKT1_ESRI")
_TO_DEGREES = Transformer.from_crs(UTM, 4326, always_xy=True)


def degrees(metres):
    """Of places east and north of the corner. Heights are kept."""
    metres = np.array(metres, dtype=float)
    return np.column_stack([*_TO_DEGREES.transform(*(metres[:, :2] + CORNER).T.tolist()), metres[:, 2:]])


def metres(places):
    return np.column_stack(_TO_DEGREES.transform(*np.array(places)[:, :2].T, direction="INVERSE")) - CORNER


def post(client, route, content, language="en", **form):
    file = {"file": ("upload.bin", content)}
    return client.post(f"/api/v1/{route}/import", files=file, data=form, headers={"Accept-Language": language})


def read(client, route, content, **form):
    reply = post(client, route, content, **form)
    assert reply.status_code == 200, reply.text
    return reply.json()


def refused(client, route, content, **form):
    reply = post(client, route, content, **form)
    assert reply.status_code in (413, 422), reply.text[:500]
    return reply.json()["errors"][0]


def choices(error):
    return {each["value"]: each["label"] for each in error["choices"]}


def notes(answer):
    return {each["code"]: each["message"] for each in answer["notes"]}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def kml_path(tag, places):
    return f"<{tag}><coordinates>{' '.join(','.join(map(str, each)) for each in places)}</coordinates></{tag}>"


def kml_polygon(outer, *holes):
    inner = "".join(f"<innerBoundaryIs>{kml_path('LinearRing', each)}</innerBoundaryIs>" for each in holes)
    return f"<Polygon><outerBoundaryIs>{kml_path('LinearRing', outer)}</outerBoundaryIs>{inner}</Polygon>"


def kml(placemarks, more=""):
    marks = "".join(f"<Placemark><name>{name}</name>{each}</Placemark>" for name, each in placemarks.items())
    head = '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
    return f"{head}<Document><Folder><name>Sede</name>{marks}</Folder>{more}</Document></kml>".encode()


def gpx(track=(), waypoints=()):
    def listed(tag, places):
        return "".join(f'<{tag} lat="{y}" lon="{x}"><ele>{sum(z)}</ele></{tag}>' for x, y, *z in places)

    body = f"{listed('wpt', waypoints)}<trk><name>Volta</name><trkseg>{listed('trkpt', track)}</trkseg></trk>"
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def geojson(*features, crs=None):
    stated = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", "features": features} | stated, default=np.ndarray.tolist).encode()


def shapefile_parts(*rings, stem="talhoes", prj=PRJ, kind="poly", field=("NOME", "C"), value="Talhão 1"):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding="latin-1") as writer:
        writer.field(*field)
        getattr(writer, kind)([np.array(each).tolist() for each in rings])
        writer.record(value)
    files = {f"{stem}.{ending}": each.getvalue() for ending, each in parts.items()}
    return files | ({f"{stem}.prj": prj} if prj else {})


def geopackage(*geometries, script=""):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"""
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', {UTM}, '');
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            INSERT INTO gpkg_geometry_columns VALUES ('talhoes', 'geom', 7);
            CREATE TABLE talhoes (fid INTEGER PRIMARY KEY, geom BLOB, nome TEXT);""")
        for each in geometries:
            body = each if isinstance(each, bytes) else shapely.to_wkb(each, flavor="iso")
            blob = b"GP\0\3" + struct.pack("<i4d", 7, 0, 0, 0, 0) + body
            database.execute("INSERT INTO talhoes (geom, nome) VALUES (?, 'Talhão 1')", [blob])
        database.executescript(script)
        return database.serialize()


def drawing(*rings, units=6, layer="0"):
    """An ezdxf document, with those rings as closed polylines."""
    document = ezdxf.new(units=units)
    for each in rings:
        document.modelspace().add_lwpolyline(each[:-1].tolist(), close=True, dxfattribs={"layer": layer})
    return document


def dxf(document, form="asc"):
    document.write(stream := io.StringIO() if form == "asc" else io.BytesIO(), form)
    return stream.getvalue().encode() if form == "asc" else stream.getvalue()


def geotiff(heights, north_west=(*CORNER,), cell=5, keys=None, tags=(), **options):
    """`keys` are GeoTIFF's, by their numbers."""
    keys = {1024: 1, 3072: UTM} if keys is None else keys
    directory = [1, 1, 0, len(keys), *(each for key, value in sorted(keys.items()) for each in (key, 0, 1, value))]
    placing = [(33550, "d", 3, (cell, cell, 0)), (33922, "d", 6, (0, 0, 0, *north_west, 0))] if cell else []
    extra = [*placing, (34735, "H", len(directory), directory), *((code, "s", 0, text) for code, text in tags)]
    tifffile.imwrite(buffer := io.BytesIO(), heights, extratags=extra, **options)
    return buffer.getvalue()


def ascii_grid(heights, south_west=(*CORNER,), cell=5):
    rows, columns = np.shape(heights)
    head = f"ncols {columns}\nnrows {rows}\nxllcorner {south_west[0]}\nyllcorner {south_west[1]}\ncellsize {cell}\n"
    return (head + "NODATA_value -9999\n" + "\n".join(" ".join(map(str, row)) for row in heights) + "\n").encode()


def site_files():
    """A field with a pond, in each format that has holes."""
    outer, pond = degrees(FIELD), degrees(POND)
    plan = drawing(FIELD + CORNER, POND + CORNER, layer="talhoes")
    plan.modelspace().add_text("Talhão 1").set_placement(CORNER + 20)
    return {
        "kml": (own := kml({"Talhão 1": kml_polygon(outer, pond)})),
        "kmz": zipped({"files/icon.png": b"\x89PNG", "doc.kml": own}),
        "geojson": geojson(feature("Polygon", [outer, pond], name="Talhão 1")),
        "shapefile": zipped(
            shapefile_parts(POND + CORNER, FIELD + CORNER, stem="a/talhoes") | {"__MACOSX/._t.shp": "x"}
        ),
        "zips in a zip": zipped({"area.zip": zipped(shapefile_parts(FIELD + CORNER, POND + CORNER))}),
        "geopackage": geopackage(shapely.force_3d(shapely.MultiPolygon([(FIELD + CORNER, [POND + CORNER])]))),
        "dxf": zipped({"site.dxf": dxf(plan), "SITE.PRJ": PRJ}),
        "binary dxf": zipped({"site.dxf": dxf(plan, "bin"), "site.prj": PRJ}),
    }
