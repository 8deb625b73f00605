"""“Use in a block”: the link on each lateral page, and the block that it opens."""

import html
import re
from urllib.parse import parse_qsl

import pytest

from app.base.voice import Voice
from app.design.laterals.pages import BURIED_LATERAL, LATERAL, LONGEST_LATERAL
from app.parts.block.forms import BLOCK_FORM
from tests.support.blocks import DRIPPER, solve
from tests.support.designs import TIF

CRITERIA = {
    "max_flow_variation_percent": 12.5,
    "max_pressure_variation_percent": 40,
    "min_pressure_kpa": 61,
    "max_pressure_kpa": 290,
    "min_eu_percent": 71,
    "min_cuc_percent": 82,
    "max_flow_cv_percent": 14,
    "within_ratings": True,
    "max_velocity_m_per_s": 2.2,
}
HILL = [{"distance_m": at, "elevation_m": level} for at, level in ((0, 10), (30, 10.7), (400, 4))]
OVERRIDDEN = {
    "emitter": {
        "catalog_id": TIF,
        "cv_percent": 4.1,
        "min_pressure_kpa": 55,
        "max_pressure_kpa": 310,
        "closing_pressure_kpa": 12,
        "local_loss": {"model": "equivalent_length", "length_m": 0.13},
    },
    "spacing_m": 0.6096,
    "pipe": {"inner_diameter_mm": 17.2, "rated_pressure_kpa": 400, "swelling_percent_per_100_kpa": 1.5},
    "pipe_changes": [{"from_m": 41, "pipe": {"inner_diameter_mm": 13.1}}],
    "first_outlet_m": 2.5,
    "riser_m": 0.3,
    "lateral_spacing_m": 3.3528,
    "emitters_per_plant": 3,
    "terrain": {"profile": HILL},
    "friction": {"model": "hazen_williams", "c": 137},
    "water_temperature_c": 31,
}
OWN = {"emitter": DRIPPER, "pipe": {"inner_diameter_mm": 13.6}, "spacing_m": 0.5, "terrain": {"slope_percent": 1.25}}
SOIL = {"model": "philip", "soil": {"sand_percent": 40, "silt_percent": 40, "clay_percent": 20}, "cavity_radius_mm": 6}
FLUSH = {"flush": {"velocity_m_per_s": 0.45, "end_pressure_kpa": 14}}
DESIGNS = {
    "every override": (LATERAL, {"lateral": OVERRIDDEN, "length_m": 70.2, "inlet_pressure_kpa": 151.5, **FLUSH}),
    "a count and an end pressure": (LATERAL, {"lateral": OWN, "outlet_count": 123, "end_pressure_kpa": 97}),
    "a mean flow": (LATERAL, {"lateral": OWN, "length_m": 60, "mean_flow_lph": 1.65}),
    "buried": (BURIED_LATERAL, {"lateral": OWN | {"backpressure": SOIL}, "length_m": 50, "inlet_pressure_kpa": 130}),
    "the longest": (LONGEST_LATERAL, {"lateral": OVERRIDDEN, "inlet_pressure_kpa": 151.5}),
}
every_design = pytest.mark.parametrize("design", DESIGNS)


def followed(client, bench, request):
    """The inputs that the link holds, the block's request, and the names of what stands in."""
    page = client.get(bench.path, params=bench.form.from_request(request)).text
    query = dict(parse_qsl(html.unescape(re.search(r'href="/block\?([^"]+)"', page)[1])))
    block, faults = BLOCK_FORM.request(BLOCK_FORM.from_address(query), Voice())
    assert faults == []
    return query, block, query.pop("stand_ins").split(",")


@every_design
def test_one_row_at_the_valve_gives_the_laterals_own_numbers(client, design):
    bench, request = DESIGNS[design]
    request = request | {"criteria": CRITERIA}
    route = "max-length" if bench is LONGEST_LATERAL else "solve"
    alone = client.post(f"/api/v1/laterals/{route}", json=request).raise_for_status().json()
    block = followed(client, bench, request)[1]
    block["manifold"] |= {"lateral_count": 1, "first_lateral_m": 0}
    found = solve(client, block)

    known = {name: value for name, value in alone["summary"].items() if name in found["summary"] and value is not None}
    assert len(known) >= 17
    assert {name: found["summary"][name] for name in known} == pytest.approx(known, rel=1e-6)
    assert found["lateral"] == alone["lateral"] | {"lateral_spacing_m": None}
    assert block["criteria"] == CRITERIA
    if "flush" in alone:
        assert {name: found["flush"][name] for name in alone["flush"]} == pytest.approx(alone["flush"], rel=1e-5)


