"""A farm's files, each opened by a reader that did not write it: GDAL, or calamine for the workbook."""

import io
from collections import defaultdict
from xml.etree import ElementTree

import numpy as np
import pyogrio
import pytest
import shapely
from pyproj import Geod, Transformer
from python_calamine import CalamineWorkbook

from tests.support.farms import block, box, farm, field, main, on_the_globe, pipe, plane

TAPERED = {"pipe": pipe(45.2), "pipe_changes": [{"from_m": 18, "pipe": pipe(29)}]}
BLOCKS = [block("V1", (0, 20), (40, 20), shift=1, **TAPERED), block("V2", (40, 20), (80, 20), shift=2)]
FIELD = field(box(0, 0, 80, 50), row_spacing_m=4, name="Açude")
FARM = on_the_globe(farm([FIELD], BLOCKS, [main("M1", (-100, 0), (0, 20), (40, 20))], (-100, 0), ground=plane(0.02)))
TO_DEGREES = Transformer.from_crs(32723, 4326, always_xy=True)
KINDS = {"Mains": "main", "Manifolds": "manifold", "Laterals": "lateral", "Valves": "valve", "Fields": "field"}


@pytest.fixture(scope="module")
def answer(shared_client):
    return shared_client.post("/api/v1/farms/solve", json=FARM).raise_for_status().json()


@pytest.fixture(scope="module")
def files(shared_client, tmp_path_factory):
    found = {name: tmp_path_factory.mktemp("files") / f"farm.{name}" for name in ("dxf", "kml", "geojson")}
    for name, path in found.items():
        path.write_bytes(shared_client.post(f"/api/v1/farms/{name}", json=FARM).raise_for_status().content)
    return found


def records(path, **options):
    meta, _, shapes, columns = pyogrio.raw.read(path, **options)
    rows = zip(shapely.from_wkb(shapes), *columns, strict=True)
    return [dict(zip(("shape", *meta["fields"]), row, strict=True)) for row in rows]


def layers(path):
    """By name, in longitude and latitude."""
    if path.suffix == ".kml":
        return {name: records(path, layer=name) for name, _ in pyogrio.list_layers(path)}
    found = defaultdict(list)
    for each in records(path):
        if path.suffix == ".dxf":
            each["height"] = shapely.get_coordinates(each["shape"], include_z=True)[0, 2]
            each["shape"] = shapely.transform(each["shape"], TO_DEGREES.transform, interleaved=False)
        found[each.get("Layer") or each["kind"]].append(each)
    return found if path.suffix == ".dxf" else {name: found[kind] for name, kind in KINDS.items()}


@pytest.mark.filterwarnings("ignore:Several features with id")
@pytest.mark.parametrize("name", ["dxf", "kml", "geojson"])
def test_gdal_finds_the_solved_farm(files, answer, name):
    found, blocks, globe = layers(files[name]), answer["blocks"], Geod(ellps="WGS84")

    def shapes(layer):
        return shapely.get_parts([each["shape"] for each in found[layer]])

    for layer, parts in ("Mains", answer["mains"]), ("Manifolds", blocks):
        lengths = [it["to_m"] - it["from_m"] for each in parts for it in each["sections"]]
        assert [*map(globe.geometry_length, shapes(layer))] == pytest.approx(lengths, abs=0.02)
    assert len(shapes("Laterals")) == sum(each["summary"]["lateral_count"] for each in blocks) == 40
    assert sum(map(globe.geometry_length, shapes("Laterals"))) == pytest.approx(20 * 50, abs=0.3)
    valves = shapely.get_coordinates([each for each in shapes("Valves") if each.geom_type == "Point"])
    assert valves == pytest.approx(np.array([each["valve"] for each in blocks]), abs=1e-7)
    area, _ = globe.polygon_area_perimeter(*shapely.get_coordinates(shapes("Fields")).T)
    assert abs(area) / 1e4 == pytest.approx(answer["summary"]["area_ha"], rel=1e-3)


def test_the_dxf_has_coloured_layers_sizes_settings_and_contours_at_their_heights(files, answer):
    found = layers(files["dxf"])
    texts = {name: [each["Text"] for each in own] for name, own in found.items() if name.endswith("labels")}
    assert texts["Manifolds - labels"][:2] == ["V1 · Ø 45.2 mm 1,250 kPa · 18 m", "V1 · Ø 29 mm 1,250 kPa · 20 m"]
    assert texts["Valves - labels"][0] == f"V1 · Shift 1 · {answer['blocks'][0]['set_pressure_kpa']:g} kPa"
    assert (texts["Blocks - labels"], texts["Fields - labels"]) == (["V1 · Shift 1", "V2 · Shift 2"], ["Açude"])
    assert {f"{round(each['height'], 3):g} m" for each in found["Contours"]} == set(texts["Contours - labels"])
    lines = files["dxf"].read_text(encoding="cp1252").split("AcDbLayerTableRecord\n")[1:]
    numbers = {it[1]: it[it.index(" 62") + 1] for it in map(str.splitlines, lines)}
    assert len({numbers[each] for each in KINDS} - {"7"}) == len(KINDS)


def test_the_kml_opens_light_and_a_valves_balloon_has_its_setting(files, answer):
    found = layers(files["kml"])
    valve = {name.lower(): each for name, each in found["Valves"][0].items()}
    assert f"Set to: {answer['blocks'][0]['set_pressure_kpa']:g}\u00a0kPa" in valve["description"]
    assert "Regulating valve, Kv 100" in valve["description"]
    assert [each["Name"] for each in found["Blocks"]] == ["V1 · Shift 1", "V2 · Shift 2"]
    folders = ElementTree.parse(files["kml"]).iterfind(".//{*}Folder")
    assert [it.findtext("{*}name") for it in folders if it.findtext("{*}visibility") == "0"] == ["Laterals", "Contours"]


@pytest.mark.filterwarnings("ignore:The default load_merged_cells")
def test_calamine_finds_the_solved_farm_in_the_workbook(client, answer):
    content = client.post("/api/v1/farms/workbook", json=FARM).raise_for_status().content
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def column(sheet, name):
        head, *rows = book.get_sheet_by_name(sheet).to_python()
        return [row[head.index(name)] for row in rows]

    blocks = answer["blocks"]
    assert column("Blocks", "Block") == ["V1", "V2"]
    assert column("Blocks", "Set to (kPa)") == pytest.approx([each["set_pressure_kpa"] for each in blocks])
    assert column("Manifolds", "To (m)") == pytest.approx([it["to_m"] for each in blocks for it in each["sections"]])
    assert column("Shifts", "Flow (m³/h)") == pytest.approx([each["flow_m3_per_h"] for each in answer["shifts"]])
    assert sum(column("Laterals", "Length (m)")) == pytest.approx(20 * 50, abs=0.05)
    assert sum(column("Laterals", "Emitters")) == answer["summary"]["outlet_count"]
