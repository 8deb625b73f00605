"""A warning as every answer gives it."""

import re
from collections.abc import Iterable
from typing import Literal

from pydantic import Field

from app.base.schema import Result
from app.base.voice import Voice

_SENTENCE_END = re.compile(r"(?<=\.) (?=[^\W\d])")


class DesignWarning(Result):
    code: str
    subject: str | None
    """Which figure was assumed or is unknown, which formula is out of range, or which kind of entry is retired."""
    severity: Literal["warning", "note"]
    message: str
    value: float | None
    limit: float | None
    unit: str | None
    distance_m: float | None
    """Where it happens; or, for `depends_on_unknown`, the length in doubt."""
    outlet_count: int | None
    row: int | None
    """In a block, the row that `distance_m` is along. 0 is the manifold."""
    field: str | None
    """For `depends_on_unknown`, the request's field for that figure. It holds up to `limit`; `value` is cautious."""
    on_paper: str = Field("", exclude=True)  # its message, without asking the reader to enter anything


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def serious(warnings: Iterable[DesignWarning]) -> list[DesignWarning]:
    return [each for each in warnings if each.severity == "warning"]


def in_brief(warnings: Iterable[DesignWarning]) -> list[str]:
    """What happened according to each serious one, without its advice to the designer."""
    return list(dict.fromkeys(sentences(each.message)[0] for each in serious(warnings)))


def with_caution(passing: str, warnings: Iterable[DesignWarning], voice: Voice) -> str:
    """The sentence of a pass, followed by what happened according to its first warning."""
    if not (found := serious(warnings)):
        return passing
    what = sentences(found[0].message)[0]
    if len(found) == 1:
        return f"{passing} {voice.say('Warning: {what}', what=what)}"
    return f"{passing} {voice.say('First of {count} warnings: {what}', count=len(found), what=what)}"
