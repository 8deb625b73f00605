"""Files from instruments, rasters and benches. In these tables, | ends a line."""

import pytest

from app.base.faults import Refusal
from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.formats.tables.faults import Question
from app.formats.tables.options import Options

PROFILE = WORKBENCHES["lateral"].form.fields["lateral.terrain.profile"]
SURVEY, ROWS = (WORKBENCHES["block"].form.fields[name] for name in ("survey.points", "rows"))
CURVE = WORKBENCHES["emitter_curve"].form.fields["points"].beside({})
CORNERS = [0, 0, 100, 100, 0, 101, 0, 100, 102]
XYZ = "0,0,100{0}|100,0,101{0}|0,100,102{0}"


def table(field, text, **options):
    return field.taken(text.replace("|", "\n").encode(), Options(**options), Voice())[0]


def read(field, text, **options):
    rows = table(field, text, **options).rows
    return [row.values[each.name] for row in rows for each in field.columns if each.name in row.values]


def asked(field, text):
    with pytest.raises(Question) as raised:
        read(field, text)
    return raised.value


@pytest.mark.parametrize(
    ("header", "kpa", "lph"),
    [
        ("kPa,L/h", 1, 1),
        ("bar,L/min", 100, 60),
        ("MPa,m3/h", 1000, 1000),
        ("psi,gph", 6.894757, 3.785412),
        ("mca,mL/min", 9.80665, 0.06),
        ("PressurekPa,flow_l_min", 1, 60),
        ("Inlet hPa gauge,Out mL/s", 0.1, 3.6),
        ("Gauge (bar) no. 2,Meter L/s", 100, 3600),
    ],
)
def test_a_unit_is_never_cut_short(header, kpa, lph):
    text, expected = f"{header}|1,2|2,3", pytest.approx([kpa, 2 * lph, 2 * kpa, 3 * lph])
    assert read(CURVE, text, columns="pressure=A,flow_lph=B") == expected
    if " " not in header:
        assert read(CURVE, text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Pressure (kPa),Volume (mL),Time (s)|100,2000,60|200,6000,120",
        "P,Unit,Q,Unit|1,bar,2,L/min|200,kPa,180,L/h",
        "Pressure in bar|Pressure,Flow|1,120|2,180|Mean,150",
    ],
)
def test_a_curve_may_have_timed_volumes_or_its_units_elsewhere(text):
    assert read(CURVE, text) == pytest.approx([100, 120, 200, 180])


@pytest.mark.parametrize(
    "mark",
    ["-9999", "-9999.0", "-999.25", "-32768", "-3.4028235e+38", "9999", "-500", "0", "", "nan", "NoData", "#N/A"],
)
def test_no_data_is_not_ground(mark):
    found = table(PROFILE, f"distance,elevation|0,600|10,{mark}|20,601|30,602")
    assert [list(row.values.values()) for row in found.rows] == [[0, 600], [20, 601], [30, 602]]
    assert ("no_data", "3") in [(note.code, note.value) for note in found.notes]


def test_a_true_level_that_looks_like_a_mark_is_kept():
    assert read(PROFILE, "0,1|10,0|20,-1|30,2|40,3")[1::2] == [1, 0, -1, 2, 3]
    assert read(PROFILE, "0,998|10,999|20,1000|30,1001")[1::2] == [998, 999, 1000, 1001]
    assert read(PROFILE, "0,0|900,150|950,151|990,152")[1::2] == [0, 150, 151, 152]


@pytest.mark.parametrize(
    "text",
    [
        "Units: feet|x,y,z|" + XYZ.format(""),
        "Linear unit,Foot|x,y,z|" + XYZ.format(""),
        "# Units: US Survey Feet|" + XYZ.format(""),
        "x,y,z|" + XYZ.format("") + "|All values in feet",
        "x,y,z,Units|" + XYZ.format(",ft"),
        "x,y,z,CRS|" + XYZ.format(",NAD83 / Zone 2 (ftUS)"),
        "Easting (ft),Northing (ft),Elevation|" + XYZ.format(""),
    ],
)
def test_feet_that_are_named_elsewhere_are_obeyed_with_a_note(text):
    assert read(SURVEY, text) == pytest.approx([each * 0.3048 for each in CORNERS], rel=3e-6)
    assert "unit_from_context" in [note.code for note in table(SURVEY, text).notes]


