"""A small farm's bill and quote, against sums done by hand. The prices are made up.

       x = 0     10     20     30     40
   y = 100 +---------------------------+     20 rows, 2 m apart at x = 1, 3 … 39, with an emitter every 0.5 m.
           |                           |     V1's manifold takes the 10 to the west, and V2's the 10 to the east.
40  +------+=====V1=====  ======V2=====|     The main is of 63 mm, and the manifolds (=) of 50 mm.
    |      |                           |     The main runs in their trench.
10  S      |                           |
  x = -20  +---------------------------+
"""

import random

import pytest
from sqlalchemy.orm import Session

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.drawings import drawings_of
from app.design.farms.schemas import FarmRequest
from app.design.farms.service import solve, solved_of
from app.quotes.cutting import cut_whole
from tests.support.farms import block, main, small_farm
from tests.support.reports import pdf_of, sheets_of, text_of

DRIP, PIPE = "dripline:netafim-dripnet-pc-16150-1.6lph-0.5m", "pipe:iso-1452-pvc-u-pn6-"
# A shift has 2,000 emitters of 1.6 L/h. They need 90 kPa and 10% more, which is 10.1 m, on top of 1 m of lift.
FILTER, PUMP = "filter:3.2", "pump:12-3.2"
BY_HAND = {
    # Each row has a lateral of 60 m and one of 40 m: 2,000 m. Cut 1% long, they are 20 of 60.6 m and 20 of 40.4 m.
    # A roll of 200 m gives three long ones, so 18 take 6 rolls. The 7th has the other two, and a short one.
    # The other 19 short ones go four to a roll: 5 rolls more. That also covers the 5% of waste.
    DRIP: (2000, 12),
    f"{PIPE}50mm": (36, 7),  # from the first row to the last, 18 m twice: 37.8 m with waste, in lengths of 6 m
    f"{PIPE}63mm": (80, 14),  # 30 m north and 50 m east: 84 m with waste
    "takeoff:16": (40, 40),
    "tee:50": (2, 2),  # each valve feeds both ways
    "tee:main-63": (2, 2),  # one to V1, and one to V2 before the flush valve
    "bend:elbow_90-63": (1, 1),
    "adapter:50": (2, 2),  # after each valve
    "adapter:63": (2, 2),  # and before it
    "end_closure:16": (40, 40),
    "valve": (2, 2),
    "air_valve": (2, 2),  # after the pump, and at the main's end
    "flush_valve:50": (4, 4),  # at both ends of each manifold
    "flush_valve:63": (1, 1),
    FILTER: (1, 1),
    "meter:3.2": (1, 1),
    "gauge": (2, 2),  # before and after the head unit
    "gauge:test_point": (4, 4),  # before and after each valve
    PUMP: (1, 1),
    "other:check_valve-3.2": (1, 1),
    "other:starter-12-3.2": (1, 1),
    "other:suction-1-3.2": (1, 1),
    "trench": (89, 89),  # the main's 80 m, and the 9 m of V2's manifold that lie beyond it
}
PRICES = {DRIP: 1.5, f"{PIPE}50mm": 8, f"{PIPE}63mm": 12, "takeoff:16": 0.35, PUMP: 2000}
OTHERS = [key for key in BY_HAND if key not in (*PRICES, "valve", "trench")]
TERMS = {"markup_percent": 30, "labour": 500, "labour_per_ha": 1000, "labour_percent": 10, "freight": 250}
TERMS |= {"discount_percent": 5, "tax_percent": 12, "days_per_year": 100, "energy_price_per_kwh": 0.8}


def ask(client, what, quote=None, farm=None, language="en", **report):
    body = (farm or small_farm()) | {"report": {"roll_length_m": 200} | report, "quote": quote or {}}
    return client.post(f"/api/v1/farms/{what}", json=body, headers={"Accept-Language": language})


def counts(answer):
    return {it["key"]: (it["needed"], it["packs"] or it["to_buy"]) for it in answer.raise_for_status().json()["lines"]}


def priced(without=(), **more):
    prices = PRICES | dict.fromkeys(OTHERS, 10)
    lines = [{"key": key, "unit_price": price} for key, price in prices.items() if key not in without]
    free = [{"name": "Slab #1 $x$", "quantity": 2.5, "unit": "m²", "unit_price": 120}]
    return TERMS | {"lines": lines, "free_lines": free} | more


def test_everything_is_counted(client):
    assert counts(ask(client, "materials")) == BY_HAND


def test_a_line_has_one_key_and_place_for_every_reader(client):
    assert list(counts(ask(client, "materials", language="pt-BR", units="us"))) == list(BY_HAND)


