"""Quantities and costs, against sums done by hand. The prices are made up."""

import pytest

from app.design.microtubes.examples import CUT_LIST
from tests.support.blocks import DRIPPER, block_request
from tests.support.catalog import add_entry
from tests.support.designs import TIF, lateral_request
from tests.support.projects import new_design, new_project
from tests.support.reports import sheets_of, text_of


@pytest.fixture(scope="module")
def priced(signed_in):
    """A designer, and a block of their own dripline and pipes."""
    user = signed_in()
    figures = {"inner_diameter_mm": 14, "spacing_m": 0.5, "price_per_m": 0.8, "roll_length_m": 100}
    drip = add_entry(user, private=True, **figures)["id"]
    wide, narrow = (
        {"catalog_id": add_entry(user, "pipes", private=True, wall_mm=2, **each)["id"]}
        for each in (
            {"outer_diameter_mm": 50, "inner_diameter_mm": 46, "price_per_m": 5, "stock_length_m": 5},
            {"outer_diameter_mm": 32, "inner_diameter_mm": 28, "price_per_m": None, "stock_length_m": None},
        )
    )
    changes = [{"from_m": 6, "pipe": wide}, {"from_m": 12, "pipe": narrow}]
    return user, {
        "lateral": {"emitter": {"catalog_id": drip}},
        "manifold": {"pipe": narrow, "pipe_changes": changes, "lateral_count": 5, "spacing_m": 3, "feed_at_m": 7.5},
        "sides": "both",
        "lateral_length_m": 50,
        "last_lateral_length_m": 30,
        "other_side_length_m": 20.3,
        "inlet_pressure_kpa": 120,
    }


def bill(client, route, request, **options):
    answer = client.post(f"/api/v1/{route}/materials", json=request | {"report": options})
    return answer.raise_for_status().json()


def quantities(found):
    return [(line["part"], line["needed"], line["packs"], line["to_buy"], line["cost"]) for line in found["lines"]]


def test_a_small_block_by_hand(priced):
    # Five rows, at 3, 6, 9, 12 and 15 m. To the right they are 50, 45, 40, 35 and 30 m, which is 200 m. To the left,
    # 20.3 m holds 40 outlets, the last at 20 m: 100 m more. With 10% waste, 300 m is 330 m, so 4 rolls of 100 m at
    # 0.80 a metre, which is 320.
    # The manifold runs from the first row to the last. It is narrow from 3 to 6 m and from 12 to 15 m: 6 m, or 6.6 m,
    # so 2 lengths of the assumed 6 m, with no price. It is wide from 6 to 12 m: 6.6 m, so 2 lengths of 5 m, for 50.
    # Ten laterals take 10 take-offs and 10 closures. The manifold has a tee, 2 reducers and 2 closures.
    # 600 outlets of 0.5 m × 3 m are 0.09 ha, and 370 over that is 4,111.11.
    user, request = priced
    found = bill(user, "blocks", request, waste_percent=10)
    assert quantities(found) == [
        ("dripline", 300, 4, 400, 320),
        ("pipe", 6, 2, 12, None),
        ("pipe", 6, 2, 10, 50),
        ("takeoff", 10, None, 10, None),
        ("tee", 1, None, 1, None),
        ("reducer", 2, None, 2, None),
        ("end_closure", 10, None, 10, None),
        ("end_closure", 2, None, 2, None),
    ]
    assert (found["cost"], found["area_ha"], found["cost_per_ha"]) == pytest.approx((370, 0.09, 4111.11))
    assert found["unpriced_lines"] == 6
    assert [note for note in found["notes"] if "assumed" in note] == [
        "Where the catalog gives no length for a pipe, 6\u00a0m is assumed."
    ]


def test_telescoped_laterals_with_loose_emitters_by_hand(client):
    # Rows of 50, 40, 30, 20 and 10 m narrow at 20 m: 90 m of the first pipe and 60 m of the second. Three rows reach
    # the reducer and close on the narrow pipe, and two close on the wide one. 300 emitters and 5% are 315.
    lateral = {"pipe_changes": [{"from_m": 20, "pipe": {"inner_diameter_mm": 10}}], "riser_m": 0.3}
    request = block_request(lateral, {"lateral_count": 5}, last_lateral_length_m=10)
    assert [each[:4] for each in quantities(bill(client, "blocks", request, roll_length_m=63, pipe_length_m=4))] == [
        ("pipe", 90, 2, 126),
        ("pipe", 60, 1, 63),  # 63 m with waste: exactly one roll
        ("pipe", 10, 3, 12),
        ("emitter", 300, None, 315),
        ("riser", 300, None, 300),
        ("takeoff", 5, None, 5),
        ("reducer", 3, None, 3),
        ("end_closure", 2, None, 2),
        ("end_closure", 3, None, 3),
        ("end_closure", 1, None, 1),
    ]


def test_a_cut_list_buys_microtube_and_no_emitters(client):
    tubing = client.post("/api/v1/microtubes/cut-list", json=CUT_LIST).json()["tubing_m"]
    found = {line["part"]: line for line in bill(client, "microtubes/cut-list", CUT_LIST, copies=3)["lines"]}
    assert found.keys() == {"pipe", "microtube", "takeoff", "end_closure"}
    assert (found["microtube"]["to_buy"], found["pipe"]["needed"]) == pytest.approx((3 * 1.05 * tubing, 180))


