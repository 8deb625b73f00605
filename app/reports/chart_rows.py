"""Charts in rows that each take the paper's width."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from app.base.voice import Voice
from app.formats.pdf import drawing
from app.formats.pdf.cards import Block
from app.views.charts import Chart
from app.views.diagrams import Stack
from app.views.maps import Map
from app.views.plans import Plan

_GAP_MM, _TALLEST_PLAN_MM, _LONG_MAP = 5, 128, 2


def is_drawn(chart: Chart) -> bool:
    return bool(chart.series) and not (isinstance(chart, Map) and chart.is_flat)


def in_place_of(charts: Sequence[Chart], voice: Voice) -> Iterator[str]:
    """What the maps of one colour would have shown."""
    for each in charts:
        if isinstance(each, Map) and each.is_flat:
            span = voice.with_unit(voice.span(*each.limits, each.value.quantity), each.value.quantity)
            yield voice.say(
                "{figure}: {value} throughout, so it has no map.", figure=voice.say(each.value.label), value=span
            )


def _is_wide(chart: Chart) -> bool:
    if isinstance(chart, Map):
        return bool(np.ptp(chart.xs) > _LONG_MAP * np.ptp(chart.ys))
    return chart.height_mm is not None


def grouped(charts: Sequence[Chart]) -> Iterator[list[Chart]]:
    """Narrow ones go in twos, and the last three together where one would be left over."""
    for is_wide, found in groupby(charts, key=_is_wide):
        left = list(found)
        while left:
            count = 1 if is_wide else 3 if len(left) == 3 and not any(isinstance(it, Map) for it in left) else 2
            yield left[:count]
            del left[:count]


def leading(charts: Sequence[Chart]) -> list[Chart]:
    """The first, and beside a map that is not wide, the next."""
    return next(grouped(charts[:2])) if charts and isinstance(charts[0], Map) else list(charts[:1])


def _height_mm(chart: Chart) -> float:
    if isinstance(chart, Plan):
        return min(chart.height_mm or _TALLEST_PLAN_MM, _TALLEST_PLAN_MM)
    if isinstance(chart, Stack):
        return min(26 + 5 * len(chart.bars), 200)
    if isinstance(chart, Map):
        return (
            56 if _is_wide(chart) else float(np.clip(26 + 50 * np.ptp(chart.ys) / max(np.ptp(chart.xs), 1e-9), 56, 80))
        )
    return chart.height_mm or (62 if chart.to_scale else 50)


def drawn(row: Sequence[Chart], voice: Voice, width_mm: float) -> Block:
    width, height = (width_mm - _GAP_MM * (len(row) - 1)) / len(row), max(map(_height_mm, row))
    charts = [{"title": voice.say(each.title), "svg": drawing.svg(each, voice, width, height)} for each in row]
    return {"charts": charts, "height": height, "is_plan": isinstance(row[0], Plan)}
