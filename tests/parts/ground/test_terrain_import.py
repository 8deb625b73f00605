"""A survey, saved in many ways, through the API."""

import io
import zipfile

import pytest
from openpyxl import Workbook

pytestmark = pytest.mark.repeats
POINTS = [(0, 812.35), (12.5, 812.1), (1200.5, 809.475)]
CLEAN = "Distance (m),Elevation (m)\n0,812.35\n12.5,812.1\n1200.5,809.475\n"
BRAZILIAN = "Distância (m);Cota (m)\r\n0;812,35\r\n12,5;812,1\r\n1.200,5;809,475\r\n"
ROWS = [["Distance", "Elevation"], *POINTS]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=lambda book: None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})


def hide_old(book):
    book["Old"].sheet_state = "hidden"


def show_in_cm(book):
    for cell in book["A"]["A"][1:]:
        cell.number_format = '0" cm"'


@pytest.fixture
def send(client):
    def post(content, **options):
        content = content.encode() if isinstance(content, str) else content
        return client.post("/api/v1/terrain/import", files={"file": ("survey", content)}, data=options)

    return post


def points(answer):
    assert answer.status_code == 200, answer.text
    return [(point["distance_m"], point["elevation_m"]) for point in answer.json()["profile"]]


FORMULA = workbook(A=[*ROWS[:2], ["=A2+12.5", 812.1], ROWS[3]])
SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": BRAZILIAN.encode("cp1252"),
    "other code page in an unused column": b"distance,elevation,n\n0,812.35,\x87\xc6o\n12.5,812.1\n1200.5,809.475",
    "tabs and old line ends": CLEAN.replace(",", "\t").replace("\n", "\r"),
    "declared separator": "sep=;\n" + BRAZILIAN,
    "title, gaps and footnote": "Sítio Boa Vista, 2025;\n;\n\n" + BRAZILIAN.replace("\r\n", "\n;\n") + "Fonte: GPS\n",
    "header again": CLEAN.replace("12.5", "Distance (m),Elevation (m)\n12.5"),
    "order, case, Spanish": "N;ELEVACIÓN [m];distancia_km\n1;812,35;0\n2;812,1;0,0125\n3;809,475;1,2005",
    "quoted commas": 'Cota,Distância\n"812,35",0\n"812,1","12,5"\n"809,475","1200,5"',
    "units row": "Distance,Elevation\n(cm),m\n0,812.35\n1250,812.1\n120050,809.475",
    "units in cells": "Distance,Elevation\n0 m,812.35m\n1250 cm,812.1\n1200.5,809.475",
    "aligned": "Distance (m)   Ground level (m)\n     0   812.35\n  12.5   812.1\n1200.5   809.475",
    "no header": CLEAN.partition("\n")[2],
    "fenced": f"```csv\n{CLEAN}```",
    "stations": "Station,Distance,Cota\n1,0+000,812.35\n2,0+012.5,812.1\n3,1+200.5,809.475",
    "xlsx": workbook(A=ROWS),
    "xlsx, offset, numbers as text": workbook(A=[["Survey"], [], *([None, str(x), str(y)] for x, y in ROWS)]),
    "xlsx, other sheets": workbook(hide_old, Notes=[["By", "Ana"], [1, 2]], Old=ROWS[:3], A=ROWS),
    "xlsx, wrong size": edited(workbook(A=ROWS), b'ref="A1:B4"', b'ref="A1:A1"'),
    "xlsx, formula": edited(FORMULA, b"</f><v />", b"</f><v>12.5</v>"),
    "xlsx, unit in format": workbook(show_in_cm, A=[ROWS[0], *((x * 100, y) for x, y in POINTS)]),
}


@pytest.mark.parametrize("name", SAME)
def test_each_way_of_saving_gives_the_clean_result(send, name):
    assert points(send(SAME[name])) == POINTS


def test_feet_are_converted(send):
    assert points(send("Station (ft),Elevation (ft)\n0+00,100\n1+50,110")) == [(0, 30.48), (45.72, 33.528)]


def test_an_ordinary_survey_is_put_in_order_and_says_how(send):
    answer = send("Distance (m),Elevation (m),By\n350.1,9,a\n200.1,8,b\n200.1,8,b\n100.1,7,c")
    assert points(answer) == [(0, 7), (100, 8), (250, 9)]
    notes = {note["code"]: note["message"] for note in answer.json()["notes"]}
    assert list(notes) == ["repeated_rows", "reversed", "shifted"]
    assert "100.1" in notes["shifted"]
    assert answer.json()["ignored_columns"] == ["By"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0\t1.234\n5.5\t1.235", [(0, 1.234), (5.5, 1.235)]),
        ("0\t1.234\n5,5\t1.235", [(0, 1234), (5.5, 1235)]),
        ("0\t812.345\n5\t812.346", [(0, 812.345), (5, 812.346)]),
        ("0,1.234\n5,1.235", [(0, 1.234), (5, 1.235)]),
        ("0;1,234\n5;1,235", [(0, 1.234), (5, 1.235)]),
    ],
)
def test_the_whole_table_settles_the_decimal_mark(send, text, expected):
    assert points(send(text)) == expected


