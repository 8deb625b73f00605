"""Saved designs: revisions, two people at once, and the catalog figures that they keep."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.design.kinds import WORKBENCHES
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project, share
from tests.support.wetting import opening_address


@pytest.fixture
def user(signed_in):
    return signed_in()


def save(browser, design, base, **body):
    return browser.post(f"/api/v1/designs/{design}/revisions", json={"base_revision": base, **body})


def lengths(browser, design):
    at = f"/api/v1/designs/{design}/revisions"
    return [
        browser.get(f"{at}/{each['number']}").json()["inputs"]["length_m"] for each in browser.get(at).json()["items"]
    ]


def result(browser, design, **query):
    return browser.get(f"/api/v1/designs/{design}/result", params=query).raise_for_status().json()


@pytest.mark.parametrize("bench", WORKBENCHES.values(), ids=WORKBENCHES)
def test_every_kind_is_saved_from_its_page_and_reopens_as_it_was(user, bench):
    query = opening_address(user, bench).partition("?")[2]
    page = user.post(f"{bench.path}/save?{query}", data={"form": "design", "name": "Mine", "project.name": "New"})
    assert ('id="verdict"' in page.text, "Not saved" in page.text) == (True, False)
    saved = user.get("/api/v1" + page.url.path).json()["inputs"]
    saved.pop("simulation_id", None)
    assert bench.calculation.schema.model_validate(saved) == bench.calculation.schema.model_validate(
        bench.calculation.example
    )


def test_a_design_with_no_answer_is_not_saved(user):
    project = new_project(user)
    body = {"name": "Row", "kind": "lateral", "inputs": lateral_request(lateral={"emitter": {"catalog_id": "no"}})}
    (error,) = user.post(f"/api/v1/projects/{project}/designs", json=body).json()["errors"]
    assert error["field"] == "inputs.lateral.emitter.catalog_id"
    assert user.get(f"/api/v1/projects/{project}").json()["designs"] == []


def test_restoring_a_revision_loses_none(user):
    design = new_design(user, new_project(user))
    save(user, design, 1, inputs=lateral_request(length_m=80))
    user.post(f"/api/v1/designs/{design}/revisions/1/restore")
    assert lengths(user, design) == [100, 80, 100]
    assert result(user, design, revision=2)["summary"]["length_m"] == 80


def test_a_duplicate_is_its_own_design_and_a_deletion_can_be_undone(user):
    project = new_project(user)
    design = new_design(user, project)
    copy = user.post(f"/api/v1/designs/{design}/duplicate").json()["id"]
    save(user, copy, 1, inputs=lateral_request(length_m=80))
    user.delete(f"/api/v1/designs/{design}")
    assert [each["name"] for each in user.get(f"/api/v1/projects/{project}").json()["designs"]] == ["Row 1 (copy)"]
    user.post(f"/api/v1/designs/{design}/restore")
    assert (lengths(user, design), lengths(user, copy)) == ([100], [80, 100])


def test_of_saves_made_at_once_one_wins_and_the_others_are_told(user):
    design = new_design(user, new_project(user))
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda n: save(user, design, 1, inputs=lateral_request(length_m=n)), range(50, 56)))
    assert sorted(answer.status_code for answer in answers) == [201] + [409] * 5
    (winner,) = (answer.json()["inputs"]["length_m"] for answer in answers if answer.status_code == 201)
    assert lengths(user, design) == [winner, 100]
    assert save(user, design, 1, inputs=lateral_request(length_m=winner)).json()["revision"] == 2  # sent twice


def test_a_catalog_edit_is_offered_and_never_applied_silently(user, signed_in):
    staff = signed_in("staff")
    figures = {
        "maker": "Test",
        "product": staff.person.name,
        "k": 0.2,
        "x": 0.5,
        "pressure_unit": "kPa",
        "source": "Test",
    }
    entry = staff.post("/api/v1/catalog/emitters", json=figures | {"inner_diameter_mm": 16, "spacing_m": 1}).json()[
        "id"
    ]
    request = lateral_request(lateral={"emitter": {"catalog_id": entry}})
    design = new_design(user, new_project(user), request)
    before = result(user, design)["summary"]
    staff.patch(f"/api/v1/catalog/emitters/{entry}", json={"k": 0.3}).raise_for_status()

    (newer,) = save(user, design, 1, inputs=request | {"flush": {"velocity_m_per_s": 0.5}}).json()["newer_figures"]
    assert (newer["field"], newer["kept"], newer["newer"]) == ("k", 0.2, 0.3)
    assert result(user, design)["summary"] == before
    assert "newer figures" in user.get(f"/designs/{design}").text

    assert save(user, design, 2, use_newer_figures=True).json()["newer_figures"] == []
    assert (
        result(user, design)["summary"] == user.post("/api/v1/laterals/solve", json=request).json()["summary"] != before
    )
    assert result(user, design, revision=2)["summary"] == before
    staff.post(f"/api/v1/catalog/emitters/{entry}/retire")


def test_a_colleague_opens_and_saves_a_design_that_uses_a_private_entry(user, signed_in):
    figures = {"maker": "Mine", "product": "Own", "k": 0.2, "x": 0.5, "pressure_unit": "kPa", "source": "Test"}
    entry = user.post("/api/v1/catalog/emitters", json=figures | {"private": True}).json()["id"]
    lateral = {"emitter": {"catalog_id": entry}, "pipe": {"inner_diameter_mm": 16}, "spacing_m": 1}
    project, colleague = new_project(user), signed_in()
    design = new_design(user, project, lateral_request(lateral=lateral))
    share(user, project, colleague)
    assert save(colleague, design, 1, use_newer_figures=True).status_code == 201
    assert result(colleague, design)["summary"] == result(user, design, revision=1)["summary"]


def test_the_pipe_chosen_for_a_design_stays_when_a_narrower_one_is_stocked(user):
    inputs = {
        name: value
        for name, value in WORKBENCHES["hand_method"].calculation.example.items()
        if name != "inner_diameter_mm"
    }
    design = new_design(user, new_project(user), inputs, "hand_method")
    before = result(user, design)
    bore = (before["min_diameter_mm"] + before["inner_diameter_mm"]) / 2
    pipe = {
        "standard": "Own",
        "pressure_class": "A",
        "outer_diameter_mm": 80,
        "inner_diameter_mm": bore,
        "source": "Test",
    }
    user.post("/api/v1/catalog/pipes", json=pipe | {"private": True}).raise_for_status()
    assert user.post("/api/v1/laterals/christiansen", json=inputs).json()["inner_diameter_mm"] == bore
    assert result(user, design)["head_loss_m"] == before["head_loss_m"]
