"""The PDF and the workbook."""

import io
import re

import pytest
from PIL import Image

from app.base.resources import VERSION
from app.design.kinds import WORKBENCHES
from app.design.microtubes.examples import CUT_LIST
from tests.support.blocks import block_request
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project
from tests.support.reports import WITH_ROUTES, answerable, pdf_of, sheets_of, text_of
from tests.support.wetting import QUICK

REPORT = "/api/v1/laterals/report"
MARKUP = '#read("x") *a* _b_ $c$ @d <e> `f` \\ // [g] =1+1 "h" -- São'
SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><rect width="90" height="30" fill="red"/></svg>'


def picture(kind):
    content = io.BytesIO()
    Image.new("RGB", (1800, 600), "red").save(content, kind)
    return content.getvalue()


@pytest.mark.repeats
@pytest.mark.parametrize("bench", WITH_ROUTES.values(), ids=WITH_ROUTES)
def test_every_kind_has_a_report_with_vector_charts_and_a_workbook(client, bench):
    request = answerable(client, bench) | {"title": "North field"}
    answer = client.post(f"/api/v1{bench.calculation.api}/report", json=request)
    sheets = sheets_of(client.post(f"/api/v1{bench.calculation.api}/workbook", json=request))
    text, results = text_of(answer), sheets["Results"]
    said = [" ".join(row[4].split()) for row in results if row[0] in ("Verdict", "Warning", "Note")]
    for words in "North field", f"Gotejo {VERSION}", "Basis of design", "Signature", *said:
        assert words.replace(" ", "") in text.replace(" ", "")
    assert "Equations" in text or "The working" in text
    assert [image for page in pdf_of(answer).pages for image in page.images] == []
    assert any(isinstance(row[1], float | int) for row in results)


@pytest.mark.repeats
def test_a_failing_lateral_shows_each_criterion_its_sources_and_its_charts(client):
    criteria = {"max_flow_variation_percent": 10, "min_cuc_percent": 80}
    text = text_of(client.post(REPORT, json=lateral_request(length_m=150, criteria=criteria)))
    variation = client.post("/api/v1/laterals/solve", json=lateral_request(length_m=150)).json()["summary"]
    assert f"Flow variation {variation['flow_variation_percent']:.3g}% ≤ 10% Fails" in text
    assert "≥ 80% Passes" in text
    for words in "Gomes (2009), measured", "Perda localizada de carga", "Distance from the inlet (m)", "q = k·p^x":
        assert words in text


@pytest.mark.parametrize(
    ("options", "width", "words"),
    [({}, 595, "150 kPa"), ({"units": "us"}, 612, "21,76 psi"), ({"units": "us", "paper": "a4"}, 595, "328,1 ft")],
)
@pytest.mark.repeats
def test_paper_units_and_language(client, options, width, words):
    request = lateral_request(report=options | {"date": "2026-03-05"})
    answer = client.post(REPORT, json=request, headers={"Accept-Language": "pt-BR"})
    assert round(pdf_of(answer).pages[0].mediabox.width) == width
    assert words in text_of(answer)
    assert "5 de março de 2026" in text_of(answer)


def test_users_text_stays_text(signed_in):
    user = signed_in()
    project = new_project(user, MARKUP, client=MARKUP, site="x" * 200, notes=MARKUP)
    new_design(user, project, name=MARKUP)
    text = text_of(user.get(f"/api/v1/projects/{project}/report"))
    assert text.replace(" ", "").count(MARKUP.replace(" ", "")) >= 5
    assert "x" * 200 in text.replace(" ", "")
    answer = user.post("/api/v1/laterals/workbook", json=lateral_request(title="=1+1\r\nSet-Cookie: a"))
    assert sheets_of(answer)["Report"][0][1].startswith("=1+1")
    assert "set-cookie" not in answer.headers


@pytest.mark.repeats
def test_the_workbook_holds_the_apis_numbers_in_the_readers_units(client):
    sheets = sheets_of(client.post("/api/v1/laterals/workbook", json=lateral_request(report={"units": "us"})))
    outlets = client.post("/api/v1/laterals/solve", json=lateral_request()).json()["outlets"]
    head, *rows = sheets["Outlets"]
    pressures = [row[head.index("Pressure (psi)")] for row in rows]
    assert pressures == pytest.approx([each["pressure_kpa"] / 6.894757 for each in outlets])
    inputs = {row[1]: row[2:] for row in sheets["Inputs"]}
    assert inputs["Length"][:2] == [pytest.approx(100 / 0.3048), "ft"]
    assert inputs["Bore"] == [pytest.approx(13.3 / 25.4), "in", "from the catalog"]
    assert len(sheets_of(client.post("/api/v1/blocks/workbook", json=block_request()))["Outlets"]) == 601


@pytest.mark.repeats
@pytest.mark.parametrize(
    "request_",
    [
        block_request(None, {"lateral_count": 1}, lateral_length_m=0.5),
        block_request(inlet_pressure_kpa=0, flush={}),
        block_request({"emitter": {"k": 2, "x": 0, "pressure_unit": "m"}}, {"lateral_count": 15}),
    ],
    ids=["one outlet", "dry", "all alike"],
)
def test_a_block_whose_flows_are_all_alike_says_so_in_place_of_a_map(client, request_):
    text = text_of(client.post("/api/v1/blocks/report", json=request_))
    assert re.search("Flow: [^:]+ throughout, so it has no map", text)
    assert "Plan, coloured by flow" not in text


