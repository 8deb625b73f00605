"""Designs side by side."""

from dataclasses import replace
from typing import NamedTuple

from app.base.voice import UNKNOWN, Voice
from app.views.charts import MARKS, Chart
from app.workbench.kinds import Case

MOST_COMPARED = 6


class Compared(NamedTuple):
    name: str
    address: str
    case: Case


class Row(NamedTuple):
    label: str
    cells: list[str]

    @property
    def differs(self) -> bool:
        return len(set(self.cells)) > 1


def result_rows(compared: list[Compared], voice: Voice) -> list[Row]:
    columns = [
        {
            voice.heading(figure.label, figure.quantity): voice.number(figure.value, figure.quantity)
            for figure in each.case.outcome.figures
            if figure.value is not None
        }
        for each in compared
    ]
    labels = dict.fromkeys(label for column in columns for label in column)
    return [Row(label, [column.get(label, UNKNOWN) for column in columns]) for label in labels]


def input_rows(compared: list[Compared]) -> list[Row]:
    """Every input that at least one of the designs has set."""
    columns = [{it.name: it for it in each.case.inputs()} for each in compared]
    labels = {it.name: it.label for column in columns for it in column.values() if it.is_set}
    return [
        Row(label, [each[name].given if name in each else UNKNOWN for each in columns])
        for name, label in labels.items()
    ]


def overlays(compared: list[Compared]) -> list[Chart]:
    """The charts that two or more of the designs have, with each one's main line."""
    merged: dict[object, Chart] = {}
    for colour, (name, _, case) in enumerate(compared):
        for chart in case.view().charts if case.is_ready else ():
            if chart.comparable:
                ours = merged.setdefault((chart.id, chart.x, chart.y), replace(chart, series=[], bands=[]))
                first = chart.series[0]
                style = "points" if first.style in MARKS else first.style
                ours.series.append(replace(first, name=name, colour=colour, style=style))
    return [chart for chart in merged.values() if len(chart.series) > 1]
