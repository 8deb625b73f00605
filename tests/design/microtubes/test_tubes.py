"""One microtube, by each model."""

import numpy as np
import pytest

from app import engine
from app.design.microtubes.tubes import MODELS
from tests.design.microtubes import paper

pytestmark = pytest.mark.repeats
every_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def ask(client, question, **request):
    return client.post(f"/api/v1/microtubes/{question}", json=request)


def test_the_papers_tables_come_back_from_the_answers():
    for table, recovered in (paper.TABLE_1, paper.recovered_table_1), (paper.TABLE_2, paper.recovered_table_2):
        for bore, *printed in table:
            assert recovered(bore) == pytest.approx(printed, abs=1e-9)


@every_model
def test_flow_follows_the_equation_and_length_and_head_undo_it(model):
    random = np.random.default_rng(1)
    for bore, temperature in zip(random.uniform(0.4, 1.3, 12), random.uniform(5, 40, 12), strict=True):
        tube, heads, lengths = model(bore / 1000, temperature), random.uniform(0.3, 20, 8), random.uniform(0.2, 3, 8)
        flows = tube.flow(heads, lengths)
        expected = [paper.tube_flow(tube, *each) for each in zip(heads, lengths, strict=True)]
        assert flows == pytest.approx(expected, rel=1e-6, abs=0)
        assert tube.length(heads, flows) == pytest.approx(lengths)
        assert tube.head(flows, lengths) == pytest.approx(heads)


@every_model
@pytest.mark.parametrize("bore", [0.0005, 0.0008, 0.00105])
def test_a_flow_implies_the_bore_that_gave_it(model, bore):
    found = engine.implied_bore(model, 3, 0.5, float(model(bore, 30).flow(3, 0.5)), 30)
    assert (found.tube.inner_diameter_m, found.notices) == (pytest.approx(bore), ())


@pytest.mark.parametrize(("step", "code"), [(2, "no_bore_fits"), (0, "two_bores_fit")])
def test_a_flow_at_a_jump_between_souza_and_botrels_rows_says_so(step, code):
    bore = engine.SouzaBotrel.steps_m[step]
    flow = np.mean([engine.SouzaBotrel(bore + hair).flow(4, 0.3) for hair in (-1e-9, 1e-9)])
    found = engine.implied_bore(engine.SouzaBotrel, 4, 0.3, flow)
    assert [notice.code for notice in found.notices] == [code]
    assert found.tube.inner_diameter_m == pytest.approx(bore, rel=0.01)


@pytest.mark.parametrize(
    ("model", "bore", "length", "head", "subjects"),
    [
        ("vermeiren_jobling", 0.9, 0.5, 3.4, []),
        ("vermeiren_jobling", 1.2, 0.5, 2, ["vermeiren_jobling_bore"]),
        ("vermeiren_jobling", 1.074, 0.25, 4.4, ["vermeiren_jobling_flow"]),
        ("vermeiren_jobling", 0.9, 2, 3, ["vermeiren_jobling_friction", "tested_length"]),
        ("souza_botrel", 0.835, 0.5, 3.4, []),
        ("souza_botrel", 0.7, 0.25, 3.4, ["souza_botrel_bore"]),
        ("souza_botrel", 1.0, 0.25, 4.4, ["souza_botrel_laminar"]),
        ("souza_botrel", 0.835, 0.5, 1, ["souza_botrel_entry", "tested_head"]),
        ("darcy_weisbach", 0.888, 0.5, 1.3, []),
        ("darcy_weisbach", 0.888, 0.5, 1.5, ["darcy_weisbach_flow"]),
    ],
)
def test_each_model_warns_outside_its_range_and_only_there(client, model, bore, length, head, subjects):
    answer = ask(client, "flow", model=model, inner_diameter_mm=bore, length_m=length, head_m=head).json()
    assert [each["subject"] for each in answer["warnings"]] == subjects
    assert [each["severity"] == "note" for each in answer["warnings"]] == ["tested" in each for each in subjects]


def test_a_model_with_no_answer_is_refused_if_asked_for_and_explained_if_not(client):
    request = {"inner_diameter_mm": 0.835, "flow_lph": 8, "head_m": 3}
    (error,) = ask(client, "length", model="souza_botrel", **request).json()["errors"]
    assert (error["field"], error["code"]) == ("flow_lph", "tube_flow_out_of_reach")
    _, beside, _ = ask(client, "length", **request).json()["models"]
    assert (beside["figures"], beside["refusal"]) == (None, error["message"])


@pytest.mark.parametrize(
    ("changes", "field", "code"),
    [
        ({"flow_lph": 500}, "flow_lph", "no_tube_bore"),
        ({"length_m": -1}, "length_m", "greater_than_equal"),
        ({"pressure_kpa": 10}, "head_m", "conflict"),
        ({"head_m": None}, "pressure_kpa", "missing_one_of"),
    ],
)
def test_a_bad_question_names_its_field(client, changes, field, code):
    (error,) = ask(client, "bore", **{"length_m": 2, "flow_lph": 2, "head_m": 1} | changes).json()["errors"]
    assert (error["field"], error["code"]) == (field, code)
