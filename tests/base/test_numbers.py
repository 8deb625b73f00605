"""Numbers and units as people type and read them."""

import pytest

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import negotiate
from app.base.numbers import parse_number
from app.base.voice import Voice
from app.web.fields import Numbers


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,5", ".", 1.5),
        ("1.5", ",", 1.5),
        ("0,300", ".", 0.3),
        ("1,500", ",", 1.5),
        ("1.500", ".", 1.5),
        ("1.234,5", ".", 1234.5),
        ("1,234.5", ",", 1234.5),
        ("1\u00a0500", ",", 1500),
        ("−2,5", ",", -2.5),
        ("1,35e-4", ",", 0.000135),
    ],
)
def test_either_decimal_mark_is_read(text, mark, value):
    assert parse_number(text, mark) == value


@pytest.mark.parametrize(
    ("text", "mark", "code"),
    [("1,500", ".", "ambiguous_number"), ("1.500", ",", "ambiguous_number")]
    + [(text, ".", "not_a_number") for text in ("nan", "1e999", "1_0", "1,2,3", "12 m")],
)
def test_what_is_unclear_is_not_guessed(text, mark, code):
    with pytest.raises(Refusal) as refused:
        parse_number(text, mark)
    assert refused.value.faults[0].code == code


@pytest.mark.parametrize(
    ("quantity", "metric", "shown"),
    [
        (U.PRESSURE, 100, "14.5 psi"),
        (U.LENGTH, 100, "328.1 ft"),
        (U.SPACING, 0.3048, "12 in"),
        (U.OUTLET_FLOW, 3.785, "1 gph"),
        (U.PIPE_FLOW, 1000, "4.4 gpm"),
        (U.TEMPERATURE, 20, "68 °F"),
    ],
)
def test_us_units(quantity, metric, shown):
    assert Voice(units="us").amount(metric, quantity) == shown.replace(" ", "\u00a0")


def test_a_value_never_looks_equal_to_a_limit_that_it_breaks():
    assert Voice("pt_BR").contrast(10.004, 10, U.PERCENT) == {"value": "10,004%", "limit": "10%"}


@pytest.mark.parametrize(
    ("header", "language"),
    [("pt-PT", "pt_BR"), ("fr,pt;q=0.8,en;q=0.5", "pt_BR"), ("es-419,en;q=0.5", "es"), ("de", "en"), ("pt;q=x", "en")],
)
def test_the_language_follows_the_header(header, language):
    assert negotiate(header) == language


@pytest.mark.parametrize(
    ("typed", "english", "portuguese"),
    [
        ("1,5,2,5", "1 5 2 5", None),
        ("5,10", "5 10", "5.1"),
        ("1,5, 2,5", None, "1.5 2.5"),
        ("1,05", None, "1.05"),
        ("1,000; 1,500", None, "1 1.5"),
        ("1.000; 1.500", "1 1.5", None),
        ("100,150,200", "100 150 200", None),
        *((each, "1.5 2.5", "1.5 2.5") for each in ("1,5; 2,5", "1,5 2,5", "1.5,2.5", "1.5; 2.5;")),
        *((each, "100 150 250", "100 150 250") for each in ("100 150 250", "100, 150, 250", "1 bar; 150; 250")),
        ("−2,-1", "-2 -1", "-2 -1"),
    ],
)
def test_numbers_on_a_line_follow_the_language_or_are_refused(typed, english, portuguese):
    field = Numbers("", "", quantity=U.PRESSURE)
    for voice, held in (Voice("en"), english), (Voice("pt_BR"), portuguese):
        if held:
            assert field.read(typed, voice) == held
            assert field.read(field.show(held, voice), voice) == held
        else:
            with pytest.raises(Refusal) as refused:
                field.read(typed, voice)
            assert refused.value.faults[0].code == "ambiguous_number"


def test_nothing_on_a_line_of_numbers_is_passed_over():
    with pytest.raises(Refusal) as refused:
        Numbers("", "").read("1 2 x", Voice())
    assert refused.value.faults[0].message(Voice()) == "“x” is not a number."
