"""Ground from grids, tables and contours, against the surface that each file was made from."""

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator

from app.parts.site import thinning
from app.parts.site.specs import MAX_GROUND_CELLS, GroundSpec
from tests.support import farms, maps
from tests.support.maps import CORNER, FIELD, NEAR, choices, degrees, notes


@pytest.fixture
def route():
    return "ground"


def slope(x, y):
    return 800.3 + 0.05 * x + 0.02 * y


def cells(count=40, cell=5, surface=slope):
    """From the north-west, with the corner to their south-west."""
    centres = (np.arange(count) + 0.5) * cell
    return surface(*np.meshgrid(centres, centres[::-1])).astype(np.float32)


def tiff(heights, cell=5, **options):
    return maps.geotiff(heights, CORNER + np.array([0, len(heights) * cell]), cell, **options)


def points_of(answer):
    """East and north of the corner."""
    ground = GroundSpec.model_validate(answer["ground"])
    if grid := ground.grid:
        heights = np.array(grid.elevations_m, dtype=float)
        rows, columns = np.nonzero(~np.isnan(heights))
        found = np.column_stack([np.column_stack([columns, rows]) * grid.step + grid.origin, heights[rows, columns]])
    else:
        found = np.array(ground.points)
    return *(maps.metres(found) if answer["coordinates"] == "wgs84" else found[:, :2] - CORNER).T, found[:, 2]


def worst(answer, surface=slope):
    x, y, z = points_of(answer)
    return np.abs(z - surface(x, y)).max()


def bounds(box):
    return ",".join(map(str, degrees(box).ravel()))


def test_a_raster_lands_where_it_belongs_in_each_form(read):
    shifted = CORNER + np.array([2.5, 197.5])
    for name, content in {
        "plain": tiff(cells()),
        "tiled": tiff(cells(), compression="lzw", predictor=True, tile=(16, 16)),
        "pixel is point": maps.geotiff(cells(), shifted, keys={1024: 1, 1025: 2, 3072: maps.UTM}),
        "datum and zone": tiff(cells(), keys={1024: 1, 2048: 4674, 3072: 32767, 3074: 16123}),
        "feet": tiff(cells() / 0.3048, keys={1024: 1, 3072: maps.UTM, 4099: 9002}),
        "scaled": tiff((cells() * 1000).round().astype("i4"), tags=[(42112, '<Item role="scale">0.001</Item>')]),
        "ascii": maps.zipped({"dem.asc": maps.ascii_grid(cells()), "dem.prj": maps.PRJ}),
        "world file": maps.zipped(
            {
                "d.tif": maps.geotiff(cells(), cell=0, keys={}),
                "d.tfw": "5 0 0 -5 {} {}".format(*shifted),
                "d.prj": maps.PRJ,
            }
        ),
    }.items():
        on_plan, on_globe = read(content, into="plan"), read(content)
        assert (on_plan["coordinates"], on_globe["coordinates"]) == ("plan", "wgs84"), name
        assert on_plan["ground"]["grid"]["origin"] == (CORNER + 2.5).tolist()
        assert len(points_of(on_plan)[0]) == 1600
        assert worst(on_plan) < 0.006, name
        x, y, z = points_of(on_globe)
        assert np.abs(z - slope(x, y))[(np.abs(x - 100) < 97) & (np.abs(y - 100) < 97)].max() < 0.006, name
        assert (on_globe["min_elevation_m"], on_globe["max_elevation_m"]) == pytest.approx((800.475, 814.125), abs=2e-3)
        assert (on_globe["resolution_m"], on_globe["ground"]["name"]) == (5, "upload.bin")


def test_gaps_are_left_out_whether_or_not_they_are_declared(read):
    for mark, declared in (0, "0"), (-3.4028235e38, "-3.402823e+38"), (-32768, ""), (0, ""), (np.nan, "nan"):
        heights = cells()
        heights[10:20, 10:20] = mark
        answer = read(tiff(heights, tags=[(42113, declared)] if declared else []), into="plan")
        assert (len(points_of(answer)[0]), answer["min_elevation_m"]) == (1500, 800.475)
        assert "undeclared_gaps" in notes(answer) or declared
    coast = read(tiff(np.maximum(cells() - 805, 0)), into="plan")
    assert (len(points_of(coast)[0]), coast["min_elevation_m"]) == (1600, 0)


def test_a_free_model_in_degrees_is_called_coarse(read, refused):
    content = maps.geotiff(cells().round().astype("i2"), (-45.02, -21.22), 1 / 3600, {1024: 2, 2048: 4326})
    answer = read(content)
    assert answer["resolution_m"] == pytest.approx(30.76, abs=0.01)
    assert answer["ground"]["grid"]["elevations_m"] == cells().round()[::-1].tolist()
    assert notes(answer).keys() >= {"coarse", "whole_heights"}
    assert refused(content, into="plan")["code"] == "not_on_a_plan"


