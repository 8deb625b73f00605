"""What the reader says about a table: faults, notes on what it did, and questions."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from app.base.faults import Fault, Refusal
from app.base.units import NUMBER, Quantity
from app.base.voice import Voice


@dataclass(frozen=True)
class Remark(Fault):
    """A fault or a note. `row` is as a spreadsheet numbers it, and `label` is the declared column's."""

    field: str = "file"
    row: int = 0
    label: str = ""
    file: str = ""  # its name, where several are read together

    def reason(self, voice: Voice, quantity: Quantity = NUMBER) -> str:
        """The message without its place."""
        return Fault.message(replace(self, details={**self.details, "label": voice.say(self.label)}), voice, quantity)

    def message(self, voice: Voice, quantity: Quantity = NUMBER) -> str:
        reason = self.reason(voice, quantity)
        if self.row and self.label:
            reason = voice.say("Row {row}, {label}: {fault}", row=self.row, label=voice.say(self.label), fault=reason)
        elif self.row:
            reason = voice.say("Row {row}: {fault}", row=self.row, fault=reason)
        return f"{self.file[:100]}: {reason}" if self.file else reason


class Question(Refusal):
    """A refusal that one of the `Options` settles. `choices` maps each value for it to what a person would pick."""

    def __init__(self, option: str, fault: Remark, choices: Mapping[str, str | Remark]) -> None:
        super().__init__(replace(fault, field=option, limit=" | ".join(choices)))
        self.option, self.choices = option, choices

    def offered(self, voice: Voice) -> list[tuple[str, str]]:
        return [(value, each if isinstance(each, str) else each.message(voice)) for value, each in self.choices.items()]


@contextmanager
def any_error_as(refusal: Refusal) -> Iterator[None]:
    """For the libraries that read files, which share no kind of error."""
    try:
        yield
    except Refusal:
        raise
    except Exception as error:
        raise refusal from error


def listed(rows: Sequence[int]) -> str:
    return ", ".join(map(str, rows[:10])) + ("…" if len(rows) > 10 else "")
