"""The models against rows of figures. None of the rows here is a measurement."""

import math

import pytest

from app.base.voice import Voice
from app.design.microtubes.comparison_page import MICROTUBE_COMPARISON
from app.design.microtubes.examples import COMPARE
from app.design.microtubes.tubes import MODELS
from app.formats.tables.options import Options
from tests.design.microtubes.paper import tube_flow
from tests.engine.reference import LPH

pytestmark = pytest.mark.repeats
ROWS = [{"head_m": head, "flow_lph": flow} for head, flow in ((1, 1), (2, 2.5), (4, 2.5))]


def ask(client, **request):
    return client.post("/api/v1/microtubes/compare", json=request).json()


def test_the_scores_are_those_worked_by_hand(client):
    first, *_ = ask(client, measurements=ROWS, inner_diameter_mm=1, length_m=1)["models"]
    one, two, four = 1.28, 1.28 * 2**0.69, 1.28 * 4**0.69
    squares = (one - 1) ** 2 + (two - 2.5) ** 2 + (four - 2.5) ** 2
    assert first["willmott_d"] == pytest.approx(1 - squares / ((3 - one) ** 2 + (two - 1.5) ** 2 + (four - 1.5) ** 2))
    assert first["rmse_lph"] == pytest.approx(math.sqrt(squares / 3))
    assert first["bias_lph"] == pytest.approx((one + two + four) / 3 - 2)
    assert first["rows_out_of_range"] == 2  # at 1 and 2 m it gives more than laminar friction allows


@pytest.mark.parametrize("name", MODELS)
def test_rows_made_by_a_model_pick_that_model_at_every_bore(client, name):
    rows = [
        {
            "inner_diameter_mm": bore,
            "head_m": head,
            "flow_lph": tube_flow(MODELS[name](bore / 1000, 28), head, 0.4) / LPH,
        }
        for head in (1.5, 3, 4)
        for bore in (1, 0.8)
    ]
    answer = ask(client, measurements=rows, length_m=0.4, water_temperature_c=28)
    (own,) = (each for each in answer["models"] if each["model"] == answer["best_model"] == name)
    assert [(each["inner_diameter_mm"], round(each["willmott_d"], 8)) for each in own["by_bore"]] == [(0.8, 1), (1, 1)]
    assert "placeholder_rows" not in [each["code"] for each in answer["warnings"]]


def test_the_example_says_that_it_is_made_up(client):
    answer = ask(client, **COMPARE)
    assert (answer["message"].startswith("With made-up rows"), answer["warnings"][0]["code"]) == (
        True,
        "placeholder_rows",
    )


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"measurements": ROWS[:2]}, "measurements", "Too few measurements: there are 2"),
        ({"measurements": ROWS[1:] * 2}, "measurements", "Every measured flow is the same"),
        ({"measurements": [*ROWS, {"head_m": 1, "flow_lph": -2}]}, "measurements.3.flow_lph", "not −2"),
        ({"length_m": None}, "length_m", "Row 1 has no length"),
    ],
)
def test_rows_that_cannot_be_compared_get_the_cause(client, changes, field, words):
    (error,) = ask(client, **{"measurements": ROWS, "inner_diameter_mm": 1, "length_m": 1} | changes)["errors"]
    assert (error["field"], words in error["message"]) == (field, True)


@pytest.mark.parametrize(
    "content",
    [
        "0.9\t0.5\t2\t2.1",
        "Flow (mL/min),Pressure (kPa),Tube length (cm),Inner diameter (mm)\n35,19.6133,50,0.9",
        "Diâmetro interno (mm);Comprimento (m);Pressão (mca);Vazão (L h-1)\n0,9;0,5;2;2,1",
        "Diámetro (mm);Longitud (cm);Carga (m);Caudal (l/h)\n0,9;50;2;2,1",
    ],
)
def test_a_table_is_read_in_its_own_language_and_units(content):
    field = MICROTUBE_COMPARISON.form.fields["measurements"]
    for voice in Voice(), Voice("pt_BR", "us" if "(" in content else "metric"):
        shown, _ = field.take(content.encode(), Options(), voice)
        (row,) = field.value(field.read(shown, voice))
        assert row == pytest.approx({"inner_diameter_mm": 0.9, "length_m": 0.5, "head_m": 2, "flow_lph": 2.1})
