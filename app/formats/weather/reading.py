"""Reading the files of one weather station into days and months."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.formats.tables.faults import Question, Remark, listed
from app.formats.tables.layout import EMPTY
from app.formats.tables.options import Options, UnitOf, as_held
from app.formats.tables.reader import MOST_FAULTS, read_laid_out, sender_of
from app.formats.tables.table import Table
from app.formats.weather import columns as C
from app.formats.weather import summing
from app.formats.weather.calendar import When, whens_of
from app.formats.weather.checks import RANGES, out_of_order, out_of_range
from app.formats.weather.gaps import gaps_of, lacking
from app.formats.weather.layouts import WeatherLayouts
from app.formats.weather.place import Place, place_of
from app.formats.weather.summing import Record, Records

Step = Literal["hour", "day", "month"]
MOST_FILES = 60
_MOST_SKIPPED = 200
_LABELS = {each.name: each.label for each in C.COLUMNS}
_SENSOR_PERCENT = 105  # a wet sensor reads a little over 100


@dataclass(frozen=True)
class Station:
    """`days` is empty for a monthly record. `months` has only those that ETo is given for or can be worked out for."""

    step: Step
    days: Records
    months: Records
    missing_count: int
    place: Place
    notes: list[Remark]
    table: Table
    """That of the first file."""


def _per_day(table: Table, whens: list[When], step_min: int) -> Iterator[Record]:
    """Each row's figures as those of a day or, for a part of a day, as its own share of them."""
    is_monthly = whens[0].day is None
    # A month's ETo, sun or radiation may be its total or its mean day's, and only its size tells.
    totals = {
        column.name
        for column in summing.SUMMED
        if is_monthly and max(row.values.get(column.name, 0) for row in table.rows) > 0.8 * RANGES[column][1]
    }
    for row, when in zip(table.rows, whens, strict=True):
        record = {each.name: row.values[each.name] for each in C.FIGURES if each.name in row.values}
        for name in record.keys() & {*totals, C.RAIN.name} if is_monthly else ():
            record[name] /= summing.days_in(when)
        for rate, total in C.TOTALS.items():
            if rate.name in row.values:
                record[total.name] = row.values[rate.name] * (step_min / 1440 or 1)
        for name in (each.name for each in C.HUMIDITIES if 100 < record.get(each.name, 0) <= _SENSOR_PERCENT):
            record[name] = 100.0
        for name in (each.name for each in (C.RADIATION, C.ETO) if -0.3 < record.get(each.name, 0) < 0):
            record[name] = 0.0  # at night
        yield record


def _refused(faults: list[Remark], may_skip: str | None) -> Refusal:
    """With an offer to leave their rows out, on top of those that `may_skip` already has."""
    rows = list(dict.fromkeys(each.row for each in faults if each.row))
    if may_skip is None or not 0 < len(rows) <= _MOST_SKIPPED:
        return Refusal(*faults[:MOST_FAULTS])
    offer = Remark("impossible_rows", N_("Rows that cannot be used: {value}. Mend them, or leave them out."))
    choice = Remark("", N_("Leave out row {value}"), value=listed(rows))
    skipped = ",".join(filter(None, (may_skip, *map(str, rows))))
    question = Question("skip_rows", replace(offer, value=len(rows)), {skipped: choice})
    question.faults = (*faults[:MOST_FAULTS], *question.faults)
    return question


def _in_row(fault: Fault, row: int) -> Remark:
    return Remark(
        fault.code, fault.text, "file", fault.value, fault.limit, fault.quantity, {}, row, _LABELS[fault.field]
    )


def _joined(records: Records, when: When, record: Record, row: int = 0) -> Remark | None:
    """The same time may come again with the same figures, or with others beside them."""
    held = records.setdefault(when, {})
    if any(abs(held.get(name, value) - value) > 0.011 for name, value in record.items()):
        text = N_("{value} is here twice, with different figures. Keep one station, and one row for each time.")
        return Remark("repeated_date", text, value=str(when), row=row)
    held |= record
    return None


