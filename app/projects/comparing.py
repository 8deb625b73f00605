"""Designs side by side."""

from dataclasses import replace
from typing import NamedTuple

from app.base.voice import UNKNOWN, Voice
from app.views.charts import Chart
from app.workbench.routes import AnySheet

MOST_COMPARED = 6


class Row(NamedTuple):
    label: str
    cells: list[str]

    @property
    def differs(self) -> bool:
        return len(set(self.cells)) > 1


def result_rows(sheets: list[AnySheet], voice: Voice) -> list[Row]:
    columns = [
        {
            voice.heading(figure.label, figure.quantity): voice.number(figure.value, figure.quantity)
            for figure in sheet.outcome.figures
            if figure.value is not None
        }
        for sheet in sheets
    ]
    labels = dict.fromkeys(label for column in columns for label in column)
    return [Row(label, [column.get(label, UNKNOWN) for column in columns]) for label in labels]


def input_rows(sheets: list[AnySheet], voice: Voice) -> list[Row]:
    """Every input that at least one of the designs has set."""
    columns = [sheet.inputs() for sheet in sheets]
    labels = {
        name: sheet.form.fields[name].label
        for sheet, column in zip(sheets, columns, strict=True)
        for name in column
        if name in sheet.values
    }
    return [Row(voice.say(label), [column.get(name, UNKNOWN) for column in columns]) for name, label in labels.items()]


def overlays(sheets: list[AnySheet], names: list[str]) -> list[Chart]:
    """The charts that two or more of the designs have, with each one's main line."""
    merged: dict[object, Chart] = {}
    for colour, (sheet, name) in enumerate(zip(sheets, names, strict=True)):
        for chart in [] if sheet.errors else sheet.bench.charts(sheet):
            if chart.comparable:
                ours = merged.setdefault((chart.id, chart.x, chart.y), replace(chart, series=[], bands=[]))
                ours.series.append(replace(chart.series[0], name=name, colour=colour))
    return [chart for chart in merged.values() if len(chart.series) > 1]