def test_a_missing_price_is_never_zero(client, priced):
    found = bill(client, "laterals", lateral_request())
    assert (found["cost"], found["cost_per_ha"], found["lines"][0]["catalog_id"]) == (None, None, TIF)
    user, request = priced
    text = text_of(user.post("/api/v1/blocks/report", json=request))
    assert text.count("no price") == 7  # six lines, and the note that counts them
    assert "Total of the items that have a price 370.00" in text
    rows = sheets_of(user.post("/api/v1/blocks/workbook", json=request))["Bill of materials"]
    assert [row[-1] for row in rows[1:4]] == [320, "no price", 50]


def test_a_project_sums_its_designs_before_rounding_to_rolls(priced):
    user, block = priced
    project, lateral = new_project(user), block["lateral"] | {"lateral_spacing_m": 3}
    ids = [
        new_design(user, project, block, "block"),
        new_design(user, project, lateral_request(lateral=lateral, length_m=20)),
        new_design(user, project, lateral_request(lateral={"emitter": DRIPPER} | block_request()["lateral"])),
    ]
    address = f"/api/v1/projects/{project}/materials"
    found = user.get(address, params={"design": [ids[0], f"{ids[1]}:4", f"{ids[2]}:0"]}).json()
    assert quantities(found)[0] == ("dripline", 380, 4, 400, 320)  # apart, they would take 4 rolls and 1
    assert found["area_ha"] == pytest.approx(0.09 + 4 * 20 * 3 / 1e4)
    assert user.get(address, params={"design": ids}).json()["cost_per_ha"] is None  # the third has no row spacing
    assert user.get(address, params={"design": "other"}).json()["errors"][0]["code"] == "not_in_project"


def test_a_saved_design_is_priced_as_of_today_and_its_price_multiplies_out(signed_in):
    user = signed_in()
    entry = add_entry(user, private=True, inner_diameter_mm=14, spacing_m=0.5, price_per_m=None, roll_length_m=None)
    project, request = new_project(user), lateral_request(lateral={"emitter": {"catalog_id": entry["id"]}}, length_m=30)
    new_design(user, project, request)
    user.patch(f"/api/v1/catalog/emitters/{entry['id']}", json={"price_per_m": 0.1235, "roll_length_m": 200})
    new_design(user, project, request)
    assert quantities(user.get(f"/api/v1/projects/{project}/materials").json())[0] == ("dripline", 60, 1, 200, 24.7)
    assert "0.1235/m" in user.get(f"/projects/{project}/report").text


def test_without_an_account_prices_are_withheld_and_not_called_missing(client):
    text = text_of(client.get("/lateral/report.pdf"))
    assert "Prices are left out" in text
    assert "no price" not in text
    assert "prices need an account" in client.get("/lateral/report").text


def test_fittings_take_the_price_of_their_type_and_size(priced, signed_in):
    # As in the small block: 10 take-offs and 10 closures of 16 mm, which 5/8 in fits; and on the manifold of 50 and
    # 32 mm, a tee, 2 reducers and 2 closures. A fitting of 2 in is not one of 50 mm, nor a reducing tee a plain one.
    user, (_, request) = signed_in(), priced
    drip = add_entry(user, private=True, nominal_diameter_mm=16, price_per_m=None)["id"]
    pipes = ({"outer_diameter_mm": size, "inner_diameter_mm": size - 3} for size in (50, 32))
    wide, narrow = ({"catalog_id": add_entry(user, "pipes", private=True, **each)["id"]} for each in pipes)
    stock = [
        ("takeoff", 15.875, None, 0.9),
        ("takeoff", 16, None, 0.5),
        ("takeoff", 16, None, 0.7),
        ("takeoff", 20, None, 9),
        ("end_closure", 32, None, 3),
    ]
    stock += [("reducer", 32, 50, 4), ("tee", 50.8, None, 9), ("tee", 50, 32, 9)]
    for each in stock:
        names = "fitting_type", "nominal_diameter_mm", "other_diameter_mm", "price_each"
        add_entry(user, "fittings", private=True, **dict(zip(names, each, strict=True)))
    changes = [{"from_m": 6, "pipe": wide}, {"from_m": 12, "pipe": narrow}]
    manifold = request["manifold"] | {"pipe": narrow, "pipe_changes": changes}
    found = bill(user, "blocks", request | {"lateral": {"emitter": {"catalog_id": drip}}, "manifold": manifold})
    assert [(line["part"], line["needed"], line["cost"]) for line in found["lines"] if line["unit"] == "piece"] == [
        ("takeoff", 10, 7),  # the dearer of the two of 16 mm
        ("tee", 1, None),
        ("reducer", 2, 8),
        ("end_closure", 10, None),
        ("end_closure", 2, 6),
    ]


def test_microtube_takes_the_price_and_the_roll_of_its_bore(signed_in):
    user, bore = signed_in(), CUT_LIST["microtube"]["inner_diameter_mm"]
    for times, price in (1.02, 0.25), (1.2, 9):
        add_entry(
            user, "microtubes", private=True, inner_diameter_mm=times * bore, price_per_m=price, roll_length_m=5000
        )
    (line,) = (each for each in bill(user, "microtubes/cut-list", CUT_LIST)["lines"] if each["part"] == "microtube")
    assert (line["packs"], line["cost"]) == (1, 1250)
