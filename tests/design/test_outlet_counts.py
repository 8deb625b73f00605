"""A length that is a whole number of spacings has so many outlets, in whatever units it is typed, shown or linked."""

import random
from decimal import Decimal

import pytest

from app import engine
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import WORKBENCHES
from app.parts.block import to_engine
from tests.engine.samples import dripline
from tests.support.blocks import block_request

US, METRIC = Voice(units="us"), Voice()
BLOCK, OWN = WORKBENCHES["block"], block_request()["lateral"]


def typed_on(bench, request, typed, voice):
    """The request after typing over some inputs, and passing through an address."""
    form, opened = bench.form, bench.form.from_request(request)
    values = form.from_query(form.address(form.from_typed(form.shown(opened, voice) | typed, voice, opened)))
    return form.request(values, voice)[0]


def whole_multiples(seed):
    """The voice, a spacing and a length as typed, and the count."""
    draw = random.Random(seed)
    for _ in range(40):
        inches, count = Decimal(draw.randint(4, 240)) / 2, 3 * draw.randint(1, 10 ** draw.randint(1, 3) * 6)
        yield US, str(inches), str(inches * count / 12), count
        metres = Decimal(draw.randint(50, 3000)) / 1000
        yield METRIC, str(metres), str(metres * count), count


def counts_of(request):
    asked = BLOCK.calculation.schema.model_validate(request)
    return to_engine.block(asked, asked.lateral, asked.manifold).right_counts


@pytest.mark.parametrize("seed", range(2))
def test_a_whole_multiple_neither_loses_nor_gains_an_outlet(seed):
    table = block_request(manifold={"lateral_count": None}, rows=[{"length_m": 1}], lateral_length_m=None)
    for voice, spacing, length, count in whole_multiples(seed):
        short = f"{Decimal(length) * Decimal('0.999999') - Decimal('0.001'):.6f}"
        for text, expected in (length, count), (short, count - 1):
            typed = {"lateral.spacing_m": spacing, "lateral_length_m": text, "rows": text}
            assert set(counts_of(typed_on(BLOCK, block_request(), typed, voice))) == {expected}, typed
            assert counts_of(typed_on(BLOCK, table, typed, voice)) == (expected,), typed


@pytest.mark.parametrize("voice", [US, METRIC], ids=str)
@pytest.mark.parametrize("spacing_m", [0.3, 0.75, 0.1778, 0.2032, 0.3048])
def test_adding_a_row_to_the_table_leaves_the_others_as_they_were(voice, spacing_m):
    """The whole table is then read again, from the seven figures that it shows."""
    counts = random.Random(1).sample(range(1, 3000), 150)
    rows = [{"length_m": count * spacing_m} for count in counts]
    request = block_request({"spacing_m": spacing_m}, {"lateral_count": None}, rows=rows, lateral_length_m=None)
    shown = BLOCK.form.shown(BLOCK.form.from_request(request), voice)["rows"]
    assert counts_of(typed_on(BLOCK, request, {"rows": f"{shown}\n0"}, voice)) == (*counts, 0)


def test_a_profile_that_ends_at_the_last_outlet_reaches_it_after_rounding():
    end = 164.0419 * 0.3048 + 2e-5  # 0.01 mm short of 50 m
    lateral = dripline(spacing_m=0.5, terrain=engine.Profile((0, end), (0, 0)))
    assert lateral.outlets_within(end) == 100
    assert engine.solve_lateral(lateral, 100, engine.InletHead(10)).length_m == 50


@pytest.mark.parametrize(
    ("name", "changes", "count"),
    [("lateral", {"lateral": OWN}, 600), ("microtube_cut_list", {}, 600), ("block", block_request(), 6 * 600)],
)
def test_600_feet_at_12_inches_is_600_outlets(client, name, changes, count):
    bench = WORKBENCHES[name]
    typed = {"size": "length", "length_m": "600", "lateral_length_m": "600", "lateral.spacing_m": "12"}
    typed |= {"lateral.pipe.inner_diameter_mm": "2", "curve": "k"}
    request = typed_on(bench, changes if name == "block" else bench.calculation.example | changes, typed, US)
    found = bench.calculation.quick(bench.calculation.schema.model_validate(request), Catalog(None), US)
    assert found.summary.outlet_count == count


def test_600_outlets_a_foot_apart_are_600_feet_by_the_hand_method(client):
    bench = WORKBENCHES["hand_method"]
    typed = {"outlet_count": "600", "spacing_m": "1", "first_outlet_m": "", "outlet_flow_lph": "0.25"}
    request = typed_on(bench, bench.calculation.example, typed, US)
    found = client.post("/api/v1/laterals/christiansen", json=request).raise_for_status().json()
    assert (found["length_m"], len(found["stepwise"]["outlets"])) == (pytest.approx(182.88, abs=1e-9), 600)
