"""Lists of readings as people keep them. In these tables, | ends a line."""

import pytest

from app.base.faults import Refusal
from app.base.voice import Voice
from app.design.bench.uniformity_page import UNIFORMITY
from app.formats.tables.faults import Question
from app.formats.tables.options import Options

FIELD = UNIFORMITY.form.fields["values"]
SIX = [104, 101, 99, 102, 100, 95]


def table(text, language="en", **options):
    return FIELD.table(text.replace("|", "\n").encode(), Options(**options), Voice(language))


def read(text, language="en", **options):
    return [row.values["value"] for row in table(text, language, **options).rows]


@pytest.mark.parametrize(
    ("typed", "language", "held"),
    [
        ("1,61\n1,58\n1,60", "pt_BR", "1.61~1.58~1.6"),
        ("1,61\n1,58\n1.60", "pt_BR", "1.61~1.58~1.6"),
        ("1,61\n1,58\n1,60 1,62", "pt_BR", "1.61~1.58~1.6~1.62"),
        ("1,5\n2,5\n3,5", "pt_BR", "1.5~2.5~3.5"),
        ("96,98\n97,99", "pt_BR", "96.98~97.99"),
        ("96,98\n97,99", "en", "96~98~97~99"),
        ("1,61\n1,58\n1,60", "en", "1.61~1.58~1.6"),
        ("1\n1\n1\n3", "en", "1~1~1~3"),
    ],
)
def test_typed_text_follows_the_pages_language(typed, language, held):
    assert FIELD.read(typed, Voice(language)) == held


@pytest.mark.parametrize(
    "label", ["{}", "E{}", "Dripper {}", "Emitter #{}", "#{}", "1-{}", "Cup 1{}", "Row A {}", "{}º", "L1/{}"]
)
@pytest.mark.parametrize("separator", [",", ";", "\t", ", "])
def test_a_label_is_never_joined_to_its_reading(label, separator):
    values = [66, 64, 63, 67]
    assert read("|".join(f"{label.format(at)}{separator}{each}" for at, each in enumerate(values, 1))) == values


@pytest.mark.parametrize(
    "text",
    [
        "Lateral,Start,Middle,End|L1,104,101,99|L2,102,100,95",
        "Site,Catch (mL),,|Lateral,Start,Middle,End|L1,104,101,99|L2,102,100,95",
        "Lateral,1,50,100|A,104,101,99|B,102,100,95",
        "Lateral;0 m;30 m;60 m|A;104;101;99|B;102;100;95",
        "Lateral,0%,50%,100%|1,104,101,99|2,102,100,95",
        "Linha;Início;1/2;Final|1ª;104;101;99|Última;102;100;95",
        ",5,40,90|A,104,101,99|B,102,100,95",
        "0,30,60|104,101,99|102,100,95",
        "Rep 1,Rep 2|104,101|99,102|100,95",
        "Lateral,E1,E2,E3,Total|A,104,101,99,304|B,102,100,95,297|Total,206,201,194,601",
        "104,101,99,304|102,100,95,297|206,201,194,601",
        "104,101,99,101.33|102,100,95,99",
        "1,1,104|1,2,101|1,3,99|2,1,102|2,2,100|2,3,95",
        "0,104|10,101|20,99|30,102|40,100|50,95",
        "1.5,3,104|4.5,3,101|7.5,3,99|1.5,6,102|4.5,6,100|7.5,6,95",
        "x,y,mm|0,0,104|0,3,101|7,1,99|3,0,102|5,5,100|9,2,95",
        "104|101|99|102|100|95|601",
        "101;104|102;101|103;99|104;102|105;100|106;95",
        "1A,104|1B,101|1C,99|1D,102|1E,100|1F,95",
        "Emitter,Volume|1,104|2,101|3,99|,304|4,102|5,100|6,95|,297",
        "Emitter,Volume|,601|1,104|2,101|3,99|4,102|5,100|6,95",
        "Emitter,Volume|a,104|b,101|c,99|d,102|e,100|f,95|n,6|Σ,601",
        "Lateral 1|104|101|99|Lateral 2|102|100|95",
        "Pressure (kPa),100|A,104|B,101|C,99|D,102|E,100|F,95",
        "Field test|Date,2025-03-01|Pressure (kPa),100||Emitter,Catch|1,104|2,101|3,99|4,102|5,100|6,95",
        "Emitter,Volume|1,104|2,101|3,99|4,102|5,100|6,95|,601|,100.2|,3.1",
        "Emitter,Volume|1,104|2,101|3,99|4,102|5,100|6,95|,100",
        "Emitter,Volume|a,104|b,101|c,99|d,102|e,100|f,95|Grand total,601|Std. dev.,3",
        'Farm test 2025||Ref,Volume|P1,"104,0"|P2,"101,0"|P3,"99,0"|P4,"102,0"|P5,"100,0"|P6,"95,0"',
    ],
)
def test_positions_conditions_and_totals_are_no_readings(text):
    assert read(text) == SIX


