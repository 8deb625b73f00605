"""Counting and naming what a weather record lacks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from app.base.faults import Fault
from app.base.languages import N_
from app.base.units import NUMBER, Quantity
from app.base.voice import Voice
from app.formats.tables.faults import Remark
from app.formats.weather import columns as C
from app.formats.weather.calendar import When
from app.formats.weather.summing import Records

_MOST_NAMED = 8


@dataclass(frozen=True)
class OfColumns(Remark):
    """Its {label} is those of several columns."""

    labels: tuple[str, ...] = ()

    def reason(self, voice: Voice, quantity: Quantity = NUMBER) -> str:
        named = ", ".join(voice.say(each) for each in self.labels)
        return Fault.message(replace(self, details={**self.details, "label": named}), voice, quantity)


def _every(first: When, last: When) -> list[When]:
    if not (first.year and last.year):
        return [When(None, month) for month in range(1, 13)]
    if not (first.day and last.day):
        months = range(12 * first.year + first.month - 1, 12 * last.year + last.month)
        return [When(each // 12, each % 12 + 1) for each in months]
    start, end = date(first.year, first.month, first.day), date(last.year, last.month, last.day)
    return [When(*(start + timedelta(at)).timetuple()[:3]) for at in range((end - start).days + 1)]


def spans(whens: Sequence[When]) -> str:
    """The first few stretches of some times, which are in order."""
    order = {when: at for at, when in enumerate(_every(whens[0], whens[-1]))}
    runs: list[list[When]] = []
    for when in whens:
        if runs and order[when] == order[runs[-1][1]] + 1:
            runs[-1][1] = when
        else:
            runs.append([when, when])
    named = (str(start) if start == end else f"{start} … {end}" for start, end in runs[:_MOST_NAMED])
    return ", ".join(named) + (", …" if runs[_MOST_NAMED:] else "")


def lacking(code: str, text: str, whens: Sequence[When], labels: Sequence[str] = ()) -> Iterator[Remark]:
    if whens:
        yield OfColumns(code, text, value=len(whens), labels=tuple(labels), details={"dates": spans(whens)})


def gaps_of(records: Records) -> tuple[int, list[Remark]]:
    """How many days or months have no figure at all, and notes on those and on each column's own gaps."""
    filled = {when: record for when, record in records.items() if record}
    is_daily = bool(min(records).day)
    absent = [when for when in _every(min(records), max(records)) if when not in filled]
    text = N_("Days with no data: {value} ({dates}).") if is_daily else N_("Months with no data: {value} ({dates}).")
    notes = list(lacking("gap", text, absent))
    text = N_("Other days with no {label}: {value} ({dates}).")
    text = text if is_daily else N_("Other months with no {label}: {value} ({dates}).")
    alike = defaultdict(list)
    for column in C.FIGURES:
        if len(without := [when for when, record in filled.items() if column.name not in record]) < len(filled):
            alike[tuple(without)].append(column.label)
    return len(absent), notes + [
        note for whens, labels in alike.items() for note in lacking("gap", text, whens, labels)
    ]
