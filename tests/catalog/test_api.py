"""Reading the catalog."""

import pytest

from tests.support.designs import TIF


def listed(client, kind, **params):
    return client.get(f"/api/v1/catalog/{kind}", params=params).raise_for_status().json()


@pytest.mark.parametrize("kind", ["emitters", "pipes", "soils"])
def test_pages_join_up_and_every_entry_has_a_source(client, kind):
    whole = listed(client, kind, limit=500)
    pages = [listed(client, kind, limit=11, offset=at)["items"] for at in range(0, whole["total"], 11)]
    assert [entry for page in pages for entry in page] == whole["items"]
    assert len(whole["items"]) == whole["total"] > 11
    assert all(entry["source"] for entry in whole["items"])


def test_an_unknown_figure_stays_unknown(client):
    entry = client.get(f"/api/v1/catalog/emitters/{TIF}").json()
    assert (entry["k"], entry["x"], entry["pressure_unit"], entry["cv_percent"]) == (1.13, 0.503, "m", None)


def test_filters_keep_just_the_entries_that_match(client):
    everything = listed(client, "emitters", limit=500)["items"]
    wanted = [each for each in everything if each["compensating"] and (each["inner_diameter_mm"] or 0) >= 15]
    assert listed(client, "emitters", compensating=True, min_inner_diameter_mm=15)["items"] == wanted != []


@pytest.mark.parametrize(("words", "found"), [("TIF naan", [TIF]), ("%", []), ("' or 1=1 --", [])])
def test_words_are_searched_as_text(client, words, found):
    assert [entry["id"] for entry in listed(client, "emitters", q=words)["items"]] == found


@pytest.mark.parametrize("query", ["limit=0", "colour=red", "min_inner_diameter_mm=nan", "q=%00"])
def test_a_bad_filter_is_named(client, query):
    assert client.get(f"/api/v1/catalog/pipes?{query}").json()["errors"][0]["field"] == query.partition("=")[0]


def test_an_unknown_id_is_not_found(client):
    assert client.get("/api/v1/catalog/soils/cheese").status_code == 404


@pytest.mark.parametrize(("typed", "spelled"), [("32mm", "32 mm"), ('SDR 26 1 1/2"', "SDR 26 1.5 in")])
def test_a_size_is_found_as_people_write_it(client, typed, spelled):
    found, expected = (client.get("/api/v1/catalog/pipes", params={"q": each}).json() for each in (typed, spelled))
    assert found["items"] == expected["items"] != []
