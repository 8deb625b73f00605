"""What the engine says besides numbers: warnings and refusals. Both are data, and carry no sentence."""

from dataclasses import dataclass
from typing import Literal

SLACK_M = 1e-5
"""A head within this of a limit is on the limit, as the solver cannot tell them apart."""
Measure = Literal[
    "head",
    "length",
    "flow",
    "velocity",
    "fraction",
    "number",
    "water_head",
    "tube_length",
    "tube_bore",
    "spacing",
    "main_flow",
    "pump_head",
    "power",
    "seconds",
    "bore",
    "minutes",
    "days",
    "daily_depth",
    "salinity",
    "water_held",
]


@dataclass(frozen=True)
class Notice:
    """A warning. `value` and `limit` are in the SI unit of `measure`."""

    code: str
    measure: Measure = "number"
    value: float | None = None
    limit: float | None = None
    distance_m: float | None = None
    outlet_count: int | None = None
    subject: str | None = None
    row: int | None = None  # of a block, from 1; 0 is its manifold
    field: str | None = None  # the input that would settle it
    place: str | None = None  # in a system: the id of a node, a pipe or a valve
    shift: str | None = None


class DesignError(ValueError):
    """The inputs are each plausible, but together they have no answer."""

    def __init__(self, code: str, measure: Measure, value: float | None = None, limit: float | None = None) -> None:
        super().__init__(f"{code}: value {value}, limit {limit}")
        self.code, self.measure, self.value, self.limit = code, measure, value, limit


class ConvergenceError(ArithmeticError):
    """The solver did not reach its tolerance, so there is no result."""
