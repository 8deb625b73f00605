"""A search finds what there is, claims no more than it tried, and proposes what can be built."""

import numpy as np
import pytest

from app import engine
from app.engine.pipes import remedies
from app.engine.pipes.criteria import passes
from tests.engine.reference import G
from tests.engine.samples import dripline
from tests.support.blocks import solve
from tests.support.designs import lateral_request

PVC = "ISO 1452 PVC-U"
CRITERIA = {"max_flow_variation_percent": 10, "within_ratings": True}


def advice(client, **changes):
    answer = client.post("/api/v1/laterals/solve?advice=true", json=lateral_request(**changes))
    return answer.raise_for_status().json()["advice"]


@pytest.mark.parametrize(("typed", "nearest"), [(1.5, (101, 135)), (15, (101, 135)), (1500, (350, 355))])
def test_a_pressure_in_the_wrong_unit_gets_a_remedy(client, typed, nearest):
    found = advice(client, inlet_pressure_kpa=typed, length_m=80, criteria=CRITERIA)["remedies"]
    (kpa,) = (each["value"] for each in found if each["change"] == "inlet_pressure_kpa")
    assert nearest[0] <= kpa <= nearest[1]


@pytest.mark.parametrize("seed", range(12))
def test_the_inlet_pressure_found_is_the_nearest_however_narrow_its_window(seed):
    random = np.random.default_rng(seed)
    lateral, count = dripline(terrain=engine.Slope(random.uniform(-0.02, 0.02))), int(random.integers(40, 120))

    def solved(kpa):
        return engine.solve_lateral(lateral, count, engine.InletHead(kpa / G))

    good = solved(int(random.integers(60, 380)))
    criteria = engine.Criteria(
        min_head_m=good.min_head_m - 0.1,
        max_head_m=good.max_head_m + 0.1,
        max_flow_variation=good.uniformity.variation + 1e-4,
    )
    now, window = (5, 900)[seed % 2], [kpa for kpa in range(50, 400) if passes(solved(kpa), criteria)]
    assert 1 <= len(window) <= 4
    found = remedies.other_inlet_head(solved(now), criteria, (1, 1000))
    assert found * G == pytest.approx(min(window, key=lambda kpa: abs(kpa - now)))


def test_where_nothing_is_found_the_advice_says_what_was_tried(client):
    found = advice(client, criteria={"min_eu_percent": 99.999}, pipe_standard="ISO 8779:2001", lateral={
        "emitter": {"catalog_id": "naandanjain-jardiline-3.6lph-0.33m"}
    })  # fmt: skip
    assert found["remedies"] == []
    assert "inlet pressures from 30\u00a0kPa to 500\u00a0kPa and bores up to 27.8\u00a0mm" in found["no_remedy"]
    assert found["smallest_pipe"]["message"] == "No pipe of ISO 8779:2001 makes this lateral pass."


def block(emitter, length_m, rows, spacing_m, kpa, slope=0.0, **design):
    manifold = {"pipe": {"inner_diameter_mm": 80}, "lateral_count": rows, "spacing_m": spacing_m}
    return {
        "lateral": {"emitter": {"catalog_id": emitter}},
        "manifold": manifold | {"terrain": {"slope_percent": slope}},
        "lateral_length_m": length_m,
        "inlet_pressure_kpa": kpa,
        "criteria": CRITERIA | {"max_velocity_m_per_s": 2.5},
        "design": {"pipe_standard": PVC, **design},
    }


def designed(client, request):
    return client.post("/api/v1/blocks/design", json=request).raise_for_status().json()


BLOCKS = [
    ("netafim-dripnet-pc-16150-1.6lph-0.5m", 120, 50, 3.5, 150, 0),
    ("rivulis-t-tape-508-30-340-1lph-0.3m", 70, 60, 1.5, 70, -0.5),
    ("rain-bird-xfd-2.3lph-0.457m", 90, 40, 3, 15, 1),
    ("jain-j-turbo-line-super-16-2.2lph-0.4m", 40, 90, 1.2, 100, -1),
]


