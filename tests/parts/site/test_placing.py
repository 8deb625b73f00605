"""Coordinate systems, units and the order of the axes."""

import numpy as np
import pytest
from pyproj import CRS, Transformer

from app.formats.maps.systems import system_of
from tests.support import maps
from tests.support.maps import CORNER, FIELD, FIELD_HA, NEAR, STRETCH, choices, degrees, notes

TRUE_HA = pytest.approx(FIELD_HA * STRETCH, abs=1e-3)
UNPLACED = maps.zipped(maps.shapefile_parts(FIELD + CORNER, prj=None))


def outlined(ring, crs=None):
    return maps.geojson(maps.feature("Polygon", [ring]), crs=crs)


def corner_of(answer):
    return np.min(answer["fields"][0]["outline"]["coordinates"][0], axis=0)


def is_in_place(answer):
    return answer["total_area_ha"] == TRUE_HA and np.allclose(corner_of(answer), degrees(FIELD).min(axis=0), 0, 1e-7)


def test_a_missing_projection_is_asked_for_with_those_that_fit_the_farm(client, read, refused):
    assert list(choices(refused(UNPLACED))) == ["plan"]
    assert refused(UNPLACED, into="wgs84")["choices"] == []
    question = refused(UNPLACED, into="wgs84", near=NEAR)
    assert question["field"] == "crs"
    assert next(iter(choices(question).items())) == (
        "EPSG:31983",
        "SIRGAS 2000 / UTM zone 23S: 0.4\xa0km from the farm",
    )
    assert "EPSG:32723" in choices(question)
    asked = maps.post(client, "fields", UNPLACED, "pt-BR").json()["errors"][0]
    assert choices(asked) == {"plan": "Uma planta local, sem georreferência"}
    for crs in "EPSG:31983", "31983", "urn:ogc:def:crs:EPSG::31983", "UTM 23S", "23k", "SIRGAS 2000 / UTM zone 23S":
        assert is_in_place(read(UNPLACED, crs=crs)), crs
    assert "lies" in notes(read(UNPLACED, crs="UTM 22S", near=NEAR))["far_from_farm"]
    for crs, code in ("UTM 61S", "unknown_crs"), ("EPSG:5703", "unknown_crs"), ("EPSG:4326", "wrong_crs"):
        assert refused(UNPLACED, crs=crs)["code"] == code
    assert refused(outlined(FIELD + CORNER))["field"] == "crs"


def test_degrees_are_known_without_a_projection_and_doubted_under_one(read, refused):
    answer = read(maps.zipped(maps.shapefile_parts(degrees(FIELD), prj=None)))
    assert (is_in_place(answer), list(notes(answer))) == (True, ["assumed_crs"])
    for content in maps.zipped(maps.shapefile_parts(degrees(FIELD))), maps.dxf(maps.drawing(degrees(FIELD))):
        assert next(iter(choices(refused(content)))) == "EPSG:4326"
        assert is_in_place(read(content, crs="EPSG:4326"))


def test_crs_is_only_for_the_layers_that_lack_one(read):
    files = maps.shapefile_parts(degrees(FIELD), stem="a", prj=CRS(4674).to_wkt("WKT1_ESRI"))
    files |= maps.shapefile_parts(FIELD + CORNER + 500, stem="b", prj=None)
    assert [each["area_ha"] for each in read(maps.zipped(files), crs="UTM 23S")["fields"]] == [TRUE_HA, TRUE_HA]


def test_swapped_axes_are_repaired_where_certain_and_otherwise_asked_about(read, refused):
    swapped = outlined(degrees(FIELD)[:, ::-1])
    question = refused(swapped)
    assert (question["field"], list(choices(question))) == ("axes", ["yx", "xy"])
    assert choices(question)["yx"].startswith("Latitude: −21.23")
    assert is_in_place(read(swapped, axes="yx"))
    assert corner_of(read(swapped, axes="xy"))[0] == pytest.approx(-21.23, abs=0.01)
    for answer in read(swapped, near=NEAR), read(outlined((FIELD + CORNER)[:, ::-1], "EPSG:31983")):
        assert (is_in_place(answer), "swapped" in notes(answer)) == (True, True)
    california = read(outlined(FIELD / 1e5 + (36.7, -119.8)))
    assert (corner_of(california).tolist(), list(notes(california))) == ([-119.8, 36.7], ["swapped"])


def test_a_farm_on_a_plan_takes_projected_files_in_metres_and_refuses_degrees(read, refused):
    answer = read(outlined(FIELD + CORNER, "EPSG:31983"), into="plan")
    assert (answer["coordinates"], answer["total_area_ha"], list(notes(answer))) == ("plan", 12, ["kept_in_metres"])
    assert (corner_of(answer) == CORNER).all()
    in_feet = outlined(FIELD + np.array([6_300_000, 2_100_000]), "EPSG:2228")
    assert read(in_feet, into="plan")["total_area_ha"] == pytest.approx(12 * (1200 / 3937) ** 2, abs=1e-5)
    mercator = np.column_stack(Transformer.from_crs(4326, 3857, always_xy=True).transform(*degrees(FIELD).T))
    assert is_in_place(read(outlined(mercator, "EPSG:3857")))
    for content in outlined(degrees(FIELD)), outlined(mercator, "EPSG:3857"):
        assert "start a farm on the globe" in refused(content, into="plan")["message"]
    assert read(UNPLACED, crs="plan")["total_area_ha"] == read(UNPLACED, into="plan")["total_area_ha"] == 12
    assert refused(UNPLACED, crs="plan", into="wgs84")["field"] == "crs"


def test_a_drawings_unit_is_taken_only_where_it_is_likely(read, refused):
    def drawn(scale, units):
        return maps.dxf(maps.drawing(FIELD * scale, units=units))

    for scale, units, note in (1, 0, "assumed_unit"), (1000, 4, "unit"), (1 / 0.3048, 2, "unit"):
        answer = read(drawn(scale, units))
        assert (answer["total_area_ha"], list(notes(answer))) == (12, ["local_plan", note])
    for scale, units, true in (1, 4, "m"), (1, 1, "m"), (1000, 6, "mm"), (1000, 0, "mm"):
        question = refused(content := drawn(scale, units))
        assert choices(question)[true].endswith("the largest shape is 400\xa0m across")
        assert read(content, **{question["field"]: true})["total_area_ha"] == 12


def test_a_drawing_on_a_map_is_placed_despite_its_template_and_a_stray_mark(read, refused):
    plan = maps.drawing(FIELD + CORNER, units=4)
    plan.modelspace().add_point((0, -9e6))
    assert refused(maps.dxf(plan), into="wgs84")["field"] == "crs"
    answer = read(maps.dxf(plan), crs="EPSG:31983")
    assert (is_in_place(answer), answer["points"], "strays" in notes(answer)) == (True, [], True)
    assert is_in_place(read(maps.dxf(maps.drawing((FIELD + CORNER) * 1000, units=4)), crs="EPSG:31983"))


@pytest.mark.parametrize("form", ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"])
def test_a_prj_is_read_in_each_dialect(form):
    for code in "4674", "31983", "3857", "2228", "2193", "26915+5703":
        whole = CRS(f"EPSG:{code}")
        assert system_of(whole.to_wkt(form)).name == (whole.sub_crs_list or [whole])[0].name


def test_near_must_be_a_place(refused):
    for near in "here", "1", "200,0", "nan,1":
        assert refused(UNPLACED, near=near)["field"] == "near"
