"""A farm's design as a job, over REST and from the page."""

import threading

import pytest
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.design.farms.designing import service
from app.design.farms.designing.searching import QUICK as QUICK_SEARCH
from app.jobs.models import Job
from tests.support.catalog import add_entry
from tests.support.designing import DESIGNS, PLOT, cancelled, designed, started
from tests.support.farms import LATERAL, box, field
from tests.support.jobs import until
from tests.support.projects import new_design, new_project
from tests.support.wetting import QUICK, SIMULATIONS, ended, simulated

FARM = {name: each for name, each in PLOT.items() if name != "alternatives"}


@pytest.fixture(autouse=True)
def with_little_effort(monkeypatch):
    monkeypatch.setattr(service, "FULL", QUICK_SEARCH)


@pytest.fixture
def held(monkeypatch):
    """A search stays at its first design until it is stopped. The event is set once it has been."""
    design, left = service.design, threading.Event()

    def holding(request, catalog, voice, tell):
        def told(share, progress):
            tell(share, progress)
            while progress.best and not left.wait(0.01):
                tell(share, progress)

        try:
            return design(request, catalog, voice, told)
        finally:
            left.set()

    monkeypatch.setattr(service, "design", holding)
    yield left
    left.set()


def on_the_page(client, path, farm, headers=None, **more):
    shown = client.post(f"{path}/design", json={"farm": farm, **more}, headers=headers).raise_for_status().json()
    if shown["id"] is None:
        return shown
    ended(client, f"{DESIGNS}/{shown['id']}")
    return client.get(f"/farm/design/{shown['id']}", headers=headers).json()


def test_a_design_is_a_farm_that_passes_and_is_the_same_twice(client):
    job = designed(client)
    assert (job["status"], job["progress"], job["stage"], job["error"]) == ("done", 1, None, None)
    assert job["best"] == job["result"]["alternatives"][0]
    assert job["result"]["farm"] == FARM | job["best"]["changes"]
    assert client.post("/api/v1/farms/solve", json=job["result"]["farm"]).json()["verdict"]["passes"]
    assert designed(client)["result"] == job["result"]
    assert client.post(f"{DESIGNS}/{job['id']}/cancel").json() == job


def test_a_cancelled_search_keeps_its_best_and_holds_no_lock(signed_in, held):
    user = signed_in()
    address = started(user)
    running = until(lambda: (job := user.get(address).json())["best"] and job, 200)
    assert (running["status"], running["result"]) == ("running", None)
    assert 0 < running["progress"] < 1
    assert running["stage"].startswith("Searching")
    assert user.post("/api/v1/projects", json={"name": "Meanwhile"}).status_code == 201
    job = user.post(f"{address}/cancel").json()
    assert (job["status"], job["stage"], job["best"]) == ("cancelled", None, running["best"])
    assert held.wait(60)
    assert user.post("/api/v1/farms/solve", json=FARM | job["best"]["changes"]).json()["verdict"]["passes"]
    assert "best design that it had found" in user.get(f"/farm/design/{job['id']}").json()["html"]


def test_a_search_that_runs_out_of_time_keeps_its_best(client, held, monkeypatch):
    address = started(client)
    best = until(lambda: client.get(address).json()["best"], 200)
    monkeypatch.setattr("app.jobs.attempt.monotonic", lambda: float("inf"))
    job = ended(client, address)
    assert (job["status"], job["error"]["errors"][0]["code"], job["best"]) == ("failed", "job_time_limit", best)


def test_a_result_takes_the_room_of_the_interim_one(client, held):
    address = started(client)
    job_id = until(lambda: (job := client.get(address).json())["best"] and job["id"], 200)

    def room_of_the_rest():
        with Session(client.app.state.engine) as session:
            size, packed = session.execute(select(Job.size_bytes, Job.packed_result).where(Job.id == job_id)).one()
        return size - len(packed)

    before = room_of_the_rest()
    held.set()
    assert ended(client, address)["status"] == "done"
    assert room_of_the_rest() == before


