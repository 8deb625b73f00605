"""Numbers as people type them."""

import math
import re

from app.base.faults import NOT_A_NUMBER, Fault, Refusal
from app.base.languages import N_
from app.base.units import Unit

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_SPACES_AND_DASHES = str.maketrans("\u00a0\u202f\u2009−–’", "   --'")


def readings(text: str) -> dict[str, float]:
    """What a text is worth under each decimal mark that it can be read with: 1,500 is 1.5 or 1500."""
    text = text.translate(_SPACES_AND_DASHES).strip()
    found = {}
    if _PLAIN.fullmatch(text):
        found = {mark: float(text.replace(",", ".")) for mark, other in (".,", ",.") if other not in text}
    if grouped := _GROUPED.fullmatch(text):
        bare = text.replace(grouped[1], "")
        for mark, other in ".,", ",.":
            if mark != grouped[1] and other not in bare:
                found[mark] = float(bare.replace(",", "."))
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


def has_two_readings(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def may_be_round_thousands(text: str) -> bool:
    """As 1,500 may be. No input shows a decimal with such a last zero, so asking of these never doubts our own."""
    return bool(re.search(r"0(?!\d)", text)) and has_two_readings(text)


def parse_number(text: str, marks: str, *, groups: bool = False) -> float:
    """Either mark is taken as the decimal one, unless the reader's own habit would make it a thousands mark.

    That is refused as unclear or, with `groups`, read by that habit. `marks` are a `Voice`'s `typed_marks`.
    """
    found, decimal_mark, is_either = readings(text), marks[0], len(marks) > 1
    if not found:
        raise Refusal(Fault("not_a_number", NOT_A_NUMBER, value=text))
    if groups and is_either:
        return max(found.values(), key=abs)
    is_foreign = decimal_mark not in text and has_two_readings(text)
    if not groups and (is_foreign or (is_either and may_be_round_thousands(text))):
        small, large = (f"{value:g}".replace(".", decimal_mark) for value in sorted(found.values()))
        message = N_("“{value}” can be read in two ways. Write {small} or {large}.")
        raise Refusal(Fault("ambiguous_number", message, value=text, details={"small": small, "large": large}))
    return found.get(decimal_mark, next(iter(found.values())))


def exact_text(value: float) -> str:
    """A metric value as an address holds it."""
    return f"{value:z.15g}"


def typed_text(value: float, unit: Unit, decimal_mark: str, *, fine: bool = False) -> str:
    """A metric value as an input shows it: whole if it is a round figure in that unit, and otherwise shortened."""
    shown = unit.from_metric(value)
    text = f"{shown:z.7g}"
    if not fine and not math.isclose(float(text), shown, rel_tol=1e-11, abs_tol=1e-12):
        text = f"{shown:z.4g}" if abs(shown) < 100 else f"{shown:z.1f}".removesuffix(".0")
    return text.replace(".", decimal_mark)
