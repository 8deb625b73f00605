"""No upload opens another file or address, takes unbounded work, or crashes its reader."""

import os
import random
import socket
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import shapely
from pyproj import CRS

from app.base.faults import Refusal
from app.base.voice import Voice
from app.engine.checkpoints import watched_by
from app.formats.maps import limits
from app.formats.maps.options import MapOptions
from app.formats.maps.systems import system_of
from app.formats.tables.options import Options
from app.parts.site import service
from tests.support import maps
from tests.support.maps import CORNER, FIELD, PRJ, degrees, notes, read, refused

POLYGON = {"A": maps.kml_polygon(degrees(FIELD))}
SQUARE = shapely.Polygon(FIELD + CORNER)
HEIGHTS = np.arange(800, 1056, dtype="f4").reshape(16, 16)


@pytest.fixture
def address():
    """Of a socket of the test's own, to which nothing may connect."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_xml_entities_and_links_are_not_followed(client, tmp_path, address):
    (other := tmp_path / "other.kml").write_bytes(maps.kml({"B": maps.kml_polygon(degrees(FIELD + 500))}))
    for target in other.as_uri(), address:
        for doctype in f'[<!ENTITY x SYSTEM "{target}">]', f'SYSTEM "{target}"', '[<!ENTITY x "xxxx">]':
            content = maps.kml({"&x;": POLYGON["A"]}).replace(b"<kml", f"<!DOCTYPE kml {doctype}><kml".encode())
            assert refused(client, "fields", content)["code"] == "unsafe_xml"
        answer = read(
            client, "fields", maps.kml(POLYGON, f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>")
        )
        assert (len(answer["fields"]), list(notes(answer))) == (1, ["links_not_followed"])
        assert refused(client, "fields", target.encode())["code"] == "unsupported_format"


def test_paths_in_an_archive_and_a_drawing_are_only_names(client, tmp_path, address):
    (tmp_path / "talhoes.prj").write_text(PRJ)
    maps.drawing(FIELD + 500).saveas(tmp_path / "other.dxf")
    for stem in f"{tmp_path}/talhoes", f"../../../../../..{tmp_path}/talhoes", f"{address}/talhoes":
        assert (
            refused(client, "fields", maps.zipped(maps.shapefile_parts(FIELD + CORNER, stem=stem, prj=None)))["field"]
            == "crs"
        )
    assert sorted(each.name for each in tmp_path.iterdir()) == ["other.dxf", "talhoes.prj"]
    plan = maps.drawing(FIELD)
    plan.add_xref_def(str(tmp_path / "other.dxf"), "OTHER")
    plan.modelspace().add_blockref("OTHER", (0, 0))
    answer = read(client, "fields", maps.dxf(plan))
    assert (answer["total_area_ha"], "links_not_followed" in notes(answer)) == (12, True)


def test_a_coordinate_system_cannot_name_a_file(client, tmp_path, address):
    (init := tmp_path / "init").write_text("<1> +proj=utm +zone=23 +south +ellps=GRS80 <>")
    grid = f"+proj=utm +zone=23 +south +ellps=GRS80 +nadgrids={address}/grid.tif"
    texts = [f"+init={init}:1", f"{init}:1", str(init), address, grid, CRS(grid).to_json()]
    texts += [CRS(grid).to_wkt(form) for form in ("WKT1_GDAL", "WKT2_2019")]
    texts += [PRJ.replace("Transverse_Mercator", f"PROJ utm init={init}:1"), f'{PRJ[:-1]},EXTENSION ("PROJ4","x")]']
    for text in texts:
        assert system_of(text) is None, text
        for content, form in (
            (maps.zipped(maps.shapefile_parts(FIELD + CORNER, prj=text)), {}),
            (maps.geojson(maps.feature("Polygon", [FIELD + CORNER]), crs=text), {}),
            (maps.zipped(maps.shapefile_parts(FIELD + CORNER)), {"crs": text[:200]}),
        ):
            assert refused(client, "fields", content, **form)["code"] == "unknown_crs"


def test_a_start_loads_no_heavy_reader_and_fetches_no_datum_grid(address):
    """NAD27 has a grid that PROJ would download."""
    script = """