def test_joined_offcuts_save_a_roll_and_take_couplings(client):
    # 2,100 m is 10.5 rolls, so 11, with 10 joints between them.
    found = counts(ask(client, "materials", join_offcuts=True))
    assert found == BY_HAND | {DRIP: (2000, 11), f"coupling:{DRIP}": (10, 10)}
    assert "take 12 rolls, and leave 300\xa0m of offcuts" in " ".join(ask(client, "materials").json()["notes"])


def test_a_bend_is_counted_where_two_mains_meet_but_not_at_a_tee(client):
    farm, size = small_farm(), {"pipe": small_farm()["mains"][0]["pipe"]}
    farm["mains"] = [main("A", (-20, 10), (10, 40), **size), main("B", (10, 40), (30, 40), **size)]
    assert not [key for key in counts(ask(client, "materials", farm=farm)) if key.startswith("bend")]
    farm["mains"] = [main("A", (-20, 10), (0, 30), (0, 40), **size), main("B", (30, 40), (0, 40), **size)]
    farm["blocks"][1] = farm["blocks"][1] | block("V2", (20, 40), (30, 40), (40, 50))
    bends = {key: it[0] for key, it in counts(ask(client, "materials", farm=farm)).items() if key.startswith("bend")}
    assert bends == {"bend:elbow_45-50": 1, "bend:elbow_45-63": 1, "bend:elbow_90-63": 1}


@pytest.mark.parametrize("seed", range(5))
def test_rolls_are_never_fewer_than_hold_the_laterals_nor_half_empty(seed):
    rng = random.Random(seed)
    lengths = [rng.uniform(1, 700) for _ in range(300)]
    rolls, joints = cut_whole(lengths, 500)
    assert joints == sum(each > 500 for each in lengths)
    assert sum(lengths) / 500 <= rolls < sum(lengths) / 250
    assert cut_whole([251] * 9, 500) == (9, 0)
    assert cut_whole([0.1 + 0.2] * 10, 3) == (1, 0)


def test_the_quote_by_hand(client):
    # At cost: 12 rolls of 300.00, 7 lengths of 48.00, 14 of 72.00, 40 take-offs of 0.35, the pump's 2,000.00, 2 valves
    # of 300.00, 89 m of trench at 4.00 and 2.5 m² at 120.00, which is 8,214.00, and 67 other pieces of 10.00.
    assert sum(BY_HAND[key][1] for key in OTHERS) == 67
    bill, quote = (ask(client, what, priced(upkeep_percent=2)).json() for what in ("materials", "quote"))
    assert (bill["cost"], bill["unpriced_lines"], bill["cost_per_ha"]) == (8884, 0, 22210)  # of 0.4 ha
    # With 30%, all but the take-offs is 8,870.00 × 1.3 = 11,531.00. A take-off's 0.455 is 0.46, so they are 18.40.
    assert quote["items"] == 11549.40
    assert quote["labour"] == 2054.94  # 500 + 0.4 × 1,000 + 1,154.94
    assert quote["discount"] == 692.72  # 5% of 13,854.34, with the freight
    assert quote["tax"] == 1579.39  # 12% of 13,161.62
    assert (quote["total"], quote["total_per_ha"]) == (14741.01, 36852.53)
    # 5 mm on 4,000 m² is 20 m³ a day. Lifting it by the pump's head at 70% and 90% takes ρgVH/0.63.
    head = client.post("/api/v1/farms/solve", json=small_farm()).json()["summary"]["system"]["max_pump_head_m"]
    year, kwh = quote["per_year"], 9.80665 * 2000 * head / 0.63 / 3600
    assert (year["water_m3"], year["energy_kwh"]) == pytest.approx((2000, kwh), rel=0.002)
    assert year["cost"] == pytest.approx(0.8 * kwh + 294.82, abs=0.3)


def test_tax_on_goods_leaves_out_the_trench_labour_and_freight(client):
    # 11,549.40 less the trench's 89 × 5.20 is 11,086.60, and less 5% it is 10,532.27.
    assert ask(client, "quote", priced(tax_on="goods")).json()["tax"] == 1263.87


def test_a_running_cost_that_is_unknown_is_not_zero(client):
    year = ask(client, "quote", priced(energy_price_per_kwh=None, upkeep_percent=2)).json()["per_year"]
    assert (year["cost"], year["upkeep_cost"]) == (None, 294.82)


