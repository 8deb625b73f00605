"""What a project remembers of its quote, and what an issued one keeps. The prices are made up."""

import html
import re
from urllib.parse import parse_qsl

import pytest

from app.reports.line_form import short
from tests.quotes.test_farm_bill import FILTER, PUMP
from tests.support.blocks import block_request
from tests.support.catalog import add_entry
from tests.support.designs import lateral_request
from tests.support.farms import small_farm
from tests.support.projects import new_design, new_project, set_quote, share
from tests.support.reports import sheets_of, text_of

DRIP = short("dripline:netafim-dripnet-pc-16150-1.6lph-0.5m")


@pytest.fixture(scope="module")
def user(signed_in):
    return signed_in()


@pytest.fixture
def farm(user):
    project = new_project(user, client="Boa Vista")
    return project, new_design(user, project, small_farm(), "farm", "Coffee")


def said(page, name):
    return html.unescape(re.search(rf'name="{re.escape(name)}" value="([^"]*)"', page)[1])


def post(user, path, action="update", typed="metric:en", **inputs):
    """As the page's script does, with the inputs that it opened on."""
    page = user.get(f"{path}/report").text
    ticked = dict.fromkeys(re.findall(r'name="(included\.\w+)" value="1" checked', page), "1")
    sent = ticked | {"typed": typed, "version": said(page, "version")} | inputs
    body = {"typed": {name: text for name, text in sent.items() if text is not None}}
    return user.post(f"{path}/quote/{action}", json=body, headers={"X-Drawn-In": typed}).raise_for_status().text


def higher(lift_m=20):
    """The same field, with its water lower down."""
    farm = small_farm()
    return farm | {"source": farm["source"] | {"water_level_m": 100 - lift_m}}


def quote_of(user, project):
    return user.get(f"/api/v1/projects/{project}/quote").raise_for_status().json()


def test_what_is_typed_on_a_farm_is_the_projects_quote_in_any_language_and_units(user, farm):
    project, design = farm
    typed = {f"price.{DRIP}": "R$ 1.250,50", "quote.markup_percent": "12,5", "quote.labour_per_ha": "1.000"}
    typed |= {"free.f0.name": "<b>Casa</b>", "free.f0.unit_price": "123456,78", "report.registration": "CREA 1"}
    assert "Salvo" in post(user, f"/designs/{design}/revisions/1", typed="metric:pt_BR", **typed)
    lines = {it["part"]: it["unit_price"] for it in quote_of(user, project)["lines"]}
    assert (lines["dripline"], lines["free"]) == (1406.81, 138888.88)
    page = user.get(f"/projects/{project}/report", headers={"X-Drawn-In": "us:en"}).text
    assert "<b>Casa" not in page
    # The roll stays one of 500 m, and 1,000 a hectare is 404.6856 an acre.
    shown = [said(page, name) for name in (f"price.{DRIP}", "quote.labour_per_ha", "free.f0.unit_price")]
    assert shown == ["1250.50", "404.6856", "123456.78"]
    before = user.get(f"/api/v1/projects/{project}/report-settings").json()
    post(user, f"/projects/{project}", typed="us:en", **{f"price.{DRIP}": shown[0], "quote.labour_per_ha": shown[1]})
    assert user.get(f"/api/v1/projects/{project}/report-settings").json() == before
    assert (before["report"]["client"], before["report"]["author"]) == (None, user.person.name)


def test_a_wrong_input_stands_beside_its_line_and_saves_nothing(user, farm):
    typed = {f"price.{DRIP}": "1,2,5", f"packs.{DRIP}": "2.5", "quote.freight": "9.50", "free.f0.unit_price": "5.00"}
    page = post(user, f"/projects/{farm[0]}", **typed)
    assert all(said(page, name) == typed[name] for name in typed)
    assert all(each in page for each in ("is not a number", "whole number", "Not saved", "Item: "))
    assert 'id="quote-total"' not in page
    assert quote_of(user, farm[0])["freight"] == 0


def test_repeats_and_left_out_alternatives_are_remembered_and_a_study_is_no_material(user):
    project = new_project(user)
    study = new_design(user, project, lateral_request())
    block, other = (new_design(user, project, block_request(), "block", name) for name in "AB")

    def takeoffs(of=f"projects/{project}"):
        return sum(
            it["needed"] for it in user.get(f"/api/v1/{of}/materials").json()["lines"] if it["part"] == "takeoff"
        )

    each = takeoffs(f"designs/{block}")
    assert takeoffs() == 2 * each
    post(user, f"/projects/{project}", **{f"copies.d{block}": "3", f"included.d{other}": None})
    page = user.get(f"/projects/{project}/report").text
    assert (said(page, f"copies.d{block}"), said(page, f"copies.d{study}")) == ("3", "0")
    assert f'name="included.d{other}" value="1" checked' not in page
    assert takeoffs() == takeoffs(f"designs/{block}") == 3 * each
    post(user, f"/projects/{project}", **{f"copies.d{study}": "2"})
    assert takeoffs() == 3 * each + 2
    copy = user.post("/api/v1/projects/import", json=user.get(f"/api/v1/projects/{project}/export").json()).json()
    assert takeoffs(f"projects/{copy['id']}") == 3 * each + 2