@every_design
def test_what_was_given_is_carried_and_the_rest_is_named(client, design):
    bench, request = DESIGNS[design]
    request = request | {"criteria": CRITERIA}
    query, _, stand_ins = followed(client, bench, request)
    given, there = bench.form.in_use(bench.form.from_request(request)), BLOCK_FORM.from_address(query)
    shared = {name: text for name, text in given.items() if name in BLOCK_FORM.fields and text != "end"}
    assert shared.items() <= BLOCK_FORM.in_use(there).items()
    assert query.keys() <= BLOCK_FORM.fields.keys()
    from_the_lateral = {"rows_given", "lateral_length_m", "outlets_per_lateral", "inlet_pressure_kpa"}
    if "lateral.lateral_spacing_m" in given:
        assert (query["manifold.spacing_m"], query["laterals_per_row"]) == (given["lateral.lateral_spacing_m"], "1")
    assert set(stand_ins) == query.keys() - given.keys() - from_the_lateral
    page = client.get("/block", params=query | {"stand_ins": ",".join(stand_ins)}).text
    assert 'id="verdict"' in page
    assert 'id="stand-ins"' in page


@pytest.mark.parametrize("bench", [LATERAL, BURIED_LATERAL, LONGEST_LATERAL], ids=lambda bench: bench.name)
def test_the_block_has_every_input_of_a_lateral(bench):
    """So an input that is added to a lateral's page alone fails here, and is not silently left behind."""
    translated = {"size", "length_m", "outlet_count", "end_pressure_kpa", "lateral.lateral_spacing_m"}
    of_searches = {"pipe_standard", "method", *(name for name in bench.form.fields if name.startswith("table."))}
    assert bench.form.fields.keys() - BLOCK_FORM.fields.keys() <= translated | of_searches


def test_the_longest_lateral_goes_with_its_cautious_length(client):
    emitter = {name: value for name, value in DRIPPER.items() if name != "local_loss"}
    request = {"lateral": OWN | {"emitter": emitter}, "inlet_pressure_kpa": 150, "criteria": CRITERIA}
    found = client.post("/api/v1/laterals/max-length", json=request).json()
    length = followed(client, LONGEST_LATERAL, request)[1]["lateral_length_m"]
    assert length == found["cautious"]["length_m"] < found["length_m"]


@pytest.mark.parametrize(("units", "family", "between_m"), [("metric", "iso-1452", 1.5), ("us", "astm-d2241", 1.524)])
def test_the_stand_ins_are_the_readers_own_and_the_manifold_is_ample(client, units, family, between_m):
    client.cookies.set("units", units)
    block = followed(client, *DESIGNS["a mean flow"])[1]
    assert block["manifold"]["pipe"]["catalog_id"].startswith(family)
    assert (block["manifold"]["spacing_m"], block["manifold"]["lateral_count"]) == (between_m, 20)
    assert 0.5 < solve(client, block)["summary"]["max_manifold_velocity_m_per_s"] <= 1


@pytest.mark.parametrize(("flow_lph", "rows", "is_stocked"), [(3000, 2, True), (30_000, 1, False)])
def test_sprinklers_get_fewer_rows_or_a_bore_of_their_own(client, flow_lph, rows, is_stocked):
    client.cookies.set("units", "us")
    emitter = {"rated_flow_lph": flow_lph, "rated_pressure_kpa": 300, "x": 0.5}
    lateral = {"emitter": emitter, "pipe": {"inner_diameter_mm": 150}, "spacing_m": 12}
    block = followed(client, LATERAL, {"lateral": lateral, "outlet_count": 20, "inlet_pressure_kpa": 250})[1]
    manifold = block["manifold"]
    assert (manifold["lateral_count"], manifold["spacing_m"], "catalog_id" in manifold["pipe"]) == (
        rows,
        12,
        is_stocked,
    )
    assert solve(client, block)["summary"]["max_manifold_velocity_m_per_s"] <= 1


@pytest.mark.parametrize(("flow_lph", "rows", "bore_in"), [(6300, 2, 12), (6450, 1, 9)])
def test_where_no_pipe_bears_the_pressure_the_rows_need_at_most_300_mm(client, flow_lph, rows, bore_in):
    """At 1 m/s, two rows of 20 outlets need 298.5 and 302.1 mm."""
    client.cookies.set("units", "us")
    emitter = {"rated_flow_lph": flow_lph, "rated_pressure_kpa": 300, "x": 0}
    lateral = {"emitter": emitter, "pipe": {"inner_diameter_mm": 150}, "spacing_m": 12}
    block = followed(client, LATERAL, {"lateral": lateral, "outlet_count": 20, "inlet_pressure_kpa": 3000})[1]
    assert block["manifold"]["lateral_count"] == rows
    assert block["manifold"]["pipe"] == {"inner_diameter_mm": pytest.approx(25.4 * bore_in)}