def test_a_quantity_holds_until_the_count_changes_but_nought_always(client):
    lines = [{"key": DRIP, "quantity": 15, "counted": 12}, {"key": "trench", "quantity": 0, "counted": 50}]
    lines += [{"key": "takeoff:16", "quantity": 45, "counted": 38, "name": "Start connector"}]
    bill = ask(client, "materials", {"lines": lines}).json()
    found = {it["key"]: (it["name"], it["to_buy"]) for it in bill["lines"]}
    assert (found[DRIP][1], found["trench"][1], found["takeoff:16"]) == (3000, 0, ("Start connector", 40))
    assert "45 is set aside, as the count has changed from 38 to 40" in bill["notes"][0]
    assert "trench" not in [it["key"] for it in ask(client, "quote", {"lines": lines}).json()["lines"]]


def test_a_key_that_the_bill_lacks_is_refused(client):
    answer = ask(client, "quote", {"lines": [{"key": "pumps", "unit_price": 1}]})
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "quote.lines.0.key")


def test_the_clients_copy_has_the_price_and_no_cost_or_markup(client):
    signed = {"author": "Ana Souza", "registration": "CREA-MG 123", "certificate": "ART 456", "currency": "R$"}
    answer = ask(client, "report", priced(valid_days=30), reader="client", date="2027-01-15", **signed)
    text = text_of(answer)
    for said in (
        "R$ 14,741.01",
        "12% of R$ 13,161.62",
        "390.00",
        "Slab #1 $x$",
        "CREA-MG 123",
        "ART 456",
        "February 14, 2027",
        "Schedule",
    ):
        assert said in text
    for hidden in "8,884", "3,600.00", "300.00", "30%", "arkup", "Your cost":
        assert hidden not in text
    assert len(pdf_of(answer).pages) <= 3
    grouped = text_of(ask(client, "report", priced(itemised=False), reader="client"))
    assert "390.00" not in grouped
    assert "6,427.20" in grouped  # 4,680.00 + 436.80 + 1,310.40 of laterals and pipe


def test_a_total_says_in_its_own_type_that_lines_have_no_price(client):
    sizes = {}
    for page in pdf_of(ask(client, "report", priced(without=(PUMP, FILTER)), reader="client")).pages:
        page.extract_text(visitor_text=lambda text, _, __, ___, size: sizes.setdefault(text.strip(), size))
    # Items of 8,936.40, labour of 1,793.64 and the freight make 10,980.04. Less 549.00, and with 1,251.72 of tax:
    (total,) = (text for text in sizes if "11,682.76" in text)
    assert total.endswith("plus 2 lines with no price")
    assert sizes[total] > sizes["no price"]


def test_a_design_that_fails_says_so_to_the_client(client):
    farm = small_farm()
    farm["source"]["hours_per_day"] = 1
    verdict = client.post("/api/v1/farms/solve", json=farm).json()["verdict"]
    assert not verdict["passes"]
    assert " ".join(verdict["message"].split()) in text_of(ask(client, "report", priced(), farm, reader="client"))


def test_the_workbook_has_the_quote_in_numbers(client):
    rows = {row[0]: row[1:] for row in sheets_of(ask(client, "workbook", priced()))["Quote"]}
    assert (rows["Trench"], rows["Total"][-1]) == ([89, "m", 5.2, 462.8], 14741.01)


def test_waste_does_not_cost_a_roll_its_last_lateral(client):
    # A roll of 102 m gives one lateral of each length, cut 1% long: 20 rolls. With 5% of waste, 2,100 m is 21.
    for join in False, True:
        assert counts(ask(client, "materials", roll_length_m=102, join_offcuts=join)) == BY_HAND | {DRIP: (2000, 21)}


def test_every_flush_valve_that_is_billed_is_on_the_plan(client):
    with client.app.state.engine.connect() as connection:
        result = solve(FarmRequest.model_validate(small_farm()), Catalog(Session(connection)), Voice())
    (marks,) = (each for each in drawings_of(result, Voice()).plan.marks if each.sign == "flush_valve")
    found = sorted(map(tuple, solved_of(result).site.frame.to_places(marks.places).round(6).tolist()))
    assert found == [(x, 40) for x in (1, 19, 21, 30, 39)]


def test_the_client_reads_every_warning_and_a_bare_number_has_its_name(client):
    farm = small_farm() | {"ground": None}
    farm["source"] = {name: each for name, each in farm["source"].items() if name != "water_level_m"}
    text = text_of(ask(client, "report", {}, farm, reader="client", certificate="MG123"))
    assert all(each in text for each in ("taken as level", "level is not given", "Certificate MG123"))
    assert "First of" not in text
