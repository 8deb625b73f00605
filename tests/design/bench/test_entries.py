"""Catalog entries made from tests."""

import html
import re
from datetime import UTC, date, datetime

import pytest

from app.design.bench.examples import GEOMETRY, SANTENO, SEALED_LINE, VOLUMES
from tests.support.bench import BURIED, COMPENSATING, curve
from tests.support.designs import TIF, lateral_request

ON_TIF = {"emitter": {"catalog_id": TIF}}
ENTRIES = "/api/v1/catalog/emitters"


@pytest.fixture
def user(signed_in):
    return signed_in()


def post(user, route, request, **query):
    return user.post(f"/api/v1/bench/{route}/catalog-entry", json=request, params=query)


def add(user, route, request):
    return user.get(post(user, route, request).raise_for_status().headers["Location"]).json()


def test_an_entry_is_dated_where_its_author_is(user, monkeypatch):
    monkeypatch.setattr("app.web.time_zones.now", lambda: datetime(2031, 1, 1, 1, tzinfo=UTC))
    made = post(user, "emitter-curve", curve((0.5, 1.0), (1, 1.42), (2, 2.0), unit="bar"), time_zone="America/Lima")
    assert "2030-12-31" in made.json()["source"]


def test_a_curve_becomes_a_private_emitter_that_says_where_it_came_from(user, signed_in):
    test = curve((0.5, 1.0), (1, 1.42), (2, 2.0), (3, 2.44), unit="bar") | {"test_name": "Lot {7}"}
    entry = add(user, "emitter-curve", test | {"emitter": {"maker": "Acme", "product": "D1"}})
    assert entry["source"] == (
        f"Test “Lot {{7}}”, added by {user.person.name} on {date.today()}. "
        "k and x fitted to 4 of 4 points, 0.5\u00a0bar to 3\u00a0bar, R² 1.0000."
    )
    assert (entry["maker"], entry["private"], entry["min_pressure_kpa"], entry["max_pressure_kpa"]) == (
        "Acme",
        True,
        50,
        300,
    )
    assert signed_in("staff").get(f"{ENTRIES}/{entry['id']}").status_code == 404
    lateral = {"emitter": {"catalog_id": entry["id"]}, "spacing_m": 1, "pipe": {"inner_diameter_mm": 50}}
    solved = user.post("/api/v1/laterals/solve", json=lateral_request(lateral=lateral, inlet_pressure_kpa=200)).json()
    assert solved["outlets"][0]["flow_lph"] == pytest.approx(2.0, abs=0.01)


def test_a_falling_compensating_curve_is_stored_as_flat_and_says_so(user):
    entry = add(user, "emitter-curve", COMPENSATING)
    assert (entry["compensating"], entry["min_pressure_kpa"], entry["x"]) == (True, 50, 0)
    assert entry["k"] == pytest.approx(2.004, abs=0.001)
    assert "was taken as 0" in entry["source"]


def test_a_buried_fit_gives_buried_figures_in_the_entrys_own_unit(user):
    original, copy = user.get(f"{ENTRIES}/{TIF}").json(), add(user, "emitter-curve", BURIED | ON_TIF)
    assert (copy["k"], copy["x"], copy["pressure_unit"]) == (original["k"], original["x"], "m")
    assert (copy["buried_k"], copy["buried_x"]) == pytest.approx((0.271 * 9.80665**0.394, 0.394), rel=1e-5)
    alone = add(user, "emitter-curve", BURIED)
    assert (alone["buried_k"], alone["k"]) == (0.271, 0.271)
    assert "surface curve, which was not measured" in alone["source"]


def test_a_new_surface_curve_drops_the_old_buried_one(user):
    copy = add(user, "emitter-curve", SANTENO | {"emitter": {"catalog_id": "naandanjain-taldrip-1.7lph-0.3m"}})
    assert (copy["buried_k"], copy["pressure_unit"], copy["spacing_m"]) == (None, "m", 0.3)
    assert copy["source"].startswith("Example figures")
    assert "Outliers left in: 1." in copy["source"]


