"""Nothing that a reader of another language is shown is in English.

Every word must be in that language's file, in the catalog's names, or below. So a text that was never marked
for translation fails here, and one that was marked but not translated fails in test_languages.py.
"""

import csv
import html
import json
import re

import pytest
from bs4 import BeautifulSoup
from fastapi.testclient import TestClient

from app.base.languages import LANGUAGES
from app.base.resources import PACKAGE
from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.home.examples import EXAMPLES
from app.main import create_app
from app.views.working import LECTURE_TITLE, REFERENCES
from app.web import cookies
from scripts.update_languages import translated
from tests.support.blocks import block_request
from tests.support.cases import CASES
from tests.support.designs import lateral_request
from tests.support.farms import small_farm
from tests.support.pages import SIGNED_OUT, every_page
from tests.support.people import add_person
from tests.support.projects import new_design, new_project
from tests.support.reports import answerable, sheets_of, text_of

pytestmark = pytest.mark.repeats
NAMES_AND_SYMBOLS = """
    colebrook white swamee jain hazen williams weisbach english lavras fita utc rmse webp março marzo openstreetmap
    keller bliesner karmeli decroix freeman garzoli tmax tmin tdew ece ecw log
    qmin qmax cvh hmax max min cvs test exp kpa gpa psi gph gpm acre rpm
"""


def words_of(text):
    text = re.sub(r"gotejo_…\w+|\S+@\S+|https?://\S+|\w*[_\d]\w*|{\w+}", " ", text)  # addresses, field names and ids
    return set(re.findall(r"[a-zà-öø-ÿ]{3,}", text.lower()))


@pytest.fixture(scope="module", params=[each for each in LANGUAGES if each != "en"])
def language(request):
    return request.param


@pytest.fixture(scope="module")
def english(language):
    known = words_of(" ".join([*translated(language).values(), *REFERENCES.values(), LECTURE_TITLE, NAMES_AND_SYMBOLS]))
    known |= words_of(" ".join(LANGUAGES.values()))
    names = "maker", "product", "model", "standard", "pressure_class", "material"
    for path in (PACKAGE / "catalog" / "starter").glob("*.csv"):
        with path.open(encoding="utf-8") as file:
            known |= words_of(" ".join(row.get(name, "") for row in csv.DictReader(file) for name in names))
    return lambda text: words_of(text) - known


def shown(page):
    """Its text, what is read aloud or shown on hover, and its charts' names."""
    soup = BeautifulSoup(page, "html.parser")
    for table in soup.select(".records"):  # a script shows these words in place of its text, which holds ids
        columns = json.loads(table["data-columns"])
        said = (each[name] for each in columns for name in ("label", "help", "hint"))
        choices = (label for each in columns for label in each.get("choices", {}).values())
        table.textarea.string = " ".join([*said, *choices, *json.loads(table["data-words"]).values()])
    texts = [soup.get_text(" ")]
    for tag in soup.find_all():
        texts += [tag.get(name, "") for name in ("title", "alt", "aria-label", "placeholder", "data-confirm")]
        if figure := tag.get("data-figure"):
            texts += (html.unescape(json.loads(each)) for each in re.findall(r'"(?:name|text)":("[^"]*")', figure))
    return " ".join(texts)


@pytest.fixture(scope="module")
def admin(new_settings, language):
    """In an installation of their own, which holds no other test's names."""
    headers = {"Accept-Language": language.replace("_", "-")}
    with TestClient(create_app(new_settings()), headers=headers) as browser:
        person, browser.stranger = (
            add_person(browser.app.state.engine, "admin"),
            TestClient(browser.app, headers=headers),
        )
        browser.headers.update(person.browser_headers)
        browser.cookies.set(cookies.NAME, person.cookie)
        browser.post("/account/name", data={"name": "Lavras"}).raise_for_status()
        yield browser


def test_the_check_finds_english(client, english):
    assert {"pressure", "the"} <= english(shown(client.get("/lateral").text))


def test_pages(admin, english):
    addresses = [
        *every_page(admin).values(),
        *(each.address_for(Voice()) for each in EXAMPLES),
        "/block/parts/proposal",
        "/none",
    ]
    pages = {each: (admin.stranger if each.startswith(SIGNED_OUT) else admin).get(each).text for each in addresses}
    assert {address: found for address, page in pages.items() if (found := english(shown(page)))} == {}


def test_warnings_and_errors(admin, english):
    wrong = [None, "x", -1, 1e30, [], {}, True]
    asked = [(case.route, case.request) for case in CASES if "wetting" not in case.route]
    asked += [
        ("/api/v1/laterals/solve", lateral_request() | {name: each}) for name in lateral_request() for each in wrong
    ]
    asked += [("/api/v1/blocks/solve", block_request() | {name: each}) for name in block_request() for each in wrong]
    asked += [("/api/v1/laterals/solve", lateral_request(length_m=5000)), ("/api/v1/none", {}), ("/api/v1/me", {})]
    messages = [
        json.loads(each)
        for route, request in asked
        for each in re.findall(r'"message": ?("(?:[^"\\]|\\.)*")', admin.post(route, json=request).text)
    ]
    assert len(set(messages)) > 40
    assert {each for each in messages if english(re.sub("“.*”", "", each)) - {"rows"}} == set()  # a field's name


@pytest.mark.parametrize("language", ["pt_BR"], indirect=True)
def test_reports(admin, english):
    """They are slow, and one language is enough to find a text that was never marked."""
    project = new_project(admin, "Lavras")
    for bench in WORKBENCHES.values():
        new_design(admin, project, answerable(admin, bench), bench.name, "Lavras")
    address = f"/api/v1/projects/{project}"
    assert english(text_of(admin.get(f"{address}/report?date=2026-03-01"))) == set()
    sheets = sheets_of(admin.get(f"{address}/workbook"))
    cells = {cell for rows in sheets.values() for row in rows for cell in row if isinstance(cell, str)}
    titles = {title.rpartition(" ")[0] if len(title) > 29 else title for title in sheets}  # long ones are cut short
    assert english(" ".join(cells | titles)) == set()


@pytest.mark.parametrize("language", ["pt_BR"], indirect=True)
def test_a_farms_quote_and_documents(admin, english):
    farm, own = small_farm(), {"markup_percent": 5, "tax_percent": 5, "days_per_year": 9, "energy_price_per_kwh": 1}
    said = [shown(admin.post("/farm/report", json=farm).text)]
    for reader in "client", "crew", "engineer":
        body = farm | {"report": {"reader": reader, "date": "2026-03-01"}, "quote": own | {"valid_days": 5}}
        said.append(text_of(admin.post("/api/v1/farms/report", json=body)))
    assert english(" ".join(said)) == set()
