"""When each row of a weather file is."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.columns import key
from app.formats.tables.faults import Question, Remark
from app.formats.tables.table import Row
from app.formats.weather import columns as C

_MONTHS = (
    "january janeiro enero",
    "february fevereiro febrero",
    "march marco marzo",
    "april abril",
    "may maio mayo",
    "june junho junio",
    "july julho julio",
    "august agosto",
    "september setembro septiembre",
    "october outubro octubre",
    "november novembro noviembre",
    "december dezembro diciembre",
)
_NAMES = {name[:end]: at for at, names in enumerate(_MONTHS, 1) for name in names.split() for end in (3, 4, None)}
_CLOCK = re.compile(r"(?:^|[ T]+)(\d\d?)[:h](\d\d)?(?::[\d.]+)? ?([ap]m)?\b ?(?:z|utc|gmt|[+-][\d:]+)?z?$", re.I)
_HOUR = re.compile(r"(\d{1,4})(?:[.,]0+)?(?:\s?(?:utc|gmt))?", re.I)
_POINT_ZERO = re.compile(r"[.,]0+$")
_EXCEL_EPOCH = date(1899, 12, 30)
FIRST_YEAR, LAST_YEAR = 1850, 2200


class When(NamedTuple):
    """Normals have no year, and a monthly row no day."""

    year: int | None
    month: int
    day: int | None = None
    minute: int | None = None

    def __str__(self) -> str:
        return "-".join(f"{each:02}" for each in self[:3] if each)


@lru_cache(maxsize=1024)
def month_named(text: str) -> int | None:
    return _NAMES.get(key(text))


def could_be_when(text: str) -> bool:
    return text[:1].isdigit() or month_named(re.split(r"[\W\d_]", text[:20])[0]) is not None


def _year(text: str) -> int:
    return int(text) + (0 if len(text) > 2 else 2000 if int(text) < 60 else 1900)


def _minute(text: str) -> int | None:
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "pm") if clock[3] else int(clock[1])
        return 60 * hour + int(clock[2] or 0)
    return None


def _parts(text: str) -> list[str]:
    bare = _CLOCK.sub("", text[:60])
    if re.fullmatch(r"(?:18|19|2[01])\d\d(?:\d\d){1,2}", bare):
        return re.findall(r"^\d{4}|\d\d", bare)
    if re.fullmatch(r"[2-7]\d{4}", bare):  # as a spreadsheet counts days
        return str(_EXCEL_EPOCH + timedelta(int(bare))).split("-")
    return [each for each in re.findall(r"\d+|[^\W\d_]+", bare) if each.lower() not in ("de", "of")]


@lru_cache(maxsize=1024)
def _dated(text: str, is_month_first: bool) -> tuple[int | None, int, int | None]:
    parts = _parts(text)
    named = next((each for each in parts if not each.isdecimal()), None)
    numbers = [each for each in parts if each is not named]
    if named is not None:
        if (month := month_named(named)) is None or len(numbers) > 2:
            raise ValueError(text)
        *day, year = sorted(numbers, key=lambda each: len(each) == 4) or [""]
        return _year(year) if year else None, month, int(day[0]) if day else None
    match numbers:
        case [only]:
            return None, int(only), None
        case [first, second] if 4 in (len(first), len(second)):
            return int(max(numbers, key=len)), int(min(numbers, key=len)), None
        case [first, second, third] if len(first) == 4:
            return int(first), int(second), int(third)
        case [first, second, third]:
            return _year(third), int(first if is_month_first else second), int(second if is_month_first else first)
    raise ValueError(text)


def _is_month_first(rows: Sequence[Row], chosen: str) -> bool:
    if chosen:
        return chosen == "month_first"
    texts = {text: row for row in reversed(rows) if (text := row.values.get(C.DATE.name))}
    found = {text: parts for text in texts if len(parts := _parts(text)) == 3 and len(parts[0]) < 3}
    found = {text: parts for text, parts in found.items() if "".join(parts).isdecimal()}
    firsts, seconds, years = ({int(parts[at]) for parts in found.values()} for at in range(3))
    if (over := [sum(each > 12 for each in part) for part in (firsts, seconds)])[0] != over[1]:
        return over[1] > over[0]
    if len(years) > 1 and (len(firsts) == 1) != (len(seconds) == 1):  # the same day of every month
        return len(seconds) == 1
    if (unclear := next((text for text, parts in reversed(found.items()) if parts[0] != parts[1]), None)) is None:
        return False
    text = N_("“{value}” may have its day or its month first. Choose which.")
    choices = {"day_first": Remark("", N_("Day first")), "month_first": Remark("", N_("Month first"))}
    raise Question("date_order", Remark("ambiguous_date", text, value=unclear, row=texts[unclear].number), choices)


def _whole(text: str) -> int:
    return int(_POINT_ZERO.sub("", text))


def _when(values: dict[str, str], is_month_first: bool) -> When:
    text, year = values.get(C.DATE.name, ""), _year(str(_whole(values["year"]))) if "year" in values else None
    if not text and "month" not in values and year:
        days = _whole(values.get(C.DAY_OF_YEAR.name) or values.get("day", ""))
        if (found := date(year, 1, 1) + timedelta(days - 1)).year != year:
            raise ValueError(days)
        text = str(found)
    own_year, month, day = _dated(text or _POINT_ZERO.sub("", values.get("month", "")), is_month_first)
    year, day = own_year or year, _whole(values["day"]) if day is None and "day" in values else day
    minute = _minute(text)
    if hour := values.get(C.HOUR.name):
        plain = _HOUR.fullmatch(hour)
        number = int(plain[1]) if plain else 0
        minute = (60 * number if len(plain[1]) < 3 else 60 * (number // 100) + number % 100) if plain else _minute(hour)
        if minute is None:
            raise ValueError(hour)
    if (day is not None and not year) or not FIRST_YEAR <= (year or 2000) <= LAST_YEAR or (minute or 0) > 1440:
        raise ValueError(text)
    date(year or 2000, month, 1 if day is None else day)
    return When(year, month, day, minute)


def whens_of(rows: Sequence[Row], date_order: str) -> list[When]:
    """Dates that stand one to a month, as a spreadsheet writes months, lose their day."""
    is_month_first, found = _is_month_first(rows, date_order), []
    for row in rows:
        try:
            found.append(_when(row.values, is_month_first))
        except (ValueError, OverflowError):
            given = " ".join(row.values[each.name] for each in C.TIMES if each.name in row.values)
            text = N_("“{value}” is not a date. Write it as 2024-01-31.") if given else N_("It has no date.")
            raise Refusal(Remark("not_a_date", text, value=given, row=row.number)) from None
    dates = {each[:3] for each in found}
    days = {day or 0 for _, _, day in dates}
    if len(dates) == len({each[:2] for each in dates}) > 1 and (len(days) == 1 or min(days) >= 28):
        return [When(each.year, each.month) for each in found]
    if odd := [row for row, each in zip(rows, found, strict=True) if (each.day is None) != (found[0].day is None)]:
        raise Refusal(Remark("mixed_steps", N_("The table mixes days and months. Keep one kind."), row=odd[0].number))
    return found