def test_one_designs_page_keeps_the_prices_of_anothers_lines(user, farm):
    project, _ = farm
    set_quote(user, project, lines=[{"key": PUMP, "unit_price": 2000}])
    post(user, f"/designs/{new_design(user, project, higher(), 'farm')}/revisions/1", **{"quote.freight": "50"})
    assert quote_of(user, project)["total"] == 2000 + 2 * 300 + 89 * 4 + 50


def test_a_colleagues_change_is_not_overwritten_unasked_and_a_viewer_saves_nothing(user, signed_in, farm):
    project, viewer = farm[0], signed_in()
    set_quote(user, project, freight=10)
    page = post(user, f"/projects/{project}", version="0", **{"quote.freight": "20"})
    assert ("changed elsewhere" in page, said(page, "quote.freight")) == (True, "20.00")
    assert user.put(f"/api/v1/projects/{project}/report-settings", json={"version": 0}).status_code == 409
    share(user, project, viewer, "viewer")
    for action in "update", "issue":
        assert "not saved" in post(viewer, f"/projects/{project}", action, **{"quote.freight": "30"})
    assert quote_of(user, project)["freight"] == 10
    assert user.get(f"/api/v1/projects/{project}/issued-quotes").json() == []


def test_an_issued_quote_keeps_its_prices_and_its_file(user):
    figures = {"inner_diameter_mm": 14, "spacing_m": 0.5, "price_per_m": 0.8, "roll_length_m": 100}
    entry, project = add_entry(user, private=True, **figures), new_project(user)
    inputs = {"lateral": {"emitter": {"catalog_id": entry["id"]}}, "length_m": 50, "inlet_pressure_kpa": 100}
    design, at = new_design(user, project, inputs), f"/api/v1/projects/{project}"
    assert "Quote no. 1" in post(user, f"/designs/{design}/revisions/1", "issue", **{"quote.markup_percent": "50"})
    sent = user.get(f"/projects/{project}/issued-quotes/1")
    assert "Quote no. 1" in text_of(sent)
    assert "120.00, plus 2 lines" in text_of(sent)
    user.patch(f"/api/v1/catalog/emitters/{entry['id']}", json={"price_per_m": 1}).raise_for_status()
    set_quote(user, project, markup_percent=60)
    assert user.post(f"{at}/issued-quotes", json={"design_id": design}).json()["number"] == 2
    imported = user.post("/api/v1/projects/import", json=user.get(f"{at}/export").json()).json()["id"]
    for each in at, f"/api/v1/projects/{imported}":
        assert [it["quote"]["total"] for it in user.get(f"{each}/issued-quotes").json()] == [120, 160]
        assert user.get(f"{each}/issued-quotes/1/report").content == sent.content
    damaged = user.get(f"{at}/export").json()
    damaged["project"]["issued_quotes"][1]["pdf"] = "PGh0bWw+"
    assert (
        user.post("/api/v1/projects/import", json=damaged).json()["errors"][0]["field"] == "project.issued_quotes.1.pdf"
    )
    copy = user.post(f"{at}/duplicate", json={}).json()["id"]
    assert (user.get(f"/api/v1/projects/{copy}/issued-quotes").json(), quote_of(user, copy)["total"]) == ([], 160)


def test_what_is_not_saved_or_has_no_price_is_not_issued(user, farm):
    changed = small_farm() | {"criteria": {}}
    page = user.post(f"/designs/{farm[1]}/revisions/1/quote/issue", json={"typed": {}, "inputs": changed}).text
    assert "Save the design first" in page
    new_design(user, bare := new_project(user))
    assert user.post(f"/api/v1/projects/{bare}/issued-quotes", json={}).json()["errors"][0]["code"] == "no_prices"


def test_a_read_only_link_shows_nothing_of_the_quote(user, client, farm):
    project, design = farm
    free = [{"name": "Secret", "unit_price": 7531}]
    set_quote(user, project, free_lines=free, lines=[{"key": PUMP, "unit_price": 8642}], markup_percent=37)
    link = "/shared/" + user.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    for path in link, f"{link}/designs/{design}":
        shown = [client.get(f"{path}/report").text, client.post(f"{path}/quote/fill", json={"typed": {}}).text]
        shown += (str(sheets_of(client.get(f"{path}/report.xlsx"))["Bill of materials"]),)
        shown += (text_of(client.get(f"{path}/report.pdf?report.reader=client")),)
        assert all("Trench" in each for each in shown)
        assert not re.search(r"Secret|\b7,?531\b|\b8,?642\b|\b356\.0|\b600\.0", " ".join(shown))