@pytest.mark.parametrize(
    ("content", "option", "value", "expected"),
    [
        ("distance;elevation\n0;1\n1.234;2", "decimal_mark", ",", [(0, 1), (1234, 2)]),
        ('distance,elevation\n0,1\n"1,234",2', "decimal_mark", ".", [(0, 1), (1234, 2)]),
        (BRAZILIAN.encode("cp850"), "encoding", "cp850", POINTS),
        (BRAZILIAN.encode("mac_roman"), "encoding", "mac_roman", POINTS),
        (workbook(North=ROWS[:3], South=ROWS), "sheet", "South", POINTS),
        ("x,h,z\n0,5,1\n9,6,2", "columns", "elevation_m=C", [(0, 1), (9, 2)]),
        ("Cota,Trecho (cm)\n1,0\n2,900", "columns", "distance_m=B", [(0, 1), (9, 2)]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_ambiguous_file_is_asked_about_and_an_option_settles_it(send, content, option, value, expected):
    (error,) = send(content).json()["errors"]
    assert error["field"] == option
    assert value in error["limit"].split(" | ")
    assert points(send(content, **{option: value})) == expected


def test_columns_chosen_by_letter_lose_no_row_and_no_unit(send):
    both = {"columns": "distance_m=A,elevation_m=B"}
    assert points(send("0,1,fence\n9,2,ground\n10,2,", **both)) == [(0, 1), (9, 2), (10, 2)]
    assert points(send("km,cm\n0,1\n1,2", **both)) == [(0, 0.01), (1000, 0.02)]


OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
REFUSED = {
    "Row 5, Elevation: “8l2” is not a number": "Survey\n\ndistance,elevation\n0,812\n5,8l2",
    "Row 3, Elevation: This is required": "distance;elevation\n0;1\n12,5\n20;2",
    "Row 4, Distance: Distances must run one way": "distance,elevation\n0,1\n50,1\n40,1\n60,1",
    "is also in row 2, with another elevation": "distance,elevation\n0,1\n0,2\n40,1",
    "Row 2, Elevation: The ground rises or falls": "distance,elevation\n9,500\n5,1\n0,1",
    "“furlong” is not a known unit": "Distance (furlong),Elevation\n0,1\n1,1",
    "“kpa” is not a known unit": "distance,elevation_kpa\n0,1\n1,1",
    "the row under it says “ft”": "Distance (m),Elevation\nft,m\n0,1\n1,1",
    "Row 3, Elevation: “%” is not": workbook(
        lambda book: setattr(book["A"]["B3"], "number_format", "0%"), A=[*ROWS[:2], [5, 0.5]]
    ),
    "No column is headed “Distance”": "Estaca;Cota\n0;1\n1;1",
    "Without a header, it is unclear": "1,0,812\n2,10,813",
    "Row 3: A quotation mark": 'distance,elevation,note\n0,1,a\n5,1,"b\n9,1,c',
    "Row 3, Distance: “=A2+12.5” has no value": FORMULA,
    "at least two points": "distance,elevation\n0,1",
    "no rows": "",
    "damaged": workbook(A=ROWS)[:-200],
    "(.xls)": OFFICE + bytes(500),
    "password": OFFICE + "EncryptedPackage".encode("utf-16-le"),
    "(.ods)": zipped({"content.xml": "<a/>"}),
    "PDF": "%PDF-1.7",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(send, cause):
    answer = send(REFUSED[cause])
    assert answer.status_code == 422
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize(
    ("cause", "make"),
    [
        ("20 MB", lambda: bytes(20 * 2**20 + 1)),
        ("200,000 rows", lambda: CLEAN + "1,1\n" * 199_998),
        ("200,000 rows", lambda: zipped({"[Content_Types].xml": "", SHEET: "<row><c><v>1</v></c></row>" * 210_000})),
        ("200 MB", lambda: zipped({"[Content_Types].xml": ""} | dict.fromkeys(map(str, range(201)), bytes(2**20)))),
    ],
)
def test_too_much_is_refused(send, cause, make):
    answer = send(make())
    assert answer.status_code == 413
    assert cause in answer.json()["detail"]


def test_map_coordinates_are_not_taken_for_distances(send):
    survey = "Point,X,Y,Elevation\n1,0,0,100\n2,3,40,100.5\n3,6,80,101"
    assert send(survey).json()["errors"][0]["code"] == "map_coordinates"
    assert points(send(survey, columns="distance_m=C")) == [(0, 100), (40, 100.5), (80, 101)]
    assert send("x,y,z\n0,5,1\n9,6,2", columns="elevation_m=C").json()["errors"][0]["code"] == "map_coordinates"
    assert points(send("X,Y\n0,100\n40,101")) == [(0, 100), (40, 101)]


def test_a_unit_may_name_its_datum_or_stand_in_each_cell(send):
    assert points(send("Distance (ft),Elevation (ft NAVD88)\n0,100\n50,110")) == [(0, 30.48), (15.24, 33.528)]
    marked = send("Distance,Elevation\n0',100'\n50',110'")
    assert (points(marked), marked.json()["notes"]) == ([(0, 30.48), (15.24, 33.528)], [])


def test_a_header_garbled_by_its_encoding_is_asked_about(send):
    content = "Distância (m);Elevação (m)\r0,0;100,5\r12,5;101,5\r".encode("mac_roman")
    assert send(content).json()["errors"][0]["code"] == "ambiguous_encoding"
    assert points(send(content, encoding="mac_roman")) == [(0, 100.5), (12.5, 101.5)]


@pytest.mark.parametrize("gap", ["", "NaN", "-9999"])
@pytest.mark.parametrize("places", [("0", "50", "100", "150"), ("0+00", "0+50", "1+00", "1+50")])
def test_a_gap_at_the_inlet_does_not_move_the_ground(client, gap, places):
    rows = zip(places, (gap, "811.9", "811.2", "810.7"), strict=True)
    text = "Distance (ft),Elevation (ft)\n" + "".join(f"{at},{level}\n" for at, level in rows)
    (error,) = client.post("/api/v1/terrain/import", files={"file": text.encode()}).json()["errors"]
    assert (error["code"], error["message"][:5]) == ("inlet_without_elevation", "Row 2")
