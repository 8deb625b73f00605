"""A streamed answer is, byte for byte, the one that would have been made whole."""

import asyncio

import pytest
from pydantic import BaseModel
from sqlalchemy.orm import Session

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.blocks import from_engine, service
from app.design.blocks.examples import DRIP
from app.design.blocks.schemas import BlockRequest
from app.design.laterals import batch
from app.formats.tables.writer import csv_bytes
from app.web.streaming import csv_download, json_stream
from tests.support.designs import lateral_request


def whole(response):
    async def read():
        return b"".join([piece async for piece in response.body_iterator])

    return asyncio.run(read())


class Item(BaseModel):
    text: str


class Lists(BaseModel):
    first: list[Item] = []
    middle: list[Item] = []
    last: list[Item] = []


@pytest.mark.parametrize("name", Lists.model_fields)
@pytest.mark.parametrize("count", [0, 1, 30_000])
def test_a_list_is_streamed_in_its_place(name, count):
    items = [Item(text='"middle":[] ção')] * count
    assert whole(json_stream(Lists(), name, items)) == Lists(**{name: items}).model_dump_json().encode()


@pytest.mark.parametrize("count", [0, 1000, 30_001])
def test_a_csv_has_one_byte_order_mark(count):
    rows = [["=ção", number / 7] for number in range(count)]
    assert whole(csv_download(rows, ",", "a.csv")) == csv_bytes(rows, ",")


def test_no_more_is_made_than_has_been_sent():
    items, rows = iter([Item(text="x" * 1000)] * 10_000), iter([["x" * 100]] * 100_000)
    for response in json_stream(Lists(), "last", items), csv_download(rows, ".", "a.csv"):
        assert len(asyncio.run(asyncio.wait_for(anext(response.body_iterator), 60))) < 400_000
    assert (len(list(items)) > 9000, len(list(rows)) > 90_000) == (True, True)


@pytest.mark.parametrize("most_unsent", [1000, 10**9])
def test_the_routes_answer_as_their_models_do(client, monkeypatch, most_unsent):
    monkeypatch.setattr("app.web.gate.MOST_UNSENT_BYTES", most_unsent)
    body = {"requests": [lateral_request(), {"length_m": "x"}] * 20}
    with Session(client.app.state.engine) as session:
        items = list(batch.solve_all(batch.BatchRequest(**body), Catalog(session), Voice(), outlets=True))
        block = service.solve(BlockRequest(**DRIP), Catalog(session), Voice())
    for index, line in enumerate(block.laterals):
        line.outlets = from_engine.outlets(block.solution, index)
    for route, sent, model in ("laterals/batch", body, batch.BatchResult(results=items)), ("blocks/solve", DRIP, block):
        answer = client.post(f"/api/v1/{route}?outlets=true", json=sent)
        assert (answer.headers["content-type"], answer.text) == ("application/json", model.model_dump_json())
