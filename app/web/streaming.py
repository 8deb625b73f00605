"""Answers that are sent as they are made, so that a large one is never in memory whole."""

from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fastapi import Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from app.engine.checkpoints import checkpoint
from app.formats.tables.writer import CSV_TYPE, csv_bytes
from app.views.records import Cell
from app.web.downloads import attachment

_PIECE_BYTES = 2**18  # each piece costs a trip to a thread
_CSV_ROWS = 1000


def _gathered(parts: Iterable[bytes]) -> Iterator[bytes]:
    piece = bytearray()
    for part in parts:
        checkpoint()
        piece += part
        if len(piece) >= _PIECE_BYTES:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece)


def json_stream(answer: BaseModel, name: str, items: Iterable[BaseModel]) -> Response:
    """The answer's JSON, with `items` in place of its list `name`."""
    names = list(type(answer).model_fields)
    at = names.index(name)
    before, after = (answer.model_dump_json(include=set(some))[1:-1] for some in (names[:at], names[at + 1 :]))

    def parts() -> Iterator[bytes]:
        yield f'{{{before}{before and ","}"{name}":['.encode()
        for index, item in enumerate(items):
            yield b"," * bool(index) + item.model_dump_json().encode()
        yield f"]{after and ','}{after}}}".encode()

    return StreamingResponse(_gathered(parts()), media_type="application/json")


def csv_download(rows: Iterable[Sequence[Cell]], decimal_mark: str, name: str) -> Response:
    def parts(rest: Iterator[Sequence[Cell]]) -> Iterator[bytes]:
        yield csv_bytes(islice(rest, _CSV_ROWS), decimal_mark)
        while some := list(islice(rest, _CSV_ROWS)):
            yield csv_bytes(some, decimal_mark).removeprefix(BOM_UTF8)

    return StreamingResponse(_gathered(parts(iter(rows))), media_type=CSV_TYPE, headers=attachment(name))
