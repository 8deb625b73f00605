"""The system's page, its saving and its bill."""

import html
import re

import pytest

from app.base.voice import Voice
from app.design.blocks.examples import DRIP
from app.design.systems.examples import POND
from app.design.systems.forms import SYSTEM_FORM
from app.design.systems.schemas import SystemRequest
from tests.support.projects import new_design, new_project
from tests.support.reports import pdf_of, text_of
from tests.support.systems import block, demand, main, random_system, system

US = Voice("pt_BR", "us")
ODD = '<b>~_*%41"é'


def odd_names():
    valves = [{"id": ODD, "node": ODD, "block_id": ODD}]
    named = [{"id": ODD, "block": block(inlet_pressure_kpa=100)}]
    return system({"water_level_m": 130}, {"#": 100, ODD: 101}, [main("#", ODD, 90, 50)], valves, [[ODD]], blocks=named)


@pytest.mark.parametrize("request_", [*map(random_system, range(6)), odd_names()])
def test_a_request_goes_through_the_form_with_nothing_lost(request_):
    def flat(data):
        if isinstance(data, dict | list):
            return [leaf for each in (data.values() if isinstance(data, dict) else data) for leaf in flat(each)]
        return [data]

    values = SYSTEM_FORM.from_request(request_)
    typed = SYSTEM_FORM.shown(values, US) | {"opened": SYSTEM_FORM.address(values)}
    typed["nodes"] = typed["nodes"].replace("\n", "\n\n")  # so that it is read cell by cell, as are the others
    typed |= {name: typed[name].replace("# ", "#  ", 1) for name in ("pipes", "valves", "shifts", "blocks")}
    again = SYSTEM_FORM.from_typed(typed, US, SYSTEM_FORM.from_query(typed["opened"]))
    assert again == values
    made, faults = SYSTEM_FORM.request(again, US)
    ours, theirs = (flat(SystemRequest.model_validate(each).model_dump()) for each in (made, request_))
    assert (ours, faults) == (pytest.approx(theirs), [])


@pytest.mark.repeats
def test_names_stay_text_on_the_page_and_in_its_files(client):
    address = SYSTEM_FORM.address(SYSTEM_FORM.from_request(odd_names()))
    for path in "", "/parts/proposal", "/parts/grade":
        page = client.get(f"/system{path}?{address}").raise_for_status().text
        assert ODD in html.unescape(page)
        assert "<b>~" not in page
    assert "&amp;lt;b&amp;gt;~" in client.get(f"/system?{address}").text.replace(
        "\\u0026", "&amp;"
    )  # as Plotly gets it
    for path in "report.pdf", "report.xlsx", "files/epanet.inp":
        client.get(f"/system/{path}?{address}").raise_for_status()


@pytest.mark.repeats
@pytest.mark.parametrize("changes", [{"pipes": "P_A_x"}, {"blocks": "B1__x"}])
def test_a_table_that_cannot_be_read_is_not_taken_for_an_empty_one(client, changes):
    page = client.get("/system", params=SYSTEM_FORM.from_request(POND) | changes).raise_for_status().text
    assert "“x” is not a number" in page
    assert not re.search("No pipe leads|There is no block", page)


@pytest.mark.repeats
@pytest.mark.parametrize(
    ("changes", "name", "words"),
    [
        ({"nodes": "P_100~A_x"}, "nodes", "“x” is not a number"),
        ({"pipes": "P_A_0"}, "pipes", "Row 1, Length: Must be at least 0.01"),
        ({"pipes": "P_A_300_no-such-pipe~A_B_140~A_C_120~C_D_140"}, "pipes", "Row 1, Pipe: The catalog has no entry"),
        ({"shifts": "1_V1, V9"}, "shifts", "Row 1, Valves: There is no valve “V9”"),
        ({"valves": "V1_A__5"}, "valves", "Row 1, and a pressure: This is required"),
        ({"valves": "V1_A_B1*[1]"}, "valves", "damaged"),
        ({"valves": 'V1_A__5*{"demand":3}'}, "valves", "damaged"),
        ({"valves": "V1_A_B1*" + "[" * 5000}, "valves", "damaged"),
        ({"blocks": "B1"}, "blocks", "Row 1, Dripline or emitter: This is required"),
    ],
)
def test_a_fault_is_told_at_its_cell(client, changes, name, words):
    page = client.get("/system", params=SYSTEM_FORM.from_request(POND) | changes).raise_for_status().text
    assert words in html.unescape(re.search(f'id="{name}:error">(.*?)</p>', page)[1])


@pytest.mark.repeats
def test_a_block_leads_to_a_system_that_has_it(client):
    link = html.unescape(re.search(r'href="(/system\?[^"]+)"', client.get("/block").text)[1])
    page = client.get(link).text
    flow = client.post("/api/v1/blocks/solve", json=DRIP).json()["summary"]["inlet_flow_lph"]
    assert ('id="stand-ins"' in page, "Not sized yet" in page, f"<b>{flow / 1000:.2f}</b>" in page) == (
        True,
        True,
        True,
    )


