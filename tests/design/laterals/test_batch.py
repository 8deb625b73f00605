"""Many laterals in one call."""

from app.design.laterals import batch
from tests.support.designs import lateral_request

BATCH = "/api/v1/laterals/batch"


def test_each_lateral_gets_its_own_result_or_error(client):
    requests = [lateral_request(length_m=50), lateral_request(length_m=-1), 7, lateral_request(length_m=70)]
    results = client.post(BATCH, json={"requests": requests}).json()["results"]
    assert [(each["index"], bool(each["result"]), bool(each["error"])) for each in results] == [
        (0, True, False),
        (1, False, True),
        (2, False, True),
        (3, True, False),
    ]
    assert results[1]["error"] == client.post("/api/v1/laterals/solve", json=requests[1]).json()
    assert results[3]["result"] == client.post("/api/v1/laterals/solve?outlets=false", json=requests[3]).json()


def test_a_thousand_are_solved_and_one_more_is_refused(client):
    requests = [lateral_request(length_m=1 + n % 20) for n in range(1001)]
    results = client.post(BATCH, json={"requests": requests[:1000]}).json()["results"]
    assert [each["result"]["summary"]["length_m"] for each in results] == [each["length_m"] for each in requests[:1000]]
    (error,) = client.post(BATCH, json={"requests": requests}).json()["errors"]
    assert (error["field"], error["value"], error["limit"]) == ("requests", 1001, 1000)


def test_the_outlets_listed_are_limited(client, monkeypatch):
    monkeypatch.setattr(batch, "MAX_LISTED_OUTLETS", 150)
    first, second = client.post(f"{BATCH}?outlets=true", json={"requests": [lateral_request()] * 2}).json()["results"]
    assert (len(first["result"]["outlets"]), second["error"]["errors"][0]["code"]) == (100, "too_many_outlets")
