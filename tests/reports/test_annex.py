"""The calculation report as a checking engineer reads it: short, in order, on full pages, and with nothing twice."""

import re
import tomllib
from functools import cache

import pytest

from app.base.resources import PACKAGE
from app.base.voice import Voice
from app.base.warnings import sentences
from app.design.blocks.examples import DRIP
from app.design.farms.examples import EXAMPLE
from app.design.kinds import WORKBENCHES
from app.reports.basis import table_cards
from app.reports.stated_once import Sources
from tests.support.farms import CANDIDATES, block, box, main, outline, plane
from tests.support.projects import new_design, new_project
from tests.support.reports import pdf_of, text_of

pytestmark = pytest.mark.repeats
SIGNED = {"author": "Ana Souza", "registration": "CREA-MG 123456/D", "certificate": "ART 7654321"}
LATERAL, SYSTEM = (dict(WORKBENCHES[kind].calculation.example) for kind in ("lateral", "system"))
COMPENSATING = DRIP | {"lateral": EXAMPLE["fields"][0]["lateral"] | {"terrain": {"slope_percent": -0.5}}}
# 600 m by 200 m, in twelve blocks on both sides of one main.
TWELVE = EXAMPLE | {
    "fields": [EXAMPLE["fields"][0] | {"outline": outline(box(0, 0, 600, 200))}],
    "keep_out": [],
    "ground": plane(east=0.01, north=0.02),
    "source": EXAMPLE["source"] | {"position": [-50, 100]},
    "blocks": [block(f"V{1 + at}", (50 + at // 2 * 100, 100), (50 + at // 2 * 100, at % 2 * 200)) for at in range(12)],
    "mains": [main("M1", (-50, 100), (550, 100))],
}
PRICED = EXAMPLE | {
    "design": {
        "candidates": [each | {"price_per_m": 77.31 + at} for at, each in enumerate(CANDIDATES)],
        "valve": {"kv_m3_per_h": 100, "price_each": 453.17},
        "laying_price_per_m": 6.83,
        "economics": {"energy_price_per_kwh": 0.87, "days_per_year": 123},
    }
}
REQUESTS = {
    "lateral": ("laterals", LATERAL, {"units": "us"}, "en"),
    "block": ("blocks", DRIP, {}, "en"),
    "compensating": ("blocks", COMPENSATING, {"units": "us"}, "en"),
    "farm": ("farms", TWELVE, {}, "en"),
    "fazenda": ("farms", TWELVE, {}, "pt-BR"),
    "priced": ("farms", PRICED, {}, "en"),
    "annex": ("farms", PRICED, {"reader": "engineer"}, "en"),
}


@pytest.fixture(scope="module")
def answer_of(signed_in):
    user = signed_in()

    @cache
    def made(name):
        if name == "project":
            project = new_project(user)
            new_design(user, project, DRIP, "block", "North")
            new_design(user, project, DRIP | {"inlet_pressure_kpa": 170}, "block", "South")
            new_design(user, project, SYSTEM, "system", "Pond")
            return user.get(f"/api/v1/projects/{project}/report", params=SIGNED)
        path, request, options, language = REQUESTS[name]
        body = request | {"report": SIGNED | options}
        return user.post(f"/api/v1/{path}/report", json=body, headers={"Accept-Language": language})

    return made


@pytest.fixture(scope="module")
def read(answer_of):
    return cache(lambda name: text_of(answer_of(name)))


def placed(page):
    """Each text above the footer, and how far it is from the left and the top, as shares of the page."""
    found, width, height = [], float(page.mediabox.width), float(page.mediabox.height)

    def visit(text, outer, inner, *_):
        x, y = (inner[4] * outer[at] + inner[5] * outer[at + 2] + outer[at + 4] for at in (0, 1))
        if text.strip() and y > 40:
            found.append((text.strip(), x / width, 1 - y / height))

    page.extract_text(visitor_text=visit)
    return found


@pytest.mark.parametrize(
    ("name", "most"), [("lateral", 3), ("block", 3), ("compensating", 4), ("fazenda", 9), ("project", 11)]
)
def test_it_is_short_its_pages_are_full_and_the_signature_is_not_alone(answer_of, name, most):
    *full, last = pages = pdf_of(answer_of(name)).pages
    assert len(pages) <= most
    lowest = [max(down for *_, down in placed(page)) for page in full]
    assert min(lowest) > 0.72, lowest  # the text ends at 0.93
    assert re.search("(Limits of the calculation|Limites do cálculo).*Ana Souza", last.extract_text(), re.DOTALL)


def test_a_farm_is_in_the_order_in_which_it_is_checked(answer_of, read):
    assert "of 12 ha" in read("farm")
    assert "Blocks: 12" in read("farm")
    pages = pdf_of(answer_of("farm"))
    assert len(pages.pages) <= 9
    assert re.search("Passes.*Criteria.*Plan, coloured by pressure", pages.pages[0].extract_text(), re.DOTALL)
    assert [each.title for each in pages.outline] == [
        *("Basis of design", "Assumed, and worth knowing", "Blocks", "Shifts", "Mains", "Pump", "Bad days"),
        *("Bill of materials", "Equations", "Sources", "Limits of the calculation"),
    ]


def test_the_inputs_two_columns_end_together(answer_of):
    found = placed(pdf_of(answer_of("lateral")).pages[0])
    top, bottom = (next(y for text, _, y in found if text.startswith(it)) for it in ("Basis of", "Assumed, and"))
    left, right = (max(y for _, x, y in found if top < y < bottom and (x > 0.5) == side) for side in (False, True))
    assert abs(left - right) < 0.04


@pytest.mark.parametrize("name", ["block", "farm", "project"])
def test_no_source_or_assumption_is_stated_twice(read, name):
    text = read(name)
    files = (tomllib.loads(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("words.toml"))
    notes = {it for each in files for said in each.get("warnings", {}).values() for it in sentences(said)}
    sources = ["the standard was not opened", "not checked against the data sheet", "Gomes (2009), measured"]
    sources += ["As given by Gomes (2009)", "IAPWS values", "Usual definition", "compliance with a standard"]
    limits = ["Flow is steady", "It is hydraulic", "The emitters' flow is counted", "velocity head is neglected"]
    counts = {each: text.count(each) for each in (*notes, *sources, *limits) if len(each) > 11 and each in text}
    assert {each: count for each, count in counts.items() if count > 1} == {}
    assert {"the standard was not opened", "The loss at the take-offs is unknown, so none is assumed."} <= set(counts)
    assert "Source:" not in text


def test_what_is_merged_still_says_whose_it_is(read):
    text = read("project")
    assert "North, South, Pond (V1, V2, V3, V4): The manufacturing CV is unknown, so 0% is assumed" in text
    assert re.search(r"North: Re = [\d,]+ at the inlet South: Re = [\d,]+ at the inlet", text)
    (number,) = set(re.findall(r"Naan Tif · 3.6 L/h · 1 m (\[\d\])", text.partition("Equations")[0]))
    assert f"{number} Gomes (2009), measured NaanDan Naan Tif" in text
    assert re.search("Assumed, and worth knowing.*Water temperature.{0,30} 20 °C.*Results", read("block"))


def test_a_clause_that_sources_share_is_given_once_for_them_all():
    sources = Sources(Voice())
    marks = [sources.cite(f"{by}; the standard was not opened", name) for by, name in ("Aa", "Bb", "Ac")]
    assert marks == ["[1]", "[2]", "[1]"]
    assert [(each["text"], each["entries"]) for each in sources.listed()] == [
        *(("A", "a; c"), ("B", "b")),
        ("[1], [2]: the standard was not opened", ""),
    ]


def test_a_map_shows_only_what_varies(read):
    assert all(f"Plan, coloured by {each}" in read("block") for each in ("pressure", "flow"))
    assert "Plan, coloured by pressure" in read("compensating")
    assert "Plan, coloured by flow" not in read("compensating")
    assert "Flow: 0.423 gph throughout" in read("compensating")  # 1.6 L/h


def test_the_engineers_annex_has_no_price_or_cost(read):
    for money in "77.31", "453.17", "6.83/m", "kWh 0.87", "costing", "Unit price":
        assert money in read("priced").replace(" /m", "/m")
        assert money not in read("annex").replace(" /m", "/m")
    assert re.findall(r"(?i)\w*(?:price|cost|markup)\w*", read("annex")) == []
    assert read("annex").startswith("Calculation annex")
    assert "Days a year 123" in read("annex")


def test_the_annex_drops_a_price_among_a_records_further_figures():
    table = [["Name", "More"], ["V1", '{"price_each": 453.17, "kv_m3_per_h": 100}']]
    (card,) = table_cards([("Valves", table)], Voice(), priced=False)
    assert card["tables"][0]["rows"][0][1]["text"] == '{"kv_m3_per_h": 100}'


def test_the_heading_and_the_signature_have_the_authors_credentials(read):
    assert "Prepared by Ana Souza CREA-MG 123456/D ART 7654321" in read("block")
    assert "Signature Ana Souza CREA-MG 123456/D · ART 7654321" in read("block")


def test_surveyed_points_are_left_to_the_workbook(client):
    points = [{"x_m": x, "y_m": y, "elevation_m": 731.25} for x, y in box(-200, -200, 200, 200)]
    level = {name: {key: it for key, it in DRIP[name].items() if key != "terrain"} for name in ("lateral", "manifold")}
    text = text_of(client.post("/api/v1/blocks/report", json=DRIP | level | {"survey": {"points": points}}))
    assert "The workbook lists all 4 rows." in text
    assert "731.25" not in text