@pytest.mark.parametrize("inputs", BLOCKS)
def test_a_proposal_keeps_its_margin_with_either_figures_and_has_no_short_piece(client, inputs):
    answer = designed(client, block(*inputs, margin_percent=10, cautious=True))
    again = solve(client, answer["request"])
    assert (again["verdict"]["passes"], again["verdict"]["caution"]) == (True, False)
    for check in *again["verdict"]["checks"], *again["cautious"]["verdict"]["checks"]:
        share = check["value"] / check["limit"]
        assert share >= 1.1 - 1e-5 if check["is_minimum"] else share <= 0.9 + 1e-5, check
    assert again["summary"]["max_manifold_velocity_m_per_s"] <= 0.9 * 1.5
    assert len(again["sections"]) > 1
    assert min(each["to_m"] - each["from_m"] for each in again["sections"]) >= 12


def test_over_rest_a_proposal_has_no_margin_unless_asked_and_says_what_it_rests_on(client):
    answer = designed(client, block(*BLOCKS[2]))
    assert (answer["margin_percent"], answer["terms"]) == (0, "")
    assert 59 <= answer["proposal"]["summary"]["min_pressure_kpa"] < 60
    assert answer["proposal"]["verdict"]["caution"]
    assert "depends_on_unknown" in [each["code"] for each in answer["warnings"]]


def test_a_pipes_own_stock_length_sets_its_shortest_piece(signed_in):
    user = signed_in()
    for outer in 32, 40, 50, 63, 75:
        pipe = {"standard": "Long bars", "pressure_class": "PN6", "source": "A test", "stock_length_m": 20}
        sizes = {"outer_diameter_mm": outer, "inner_diameter_mm": 0.92 * outer, "private": True}
        user.post("/api/v1/catalog/pipes", json=pipe | sizes).raise_for_status()
    sections = designed(user, block(*BLOCKS[0], pipe_standard="Long bars"))["proposal"]["sections"]
    assert len(sections) > 1
    assert min(each["to_m"] - each["from_m"] for each in sections) >= 40


def test_the_velocity_criterion_holds_in_every_pipe(client):
    request = block("toro-blueline-pc-16-4lph-0.762m", 110, 4, 3, 300) | {"criteria": {"max_velocity_m_per_s": 1}}
    answer = solve(client, request)
    in_a_lateral = 144 * 4 / 3.6e6 / (np.pi / 4 * 0.01397**2)
    assert answer["summary"]["max_manifold_velocity_m_per_s"] < 1
    assert (answer["verdict"]["passes"], answer["verdict"]["checks"][0]["value"]) == (
        False,
        pytest.approx(in_a_lateral),
    )
    asked = {name: request[name] for name in ("lateral", "inlet_pressure_kpa", "criteria")}
    longest = client.post("/api/v1/laterals/max-length", json=asked).json()
    assert (longest["outlet_count"], longest["binding_criterion"]) == (int(144 / in_a_lateral), "max_velocity_m_per_s")


@pytest.mark.parametrize("criteria", [{}, {"min_eu_percent": 90}])
def test_a_wanted_flow_is_kept_however_narrow_the_present_manifold(client, criteria):
    request = block("toro-aqua-traxx-16-mm-8-mil-1.01lph-0.203m", 45, 50, 1.2, None, margin_percent=10, cautious=True)
    request |= {"sides": "both", "mean_flow_lph": 1.02, "criteria": request["criteria"] | criteria}
    narrow = request | {"manifold": request["manifold"] | {"pipe": {"inner_diameter_mm": 50}}}
    from_wide, from_narrow = (designed(client, each)["proposal"] for each in (request, narrow))
    assert from_narrow == from_wide
    assert 1.02 <= from_narrow["summary"]["mean_flow_lph"] <= 1.02 * 1.07


@pytest.mark.parametrize("kpa", [8, 70, 300])
def test_the_obstacle_is_not_a_pressure_that_could_be_changed(client, kpa):
    answer = designed(client, block("toro-aqua-traxx-16-mm-8-mil-2.01lph-0.305m", 90, 10, 1.5, kpa))
    assert answer["obstacle"]["criterion"] == "max_flow_variation_percent"
