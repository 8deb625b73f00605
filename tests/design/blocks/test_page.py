"""What is typed on the block page."""

import pytest

from app.base.faults import Refusal
from app.base.voice import Voice
from app.design.blocks.pages import BLOCK
from app.formats.tables.options import Options
from app.parts.block.forms import BLOCK_FORM

ROWS = BLOCK_FORM.fields["rows"]


def test_a_decimal_comma_is_not_a_second_side():
    assert ROWS.value(ROWS.read("80,5\n70,25", Voice("pt_BR"))) == [{"length_m": 80.5}, {"length_m": 70.25}]
    both = ROWS.read("Comprimento\tOutro lado\n80,5\t5", Voice("pt_BR"))
    assert ROWS.value(both) == [{"length_m": 80.5, "other_side_length_m": 5}]


def test_row_numbers_are_not_taken_for_lengths():
    with pytest.raises(Refusal):
        ROWS.read("1\t80\n2\t75", Voice())
    assert ROWS.value(ROWS.read("Row\tLength\n1\t80\n2\t75", Voice())) == [{"length_m": 80}, {"length_m": 75}]


def test_an_empty_survey_is_not_level_ground(client):
    form = BLOCK_FORM.from_request(BLOCK.calculation.example)
    page = client.get("/block", params=form | {"ground_given": "survey"}).text
    assert 'id="verdict"' not in page
    assert "Surveyed points</a>: This is required." in page


@pytest.mark.parametrize(
    ("table", "held"),
    [
        ("Row,Length (m)\n1,80\n2,70\n3,60\nTotal,210", "80~70~60"),
        ("Row,Length (m)\n3,60\n1,80\n2,70", "80~70~60"),
        ("Linha;Comprimento (m)\nB;80,5\nA;70", "80.5~70"),
        ("Row,Side,Length (m)\n1,L,80\n1,R,40\n2,L,70", "40_80~0_70"),
    ],
)
def test_row_numbers_sides_and_totals_are_understood(table, held):
    assert ROWS.read(table, Voice()) == held


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Row,Length (m)\n1,80\n2,70\n3,\n4,60\n", "Row 4, Length: This is required."),
        ("Row,Length (m)\n1,80\n2,70\n5,60", "Number 5 follows 2."),
        ("Row,Side,Length (m)\n1,L,80\n1,L,40", "left or right once each"),
        ("Row,Side,Length,Other side\n1,R,80,30", "left or right once each"),
        ("Lateral (m)\n80\n70", "choose among these: A “Lateral (m)”"),
    ],
)
def test_a_gap_in_a_table_of_rows_is_named(table, said):
    with pytest.raises(Refusal) as refused:
        ROWS.take(table.encode(), Options(), Voice())
    assert said in refused.value.faults[0].message(Voice())


def test_a_column_headed_lateral_can_be_chosen_as_the_lengths():
    assert ROWS.take(b"Lateral (m)\n80\n70", Options(columns="length_m=A"), Voice())[0] == "80\n70"
