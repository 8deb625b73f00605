"""What a report is about: one design or a project's, and who it is from and for."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from sqlalchemy.orm import Session

from app.accounts.schemas import Account
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import ITEMS
from app.catalog.kinds.items import ItemEntry
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects import designs, quoting, service
from app.projects.models import Design, Project
from app.quotes.bill import Built, bill_of, unpriced
from app.quotes.changes import changed, with_other_items
from app.quotes.quote import quote_of
from app.quotes.results import Bill, Quote
from app.quotes.specs import QuoteSpec
from app.reports.firm import firm_of
from app.reports.schemas import ReportOptions
from app.web.records import row_name
from app.web.time_zones import today
from app.workbench.kinds import Case, Kind

MOST_DESIGNS = 50
NO_MATERIALS = N_("Only farms, systems, blocks, laterals and cut lists have materials, and none is built here.")


@dataclass(frozen=True)
class Subject:
    """`open` calculates it, so that a project's designs need not all be in memory at once.

    `typed` is the users' text in it, which is known without calculating.
    """

    name: str
    revision: str
    kind: Kind[Any, Any]
    open: Callable[[], Case]
    typed: str
    copies: int = 1

    @property
    def is_built(self) -> bool:
        return bool(self.copies) and self.kind.has_materials


class Report:
    """Of one design or, with `whole`, of the project."""

    def __init__(
        self,
        session: Session,
        account: Account | None,
        voice: Voice,
        title: str | None,
        options: ReportOptions,
        subjects: Sequence[Subject],
        project: Project | None = None,
        *,
        whole: bool = False,
        spec: QuoteSpec | None = None,
    ) -> None:
        def chosen(text: str | None, otherwise: str | None) -> str:
            return (otherwise or "") if text is None else text

        self.voice, self.options, self.subjects, self.whole = voice, options, subjects, whole
        self.firm, self.spec, self.catalog = firm_of(session), spec or QuoteSpec(), Catalog(session, account)
        self.currency = self.firm.currency or options.currency or ""
        self.is_behind_link = account is None and project is not None
        self.number: int | None = None  # of the quote, once it is issued
        self.account, self.paper = account, options.paper or ("letter" if voice.units == "us" else "a4")
        self.title = title or (project.name if project and whole else subjects[0].name)
        self.firm_name = chosen(options.firm, self.firm.name)
        self.author = chosen(options.author, account.name if account else "")
        numbers = {N_("Reg. {number}"): options.registration, N_("Certificate {number}"): options.certificate}
        # A bare number is given its name.
        self.credentials = [it if " " in it else voice.say(text, number=it) for text, it in numbers.items() if it]
        self.sheet = options.sheet or ("tabloid" if voice.units == "us" else "a3")
        self.contact = self.firm.contact if self.firm_name == self.firm.name else ""
        self.client = chosen(options.client, project.client if project else "")
        self.site = chosen(options.site, project.site if project else "")
        self.project = project.name if project and project.name != self.title else ""
        self.notes = project.notes if project and whole else ""
        latest = str(sum(int(each.revision) for each in subjects) or 1) if whole else subjects[0].revision
        self.revision, self.date = chosen(options.revision, latest), options.date or today(options.time_zone)

    def facts(self) -> Iterator[tuple[str, str]]:
        labels = N_("Project"), N_("Client"), N_("Site"), N_("Prepared by"), N_("Revision")
        values = self.project, self.client, self.site, self.author, self.revision
        return ((self.voice.say(label), value) for label, value in zip(labels, values, strict=True) if value)

    @property
    def typed(self) -> str:
        """The users' text in it."""
        own = self.title, self.firm_name, self.contact, self.currency, self.notes, *self.credentials
        quoted = self.spec.model_dump_json()
        return " ".join(
            [*own, quoted, *dict(self.facts()).values(), *(each.name + each.typed for each in self.subjects)]
        )

    @cached_property
    def built(self) -> Built:
        """A read-only link shows no price, not even those in a design's own inputs."""
        found = [(each.open().needs(), each.copies) for each in self.subjects if each.is_built]
        return [(unpriced(needs), copies) for needs, copies in found] if self.is_behind_link else found

    @cached_property
    def other_items(self) -> list[ItemEntry]:
        return self.catalog.search(ITEMS)[0]

    @cached_property
    def counted(self) -> Bill | None:
        """The bill before the quote's changes."""
        if not self.built:
            return None
        bill = bill_of(self.built, self.options, self.currency, self.voice, withheld=self.account is None)
        return with_other_items(bill, self.other_items)

    def bill(self) -> Bill | None:
        bill = self.counted
        return bill and with_other_items(changed(bill, self.spec, self.voice), self.other_items)

    def require_bill(self) -> Bill:
        if (bill := self.bill()) is None:
            raise Refusal(Fault("no_materials", NO_MATERIALS))
        return bill

    def quote(self) -> Quote:
        return quote_of(self.require_bill(), self.built, self.spec, self.voice)


