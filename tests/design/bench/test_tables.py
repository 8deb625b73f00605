"""Typed, pasted and uploaded tables."""

import pytest

from app.base.voice import Voice
from app.design.bench.curve_page import EMITTER_CURVE
from app.formats.tables.writer import xlsx_bytes

pytestmark = pytest.mark.repeats


@pytest.fixture
def read(client):
    def send(kind, content, typed="metric:en", **parts):
        field, pasted = "values" if kind == "uniformity" else "points", isinstance(content, str)
        data = {"field": field, "typed": typed, "pasted": pasted, **parts}
        return client.post(f"/points/{kind}", data=data, files={"file": ("a", content)}).json()

    return send


@pytest.mark.parametrize(
    ("content", "unit", "text"),
    [
        (
            "Vazão (mL/min);Pressão (bar)\n20;0,5\n30;1".encode("cp1252"),
            "kPa",
            "Pressure (kPa)\tFlow (L/h)\n50\t1.2\n100\t1.8",
        ),
        ("Presión (kPa),Caudal (l/h)\n98.0665,2\n196.133,3".encode(), "m", "Pressure (mH₂O)\tFlow (L/h)\n10\t2\n20\t3"),
        ("Pressão (m.c.a.)\tq\n10\t2\n20\t3", "m", "Pressure (mH₂O)\tFlow (L/h)\n10\t2\n20\t3"),
        ("1 2\n3 4", "psi", "1\t2\n3\t4"),
        ("50 2 5\n100 3 6", "kPa", "Pressure\tFlow (L/h)\tBackpressure\n50\t2\t5\n100\t3\t6"),
        (
            "p (bar),q,hs (kPa)\n1,2,5\n2,3,6",
            "bar",
            "Pressure (bar)\tFlow (L/h)\tBackpressure (bar)\n1\t2\t0.05\n2\t3\t0.06",
        ),
        ("p;q;excluir\n1;2;não\n2;3;sim", "bar", "Pressure\tFlow (L/h)\tLeave out\n1\t2\n2\t3\t1"),
    ],
)
def test_a_curves_pressures_come_in_the_chosen_unit(read, content, unit, text):
    assert read("emitter_curve", content, unit=unit)["text"] == text


@pytest.mark.parametrize("voice", [Voice(), Voice("pt_BR", "us")], ids=str)
def test_a_table_with_marks_can_be_edited_and_its_unit_changed(voice):
    form = EMITTER_CURVE.form
    opened = form.from_query("pressure_unit=m&points=2_3.5~3_4.5__1~4_5.5")
    typed = form.shown(opened, voice)
    typed |= {"pressure_unit": "bar", "points": typed["points"] + "\n5 6"}
    points = form.request(form.from_typed(typed, voice, opened), voice)[0]["points"]
    assert [(each["pressure"], each.get("leave_out")) for each in points] == [
        (2, None),
        (3, True),
        (4, None),
        (5, None),
    ]
    assert points[0]["flow_lph"] == pytest.approx(3.5, rel=1e-6)


def test_a_head_loss_may_be_given_as_a_pressure(read):
    assert read("local_loss", "Q (m³/h);Δp (kPa)\n0,4;9,80665\n0,8;19,6133".encode())["text"] == "400\t1\n800\t2"


@pytest.mark.parametrize(
    "content",
    [
        *("100\n101\n102\n103\n104\n105", "100 101 102 103 104 105", "100, 101, 102, 103, 104, 105"),
        *("100 101 102\n103 104 105", "100,101,102\n103,104,105", "100;101;102\n103;104;105"),
        *("100\t101\t102\t103\n104\t105", "100,0 101,0 102,0\n103,0 104,0 105,0", "100.0,101.0\n102,103.0\n104.0,105"),
        "1\t100\t101\n2\t102\t103\n3\t104\t105",
        "Lateral A\t100\t101\t102\nLateral B\t103\t104\t105\nMean\t101.5\t102.5\t103.5",
        "Lateral\t1\t2\t3\tMédia\nA\t100\t101\t102\t101\nB\t103\t104\t105\t104",
        "Vazão (L/h)\n100\t101\t102\n103\t104\t105",
        "Block 4\n100\n101\n102\n103\n104\n105",
        "100 mL\n101 mL\n102 mL\n103 mL\n104 mL\n105 mL",
        "Coleta\n100\n101\n102\n103\n104\n105",
        b"Emissor;Tempo;Volume (mL)\n7;3;100\n8;3;101\n9;3;102\n10;3;0,103 L\n11;3;104\n12;3;105\nCV;;1,8%",
        xlsx_bytes({"Field": [["Block 4"], [100, 101, 102], [103, 104, 105]]}),
        xlsx_bytes({"Field": [["Outlet", "Flow (gph)"], *enumerate(range(100, 106)), ["Total", 615]]}),
    ],
    ids=lambda content: "xlsx" if content[:2] == b"PK" else ascii(content[:24]),  # a workbook holds the time
)
def test_volumes_come_as_a_column_a_row_or_a_grid(read, content):
    assert read("uniformity", content)["text"].split() == [str(each) for each in range(100, 106)]


def test_headed_columns_that_could_be_anything_are_asked_about(read):
    table = "Start (mL);End (L)\n100;0,1015\n102;0,1035"
    every, _, second = (value for value, _ in read("uniformity", table)["choices"])
    assert read("uniformity", table, columns=every)["text"].split() == ["100", "101.5", "102", "103.5"]
    assert read("uniformity", table, columns=second)["text"].split() == ["0.1015", "0.1035"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("100\t101\n1o2\t103", "“1o2” is not a number"),
        ("1o0\n101\n102", "“1o0” is not"),
        ("Outlet\n1\n2\n3\n4", "no rows"),
        (b"", "no rows"),
    ],
)
def test_a_slip_among_volumes_is_not_passed_over(read, content, words):
    assert words in read("uniformity", content)["errors"][0]


def test_a_fault_names_the_row_on_the_page(client):
    assert "Row 3: A reading cannot be negative" in client.get("/uniformity?values=1~2~-3~4").text
    assert "Row 2: A reading cannot be negative" in client.get("/emitter-curve?points=1_2~-3_4~5_6").text


def test_whatever_is_labelled_after_numbered_readings_is_no_reading(read):
    answer = read("uniformity", b"Emitter,Volume (mL)\n1,100\n2,98\n3,80\n4,102\nLow quarter,80\nEU,84.2")
    assert answer["text"].split() == ["100", "98", "80", "102"]
    assert "passed over: 6, 7" in " ".join(answer["notes"])


def test_decimal_commas_are_not_taken_for_numbering(read):
    answer = read("uniformity", b"Volume (mL);Tempo\n100,5;60\n98,2;60\n80,1;60\n102;60,5")
    assert answer["text"].split() == ["100.5", "98.2", "80.1", "102"]
