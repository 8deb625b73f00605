"""A bill in US units. The products and prices are made up."""

import io

import pytest
from openpyxl import load_workbook

from tests.support.catalog import add_entry
from tests.support.designs import lateral_request
from tests.support.reports import text_of


def test_a_us_bill_has_us_sizes_lengths_and_prices(signed_in):
    user, foot = signed_in(), 0.3048
    tape = {"inner_diameter_mm": 16, "spacing_m": foot, "price_per_m": 0.035 / foot, "roll_length_m": 7500 * foot}
    pipe = {"product": "PVC Class 125", "outer_diameter_mm": 60.325, "wall_mm": 1.85, "price_per_m": 1.25 / foot}
    pipe = user.post("/api/v1/catalog/pipes", json=pipe | {"private": True, "source": "Made up"}).json()
    inputs = {
        "lateral.emitter.catalog_id": add_entry(user, private=True, **tape)["id"],
        "manifold.pipe.catalog_id": pipe["id"],
        "manifold.pipe_changes.0.from_m": 30 * foot,
        "manifold.pipe_changes.0.pipe.catalog_id": "astm-d2241-pvc-sdr-26-1.5-in",
        "manifold.pipe_changes.1.from_m": 40 * foot,
        "manifold.pipe_changes.1.pipe.inner_diameter_mm": 1.25 * 25.4,
        "manifold.lateral_count": 10,
        "manifold.spacing_m": 5 * foot,
        "lateral_length_m": 100 * foot,
        "inlet_pressure_kpa": 100,
    }
    page = text_of(user.get("/block/report.pdf", params=inputs, headers={"X-Drawn-In": "us:en"}))
    for words in (
        *("PVC Class 125 · 2 in IPS", "1 1/2 in Class 160 (SDR 26)", "Pipe: 1.25 in bore"),
        *("Reducer, 2 in → 1 1/2 in", "Reducer, 1 1/2 in → 1.25 in bore", "End closure, 1.25 in bore"),
        *("1 × 7,500 ft", "2 × 20 ft", "3.50/100 ft", "262.50 each", "1.25/ft", "25.00 each"),
    ):
        assert words in page


@pytest.mark.parametrize(("per_m", "shown"), [(232 / 2286, "3.0933/100 ft"), (round(0.052 / 0.3048, 9), "5.20/100 ft")])
def test_a_unit_price_has_no_more_decimals_than_it_needs_and_at_most_four(signed_in, per_m, shown):
    user = signed_in()
    tape = add_entry(user, private=True, inner_diameter_mm=16, spacing_m=0.3, price_per_m=per_m)
    inputs = {"lateral.emitter.catalog_id": tape["id"], "length_m": 30, "inlet_pressure_kpa": 100}
    assert shown in user.get("/lateral/report", params=inputs, headers={"X-Drawn-In": "us:en"}).text.replace(
        "\xa0", " "
    )


def test_a_tape_with_its_size_only_in_its_name_finds_its_fittings(signed_in):
    user = signed_in()
    tape = add_entry(user, private=True, product="Berry 5/8 in 8 mil", inner_diameter_mm=16.1, spacing_m=0.3)
    closure = {"fitting_type": "end_closure", "nominal_diameter_mm": 15.875, "price_each": 0.35}
    user.post("/api/v1/catalog/fittings", json=closure | {"private": True, "source": "Made up"}).raise_for_status()
    inputs = {"lateral.emitter.catalog_id": tape["id"], "length_m": 30, "inlet_pressure_kpa": 100}
    page = user.get("/lateral/report", params=inputs, headers={"X-Drawn-In": "us:en"}).text.replace("\xa0", " ")
    assert "End closure, 5/8 in" in page
    assert "0.35" in page


def test_a_bill_has_the_code_to_order_by_and_a_size_in_decimal_inches(signed_in):
    user, figures = signed_in(), {"nominal_diameter_mm": 0.7 * 25.4, "price_per_m": round(0.85 / 0.3048, 11)}
    line = {"emitter": {"catalog_id": add_entry(user, private=True, supplier_code="DL-7", **figures)["id"]}}
    request = lateral_request(lateral=line)
    dripline, takeoff, _ = user.post("/api/v1/laterals/materials", json=request).json()["lines"]
    assert (dripline["supplier_code"], takeoff["supplier_code"]) == ("DL-7", None)
    assert takeoff["name"] == "Take-off for a lateral, 0.700\xa0in"
    book = user.post("/api/v1/laterals/workbook", json=request | {"report": {"units": "us"}}).raise_for_status().content
    row = [cell.value for cell in load_workbook(io.BytesIO(book))["Bill of materials"][2]]
    assert (row[7], row[9]) == (0.85, "DL-7")

    request["lateral"]["spacing_m"] = 0.7  # which is not sold, so that code would order the wrong one
    assert user.post("/api/v1/laterals/materials", json=request).json()["lines"][0]["supplier_code"] is None
