"""Results and refusals as they are stored."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import asdict, fields
from typing import Any, cast

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from app.base.faults import Fault

_FAULTS = TypeAdapter(list[Fault])


def pack_result(result: dict[str, Any]) -> bytes:
    return zlib.compress(to_json(result), 3)


def unpack_result(packed: bytes) -> dict[str, Any]:
    return cast(dict[str, Any], from_json(zlib.decompress(packed)))


def pack_faults(faults: Iterable[Fault]) -> str:
    """As data and not as words, because the reader's language and units are not known yet."""
    names = [field.name for field in fields(Fault)]
    return json.dumps([{name: each[name] for name in names} for each in map(asdict, faults)], default=str)


def unpack_faults(packed: str) -> list[Fault]:
    return _FAULTS.validate_python(json.loads(packed))