def _records(table: Table, date_order: str, may_skip: str | None) -> tuple[Step, Records]:
    whens = whens_of([row for row in table.rows if row.values], date_order)
    faults = [fault for row in table.rows for fault in row.faults]
    if faults or not whens:
        raise _refused(faults or [EMPTY], may_skip)
    if (step := summing.step_of(set(whens))) > summing.LONGEST_STEP_MIN:
        text = N_("There are too few readings in a day to find its extremes. Use the station's daily table.")
        raise Refusal(Remark("too_few_readings", text))
    table, records = replace(table, rows=[row for row in table.rows if row.values]), Records()
    for row, when, record in zip(table.rows, whens, _per_day(table, whens, step), strict=True):
        if row.number % 1000 == 0:
            checkpoint()
        if fault := out_of_range(record) or out_of_order(record):
            faults.append(_in_row(fault, row.number))
        elif twice := _joined(records, when if step else When(*when[:3]), record, row.number):
            faults.append(twice)
    if faults:
        raise _refused(faults, may_skip)
    if step:
        return "hour", summing.days_of(records, step)
    for record in records.values():
        record.pop(C.MEAN.name, None)
    return "day" if whens[0].day else "month", records


def _one_place(places: Sequence[Place]) -> Place:
    latitudes = [each.latitude_deg for each in places if each.latitude_deg is not None]
    if latitudes and max(latitudes) - min(latitudes) > 0.2:
        raise Refusal(Remark("other_station", N_("These files are of different places. Choose those of one station.")))
    found = (next((each for each in own if each not in (None, "")), own[0]) for own in zip(*places, strict=True))
    return Place._make(found)


def _doubts(table: Table, step: str) -> Iterator[Remark]:
    if step == "month" and (high := table.sources.get(C.HIGH.name)) and high.title.strip() == "T2M_MAX":
        text = N_(
            "In NASA POWER's monthly tables, T2M_MAX and T2M_MIN can be the month's extremes, which overstate ETo. "
            "Its daily table is safer."
        )
        yield Remark("monthly_extremes", text)


def is_usable(record: Record) -> bool:
    return C.ETO.name in record or (C.HIGH.name in record and C.LOW.name in record)


def read_weather(
    files: Sequence[tuple[str, bytes | str]],
    options: Options,
    date_order: str = "",
    *,
    unit_of: UnitOf = as_held,
    page_mark: str = "",
    typed: bool = False,
) -> Station:
    """Each file is its name and its content. Several are joined, as INMET's years and CLIMWAT's pairs must be."""
    if len(files) > MOST_FILES:
        raise Refusal(Remark("too_many_files", N_("Choose at most {limit} files."), limit=MOST_FILES))
    first: tuple[Step, Table] | None = None
    places, notes, days, months = [], [], Records(), Records()
    for name, content in files:
        name = name if files[1:] else ""
        try:
            table = read_laid_out(content, WeatherLayouts(options, sender_of(content, unit_of, page_mark, typed)))
            step, records = _records(table, date_order, None if name or typed else options.skip_rows)
            for when, record in records.items():
                if twice := _joined(months if step == "month" else days, when, record):
                    raise Refusal(twice)
        except Refusal as refusal:
            refusal.faults = tuple(replace(it, file=name) if isinstance(it, Remark) else it for it in refusal.faults)
            raise
        notes += [
            replace(it, file=name) if it.code == "no_data" else it for it in (*table.notes, *_doubts(table, step))
        ]
        first = first or (step, table)
        places.append(place_of(table))
    if (days and months) or len({when.year is None for when in months}) > 1:
        raise Refusal(Remark("mixed_steps", N_("The table mixes days and months. Keep one kind.")))
    days, months = dict(sorted(days.items())), dict(sorted(months.items()))
    missing, gaps = gaps_of(days or months)
    months = summing.months_of(days) if days else months
    if not any(map(is_usable, (days or months).values())):
        text = N_("The table gives neither ETo nor both the greatest and the least temperature, so ETo is unknown.")
        raise Refusal(Remark("no_temperatures", text))
    text = N_("Months left out for too little data: {value} ({dates}).")
    notes[:0] = lacking("short_month", text, [when for when, record in months.items() if not is_usable(record)])
    months = {when: record for when, record in months.items() if is_usable(record)}
    notes = [note for at, note in enumerate(notes) if note not in notes[:at]]
    assert first
    return Station(first[0], days, months, missing, _one_place(places), notes + gaps, first[1])