@pytest.mark.parametrize(
    ("route", "test", "figure", "measured", "words"),
    [
        ("uniformity", VOLUMES, "cv_percent", "cv_percent", "CV measured from 16 values, 84 to 106"),
        ("local-loss", SEALED_LINE, "local_loss_k", "k", "6 of 6 points, 400\u00a0L/h to 1,200\u00a0L/h, R² 0.99"),
        ("local-loss", GEOMETRY, "local_loss_k", "k", "estimated, not measured"),
    ],
)
def test_a_cv_or_a_k_goes_onto_a_copy(user, route, test, figure, measured, words):
    assert post(user, route, test).json()["errors"][0]["field"] == "emitter.catalog_id"
    original, copy = user.get(f"{ENTRIES}/{TIF}").json(), add(user, route, test | ON_TIF)
    assert copy[figure] == pytest.approx(user.post(f"/api/v1/bench/{route}", json=test).json()[measured], rel=1e-4)
    assert (copy["k"], copy["product"]) == (original["k"], "Naan Tif (tested)")
    assert words in copy["source"]
    assert copy["source"].endswith("Gomes (2009), measured")
    assert user.get(f"{ENTRIES}/{TIF}").json() == original


def test_copies_of_copies_with_long_names_keep_their_own_record(user):
    entry = {"id": TIF}
    for _ in range(4):
        entry = add(user, "local-loss", SEALED_LINE | {"test_name": "x" * 100, "emitter": {"catalog_id": entry["id"]}})
    assert (len(entry["source"]), entry["product"]) == (500, "Naan Tif (tested)")
    assert "95% interval" in entry["source"][:350]


def test_only_staff_share(user, signed_in):
    assert post(user, "emitter-curve", SANTENO, private=False).status_code == 403
    assert user.post("/emitter-curve/catalog/save", data={"shared": "1"}).status_code == 403
    staff = signed_in("staff")
    own = post(staff, "emitter-curve", SANTENO, private=True).json()
    assert add(staff, "uniformity", VOLUMES | {"emitter": {"catalog_id": own["id"]}})["private"] is True
    shared = add(staff, "emitter-curve", SANTENO)
    staff.post(f"{ENTRIES}/{shared['id']}/retire").raise_for_status()  # other tests count the shared catalog
    assert shared["private"] is False


def test_what_no_emitter_can_have_is_refused(user):
    answer = post(user, "emitter-curve", curve((50, 3), (100, 2), (200, 1)))
    assert "The catalog cannot take this as x. Must be at least 0" in answer.json()["detail"]
    page = user.post("/uniformity/catalog/save", params={"values": "1~2~3~90", "emitter.catalog_id": TIF})
    assert (page.status_code, "Nothing was added" in page.text) == (422, True)
    assert user.get(ENTRIES, params={"private": True}).json()["total"] == 0


def test_a_test_saved_over_rest_opens_with_the_same_meaning_and_adds_from_there(user):
    project = user.post("/api/v1/projects", json={"name": "Lab"}).json()["id"]
    inputs = COMPENSATING | {"fit_from": 1, "test_name": "Lot 7"}
    inputs["points"] = [*inputs["points"], {"pressure": 4, "flow_lph": 9, "leave_out": True}]
    body = {"name": "PC", "kind": "emitter_curve", "inputs": inputs}
    design = user.post(f"/api/v1/projects/{project}/designs", json=body).json()["id"]
    page = user.get(f"/designs/{design}", headers={"Cookie": f"{user.headers['Cookie']}; units=us"}).text
    assert user.post("/api/v1/bench/emitter-curve", json=inputs).json()["message"] in page
    address = html.unescape(re.search(r'id="add-entry" method="post" action="([^"]+)"', page)[1])
    entry = user.get("/api/v1" + user.post(address).url.path).json()
    assert (entry["product"], entry["min_pressure_kpa"], entry["private"]) == ("Lot 7", 100, True)
