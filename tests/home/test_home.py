import json
import re

import pytest

from app.base.voice import Voice
from app.design.farms.worked.farms import WORKED
from app.design.kinds import DESIGN_KINDS
from app.home.examples import EXAMPLES, FARMS

pytestmark = pytest.mark.repeats


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each.picture)
def test_each_example_is_offered_and_opens_passing_with_no_warning(client, example):
    assert example.address_for(Voice()).replace("&", "&amp;") in client.get("/").text
    page = client.get(example.address_for(Voice())).text
    assert 'class="verdict good"' in page
    assert 'id="warnings"' not in page


@pytest.mark.parametrize(("example", "hectares"), [(FARMS[0], 12), (FARMS[1], 16.19)], ids=list(WORKED))
def test_each_worked_farm_is_offered_and_passes_with_no_warning(client, example, hectares):
    assert f'href="{example.address_for(Voice())}"' in client.get("/").text
    farm = json.loads(re.search('id="farm-document">(.*?)</script>', client.get(example.address_for(Voice())).text)[1])
    assert farm == WORKED[example.picture]
    result = client.post("/api/v1/farms/solve", json=farm).json()
    assert (result["verdict"]["passes"], result["verdict"]["caution"]) == (True, False)
    assert result["summary"]["area_ha"] == pytest.approx(hectares, rel=0.05)


def test_the_menu_and_the_page_each_lead_with_the_jobs_and_reach_every_kind(client):
    paths = [each.path for each in DESIGN_KINDS.values()]
    assert paths[:3] == ["/farm", "/lateral", "/block"]
    for part in client.get("/").text.split("<main"):
        assert [each for each in re.findall('href="([^"]*)"', part) if each in paths] == paths


def test_a_monitor_may_ask_with_head(server):
    with server.client() as http:
        assert [(each.status_code, each.content) for each in map(http.head, ("/healthz", "/"))] == [(200, b"")] * 2
