"""Outlines from each format, and their repairs."""

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from app.formats.maps import limits
from app.parts.site.specs import MAX_RING_VERTICES, MAX_RINGS
from tests.support import maps
from tests.support.maps import CORNER, FIELD, FIELD_HA, MAIN, POND, POND_HA, STRETCH, choices, degrees, notes


def outlined(*rings):
    return maps.geojson(maps.feature("Polygon", [degrees(each) for each in rings], name="A"))


def test_every_format_gives_the_same_field_with_its_hole_name_and_true_area(read):
    for name, content in maps.site_files().items():
        answer = read(content)
        (field,) = answer["fields"]
        assert (answer["coordinates"], field["name"]) == ("wgs84", "Talhão 1"), name
        assert field["layer"] == {"kml": "Sede", "kmz": "Sede", "geojson": ""}.get(name, "talhoes")
        assert field["area_ha"] == answer["total_area_ha"] == pytest.approx((FIELD_HA - POND_HA) * STRETCH, abs=1e-4)
        found = shapely.transform(shape(field["outline"]), maps.metres)
        assert found.hausdorff_distance(shapely.Polygon(FIELD, [POND])) < 0.001, name
        assert ("holes" in notes(answer)) == ("dxf" in name)


def test_lines_and_points_come_with_the_fields(read):
    wavy = degrees([(x, 400 + np.sin(x / 50)) for x in range(1000)])
    marks = {"A": maps.kml_polygon(degrees(FIELD)), "Adutora": maps.kml_path("LineString", degrees(MAIN))}
    marks |= {"Poço & bomba": maps.kml_path("Point", degrees(MAIN[:1])), "Rio": maps.kml_path("LineString", wavy)}
    answer = read(maps.kml(marks))
    main, river = answer["lines"]
    assert (main["name"], main["length_m"]) == ("Adutora", pytest.approx(300 / 0.9996, abs=0.01))
    assert len(river["path"]) <= 200
    assert "lines_simplified" in notes(answer)
    assert answer["points"] == [{"name": "Poço & bomba", "layer": "Sede", "position": pytest.approx(main["path"][0])}]


def test_kml_is_read_as_programs_and_people_write_it(read, refused):
    good = maps.kml({"Talhão": maps.kml_polygon(degrees(FIELD))}).decode()
    for content in (
        f"\n  {good}".replace(",", ", ").encode("cp1252"),
        good.replace("<Document>", '<Document xsi:schemaLocation="x">').encode("utf-16"),
        good.replace("<", "<kml:").replace("<kml:/", "</kml:").replace("<kml:?", "<?").encode("utf-8-sig"),
    ):
        (field,) = read(content)["fields"]
        assert (field["name"], field["area_ha"]) == ("Talhão", pytest.approx(FIELD_HA * STRETCH, abs=1e-4))
    assert refused(good.replace("-45.", "-45,").replace("-21.", "-21,").encode())["code"] == "bad_coordinates"


def test_a_bow_tie_keeps_both_halves_and_an_open_ring_is_closed(read):
    answer = read(outlined(FIELD[[0, 1, 3, 2, 0]]))
    assert answer["total_area_ha"] == pytest.approx(FIELD_HA / 2 * STRETCH, abs=1e-3)
    assert shape(answer["fields"][0]["outline"]).is_valid
    assert list(notes(answer)) == ["crossed"]
    assert list(notes(read(outlined(FIELD[:-1])))) == ["closed"]


def test_a_track_is_closed_over_a_small_gap_and_asked_about_over_a_wide_one(read, refused):
    answer = read(maps.gpx(degrees([*FIELD[:-1], (0, 30)])))
    assert answer["total_area_ha"] == pytest.approx(FIELD_HA * STRETCH, abs=1e-3)
    assert notes(answer) == {"closed": "Open outlines were closed with a straight line: Volta."}
    for content in maps.gpx(degrees(FIELD[:-1])), maps.gpx(waypoints=degrees(FIELD[:-1])):
        question = refused(content)
        assert (question["field"], choices(question)["yes"]) == ("close", "Close them, which encloses 12.01\xa0ha")
        assert read(content, close="yes")["total_area_ha"] == pytest.approx(answer["total_area_ha"], abs=1e-3)
        kept = read(content, close="no")
        assert (kept["fields"], list(notes(kept))) == ([], ["no_outlines"])
        assert kept["lines"] or len(kept["points"]) == 4


def test_an_outline_over_a_farms_limits_is_brought_within_them(read):
    circle = shapely.Point(0, 0).buffer(500, 6000)
    holes = [shapely.box(x, y, x + 3, y + 3).exterior.coords for x in range(0, 230, 10) for y in range(0, 230, 10)]
    answer = read(outlined(circle.exterior.coords, *holes))
    outer, *inner = answer["fields"][0]["outline"]["coordinates"]
    assert (len(outer) <= MAX_RING_VERTICES, len(inner)) == (True, MAX_RINGS - 1)
    assert answer["total_area_ha"] == pytest.approx((circle.area - 9 * len(inner)) / 1e4 * STRETCH, rel=1e-4)
    assert notes(answer).keys() == {"simplified", "fewer_rings"}