@pytest.mark.parametrize(
    "text",
    [
        "North field (feet)|x,y,z|" + XYZ.format(""),
        "Projection: NAD_1983_StatePlane_FIPS_0403_Feet|x,y,z|" + XYZ.format(""),
        "x,y,z,Antenna|" + XYZ.format(",6.5 ft"),
        "x,y,z,Rod (ft)|" + XYZ.format(",4.5"),
        "x,y,z,Antenna height units|" + XYZ.format(",ft"),
        "Horizontal units: meters|Vertical units: feet|x,y,z|" + XYZ.format(""),
    ],
)
def test_feet_that_are_only_mentioned_are_asked_about(text):
    question = asked(SURVEY, text)
    highest = {round(read(SURVEY, text, column_units=answer)[-1], 3) for answer in question.choices}
    assert (question.option, highest) == ("column_units", {102, 31.09})


def test_feet_in_a_remark_change_nothing():
    assert read(PROFILE, "Distance,Elevation,Note|0,100,10 ft from the gate|50,99,") == [0, 100, 50, 99]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Distance (mi),Elevation (ft)|0,100|0.5,110", [0, 30.48, 804.672, 33.528]),
        ("Distância (milhas);Cota (m)|0;100|0,5;110", [0, 100, 804.672, 110]),
        ("Sta,Elev|0+00,100|0+50,110", [0, 30.48, 15.24, 33.528]),
        ("Metros;Cota|0;412,30|25;411,95", [0, 412.3, 25, 411.95]),
        ("Point Ground level Distance|1 100 0|2 99 50", [0, 100, 50, 99]),
        ("# distance elevation|0 100|50 99", [0, 100, 50, 99]),
        ("JOB F7|IH 1.55|0 100|IH 1.6|50 99", [0, 100, 50, 99]),
        ("Longitud;Cota|0;1|10;2", [0, 1, 10, 2]),
    ],
)
def test_profiles(text, expected):
    assert read(PROFILE, text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        "0 0 100|// setup 2 at 1.5|100 0 101|; x|0 100 102|END",
        "Job name,North field,Ana|Instrument,TS06,123|Date,2025,03||" + XYZ.format(""),
        "Exported by the field controller|DATE 01 03 2025|0 0 100|100 0 101|STN 2 HI 1.61|0 100 102",
        "0 0 100 # first|- - - - -|100 0 101|0 100 102 # setup 2",
        "3|0 0 100|100 0 101|0 100 102",
        "x y z note|0 0 100 old oak|100 0 101 gate|0 100 102 end of row",
        "id,x,y,z|Max,0,0,100|CV 1,100,0,101|DP 2,0,100,102",
        "P,N,E,Z,D|1,0,0,100,GRD|2,0,100,101,GRD|3,100,0,102,GRD",
        "Format: PNEZD|1,0,0,100,GRD|2,0,100,101,GRD|3,100,0,102,GRD",
        "Format: PENZD|CP1 0 0 100 GRD|2 100 0 101 TOP BANK|3 0 100 102 GRD",
    ],
)
def test_settings_and_comments_are_passed_over_but_no_point_is(text):
    assert read(SURVEY, text) == CORNERS


