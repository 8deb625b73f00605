"""One farm, calculated, as projects and reports take it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from app.base.faults import Refusal
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import inputs, showing
from app.design.farms.drawings import drawings_of
from app.design.farms.materials import needs_of
from app.design.farms.pitch import pitch_of
from app.design.farms.results import FarmResult
from app.design.farms.service import solve, solved_of
from app.design.farms.view import view
from app.views.drawings import Drawings
from app.views.pitch import Pitch
from app.views.records import Cell
from app.views.view import Outcome, View
from app.workbench.kinds import Input
from app.workbench.needs import Needs


@dataclass(frozen=True)
class FarmCase:
    answer: FarmResult | Refusal
    catalog: Catalog
    voice: Voice
    is_brief: bool = False

    @property
    def is_ready(self) -> bool:
        return isinstance(self.answer, FarmResult)

    @property
    def result(self) -> FarmResult:
        if isinstance(self.answer, Refusal):
            raise self.answer
        return self.answer

    @property
    def outcome(self) -> Outcome:
        if isinstance(self.answer, Refusal):
            return Outcome(self.answer.faults[0].message(self.voice), False)
        return showing.outcome(self.answer, self.voice)

    @cached_property
    def _in_full(self) -> FarmResult:
        """With the curves and the bad days, which take most of the time."""
        return (
            self.result if self.is_brief else solve(solved_of(self.result).request, self.catalog, self.voice, full=True)
        )

    def view(self) -> View:
        return view(self._in_full, self.voice)

    def drawings(self) -> Drawings | None:
        return drawings_of(self.result, self.voice)

    def pitch(self) -> Pitch:
        return pitch_of(self._in_full, self.voice)

    def inputs(self) -> Iterable[Input]:
        return inputs.inputs(solved_of(self.result)) if self.is_ready else ()

    def input_tables(self) -> Iterable[tuple[str, list[list[Cell]]]]:
        return inputs.input_tables(solved_of(self.result)) if self.is_ready else ()

    def needs(self) -> Needs:
        return needs_of(solved_of(self.result))