def test_a_search_is_found_only_by_its_starter_and_as_its_own_kind(client, signed_in):
    owner = signed_in()
    job_id = cancelled(owner)
    for other in client, signed_in("admin"):
        for address in f"{DESIGNS}/{job_id}", f"/farm/design/{job_id}":
            assert (other.get(address).status_code, other.post(f"{address}/cancel").status_code) == (404, 404)
    assert owner.get(f"{SIMULATIONS}/{job_id}").status_code == 404
    assert owner.get(f"{DESIGNS}/{simulated(owner, QUICK)['id']}").status_code == 404


@pytest.mark.parametrize(
    ("changes", "at"),
    [
        ({"fields": []}, "fields"),
        ({"source": None}, "source"),
        ({"fields": [field(box(0, 0, 60, 60), headland_m=40)]}, "fields.0.outline"),
        ({"driplines": [{"lateral": {"emitter": {"catalog_id": "none"}}}]}, "driplines.0.lateral.emitter.catalog_id"),
    ],
)
def test_what_cannot_be_searched_is_refused_at_once(client, changes, at):
    answer = client.post(DESIGNS, json=PLOT | changes)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, at)
    shown = on_the_page(client, "/farm", PLOT | changes)
    assert (shown["id"], shown["designs"]) == (None, [])
    assert answer.json()["errors"][0]["message"][:15] in shown["html"]


def with_valve(entry_id):
    return PLOT | {"design": PLOT["design"] | {"valve": {"catalog_id": entry_id}}}


def test_a_search_has_its_starters_private_entries_and_prices(signed_in):
    owner = signed_in()
    request = with_valve(add_entry(owner, "valves", private=True, price_each=123)["id"])
    best = designed(owner, request)["best"]
    assert best["cost"]["valves"] == 123 * best["figures"]["block_count"]
    assert signed_in().post(DESIGNS, json=request).json()["errors"][0]["code"] == "not_in_catalog"


def test_a_saved_farm_is_designed_with_the_figures_that_it_keeps(signed_in):
    owner = signed_in()
    entry_id = add_entry(owner, "valves", private=True, price_each=123)["id"]
    request, project = with_valve(entry_id), new_project(owner)
    design_id = new_design(owner, project, FARM | {"design": request["design"]}, "farm")
    owner.patch(f"/api/v1/catalog/valves/{entry_id}", json={"price_each": 500}).raise_for_status()
    for path, price in (f"/designs/{design_id}/revisions/1", 123), ("/farm", 500):
        best = owner.get(f"{DESIGNS}/{on_the_page(owner, path, request)['id']}").json()["best"]
        assert best["cost"]["valves"] == price * best["figures"]["block_count"]
    link = owner.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    shared = f"/shared/{link}/designs/{design_id}"
    assert "design-start" not in owner.get(shared).text
    assert owner.post(f"{shared}/design", json={"farm": request}).status_code in (404, 405)


def test_the_page_has_an_obstacle_and_its_remedy_in_the_readers_voice(client):
    dry = PLOT | {"source": PLOT["source"] | {"hours_per_day": 1}}
    shown = on_the_page(client, "/farm", dry, {"X-Drawn-In": "us:pt_BR"})
    assert "Poucas horas" in shown["html"]
    assert "gpm" in shown["html"]
    assert "m³" not in shown["html"]
    remedy = {name: each for name, each in dry.items() if name in FARM} | shown["designs"][0]["changes"]
    assert client.post("/api/v1/farms/solve", json=remedy).json()["verdict"]["passes"]


def test_the_page_compares_the_farms_own_dripline_and_keeps_names_as_text(signed_in):
    owner = signed_in()
    figures = {"product": "<b>Mine", "spacing_m": None, "inner_diameter_mm": None}
    loose = add_entry(owner, "emitters", private=True, **figures)["id"]
    compared = {"price_per_m": 0.3, "others": [{"catalog_id": loose, "price_per_m": 0.4}]}
    shown = on_the_page(owner, "/farm", PLOT, compared=compared)
    laid = [(PLOT | each["changes"])["fields"][0]["lateral"] for each in shown["designs"]]
    assert {each["emitter"].get("catalog_id") for each in laid} == {None, loose}
    assert {each["spacing_m"] for each in laid} == {LATERAL["spacing_m"]}
    assert "&lt;b&gt;Mine" in shown["html"]
    assert shown["html"].count("Cost of the dripline") == 2
