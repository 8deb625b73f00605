"""An entry's form, posted as a browser would."""

import json
import re
from html.parser import HTMLParser

import pytest

from tests.support.catalog import API, add_entry, found, read_entry


class EntryForm(HTMLParser):
    """The values of a page's inputs, and its live parts."""

    def __init__(self, answer):
        super().__init__()
        self.values, self.select = {}, None
        self.feed(answer.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.values[given["name"]] = given.get("value")
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.select] = given["value"]
        elif "data-state" in given:
            self.errors = json.loads(given["data-state"])["errors"]
        elif "data-figure" in given:
            self.curves = {trace["name"]: trace for trace in json.loads(given["data-figure"])["data"]}


def opened(browser, address, choices=""):
    return EntryForm(browser.get(address, headers={"Cookie": f"{browser.headers['cookie']}; {choices}"}))


def test_only_what_was_typed_changes_in_any_units(staff):
    entry = add_entry(staff, k=0.1 + 0.2, inner_diameter_mm=13.7, product="!A", source="Two\nlines", non_drain=True)
    page = f"/catalog/emitters/{entry['id']}"
    values = opened(staff, page, "units=us; language=pt_BR").values
    assert (values["inner_diameter_mm"], values["price_per_m"], values["product"]) == ("0,5394", "0,36576", "!A")
    del values["non_drain"]
    staff.post(page, data=values | {"spacing_m": "12,5", "roll_length_m": "", "maker": "!!B"}).raise_for_status()
    changes = {"spacing_m": 0.3175, "roll_length_m": None, "non_drain": False, "maker": "!!B", "version": 2}
    assert read_entry(staff, entry) == entry | changes


def test_errors_stand_beside_their_inputs_and_nothing_typed_is_lost(staff):
    typed = {"standard": "Example", "outer_diameter_mm": "20", "inner_diameter_mm": "21", "wall_mm": "thin"}
    answer = staff.post(
        "/catalog/pipes/new", data=opened(staff, "/catalog/pipes/new").values | typed | {"private": "1"}
    )
    form = EntryForm(answer)
    assert (answer.status_code, form.errors.keys()) == (422, {"wall_mm", "source"})
    assert form.values.items() >= (typed | {"private": "1"}).items()
    form = EntryForm(staff.post("/catalog/pipes/new", data=form.values | {"pressure_class": "A", "source": "B"}))
    assert form.errors["inner_diameter_mm"] == "Must be less than the outer diameter, 20\u00a0mm."
    staff.post("/catalog/pipes/new", data=form.values | {"inner_diameter_mm": "17,5", "wall_mm": ""})
    assert [(each["inner_diameter_mm"], each["private"]) for each in found(staff, "pipes")] == [(17.5, True)]


def test_the_second_editor_is_told_and_keeps_both_peoples_changes(staff, signed_in):
    entry, colleague = add_entry(staff), signed_in("staff")
    page = f"/catalog/emitters/{entry['id']}"
    mine = opened(staff, page).values | {"k": "0.21", "price_per_m": "3"}
    colleague.patch(f"{API}/emitters/{entry['id']}", json={"cv_percent": 4, "price_per_m": 2})
    answer = staff.post(page, data=mine)
    assert answer.status_code == 409
    assert f"Edited by {colleague.person.name}" in answer.text.partition('id="conflict"')[2].partition("<form")[0]
    assert read_entry(staff, entry)["k"] == 0.2
    staff.post(page, data=EntryForm(answer).values).raise_for_status()
    assert read_entry(staff, entry) == entry | {"k": 0.21, "cv_percent": 4, "price_per_m": 3, "version": 3}


def test_a_new_page_is_filled_from_its_address_or_from_another_entry(staff, designer):
    address = "/catalog/emitters/new?maker=Example&product=!Fit&k=0.123456789012&x=0.5&pressure_unit=m&source=Bench"
    designer.post("/catalog/emitters/new", data=opened(designer, address).values).raise_for_status()
    (fit,) = found(designer)
    assert (fit["product"], fit["k"], fit["pressure_unit"], fit["private"]) == ("!Fit", 0.123456789012, "m", True)
    designer.post("/catalog/emitters/new", data=opened(designer, f"/catalog/emitters/new?copy_of={fit['id']}").values)
    (copy,) = found(designer, q="example copy")
    assert copy == fit | {"id": copy["id"], "product": "!Fit (copy)"}


@pytest.mark.parametrize(("unit", "kpa"), [("kPa", 1), ("m", 9.80665), ("bar", 100), ("psi", 6.894757)])
def test_the_curve_is_the_entrys_law(client, staff, unit, kpa):
    entry = add_entry(staff, pressure_unit=unit)
    curve = EntryForm(client.get(f"/catalog/emitters/{entry['id']}")).curves["In the working range"]
    assert (curve["x"][0], curve["x"][-1]) == (50, 250)
    assert curve["y"] == pytest.approx([0.2 * (p / kpa) ** 0.5 for p in curve["x"]], rel=1e-5)
    table = client.get(f"/catalog/emitters/curve.csv?k=0.2&x=0.5&pressure_unit={unit}").text.splitlines()
    assert float(table[-1].split(",")[-1]) == pytest.approx(0.2 * (400 / kpa) ** 0.5, rel=1e-5)


def test_users_text_stays_text_on_every_page(staff, designer):
    text = "\"'><img src=x>{0}{{7*7}}"
    entry = add_entry(staff, maker=text, source=text)
    add_entry(staff, "pipes", standard=text)
    page = f"/catalog/emitters/{entry['id']}"
    answers = [staff.get(each) for each in (page, "/catalog?q=img", "/catalog/options?kind=emitters&q=img")]
    answers += [designer.get(each) for each in (page, f"/catalog/emitters/new?copy_of={entry['id']}", "/hand-method")]
    answers += [designer.get(f"/lateral?lateral.emitter.catalog_id={entry['id']}&length_m=9&inlet_pressure_kpa=99")]
    pasted = f"maker\tproduct\tk\tx\tpressure_unit\t<img src=x>\nA\t{text[2:]}\t1\t0\tm\t1\nB\tC\t{text[2:]}\t0\tm\t1"
    answers += [staff.post("/catalog/emitters/import", data={"text": pasted})]
    for answer in answers:
        assert "&lt;img src=x&gt;{0}{{7*7}}" in answer.raise_for_status().text
        assert "<img src=x" not in answer.text


def test_a_picker_lists_crops_and_soils_by_the_name_that_is_read(client):
    def listed(kind, words, language):
        page = client.get("/catalog/options", params={"kind": kind, "q": words}, headers={"Accept-Language": language})
        return re.findall(r'data-id="([^"]+)"', page.text)

    assert listed("crops", "", "pt-BR")[:2] == ["avocado", "pineapple"]
    assert (listed("soils", "sand", "en")[0], listed("soils", "clay loam", "en")[0]) == ("sand", "clay-loam")