def test_blanks_are_filled_from_ones_own_earlier_quotes(signed_in, user, farm):
    me = signed_in()
    set_quote(user, farm[0], lines=[{"key": "meter:3.2", "unit_price": 77}])
    lines = [{"key": key, "unit_price": 55} for key in (PUMP, FILTER)]
    set_quote(me, new_project(me), {"registration": "CREA 9", "certificate": "ART 1"}, lines=lines, tax_percent=7)
    sent = {"typed": {f"price.{short(FILTER)}": "60"}, "inputs": small_farm()}
    address = re.search(r'data-address="([^"]*)"', me.post("/farm/quote/fill", json=sent).text)[1]
    prices = {f"price.{short(PUMP)}": "55", f"price.{short(FILTER)}": "60"}
    assert (
        dict(parse_qsl(html.unescape(address))) == {"report.registration": "CREA 9", "quote.tax_percent": "7"} | prices
    )


def test_a_line_with_no_price_takes_that_of_the_other_item_of_its_name(signed_in):
    me = signed_in()
    add_entry(me, "items", private=True, name="Pressure Gauge", price_each=45, price_per_m=None)
    add_entry(me, "items", private=True, name="Backhoe", price_each=200, unit="hour", price_per_m=None)
    body = small_farm() | {"quote": {"free_lines": [{"name": "backhoe", "quantity": 3}]}}
    lines = {it["key"]: (it["unit"], it["price"]) for it in me.post("/api/v1/farms/quote", json=body).json()["lines"]}
    assert (lines["gauge"], lines["free:1"]) == (("piece", 90), ("hour", 600))


def test_a_project_shows_its_area_flow_and_cost(user, farm):
    set_quote(user, farm[0], {"currency": "R$"}, {farm[1]: {"copies": 2}}, markup_percent=50)
    text = " ".join(re.sub(r"<[^>]+>", " ", user.get(f"/projects/{farm[0]}/totals").text).split())
    # A shift has 2,000 emitters of 1.6 L/h. Twice two valves and 89 m of trench cost 1,912.00.
    for each in "0.800 ha", "3.20 m³/h", "Your cost R$ 1,912.00, plus 21 lines", "R$ 2,868.00, plus 21", "Coffee × 2":
        assert each in text


def test_an_alternative_is_not_added_and_its_pump_has_a_price_of_its_own(user, farm):
    project, _ = farm
    other, alike = (new_design(user, project, higher(lift), "farm") for lift in (20, 1.2))
    set_quote(user, project, lines=[{"key": PUMP, "unit_price": 2000}])

    def pumps(of, **query):
        lines = user.get(f"/api/v1/{of}/quote", params=query).json()["lines"]
        return [it["price"] for it in lines if it["part"] == "pump"]

    assert (pumps(f"projects/{project}"), pumps(f"designs/{other}")) == ([2000], [None])
    assert pumps(f"projects/{project}", design=[farm[1], other, alike]) == [2000, None, 2000]


def test_a_study_neither_takes_nor_changes_the_projects_terms(user, farm):
    project, study = farm[0], new_design(user, farm[0])
    set_quote(user, project, labour_per_ha=100, free_lines=[{"name": "Shed", "unit_price": 5000}])
    before, path = quote_of(user, project), f"/designs/{study}/revisions/1"
    assert "Shed" not in text_of(user.get(f"{path}/report.pdf"))
    assert "Saved with" in post(user, path, **{"report.site": "Lavras", "quote.labour_per_ha": ""})
    assert (quote_of(user, project), user.get(f"/api/v1/designs/{study}/quote").json()["total"]) == (before, None)
    assert "labour cannot go by area" in post(user, f"/projects/{project}", **{f"copies.d{study}": "1"})
    assert "Shed" in text_of(user.get(f"{path}/report.pdf?report.reader=engineer"))


def test_too_many_designs_are_said_on_the_page(user, farm, monkeypatch):
    monkeypatch.setattr("app.reports.subjects.MOST_DESIGNS", 1)
    second = new_design(user, farm[0])
    assert "holds up to 1 designs" in post(user, f"/projects/{farm[0]}", **{f"included.d{second}": "1"})


def test_half_a_character_is_a_wrong_input_like_any_other(client):
    sent = rb'{"typed": {"quote.freight": "\ud800"}}'
    answer = client.post("/lateral/quote/update", content=sent, headers={"Content-Type": "application/json"})
    assert "is not a number" in answer.raise_for_status().text
