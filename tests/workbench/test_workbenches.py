"""What holds for every workbench."""

import csv
import io
import re

import pytest

from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.formats.tables.writer import csv_bytes
from tests.support.designs import TIF, lateral_request
from tests.support.wetting import opening_address

pytestmark = pytest.mark.repeats
every_bench = pytest.mark.parametrize("bench", WORKBENCHES.values(), ids=WORKBENCHES)
VOICES = [Voice(language, units) for language in ("en", "pt_BR") for units in ("metric", "us")]
MARKUP = '"><script>alert(1)</script>'


@every_bench
@pytest.mark.parametrize("voice", [VOICES[0], VOICES[-1]], ids=str)
def test_it_opens_on_an_answer_and_its_downloads_work(client, bench, voice):
    client.cookies.update({"language": voice.language, "units": voice.units})
    page = client.get(opening_address(client, bench)).raise_for_status().text
    assert 'id="verdict"' in page
    downloads = re.findall(r'class="download" href="([^"]+)"', page)
    assert downloads
    for address in downloads:
        assert len(client.get(address.replace("&amp;", "&")).raise_for_status().text.splitlines()) > 2


@every_bench
@pytest.mark.parametrize("voice", VOICES, ids=str)
def test_inputs_left_as_shown_keep_the_design(bench, voice):
    form, values = bench.form, bench.form.from_request(bench.calculation.example)
    assert form.from_typed(form.shown(values, voice), voice, values) == values == form.from_query(form.address(values))
    assert bench.calculation.schema.model_validate(
        form.request(values, voice)[0]
    ) == bench.calculation.schema.model_validate(bench.calculation.example)


@every_bench
@pytest.mark.parametrize("text", [MARKUP, "!" + MARKUP, "nan", "1e308", "-1", "0", "\0"])
def test_any_text_in_every_input_gives_a_page_and_stays_text(client, bench, text):
    query = dict.fromkeys([*bench.form.fields, "pin"], text)
    for answer in client.get(bench.path, params=query), client.post(bench.path, data=query):
        assert answer.status_code == 200
        assert "<script>alert" not in answer.text


def test_a_download_has_the_numbers_of_the_api_in_the_readers_format(client):
    client.cookies.update({"language": "pt_BR", "units": "us"})
    query = {"lateral.emitter.catalog_id": TIF, "length_m": 100, "inlet_pressure_kpa": 150}
    text = client.get("/lateral/outlets.csv", params=query).content.decode("utf-8-sig")
    shown = [float(row["Pressão (psi)"].replace(",", ".")) for row in csv.DictReader(io.StringIO(text), delimiter=";")]
    outlets = client.post("/api/v1/laterals/solve", json=lateral_request()).json()["outlets"]
    assert shown == pytest.approx([outlet["pressure_kpa"] / 6.894757 for outlet in outlets])


def test_text_in_a_download_is_never_a_formula():
    assert csv_bytes([["=1+1", "@a", -1.5]]).decode("utf-8-sig").strip() == "'=1+1,'@a,-1.5"


def test_the_longest_lateral_names_an_inlet_pressure_that_was_not_given(client):
    inputs = {"lateral.emitter.catalog_id": "naandan-naan-tif-3.6lph-1m", "criteria.max_flow_variation_percent": 10}
    by_end, by_inlet = (
        client.get("/lateral", params=inputs | {"length_m": 30, name: 150}).text
        for name in ("end_pressure_kpa", "inlet_pressure_kpa")
    )
    assert ("Longest at 15" in by_end, "Longest allowed" in by_end) == (True, False)
    assert ("Longest at" in by_inlet, "Longest allowed" in by_inlet) == (False, True)