def test_a_large_raster_is_cut_before_it_is_thinned(read, refused):
    def ridged(x, y):
        return slope(x, y) + np.sin(x / 3)

    content = tiff(cells(800, 1, ridged), 1)
    whole = read(content, into="plan")
    assert MAX_GROUND_CELLS / 2 < len(points_of(whole)[0]) <= MAX_GROUND_CELLS
    assert (whole["resolution_m"], whole["ground"]["resolution_m"]) == (1, 2)
    assert notes(whole)["thinned"] == "The grid was thinned to a height every 2\xa0m."
    assert notes(whole)["thinning_gap"].endswith("by up to 0.06\xa0m.")  # 1 − cos(1/3)
    cut = read(content, bounds=bounds([(300, 300), (400, 400)]))
    x, y, _ = points_of(cut)
    assert (x.min(), y.min(), x.max(), y.max()) == pytest.approx((250, 250, 450, 450), abs=1.5)
    assert (worst(cut, ridged) < 0.03, "thinned" in notes(cut)) == (True, False)
    assert "up to 101\xa0m short" in notes(read(content, bounds=bounds([(-100, 0), (50, 50)])))["partly_covered"]
    assert "lies 12\xa0km from the farm" in refused(content, bounds=bounds([(12_800, 0), (13_000, 200)]))["message"]
    assert refused(content, bounds="3,2,1,0")["field"] == "bounds"


def test_the_unit_of_heights_is_asked_for_where_it_is_in_doubt(read, refused):
    in_feet = maps.geotiff(cells(), (6_300_000, 2_100_000), keys={1024: 1, 3072: 2228})
    question = refused(in_feet)
    assert (question["field"], list(choices(question))[:2]) == ("height_unit", ["us_ft", "m"])
    assert read(in_feet, height_unit="ft")["min_elevation_m"] == pytest.approx(800.475 * 0.3048, abs=1e-3)
    assert choices(refused(tiff(cells() * 100)))["cm"].startswith("Centimetres: the ground is from 800.5")
    assert refused(tiff(np.zeros((9, 9, 3), "u1")))["code"] == "not_heights"


def test_an_ascii_grid_alone_is_a_plan_and_several_are_a_question(read, refused):
    content = maps.ascii_grid(cells())
    for each in content, content.replace(b".", b",").replace(b"\n", b"\r\n").upper():
        answer = read(each)
        assert (answer["coordinates"], worst(answer) < 0.006, "local_plan" in notes(answer)) == ("plan", True, True)
    assert refused(content, into="wgs84")["field"] == "crs"
    assert "header says 1,600" in refused(content[:-100])["message"]
    both = maps.zipped({"dtm.asc": content, "dsm.asc": maps.ascii_grid(cells() + 5)})
    assert list(choices(refused(both))) == ["dtm", "dsm"]
    assert worst(read(both, layer="dtm")) < 0.006


def table(header, rows):
    return "\n".join([header, *(",".join(f"{each:.9f}" for each in row) for row in rows)]).encode()


def test_a_survey_is_read_in_degrees_or_on_a_map(read, refused):
    corners = np.column_stack([FIELD, slope(*FIELD.T)])
    on_map = corners + np.array([*CORNER, 0])
    assert "EPSG:31983" in choices(refused(table("E,N,Cota", on_map), into="wgs84", near=NEAR))
    for content, form, coordinates in (
        (table("E,N,Cota", on_map), {}, "plan"),
        (table("E,N,Cota", on_map), {"crs": "EPSG:31983"}, "wgs84"),
        (table("x (ft),y (ft),z (ft)", on_map / 0.3048), {"crs": "UTM 23S"}, "wgs84"),
        (table("x,y,z", on_map / 0.3048), {"unit": "ft", "height_unit": "ft"}, "plan"),
        (table("longitude,latitude,elevation", degrees(corners)), {}, "wgs84"),
        (table("x,y,z", degrees(corners)[:, [1, 0, 2]]), {"near": NEAR}, "wgs84"),
    ):
        answer = read(content, **form)
        assert (answer["coordinates"], len(answer["ground"]["points"])) == (coordinates, 4)
        assert worst(answer) < 0.002


