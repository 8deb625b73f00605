"""What the three pages share."""

from collections.abc import Collection
from functools import partial
from typing import Any

from app.base.languages import N_
from app.design.bench.examples import is_example
from app.design.bench.tested import coefficient
from app.workbench.bench import Sheet

LEAST_SQUARES = N_("Least squares, with intervals by Student's t")
OWN_RULE = N_("Gotejo's own rule, from no standard")
POINT_USES = {
    "fitted": N_("Measured"),
    "outlier": N_("Outlier"),
    "below_range": N_("Below the range"),
    "no_flow": N_("No flow"),
    "left_out": N_("Left out"),
}
_MOST_ROW_LINKS = 60  # each link holds the whole table


def _with_rows(sheet: Sheet[Any, Any], rows: Collection[int], left_out: bool) -> dict[str, Any]:
    """The link that leaves these rows out, or puts them back."""
    points = [dict(point) for point in sheet.request.points]
    for row in rows:
        points[row - 1]["leave_out"] = left_out
    return sheet.change({"points": points})


def shared_extras(sheet: Sheet[Any, Any]) -> dict[str, object]:
    return {
        "is_example": is_example(sheet.request),
        "coefficient": partial(coefficient, voice=sheet.voice),
        "with_rows": partial(_with_rows, sheet),
        "most_row_links": _MOST_ROW_LINKS,
        "uses": POINT_USES,
    }