def test_a_missing_reading_is_left_out_with_a_note_but_a_dry_outlet_counts():
    found = table("Emitter,Volume|1,104|2,|3,-9999|4,96|5,n/a|6,0|7,101")
    assert [row.values["value"] for row in found.rows] == [104, 96, 0, 101]
    assert [(note.code, note.value) for note in found.notes] == [("no_data", "3, 4, 6")]
    with pytest.raises(Refusal) as refused:
        table("Emitter,Volume|1,104|2,blocked|3,99")
    assert refused.value.faults[0].value == "blocked"


@pytest.mark.parametrize(
    ("header", "unit"), [("Cup,mL", "mL"), ("Cup,fl oz", "fl oz"), ("n,q_L/min", "L/min"), ("Can,Depth (mm)", "mm")]
)
def test_a_list_keeps_its_own_unit(header, unit):
    assert table(f"{header}|1,41|2,39|3,42").own_units == {"value": unit}


@pytest.mark.parametrize(
    "text",
    [
        "Emitter,Volume (mL),Time (s)|1,66,120|2,50,90",
        "Emitter,Volume (mL),Minutes|1,66,2|2,50,1.5",
        "Emitter,Volume (mL),Time|1,66,2:00|2,50,1:30",
        "Emitter,mL,s|1,66,120|2,50,90",
        "Emitter,Volume,Time|,mL,min|1,66,2|2,50,1.5",
        "Emissor;Tempo de coleta (s);Volume (L)|1;120;0,066|2;90;0,05",
        "Vol 1 (mL),Time 1 (s),Vol 2 (mL),Time 2 (s)|66,120,50,90",
        "Emitter,Volume (mL),Time (s),Flow (L/h)|1,66,120,1.98|2,50,90,2",
    ],
)
def test_timed_volumes_become_flows(text):
    assert read(text) == pytest.approx([0.066 * 30, 0.05 * 40])
    assert table(text).own_units == {"value": "L/h"}


def test_the_time_of_day_divides_nothing_and_a_missing_time_is_refused():
    assert read("Emitter,Time,Volume (mL)|1,09:15,66|2,09:20,64|3,09:31,65") == [66, 64, 65]
    for time in "", "0":
        with pytest.raises(Refusal) as refused:
            read(f"Emitter,Volume (mL),Time (s)|1,66,120|2,50,{time}")
        assert (refused.value.faults[0].row, refused.value.faults[0].label) == (3, "Time")


@pytest.mark.parametrize(
    ("text", "option", "answers"),
    [
        ("41,52|39,48", "separator", {"comma": [41, 52, 39, 48], "none": [41.52, 39.48]}),
        ("12,2.1|35,2.0|80,1.9", "columns", {"value=B": [2.1, 2, 1.9], "*": [12, 2.1, 35, 2, 80, 1.9]}),
        ("104|101|99|97|100.25", "skip_rows", {"5": [104, 101, 99, 97], "none": [104, 101, 99, 97, 100.25]}),
        ("No,Volume|1,104|2,101|,84", "skip_rows", {"4": [104, 101], "none": [104, 101, 84]}),
        ("At,0,30,60|A,104,101,99|B,98,97,95|,90,80,85", "skip_rows", {"4": [104, 101, 99, 98, 97, 95]}),
        ("5,35,95|104,101,99", "skip_rows", {"1": [104, 101, 99], "none": [5, 35, 95, 104, 101, 99]}),
        ("Volume (mL),Time|66,120|50,90", "column_units", {"collection_time_s=s": [1.98, 2]}),
    ],
)
def test_two_plausible_readings_are_asked_about_and_each_answer_is_obeyed(text, option, answers):
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.option == option
    assert answers.keys() <= asked.value.choices.keys()
    assert {answer: read(text, **{option: answer}) for answer in answers} == answers


def test_a_stated_decimal_mark_settles_the_separator_too():
    assert read("41,52|39,48", decimal_mark=",") == [41.52, 39.48]
    assert read("41,52|39,48", decimal_mark=".") == [41, 52, 39, 48]


def test_the_largest_numbers_overflow_no_sum():
    assert read("1e308|1e308|1e308|5") == [5]


def test_a_total_is_found_under_more_rows_than_are_weighed_at_first():
    values = [100 + at % 7 for at in range(500)]
    assert read("|".join(map(str, [*values, sum(values)]))) == values


@pytest.mark.parametrize(
    "text",
    [
        "104,1,0|101,1,25|99,1,50|102,2,0|100,2,25|95,2,50",
        "90,80,104|90,95,101|90,110,99|105,80,102|105,95,100|105,110,95",
        "104;0|101;30|99;60|102;90|100;120|95;150",
        "Lateral,Flow (L/h),,|,Start,Middle,End|1,104,101,99|2,102,100,95",
        "Cup 1=104|Cup 2=101|Cup 3=99|Cup 4=102|Cup 5=100|Cup 6=95",
    ],
)
def test_places_are_no_readings_wherever_they_stand(text):
    assert read(text) == SIX


def test_a_row_of_readings_is_in_the_unit_of_its_label():
    assert table("Cup,1,2,3,4|mL,41,39,42,38").own_units == {"value": "mL"}