import sys, numpy
from app.formats.maps import globe, reader, systems
print(globe.Projection(systems.system_of("EPSG:26714")).to_degrees(numpy.array([[5e5, 4e6]])).round().tolist())
print({"ezdxf", "tifffile", "imagecodecs", "shapefile"} & sys.modules.keys())"""
    environment = os.environ | {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": address}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=120)
    assert done.stdout.split("\n")[:2] == ["[[-99.0, 36.0]]", "set()"], done.stderr


def test_no_sql_in_a_geopackage_runs(client):
    endless = "WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT geom FROM talhoes, n"
    script = f"""
        CREATE VIEW endless AS {endless};
        CREATE VIRTUAL TABLE indexed USING rtree(geom, low, high);
        CREATE TABLE calculated (size, geom AS (zeroblob(size)));
        INSERT INTO calculated (size) VALUES (1e6);
        CREATE TRIGGER emptying AFTER UPDATE ON talhoes BEGIN DELETE FROM talhoes; END;
        INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 7), ('indexed', 'geom', 7),
            ('calculated', 'geom', 7), ('talhoes"; ATTACH ''other'' AS other; --', 'geom', 7);"""
    answer = read(client, "fields", maps.geopackage(SQUARE, script=script))
    assert len(answer["fields"]) == 1
    assert [each["code"] for each in answer["notes"]].count("layer_left_out") == 4
    script = f"DROP TABLE gpkg_geometry_columns; CREATE VIEW gpkg_geometry_columns AS {endless};"
    assert refused(client, "fields", maps.geopackage(SQUARE, script=script))["code"] == "unsupported_format"


def with_blocks(depth, copies, last):
    plan = maps.drawing(FIELD)
    for level in range(depth):
        inner = f"B{level + 1}" if level + 1 < depth else last
        plan.blocks.new(f"B{level}").add_blockref(inner, (0, 0)).grid((copies, copies), (1, 1))
    plan.blocks.new("END").add_point((0, 0))
    plan.modelspace().add_blockref("B0", (0, 0))
    return maps.dxf(plan)


def test_what_would_take_unbounded_work_is_refused(client):
    bomb = bytearray(maps.zipped({"doc.kml": maps.kml(POLYGON)}))
    struct.pack_into("<I", bomb, bomb.index(b"PK\1\2") + 24, 2**31)
    nested = maps.kml(POLYGON)
    for _ in range(4):
        nested = maps.zipped({"in.zip": nested})
    scribble = degrees(np.random.default_rng(0).uniform(0, 500, (3000, 2)))
    comb = np.array([(at // 2, 200 * (at % 4 in (1, 2))) for at in range(400)] + [(200, -1), (0, -1)], dtype=float)
    huge = maps.geotiff(HEIGHTS).replace(struct.pack("<HHII", 256, 4, 1, 16), struct.pack("<HHII", 256, 4, 1, 2**31))
    for route, content, code in (
        ("fields", bytes(bomb), "too_large"),
        ("fields", maps.zipped(dict.fromkeys(map(str, range(limits.MAX_MEMBERS + 1)), "")), "too_many_files"),
        ("fields", maps.zipped({"doc.kml": maps.kml(POLYGON)}, zipfile.ZIP_BZIP2), "unsupported_format"),
        ("fields", nested, "too_deep"),
        ("fields", maps.kml({}, "<Folder>" * 9999), "too_deep"),
        ("fields", b'{"a":' * 99_999, "damaged_file"),
        ("fields", maps.geopackage(struct.pack("<BII", 1, 7, 1) * 99_999), "too_deep"),
        (
            "fields",
            maps.kml({"A": f"<Point><coordinates>{'1,1 ' * 1_000_001}</coordinates></Point>"}),
            "too_many_vertices",
        ),
        ("fields", maps.geojson(maps.feature("Polygon", [scribble])), "tangled"),
        ("fields", maps.zipped(maps.shapefile_parts(comb + CORNER, comb[:, ::-1] + CORNER + 0.5)), "tangled"),
        ("fields", with_blocks(2, 1, "B0"), "block_in_itself"),
        ("fields", with_blocks(60, 1, "END"), "too_deep"),
        ("fields", with_blocks(9, 100, "END"), "too_many_vertices"),
        ("ground", huge, "too_many_cells"),
        ("ground", maps.ascii_grid([[1]]).replace(b"s 1\n", b"s 99999\n"), "too_many_cells"),
    ):
        assert refused(client, route, content)["code"] == code


def test_a_checkpoint_can_stop_every_reader():
    class Stopped(BaseException):
        pass

    def stop(size):
        raise Stopped

    for content in *maps.site_files().values(), maps.geotiff(HEIGHTS), maps.ascii_grid(HEIGHTS):
        with watched_by(stop), pytest.raises(Stopped):
            service.import_ground(content, "", MapOptions(), Options(), Voice())


def spoilt(content, chance):
    """Cut short, or with some bytes or digits changed."""
    if chance.random() < 0.2:
        return content[: chance.randrange(len(content))]
    changed, is_text = bytearray(content), b"\0" not in content
    places = [at for at, byte in enumerate(content) if (chr(byte).isdigit() if is_text else byte)]
    for at in chance.choices(places, k=chance.choice([1, 2, 8])):
        changed[at] = chance.choice(b"0199e-., ") if is_text else chance.choice([0, 255, chance.randrange(256)])
    return bytes(changed)


def samples():
    raised = np.column_stack([FIELD + CORNER, [801, 802, 803, 804, 801]])
    plan, files = maps.drawing(FIELD, maps.POND), maps.site_files()
    for level in 1, 2, 3:
        plan.modelspace().add_arc((0, 0, level), 40 * level, 0, 90)
    shapes = maps.shapefile_parts(raised, kind="polyz")
    yield from ((files[name], bytes) for name in ("kml", "kmz", "geojson"))
    yield from ((each, bytes) for each in (maps.gpx(degrees(raised - (*CORNER, 0))), maps.dxf(plan)))
    yield maps.geopackage(shapely.Polygon(raised)), bytes
    yield from ((each, bytes) for each in (maps.geotiff(HEIGHTS[:3, :3]), maps.ascii_grid(HEIGHTS[:3, :3])))
    yield maps.geotiff(HEIGHTS, compression="lzw", predictor=True), bytes
    for name, part in shapes.items():
        yield (
            part.encode() if name.endswith("prj") else part,
            lambda part, name=name: maps.zipped(shapes | {name: part}),
        )


def outcome(content, options):
    """How many of the two readers refuse it. Nothing else may be raised."""
    refusals = 0
    for reader in service.import_fields, lambda *given: service.import_ground(content, "", options, Options(), Voice()):
        try:
            reader(content, options, Voice()).model_dump_json()
        except Refusal as refusal:
            refusals += all(each.message(Voice("pt_BR", "us")) for each in refusal.faults)
    return refusals


@pytest.mark.filterwarnings("ignore:::shapefile")
def test_a_spoilt_file_is_read_or_refused():
    chance = random.Random(0)
    counts = [outcome(wrap(spoilt(each, chance)), MapOptions()) for each, wrap in samples() for _ in range(6)]
    assert set(counts) == {0, 1, 2}