@pytest.mark.repeats
def test_the_bill_of_a_small_system(client):
    """P feeds A, which has one valve and branches to B and C, each with one valve. Only A's feeds a block."""
    pvc = "iso-1452-pvc-u-pn6-{}mm".format
    pipes = [main("P", "A", 200), main("A", "B", 100), main("A", "C", 50)]
    for pipe, size in zip(pipes, (90, 90, 63), strict=True):
        pipe["pipe"] = {"catalog_id": pvc(size)}
    pipes[1]["pipe_changes"] = [{"from_m": 36, "pipe": {"catalog_id": pvc(63)}}]
    valves = [{"id": "VA", "node": "A", "block": DRIP, "catalog_id": "bermad-ir-105-2-in"}]
    valves += [demand(f"V{node}", node, 5, set_pressure_kpa=100) for node in "BC"]
    pump = {"model": "curve", "catalog_id": "schneider-bc-21-r-1-1-2-5-cv", "count": 2}
    source = {"water_level_m": 99, "pump": pump, "head_unit": [{"kv_m3_per_h": 50, "count": 3}]}
    request = system(source, {"P": 100, "A": 101, "B": 102, "C": 103}, pipes, valves)
    bill = client.post("/api/v1/systems/materials", json=request).raise_for_status().json()
    needed = {each["name"].replace("\xa0", " "): each["needed"] for each in bill["lines"]}
    expected = {
        "Pipe: ISO 1452 PVC-U PN6 · Ø 90 mm": 236,
        "Pipe: ISO 1452 PVC-U PN6 · Ø 63 mm": 114,
        "Pipe: ISO 1452 PVC-U PN6 · Ø 75 mm": 80,
        "Tee in a main, 90 mm": 2,
        "Reducer, 90 mm → 63 mm": 2,
        'Valve: Bermad IR-105 2"': 1,
        "Regulating valve": 2,
        "Air valve": 3,
        "Pump: Schneider BC-21 R 1 1/2 5 cv": 2,
    }
    assert {name: needed.get(name) for name in expected} == expected
    assert [each["needed"] for each in bill["lines"] if each["part"] in ("dripline", "filter")] == [3200, 3]
    assert bill["area_ha"] is None  # what the demands water is unknown
    assert "mains and couplings are not listed" not in " ".join(bill["notes"])


@pytest.mark.repeats
def test_the_report_has_what_no_column_shows_and_the_bad_days_verdicts(client):
    own = block(inlet_pressure_kpa=110)
    own["manifold"]["pipe_changes"] = [{"from_m": 6.096, "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-50mm"}}]
    request = POND | {"blocks": [{"id": "B1", "block": own}]}
    request["valves"] = [*POND["valves"][:3], {"id": "V4", "node": "D", "block": own}]
    text = text_of(client.post("/api/v1/systems/report", json=request | {"report": {"units": "us"}}))
    for name in "B1", "V4":
        assert re.search(f"More of {name}.*?Outlets per lateral 50", text)
    assert text.count("Manifold: Another pipe from 20 ft") == 2
    assert re.search(rf"Where the head goes.{{0,200}} {27 / 0.3048:.1f} ", text)  # the lift to B
    assert ("Ø 50 mm" in text, "from_m" in text) == (True, False)
    assert re.search(r"Low water.{0,120}Passes", text)


@pytest.mark.repeats
def test_long_headings_leave_room_for_the_pipes_names_on_paper(client):
    pipes = [POND["pipes"][0] | {"id": "Bomba-Junção"}, *POND["pipes"][1:]]
    request = POND | {"pipes": pipes, "report": {"pressure_unit": "m"}}
    answer = client.post("/api/v1/systems/report", json=request, headers={"Accept-Language": "pt-BR"})
    mains = "".join(each.extract_text() for each in pdf_of(answer).pages).partition("Em operação")[2]
    assert re.search(r"Bomba-Junção ISO.1452.PVC", mains)


@pytest.mark.repeats
def test_the_grade_line_runs_to_a_lines_end_and_each_main_has_its_loss(client):
    """A's demand has the least to spare, and B is further beyond it than C."""
    pipes = [main("P", "A", 400, 100), main("A", "C", 50, 100), main("B", "A", 90, 100)]
    valves = [demand("VA", "A", 18), demand("VB", "B", 18)]
    request = system({"water_level_m": 150}, {"P": 100, "A": 120, "B": 100, "C": 100}, pipes, valves)
    address = SYSTEM_FORM.address(SYSTEM_FORM.from_request(request))
    assert "Grade line over the ground, to B" in client.get(f"/system?{address}").text
    _, first, second = (each.split(",") for each in client.get(f"/system/losses.csv?{address}").text.splitlines())
    loss = 10.667 * 400 * (0.01 / 150) ** 1.852 / 0.1**4.871
    assert (first[0], float(first[2]), float(first[4]), second[0]) == ("P-A", 36, pytest.approx(loss, rel=1e-3), "B-A")


def test_a_projects_block_is_offered_as_a_row_and_billed_once(signed_in):
    owner, stranger = signed_in(), signed_in()
    project = new_project(owner)
    saved, _ = (new_design(owner, project, DRIP, "block", name) for name in ("B1", "Alone"))
    assert [each["name"] for each in owner.get("/saved/block").json()[0]["designs"]] == ["B1", "Alone"]
    assert (stranger.get("/saved/block").json(), stranger.get(f"/designs/{saved}/row/system/blocks").status_code) == (
        [],
        404,
    )
    row = owner.get(f"/designs/{saved}/row/system/blocks").json()
    assert SYSTEM_FORM.fields["blocks"].value(row["exact"]) == [{"id": "B1", "block": DRIP}]

    new_design(owner, project, POND | {"blocks": [{"id": "B1", "block": DRIP}]}, "system", "Mains")
    lines = owner.get(f"/api/v1/projects/{project}/materials").json()["lines"]
    assert [each["needed"] for each in lines if each["part"] == "dripline"] == [(4 + 1) * 3200]
    assert re.search(f'name="copies.d{saved}" value="0"', owner.get(f"/projects/{project}/report").text)