def of_case(
    kind: Kind[Any, Any], case: Case, voice: Voice, name: str = "", revision: str = "1", copies: int = 1
) -> Subject:
    typed = " ".join(each.given + each.note for each in case.inputs())
    return Subject(name or voice.say(kind.title), revision, kind, lambda: case, typed, copies)


def of_design(design: Design, live: Catalog, voice: Voice, copies: int = 1) -> Subject:
    revision = designs.revision_of(live.session, design)
    calculated = partial(designs.case_of, design, revision, live, voice)
    typed = json.dumps([revision.inputs, revision.catalog], ensure_ascii=False)
    return Subject(design.name, str(revision.number), DESIGN_KINDS[design.kind], calculated, typed, copies)


def is_study(kind: Kind[Any, Any], design: Design | None, found: Sequence[Design]) -> bool:
    """Such as a lateral beside a farm, unless it is said to be built. The project's terms are not for it."""
    is_said = design is not None and bool(quoting.of_design(design).copies)
    return not is_said and any(each.kind in kind.calculation.study_for for each in found)


def usual_copies(session: Session, found: Sequence[Design]) -> dict[str, int]:
    """Each is built once, but not a study, a block that a system has, or a later design of the same field."""
    held, watered, counts = set[tuple[str, str]](), set[str](), {}
    for design in found:
        kind = DESIGN_KINDS[design.kind]
        holds, covers = kind.calculation.holds, kind.calculation.covers
        inputs = designs.revision_of(session, design).own_inputs if holds or covers else {}
        held.update(holds(inputs) if holds else ())
        ground = covers(inputs) if covers else set()
        counts[design.id] = int(watered.isdisjoint(ground) and not is_study(kind, None, found))
        watered |= ground if counts[design.id] else set()
    return {each.id: counts[each.id] * ((each.kind, row_name(each.name)) not in held) for each in found}


def remembered_copies(session: Session, found: Sequence[Design]) -> dict[str, int]:
    usual, own = usual_copies(session, found), {each.id: quoting.of_design(each).copies for each in found}
    return {name: usual[name] if count is None else count for name, count in own.items()}


def included(found: Sequence[Design]) -> list[Design]:
    return [each for each in found if quoting.of_design(each).included is not False]


def of_project(project: Project, live: Catalog, voice: Voice, copies: Mapping[str, int] | None) -> list[Subject]:
    """`copies` names the designs to take, and how many times each is built. None is as they are remembered."""
    found = service.designs_of(live.session, project)
    if unknown := set(copies or ()) - {design.id for design in found}:
        raise Refusal(Fault("not_in_project", N_("The project has no design “{value}”."), "design", min(unknown)))
    chosen = included(found) if copies is None else [design for design in found if design.id in copies]
    if len(chosen) > MOST_DESIGNS:
        text = N_("A report holds up to {limit} designs, and this has {value}. Choose some of them.")
        raise Refusal(Fault("too_many_designs", text, "design", len(chosen), MOST_DESIGNS))
    copies = remembered_copies(live.session, found) if copies is None else copies
    return [of_design(design, live, voice, copies[design.id]) for design in chosen]