def test_pnezd_is_read_where_the_sizes_bear_it_out_and_asked_about_elsewhere():
    utm = "1,7500000,400000,601,GRD|2,7500030,400000,602,GRD|3,7500000,400030,603,GRD"
    assert read(SURVEY, utm)[:3] == [400_000, 7_500_000, 601]
    local = "1,5000,1000,100|2,5030,1000,101|3,5000,1030,102"
    answers = asked(SURVEY, local).choices
    assert [read(SURVEY, local, columns=each)[:2] for each in answers] == [[1000, 5000], [5000, 1000]]
    with_intensity = "400000 7500000 601.2 25|400002 7500001 601.5 31|400004 7500030 602 45"
    assert asked(SURVEY, with_intensity).faults[0].code == "missing_column"


@pytest.mark.parametrize(
    "text",
    [
        "Lat,Lon,Ele|-21.2,-48.1,610|-21.2005,-48.1,609|-21.2005,-48.099,608",
        "Longitud (°);Latitud (°);Altitud|-48,1;-21,2;610|-48,1;-21,2005;609|-48,099;-21,2005;608",
        "lat,lng,z|21°12'S,48°06'W,610|21°12'01.8\"S,48°06'W,609|21°12'01.8\"S,48°05'56.4\"W,608",
    ],
)
def test_a_track_is_measured_along_the_ellipsoid(text):
    """The lengths are PROJ's geodesics on WGS 84."""
    assert read(PROFILE, text)[::2] == pytest.approx([0, 55.360, 159.191], abs=0.002)


def test_a_survey_in_degrees_is_laid_on_a_plan():
    """The offsets are PROJ's, in the azimuthal equidistant projection."""
    rows = "|{0}38.5,-121.7,18|{0}38.5,-121.69,19|{0}38.51,-121.7,20"
    expected = pytest.approx([0, 0, 18, 872.328, 0.047, 19, 0, 1110.061, 20], abs=0.002)
    assert read(SURVEY, "Easting,Northing,Latitude,Longitude,Elevation" + rows.format(",,")) == expected
    text = "y,x,z" + rows.format("")
    assert read(SURVEY, text, columns=next(iter(asked(SURVEY, text).choices))) == expected