@pytest.mark.repeats
def test_a_cut_list_that_cannot_work_is_reported_as_failing(client):
    request = CUT_LIST | {"microtube": {"inner_diameter_mm": 0.2}}
    assert "Where no length works 60 ≤ 0 Fails" in text_of(
        client.post("/api/v1/microtubes/cut-list/report", json=request)
    )


def test_a_reports_refusals_name_the_field(client):
    for request, field in (lateral_request(length_m=-1), "length_m"), (lateral_request(title=5), "title"):
        assert client.post(REPORT, json=request).json()["errors"][0]["field"] == field
    answer = client.post("/api/v1/wetting/report", json=QUICK)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (409, "simulation_id")


def test_a_project_holds_each_design_and_a_saved_one_its_revision(signed_in):
    user = signed_in()
    project = new_project(user, client="Boa Vista farm")
    lateral = new_design(user, project)
    user.post(f"/api/v1/designs/{lateral}/revisions", json={"base_revision": 1}).raise_for_status()
    new_design(user, project, block_request(), "block", "Orchard")
    new_design(user, project, dict(WORKBENCHES["wetting"].calculation.example), "wetting", "Bulb")
    text = text_of(user.get(f"/api/v1/projects/{project}/report"))
    for words in "Boa Vista farm", "Row 1", "Orchard", "Not simulated yet.", "Bill of materials", user.person.name:
        assert words in text
    assert "Revision 2" in text_of(user.get(f"/api/v1/designs/{lateral}/report"))
    assert len([title for title in sheets_of(user.get(f"/projects/{project}/report.xlsx")) if "Inputs" in title]) == 3
    changed = {"lateral.emitter.catalog_id": "naandan-naan-tif-3.6lph-1m", "length_m": 7, "inlet_pressure_kpa": 150}
    assert "not saved" in text_of(user.get(f"/designs/{lateral}/revisions/2/report.pdf", params=changed))
    assert user.get(f"/projects/{project}/report.pdf?typed=metric:en").status_code == 422  # none is ticked
    assert "North field" in text_of(user.get(f"/api/v1/projects/{new_project(user)}/report"))


def test_a_read_only_link_gives_the_whole_report_without_prices_until_it_is_revoked(signed_in, client):
    user = signed_in()
    project = new_project(user, client="Boa Vista farm")
    new_design(user, project, name="Beans")
    link = user.post(f"/api/v1/projects/{project}/link").json()["link"]
    text = text_of(client.get(f"{link}/report.pdf"))
    assert all(words in text for words in ("Boa Vista farm", "Beans", "Prices are left out"))
    user.delete(f"/api/v1/projects/{project}/link").raise_for_status()
    assert client.get(f"{link}/report.pdf").status_code == 404


def test_a_report_states_what_was_assumed_and_asks_its_reader_to_enter_nothing(client):
    request = block_request()
    on_screen = [each["message"] for each in client.post("/api/v1/blocks/solve", json=request).json()["warnings"]]
    assumed = "The loss at the take-offs is unknown, so none is assumed."
    assert f"{assumed} Enter the fitting's K if you have it." in on_screen
    text = text_of(client.post("/api/v1/blocks/report", json=request))
    assert assumed in text
    assert "Enter " not in text


def test_a_mistake_on_the_page_is_shown_with_everything_typed(client):
    typed = {"typed": "metric:en", "report.title": "Kept", "report.waste_percent": "lots"}
    answer = client.get("/lateral/report.pdf", params=typed)
    assert answer.status_code == 422
    assert all(words in answer.text for words in ('value="Kept"', 'value="lots"', "“lots” is not a number."))


@pytest.mark.parametrize(
    "logo",
    [picture("PNG"), *(pytest.param(each, marks=pytest.mark.repeats) for each in (picture("JPEG"), SVG))],
    ids=["png", "jpeg", "svg"],
)
def test_the_firm_heads_every_report(client, signed_in, logo):
    admin, details = signed_in("admin"), {"name": "Irriga Sul", "contact": "Lavras, MG", "currency": "R$"}
    try:
        admin.post("/firm", data=details, files={"logo": ("logo", logo)}).raise_for_status()
        refused = admin.post("/firm", data=details | {"name": "Typed"}, files={"logo": ("logo.png", b"<no picture")})
        assert (refused.status_code, 'value="Typed"' in refused.text) == (422, True)
        answer = client.post(REPORT, json=lateral_request())
        (image,) = pdf_of(answer).pages[0].images
        assert image.image.size == (900, 300)
        assert "Irriga Sul Lavras, MG" in text_of(answer)
        assert not pdf_of(client.post(REPORT, json=lateral_request(report={"firm": "Another"}))).pages[0].images
    finally:
        admin.post("/firm", data={"remove_logo": "1"}).raise_for_status()
    assert not pdf_of(client.post(REPORT, json=lateral_request())).pages[0].images


@pytest.mark.repeats
def test_the_workbook_has_the_figures_of_the_pages_cards(client):
    request = lateral_request(criteria={"min_eu_percent": 90})
    found = {row[0]: row[1] for row in sheets_of(client.post("/api/v1/laterals/workbook", json=request))["Results"]}
    solved = client.post("/api/v1/laterals/solve?advice=true", json=request).json()
    assert found["Uniformity: Distribution uniformity, DU"] == pytest.approx(solved["summary"]["du_percent"])
    assert found["Flushing at 0.3\u00a0m/s: Inlet flow"] == pytest.approx(solved["flush"]["inlet_flow_lph"])
    lengths = [solved["advice"][name]["length_m"] for name in ("longest", "cautious_longest")]
    assert [found["Longest allowed"], found["Longest allowed, with cautious figures"]] == lengths
