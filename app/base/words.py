"""The engine's notices and errors, in the reader's language and units."""

import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.resources import files

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import LENGTH, from_engine, quantity_of
from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.engine import ConvergenceError, DesignError, Notice

_AS_THEY_ARE = "code", "subject", "distance_m", "outlet_count", "row", "field"


@dataclass(frozen=True)
class Words:
    """The tables of a feature's `words.toml`. Each text says what happened, why it matters, and what to change."""

    # By the notice's "code.subject", or its subject, or its code. The first sentence may stand in a verdict.
    warnings: dict[str, str] = field(default_factory=dict)
    # What follows a warning on a screen. A report leaves it out, as its reader has nothing to enter it in.
    prompts: dict[str, str] = field(default_factory=dict)
    # By the error's code: the field that it is usually about, and its words.
    refusals: dict[str, list[str]] = field(default_factory=dict)
    # The codes and subjects that are only worth knowing, and leave a pass green.
    notes: tuple[str, ...] = ()

    def and_those_of(self, package: str) -> "Words":
        more = tomllib.loads((files(package) / "words.toml").read_text(encoding="utf-8"))
        joined = {name: getattr(self, name) | more.get(name, {}) for name in ("warnings", "prompts", "refusals")}
        return Words(**joined, notes=(*self.notes, *more.get("notes", ())))

    def warnings_of(self, notices: Iterable[Notice], voice: Voice) -> list[DesignWarning]:
        """Warnings before notes, each once."""
        found = [self.warning_of(notice, voice) for notice in dict.fromkeys(notices)]
        return sorted(found, key=lambda warning: warning.severity == "note")

    def warning_of(self, notice: Notice, voice: Voice) -> DesignWarning:
        code, subject, quantity = notice.code, notice.subject, quantity_of(notice.measure)
        value, limit = from_engine(notice.value, notice.measure), from_engine(notice.limit, notice.measure)
        shown = voice.contrast(value, limit, quantity)
        if notice.measure == "number":
            shown = {"value": _plain(value, voice), "limit": _plain(limit, voice)}
        if code == "depends_on_unknown":
            what = N_("The pass") if notice.distance_m is None else N_("A length of {length}")
            shown["what"] = voice.say(what, length=LENGTH.of(notice.distance_m))
        key = both if (both := f"{code}.{subject}") in self.warnings else subject or code
        shown |= {"count": voice.amount(notice.outlet_count), "distance": _at(notice, voice)}
        shown |= {"name": notice.place or "", "shift": notice.shift or ""}
        said = voice.say(self.warnings[key], **shown)
        return DesignWarning(
            **{name: getattr(notice, name) for name in _AS_THEY_ARE},
            severity="note" if code in self.notes or subject in self.notes else "warning",
            message=f"{said} {voice.say(self.prompts[key])}" if key in self.prompts else said,
            on_paper=said,
            value=value,
            limit=limit,
            unit=quantity.metric.symbol or None,
        )

    @contextmanager
    def refusing(self, **fields: str) -> Iterator[None]:
        """Turn the engine's errors into refusals. A keyword moves the fault with that code to another field."""
        try:
            yield
        except DesignError as error:
            usual, text = self.refusals[error.code]
            value, limit = from_engine(error.value, error.measure), from_engine(error.limit, error.measure)
            fault = Fault(error.code, text, fields.get(error.code, usual), value, limit, quantity_of(error.measure))
            raise Refusal(fault) from error
        except ConvergenceError as error:
            text = N_("The solver did not converge, so there is no result. Check the flow, the bore and their units.")
            raise Refusal(Fault("no_convergence", text)) from error


def _plain(number: float | None, voice: Voice) -> str:
    return voice.figure(number) if abs(number or 0) < 100 else voice.amount(round(number or 0))


def _at(notice: Notice, voice: Voice) -> str:
    distance = voice.amount(notice.distance_m, LENGTH)
    if notice.row == 0:
        return voice.say("{distance} along the manifold", distance=distance)
    return voice.say("{distance} along row {row}", distance=distance, row=notice.row) if notice.row else distance
