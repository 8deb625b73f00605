"""What a report page is about, and what its project remembers for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from app.base.units import System
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects import quoting, service
from app.projects.access import Opened, open_project
from app.projects.models import Design, Project
from app.quotes.specs import DesignSettings, KeptOptions, ProjectSettings, QuoteSpec
from app.reports import subjects
from app.reports.firm import firm_of
from app.reports.form import Choices, key, report_form
from app.reports.subjects import Report, Subject
from app.web.forms import Form, Values
from app.workbench.kinds import Kind

TEXTS = "client", "site", "author", "firm", "revision"


@dataclass(kw_only=True)
class Desk:
    """Of one case, which may be a saved `design`, or else of all a project's `designs`."""

    catalog: Catalog
    voice: Voice
    name: str
    path: str
    back: str
    kinds: Sequence[Kind[Any, Any]]
    subjects_for: Callable[[Choices], list[Subject]]
    project: Project | None = None
    design: Design | None = None
    designs: list[Design] | None = None
    is_saved: bool = False
    query: list[tuple[str, str]] = field(default_factory=list)  # the design's own inputs

    @cached_property
    def opened(self) -> Opened | None:
        session, me = self.catalog.session, self.catalog.account
        return open_project(session, me, self.project.id, "viewer") if self.project and me else None

    @property
    def may_keep(self) -> bool:
        return bool(self.opened and self.opened.may("editor"))

    @property
    def is_billed(self) -> bool:
        return any(each.has_materials for each in self.kinds)

    @cached_property
    def is_quoted(self) -> bool:
        if self.opened and self.designs is None:
            others = service.designs_of(self.catalog.session, self.opened.project)
            return self.is_billed and not subjects.is_study(self.kinds[0], self.design, others)
        return self.is_billed and not (self.project and not self.opened)

    @property
    def has_drawings(self) -> bool:
        return any(each.has_drawings for each in self.kinds)

    @cached_property
    def kept(self) -> tuple[ProjectSettings, int]:
        """With their version. A read-only link gets nothing of the quote."""
        kept, version = (
            quoting.settings_of(self.catalog.session, self.project) if self.project else (ProjectSettings(), 0)
        )
        return kept if self.opened else kept.model_copy(update={"quote": QuoteSpec()}), version

    @property
    def stock_units(self) -> System:
        """So that a project's count does not change with who reads it."""
        return self.kept[0].report.stock_units or self.voice.units

    @cached_property
    def form(self) -> Form:
        without = ["report.copies"] * (self.designs is not None)
        without += ["report.sheet", "report.join_offcuts"] * (not self.has_drawings)
        without += ["report.currency"] * bool(firm_of(self.catalog.session).currency)
        return report_form(
            self.stock_units, self.designs, is_billed=self.is_billed, is_quoted=self.is_quoted, without=without
        )

    def report(self, choices: Choices) -> Report:
        session, account, whole = self.catalog.session, self.catalog.account, self.designs is not None
        chosen = self.subjects_for(choices)
        return Report(session, account, self.voice, choices.title, choices.report, chosen, self.project, whole=whole)

    @cached_property
    def _included(self) -> list[Design]:
        return subjects.included(self.designs or ())[: subjects.MOST_DESIGNS]

    @cached_property
    def usual(self) -> dict[str, str]:
        """What the heading is where nothing is remembered or typed."""
        it = self.report(Choices(included=dict.fromkeys(map(key, self._included), True)))
        texts = it.client, it.site, it.author, it.firm_name, it.revision, it.title, it.paper, it.sheet
        return dict(zip((*TEXTS, "title", "paper", "sheet"), texts, strict=True))

    def opening(self, today: str) -> Values:
        (kept, _), own = self.kept, quoting.of_design(self.design) if self.design else DesignSettings()
        copies = subjects.remembered_copies(self.catalog.session, self.designs or ())
        remembered = kept.report.model_dump(exclude_defaults=True)
        return self.form.from_request(
            {
                "title": (own.title if self.designs is None else kept.title) or self.usual["title"],
                "report": self.usual | {"date": today, "copies": own.copies or None} | remembered,
                "quote": kept.quote.model_dump(exclude_defaults=True),
                "included": dict.fromkeys(map(key, self._included), True),
                "copies": {key(each): copies[each.id] for each in self.designs or ()},
            }
        )

    def _of_designs(self, choices: Choices, title: str | None) -> dict[Design, DesignSettings]:
        """Only a choice that is not the usual one is stored, so that the usual one may yet change."""
        if self.design:
            own, copies = quoting.of_design(self.design), choices.report.copies
            changes = {"title": title, "copies": own.copies if copies == (own.copies or 1) else copies}
            return {self.design: own.model_copy(update=changes)}
        found, chosen = {}, [each for each in self.designs or () if choices.included.get(key(each))]
        usual = subjects.usual_copies(self.catalog.session, self.designs or ())
        for each in self.designs or ():
            own, count = quoting.of_design(each), choices.copies.get(key(each), 1)
            is_usual = not DESIGN_KINDS[each.kind].has_materials or (own.copies is None and count == usual[each.id])
            changes = {"included": None if each in chosen else False, "copies": None if is_usual else count}
            found[each] = own.model_copy(update=changes)
        return found

    def remember(self, choices: Choices, spec: QuoteSpec, base_version: int) -> int:
        """A text is stored only where it is not the project's own. A registration keeps its author's name with it."""
        (kept, version), names = self.kept, {name.removeprefix("report.") for name in self.form.fields}
        typed = {name: getattr(choices.report, name) for name in KeptOptions.model_fields.keys() & names}
        typed = {
            name: None if name in self.usual and each == self.usual[name] else each for name, each in typed.items()
        }
        typed["author"] = choices.report.author if choices.report.registration else typed["author"]
        title = None if choices.title == self.usual["title"] else choices.title
        settings = ProjectSettings(
            title=kept.title if self.designs is None else title,
            report=kept.report.model_copy(update=typed),
            quote=spec if self.is_quoted else kept.quote,
        )
        designs = {
            each: own
            for each, own in self._of_designs(choices, title).items()
            if dict(own) != dict(quoting.of_design(each))
        }
        if settings.model_dump() == kept.model_dump() and not designs:
            return version
        assert self.opened is not None
        report = settings.report.model_copy(update={"stock_units": self.stock_units})
        settings = settings.model_copy(update={"report": report})
        return quoting.remember(self.opened, base_version, settings, designs)