def test_repeats_are_left_out_and_overlaps_are_named(read):
    features = (maps.feature("Polygon", [degrees(each)]) for each in (FIELD, FIELD[::-1], FIELD + 100))
    answer = read(maps.geojson(*features))
    assert [each["name"] for each in answer["fields"]] == ["Field 1", "Field 2"]
    assert notes(answer).keys() == {"repeated", "overlap"}


def test_a_drawing_has_arcs_blocks_and_loose_lines(read):
    plan = maps.drawing()
    space = plan.modelspace()
    space.add_lwpolyline([(0, 0, 0), (300, 0, 1), (300, 160, 0), (0, 160, 0)], "xyb", close=True)
    plan.blocks.new("PLOT").add_lwpolyline(FIELD[:-1] / 10, close=True)
    plan.blocks.new("Poço").add_circle((0, 0), 1)
    space.add_blockref("PLOT", (0, 1000), {"xscale": -2, "yscale": 2, "rotation": 90, "layer": "PLOTS"})
    space.add_blockref("Poço", (50, 50))
    for start, end in zip(FIELD[[0, 2, 1, 3]], FIELD[[1, 3, 2, 4]], strict=True):
        space.add_line(start + 2000, end + 2000.004, {"layer": "FENCE"})
    for level in 1, 2, 3:
        space.add_circle((100, 80, 800 + level), 10 * level, {"layer": "7"})
    answer = read(maps.dxf(plan))
    areas = {each["layer"]: each["area_ha"] for each in answer["fields"]}
    assert areas == pytest.approx({"0": 4.8 + np.pi * 0.32, "PLOTS": 0.48, "FENCE": 12}, rel=3e-4)
    assert shape(answer["fields"][1]["outline"]).bounds == pytest.approx((-60, 920, 0, 1000))
    assert {"name": "Poço", "layer": "0", "position": [50, 50]} in answer["points"]
    assert (answer["coordinates"], notes(answer).keys()) == ("plan", {"local_plan", "contours_left_out", "tiny"})
    assert read(maps.dxf(plan), layer="FENCE")["total_area_ha"] == areas["FENCE"]


def test_fields_within_a_boundary_are_not_taken_for_holes_unasked(read, refused):
    content = maps.dxf(maps.drawing(FIELD, FIELD * 0.9 + 10))
    assert list(choices(refused(content))) == ["fields", "holes"]
    assert [each["area_ha"] for each in read(content, nested="fields")["fields"]] == [12, 9.72]
    assert read(content, nested="holes")["total_area_ha"] == 2.28
    island = read(maps.dxf(maps.drawing(FIELD, POND, POND / 2 + 70)))
    assert [each["area_ha"] for each in island["fields"]] == [FIELD_HA - POND_HA, POND_HA / 4]


def test_a_drawing_is_read_with_any_line_ends(read):
    content = maps.dxf(maps.drawing(FIELD))
    for end in b"\r\n", b"\r", b"  \n":
        assert read((b"999\nBy hand\n" + content).replace(b"\n", end))["total_area_ha"] == FIELD_HA


def test_symbols_take_few_vertices_and_a_scaled_pivot_stays_round(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_VERTICES", 2000)
    plan = maps.drawing()
    plan.blocks.new("ROUND").add_circle((0, 0), 1)
    plan.modelspace().add_blockref("ROUND", (0, 0)).set_scale(400)
    for x in range(0, 200, 10):
        plan.modelspace().add_blockref("ROUND", (x, 0))
        plan.modelspace().add_circle((x, 10), 2)
    assert read(maps.dxf(plan))["total_area_ha"] == pytest.approx(16 * np.pi, rel=3e-4)


def test_a_hatch_serves_where_nothing_else_is_closed(read):
    plan = maps.drawing()
    hatch = plan.modelspace().add_hatch()
    for ring in FIELD, POND:
        hatch.paths.add_polyline_path(ring[:-1].tolist())
    assert read(maps.dxf(plan))["total_area_ha"] == FIELD_HA - POND_HA


def test_what_is_not_a_map_of_outlines_is_named(refused):
    parts = maps.shapefile_parts(FIELD + CORNER)
    for content, words in (
        (b"", "empty"),
        (b"x,y\n1,2", "This is not KML"),
        (b"AC1032\0\0", "DWG"),
        (maps.geojson(maps.feature("Point", [1, None])), "not a number"),
        (b'{"rings": []}', "not GeoJSON"),
        (maps.zipped({"talhoes.dbf": parts["talhoes.dbf"]}), "no .shp"),
        (maps.ascii_grid([[1, 2], [3, 4]]), "as the ground"),
        (maps.kml({}), "no outlines"),
        (maps.dxf(maps.drawing(FIELD))[:-3000], "damaged"),
    ):
        assert words in refused(content)["message"]


@pytest.mark.parametrize(
    ("outer", "inner", "side", "uses"),
    [
        ("Café", "Terreiro", 40, ["field", "keep_out"]),
        ("Sítio", "Café", 260, ["boundary", "field"]),
        ("Sítio", "Talhão 2", 40, ["boundary", "field"]),
        ("Propriedade", "Café", 40, ["boundary", "field"]),
    ],
)
def test_an_outline_within_another_is_not_offered_as_a_second_field(read, outer, inner, side, uses):
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    rings = {outer: 300 * square, inner: 20 + side * square}
    answer = read(maps.kml({name: maps.kml_polygon(degrees(each).tolist()) for name, each in rings.items()}))
    assert [each["likely_use"] for each in answer["fields"]] == uses
