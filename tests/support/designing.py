"""Searches for a farm's design that tests wait for."""

from tests.support.farms import box, farm, field
from tests.support.wetting import ended

DESIGNS = "/api/v1/farms/design"
PLOT = farm([field(box(10, 0, 40, 20))]) | {"alternatives": False}


def started(client, request=PLOT):
    """Its address."""
    answer = client.post(DESIGNS, json=request)
    assert answer.status_code == 202, answer.text
    return answer.headers["location"]


def designed(client, request=PLOT):
    return ended(client, started(client, request))


def cancelled(client):
    """The id of a job that takes no more of a worker's time."""
    return client.post(f"{started(client)}/cancel").raise_for_status().json()["id"]
