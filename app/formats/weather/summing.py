"""From hours to days, and from days to months. Records hold the figures of a day, or of a month's mean day."""

import calendar
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise
from statistics import fmean

from app.formats.weather import columns as C
from app.formats.weather.calendar import When

Record = dict[str, float]
Records = dict[When, Record]
LEAST_OF_DAY, LEAST_DAYS = 0.8, 20
LONGEST_STEP_MIN = 180
SUMMED = C.RADIATION, C.SUNSHINE, C.ETO
"""They come with the sun, and a station may leave them blank at night."""
_HUMIDITY = ((C.VAPOUR,), (C.DEW,), (C.WETTEST, C.DRIEST), (C.HUMIDITY,), (C.WETTEST,), (C.DRIEST,))
_SUN = (C.RADIATION,), (C.SUNSHINE,)


def days_in(when: When) -> int:
    return calendar.monthrange(when.year or 2001, when.month)[1]


def step_of(whens: Iterable[When]) -> int:
    """The usual minutes between the rows of one day, or 0 if each day has one."""
    timed = sorted(each for each in whens if each.minute is not None)
    gaps = Counter((b.minute or 0) - (a.minute or 0) for a, b in pairwise(timed) if a[:3] == b[:3])
    return gaps.most_common(1)[0][0] if gaps else 0


def days_of(hours: Records, step_min: int) -> Records:
    """A day has a figure if most of its rows do. A sum needs every hour at which that month's days have any."""
    by_day: dict[When, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
    lit: dict[tuple[int | None, int, str], dict[int, float]] = defaultdict(dict)
    for when, record in hours.items():
        day, minute = by_day[When(*when[:3])], when.minute or 0
        for name, value in record.items():
            day[name][minute] = value
        for name in record.keys() & {each.name for each in SUMMED}:
            peaks = lit[when.year, when.month, name]
            peaks[minute] = max(peaks.get(minute, 0), record[name])
    least = LEAST_OF_DAY * 1440 / step_min

    def of_day(when: When, day: dict[str, dict[int, float]]) -> Record:
        def over(take: Callable[[list[float]], float], *names: str) -> float | None:
            is_enough = len({minute for name in names for minute in day[name]}) >= least
            return take([value for name in names for value in day[name].values()]) if is_enough else None

        found = {
            C.HIGH.name: over(max, C.HIGH.name, C.MEAN.name),
            C.LOW.name: over(min, C.LOW.name, C.MEAN.name),
            C.WETTEST.name: over(max, C.WETTEST.name, C.HUMIDITY.name),
            C.DRIEST.name: over(min, C.DRIEST.name, C.HUMIDITY.name),
            C.RAIN.name: over(sum, C.RAIN.name),
            **{each.name: over(fmean, each.name) for each in (C.DEW, C.VAPOUR, C.WIND)},
        }
        for name in (each.name for each in SUMMED if day[each.name]):
            peaks = lit[when.year, when.month, name]
            bright = {minute for minute, peak in peaks.items() if peak > max(peaks.values()) / 20}
            found[name] = sum(day[name].values()) if bright and bright <= day[name].keys() else None
        return {name: value for name, value in found.items() if value is not None}

    return {when: of_day(when, day) for when, day in by_day.items()}


def _without_spares(record: Record) -> Record:
    """With only the humidity and the sun that ETo would be worked out from."""
    spare = set()
    for ways in _HUMIDITY, _SUN:
        used = next((way for way in ways if all(each.name in record for each in way)), ())
        spare |= {each.name for way in ways for each in way if each not in used}
    return {name: value for name, value in record.items() if name not in spare}


def months_of(days: Records) -> Records:
    """A month has the mean of each figure that enough of its days have. A day with no rain on record counts as dry."""
    by_month: dict[When, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for when, record in days.items():
        month = by_month[When(when.year, when.month)]
        has_both = C.HIGH.name in record and C.LOW.name in record
        for name, value in record.items():
            if has_both or name not in (C.HIGH.name, C.LOW.name):
                month[name].append(value)
    return {
        when: _without_spares(
            {
                name: sum(values) / (days_in(when) if name == C.RAIN.name else len(values))
                for name, values in month.items()
                if len(values) >= LEAST_DAYS
            }
        )
        for when, month in by_month.items()
    }
