"""A warning with its place on the map."""

from typing import NamedTuple

from app.engine import Notice
from app.engine.compiled import Floats


class Noted(NamedTuple):
    notice: Notice
    at: Floats | None = None
    """In metres."""
