"""One farm, calculated, as projects and reports take it."""

from collections.abc import Iterable
from dataclasses import dataclass

from app.base.faults import Refusal
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.results import FarmResult
from app.views.records import Cell
from app.views.view import Outcome, View
from app.views.working import Working
from app.workbench.kinds import Input
from app.workbench.needs import Needs


@dataclass(frozen=True)
class FarmCase:
    answer: FarmResult | Refusal
    catalog: Catalog
    voice: Voice

    @property
    def is_ready(self) -> bool:
        return isinstance(self.answer, FarmResult)

    @property
    def outcome(self) -> Outcome:
        if isinstance(self.answer, Refusal):
            return Outcome(self.answer.faults[0].message(self.voice), False)
        verdict = self.answer.verdict
        return Outcome(verdict.message, verdict.passes, (), verdict.caution, warnings=self.answer.warnings)

    def view(self) -> View:
        return View(self.outcome, (), (), Working())

    def inputs(self) -> Iterable[Input]:
        return ()

    def input_tables(self) -> Iterable[tuple[str, list[list[Cell]]]]:
        return ()

    def needs(self) -> Needs:
        return Needs(None)