def test_a_long_survey_is_thinned_and_says_by_how_much(read, monkeypatch):
    monkeypatch.setattr(thinning, "MAX_GROUND_POINTS", 1000)
    monkeypatch.setattr(thinning, "_THINNED_TO", 300)
    x, y = np.random.default_rng(1).uniform(0, 400, (2, 2000))
    z = slope(x, y) + np.sin(x / 40) * np.cos(y / 50)
    answer = read(table("x,y,z", np.column_stack([x + CORNER[0], y + CORNER[1], z])))
    *places, heights = points_of(answer)
    gap = np.nanmax(np.abs(LinearNDInterpolator(np.column_stack(places), heights)(x, y) - z))
    said, _, most = notes(answer)["thinned"].partition(" No elevation moved by more than ")
    assert (said, float(most[:-3])) == ("The 2,000 points were thinned to 300.", pytest.approx(gap, abs=0.01))


def valley(x, y):
    return 800 + 0.02 * y + 1.5 * np.cos(x / 20)


def test_contours_leave_no_terraces_and_other_layers_are_left_out(read):
    plan = maps.drawing(FIELD + CORNER)
    along = np.linspace(0, 400, 200)
    for level in range(798, 810):
        line = np.column_stack([along, (level - valley(along, 0)) / 0.02]) + CORNER
        plan.modelspace().add_lwpolyline(line, dxfattribs={"layer": "A", "elevation": level})
    plan.modelspace().add_lwpolyline(maps.MAIN + CORNER + 99, dxfattribs={"layer": "RIVER", "elevation": 803})
    answer = read(maps.dxf(plan))
    assert notes(answer).keys() >= {"at_zero", "layers_left_out", "contours"}
    assert (answer["min_elevation_m"], answer["max_elevation_m"]) == (798, 809)
    assert answer["ground"]["contour_interval_m"] == 1
    *places, heights = points_of(answer)
    found, (x, y) = LinearNDInterpolator(np.column_stack(places), heights), np.mgrid[20:380:1.7, 20:330:1.7]
    assert np.mean(np.abs(found(x, y + 0.1) - found(x, y)) + np.abs(found(x + 0.1, y) - found(x, y)) < 1e-6) < 0.005
    assert np.abs(found(x, y) - valley(x, y)).max() < 0.3
    cut = read(maps.dxf(plan), crs="EPSG:31983", bounds=bounds([(100, 100), (200, 200)]))
    assert (np.min(points_of(cut)[:2]), np.max(points_of(cut)[:2])) == pytest.approx((40, 260), abs=10)


@pytest.mark.parametrize("sign", [1, -1], ids=["hill", "hollow"])
def test_the_ground_goes_on_inside_the_last_contour(read, sign):
    plan = maps.drawing()
    for step in 1, 2, 3:
        plan.modelspace().add_circle((*CORNER, 800 - sign * step), 40 * step)
    x, y, z = points_of(read(maps.dxf(plan)))
    inside = sign * (z[np.hypot(x, y) < 30] - 800)
    assert (inside.min() > -1, -0.7 < inside.max() < 0) == (True, True)


def test_maps_give_heights_by_vertex_or_attribute_and_zero_is_none(read, refused):
    corners = np.column_stack([FIELD, slope(*FIELD.T)])[:4]
    spots = (maps.feature("Point", at[:2], COTA=str(at[2]).replace(".", ",")) for at in degrees(corners))
    for content in (
        maps.geojson(*spots),
        maps.kml({"Survey": maps.kml_path("LineString", degrees(corners))}),
        maps.zipped(maps.shapefile_parts(corners + np.array([*CORNER, 0]), kind="linez")),
        maps.gpx(degrees(corners)),
    ):
        answer = read(content)
        assert (len(answer["ground"]["points"]), worst(answer) < 0.002) == (4, True)
    assert "gps_heights" in notes(answer)
    assert refused(maps.kml({"A": maps.kml_polygon(degrees(corners * (1, 1, 0)))}))["code"] == "no_heights"
    assert refused(maps.dxf(maps.drawing(FIELD, layer="CONTOURS")))["code"] == "no_heights"


@pytest.mark.parametrize(("has_middle", "warnings"), [(True, []), (False, ["coarse_ground"])])
def test_a_survey_along_the_fence_is_coarse_however_many_points_it_has(read, has_middle, warnings):
    fence = [(x, y) for x in range(121) for y in range(201) if x in (0, 120) or y in (0, 200)]
    middle = [(x, y) for x in range(20, 120, 20) for y in range(20, 200, 20)] * has_middle
    answer = read(("x,y,z\n" + "".join(f"{x},{y},{100 + x / 500}\n" for x, y in fence + middle)).encode())
    assert answer["resolution_m"] < 7
    blocks, fields = [farms.block("V", (0, 100), (120, 100))], [farms.field(farms.box(0, 0, 120, 200))]
    found = farms.solved(farms.farm(fields, blocks, ground=answer["ground"], source=None)).warnings
    assert [each.code for each in found if each.field == "ground"] == warnings
