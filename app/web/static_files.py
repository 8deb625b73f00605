"""Static files, with types from our own table: Python asks the system, and Windows may call scripts text."""

import hashlib
import os
from functools import cache
from pathlib import PurePath

from fastapi import Response
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

from app.base.resources import STATIC

_TYPES = {
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".svg": "image/svg+xml",
    **dict.fromkeys((".md", ".txt", ""), "text/plain; charset=utf-8"),
}


def _type_of(path: str | os.PathLike[str]) -> str:
    return _TYPES.get(PurePath(path).suffix.lower(), "application/octet-stream")


class TypedFiles(StaticFiles):
    def file_response(
        self, full_path: str | os.PathLike[str], stat_result: os.stat_result, scope: Scope, status_code: int = 200
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        response.headers["Content-Type"] = _type_of(full_path)
        return response


@cache
def asset(path: str) -> str:
    """A static file's address, which changes with its content and its type so that browsers can keep it."""
    return f"/static/{path}?v={hashlib.sha256(_type_of(path).encode() + (STATIC / path).read_bytes()).hexdigest()[:10]}"