@pytest.mark.parametrize(
    ("field", "text", "code", "row"),
    [
        (PROFILE, "lat,lon,z|-21.2,-48.1,610|0,0,609", "too_far", 3),
        (PROFILE, "lat,lon,z|7500000,400000,610|7500030,400000,609", "not_degrees", 2),
        (PROFILE, "distance,elevation|#DIV/0!,610|10,609|20,608", "not_a_number", 2),
        (PROFILE, "distance,elevation|0,|10,", "empty_column", 0),
        (PROFILE, "distance,elevation", "empty_table", 0),
        (ROWS, "Plot,Length (m)|1,80|2,70|3,|4,60", "missing", 4),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_row(field, text, code, row):
    with pytest.raises(Refusal) as refused:
        read(field, text)
    assert (refused.value.faults[0].code, refused.value.faults[0].row) == (code, row)


@pytest.mark.parametrize("text", ["Length em m|80|70|60", "1,80|2,70|3,60", "Row,Length|1,80|2,70|3,60|,210"])
def test_tables_of_rows(text):
    assert read(ROWS, text) == [80, 70, 60]


def test_an_unknown_header_is_asked_about_even_if_it_is_wider_than_the_rows():
    assert asked(PROFILE, "Höhe,Abstand,Bemerkung|100,0,|101,10,").option == "columns"


def test_a_rasters_steps_are_smoothed_but_a_spike_is_refused():
    steps = "|".join(f"{at / 2},{100 + at // 60}" for at in range(180))
    assert read(PROFILE, steps) == [0, 100, 44.75, 101, 89.5, 102]
    assert read(PROFILE, "0,70|0.002,70.008|0.004,70.001|30,69") == [0, 70, 0.004, 70.001, 30, 69]
    assert read(PROFILE, "0,70|100,70|200,80|200.01,80.05|300,81")[:6] == [0, 70, 100, 70, 200, 80]
    with pytest.raises(Refusal):
        read(PROFILE, "0,100|1,100|2,100|3,110|4,100|5,100")


@pytest.mark.parametrize(("encoding", "words"), [("cp949", "거리"), ("cp932", "距離"), ("gb18030", "距离")])
def test_eastern_text_is_offered_as_it_was_written(encoding, words):
    with pytest.raises(Question) as raised:
        PROFILE.take(f"{words},Elevation\n0,100\n10,101".encode(encoding), Options(), Voice())
    assert raised.value.choices[encoding] == f"{words} ({encoding})"


def test_the_answer_shows_what_was_read_and_from_where(client):
    file = "Cota (ft);Nota;Distância\n" + "".join(f"{100 + at};a;{10 * at}\n" for at in range(9))
    shown = client.post("/api/v1/terrain/import", files={"file": file.encode()}).json()["read"]
    assert [(each["name"], each["unit"], each["source"], each["source_unit"]) for each in shown["columns"]] == [
        ("distance_m", "m", "Distância", "ft"),
        ("elevation_m", "m", "Cota (ft)", "ft"),
    ]
    assert (shown["rows"][0], shown["rows"][-1], shown["row_count"]) == (["0", "30.48"], ["24.384", "32.918"], 9)


@pytest.mark.parametrize("row", ["-9999,50,101", "50,-32768,101", "3.4e38,3.4e38,101", "--- day 2 ---", "# 1 2 3"])
@pytest.mark.parametrize(("header", "separator"), [("x,y,z", ","), ("# x,y,z", " ")])
def test_a_mark_or_a_comment_is_no_coordinate(header, separator, row):
    assert read(SURVEY, f"{header}|0,0,100|{row}|100,0,101|0,100,102".replace(",", separator)) == CORNERS


def test_a_mark_is_no_distance_but_a_figure_among_its_like_is():
    assert read(PROFILE, "Distance,Elevation|-9999,5|0,6|20,7") == [0, 6, 20, 7]
    assert read(SURVEY, "x,y,z|-1000,0,1|-999,50,2|-900,0,3")[3] == -999


@pytest.mark.parametrize("blank", ["0.000", "-9999", "n/a"])
def test_grid_columns_that_were_never_set_give_way_to_degrees(blank):
    rows = (f"{blank},{blank},{each}" for each in ("5,0,10", "6,0.001,10", "7,0,10.001"))
    expected = [0, 0, 5, 0, 110.574, 6, 111.319, 0, 7]  # a thousandth of a degree at the equator
    assert read(SURVEY, "|".join(["Easting,Northing,Elevation,Lat,Lon", *rows])) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["", "P{},", "{},"])
def test_a_track_with_no_header_is_in_degrees(name):
    track = "|".join(f"{name.format(at)}0.00{at},{{0}},{at + 5}" for at in range(3))
    expected = pytest.approx([0, 5, 110.574, 6, 221.149, 7])
    assert read(PROFILE, track.format(-121.5)) == expected
    question = asked(PROFILE, track.format(-48.5))
    assert len(question.choices) == 2
    assert read(PROFILE, track.format(-48.5), columns=next(iter(question.choices))) == expected


@pytest.mark.parametrize("separator", [",", " ", ";", "\t"])
def test_stations_need_no_header(separator):
    feet, metres = "0+00,100|0+50,99.5|1+00.00,99", "0+000,100|0+050,99.5|1+000,99"
    assert read(PROFILE, feet.replace(",", separator)) == pytest.approx([0, 30.48, 15.24, 30.3276, 30.48, 30.1752])
    assert read(PROFILE, metres.replace(",", separator)) == [0, 100, 50, 99.5, 1000, 99]


@pytest.mark.parametrize("text", ["0+00;100|1+10;99|2+05;98", "Station,Elevation (m)|0+00,100|0+50,99|1+00,98"])
def test_stations_that_may_not_be_in_feet_are_not_guessed(text):
    with pytest.raises(Refusal) as refused:
        read(PROFILE, text)
    assert "Station (ft)" in refused.value.faults[0].message(Voice())
