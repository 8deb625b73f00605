"""What a reader of US units opens on."""

import html
import json
import re
from urllib.parse import urlsplit

import pytest

from app.base.voice import Voice
from app.catalog.stocking import starter_entries
from app.design.kinds import WORKBENCHES
from app.home.examples import EXAMPLES
from app.web.fields import Number
from app.web.points import Points
from app.web.records import Records

US = Voice(units="us")
METRIC = re.compile(r"(?:\d\s?|\()(?:mm|cm|m|m/s|kPa|L/h|°C|L|ha|kg/m³)(?![\w/²³])")
# Formulas, and the coefficients that belong to them.
IN_SI = {"hand_method": "×|=", "emitter_curve": "^k for L/h", "local_loss": r"\(m, L/h\)|\(3\.3 ft/s\)"}
OPENINGS = [pytest.param(bench, bench.path, id=name) for name, bench in WORKBENCHES.items()]
OPENINGS += [pytest.param(each.bench, each.address_for(US), id=f"home-{each.picture}") for each in EXAMPLES]


@pytest.fixture
def reader(client):
    client.cookies.set("units", "us")
    return client


def state_of(page):
    return json.loads(html.unescape(re.search(r"""data-state=(["'])(.*?)\1""", page, re.DOTALL)[2]))


def values_of(bench, page):
    return bench.form.from_query(urlsplit(state_of(page)["address"]).query)


def verdict_of(page):
    return re.findall(r'class="verdict ([^"]*)"', page)


def unround(text):
    """A conversion shows four digits or more."""
    return [each for each in re.findall(r"[\d.]+", text) if len(each.replace(".", "").strip("0")) > 3]


def words_of(page):
    """Less the products' own names, the working, whose formulas are in SI, and the label of k, which is theirs."""
    page = re.sub(r'<label for="[\w.]*emitter\.(?:buried_)?k".*?</label>', "", page)
    page = re.sub(r'<script.*?</script>|<details[^>]*id="working".*?</details>', "", page, flags=re.DOTALL)
    page = re.sub(r"(>\s*# [^\n]*)[^<]*(</textarea>)", r"\1\2", page)  # a table's rows hold ids, which a script names
    text = html.unescape(re.sub(r"<[^>]+>", "\n", page))
    for entry in starter_entries("emitters").values():
        text = text.replace(entry.product, "")
    return text


@pytest.mark.parametrize(("bench", "address"), OPENINGS)
def test_it_opens_on_round_figures_and_says_nothing_in_metric(reader, bench, address):
    page = reader.get(address).text
    state, form, values = state_of(page), bench.form, values_of(bench, page)
    assert not state["errors"]
    shown = form.shown(values, US)
    for field in form.active(values):
        if isinstance(field, Number | Points):
            has_default = isinstance(field.placeholder, int | float) and field.quantity.us
            default = field.show(field.text(field.placeholder), US) if has_default else ""
            assert not unround(shown[field.name] or default), field.name
        if isinstance(field, Records):
            cells = (zip(field.columns, row, strict=True) for row in field.cells(values.get(field.name, "")))
            numbers = [it.show(held, US) for row in cells for it, held in row if held and isinstance(it, Number)]
            assert not unround(" ".join(numbers)), field.name
    lines = [line for line in words_of(page).splitlines() if METRIC.search(line)]
    assert [line for line in lines if not re.search(IN_SI.get(bench.name, "^$"), line)] == []


@pytest.mark.parametrize("bench", WORKBENCHES.values(), ids=WORKBENCHES)
def test_it_is_judged_as_the_metric_one_and_its_address_keeps_it(client, bench):
    metric = client.get(bench.path).text
    client.cookies.set("units", "us")
    us = client.get(bench.path).text
    assert verdict_of(us) in (verdict_of(metric), ["good"])
    assert ('id="example"' in us) == ('id="example"' in metric)
    client.cookies.clear()
    assert values_of(bench, client.get(state_of(us)["address"]).text) == values_of(bench, us)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each.picture)
def test_the_home_page_offers_examples_that_pass(reader, example):
    assert example.address_for(US) in html.unescape(reader.get("/").text)
    page = reader.get(example.address_for(US)).text
    assert (verdict_of(page), 'id="warnings"' in page) == (["good"], False)


def test_what_is_carried_on_is_round_too(reader):
    page = reader.get("/lateral").text
    carried = {name: each["shown"] for name, each in state_of(page)["carry"].items()}
    assert carried["lateral.emitter.rated_pressure_kpa"] == "8"
    assert carried["lateral.terrain.profile"].split() == ["0", "0", "800", "-4"]
    assert (carried["length_m"], carried["outlet_count"], carried["lateral.spacing_m"]) == ("400", "400", "12")
    table = reader.get(html.unescape(re.search(r'href="(/longest-lateral\?[^"]+)"', page)[1])).text
    longest = WORKBENCHES["longest_lateral"]
    assert longest.form.shown(values_of(longest, table), US)["table.pressures_kpa"] == "7; 8.5; 10; 12; 13"


def test_design_with_it_starts_on_round_figures_within_the_range(reader):
    links = re.findall(r'href="/lateral\?([^"]+)"', reader.get("/catalog").text)
    assert links
    form = WORKBENCHES["lateral"].form
    for link in map(html.unescape, links):
        values = form.from_query(link)
        entry = starter_entries("emitters").get(values["lateral.emitter.catalog_id"])
        shown = form.shown(values, US)
        assert (shown["length_m"], shown["inlet_pressure_kpa"].isdigit()) == ("300", True)
        if entry:
            assert (
                (entry.min_pressure_kpa or 0) <= float(values["inlet_pressure_kpa"]) <= (entry.max_pressure_kpa or 750)
            )


def test_the_cavity_is_told_in_inches(reader):
    address = "/buried-emitter?emitter.catalog_id=amanco-drip-4.2lph-0.95m&inlet_pressure_kpa=150&soil.catalog_id=loam"
    assert "so 0.189\xa0in is assumed" in reader.get(address).text
    assert "has been measured is 0.2756\xa0in" in reader.get(f"{address}&measured_backpressure_kpa=20").text
