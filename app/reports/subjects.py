"""What a report is about: one design or a project's, and who it is from and for."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy.orm import Session

from app.accounts.schemas import Account
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects import designs, service
from app.projects.models import Design, Project
from app.reports.bill import Bill, bill_of
from app.reports.firm import firm_of
from app.reports.schemas import ReportOptions
from app.web.records import row_name
from app.web.time_zones import today
from app.workbench.kinds import Case, Kind

MOST_DESIGNS = 50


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
    ) -> None:
        def chosen(text: str | None, otherwise: str | None) -> str:
            return (otherwise or "") if text is None else text

        self.voice, self.options, self.subjects, self.whole = voice, options, subjects, whole
        self.firm = firm_of(session)
        self.account, self.paper = account, options.paper or ("letter" if voice.units == "us" else "a4")
        self.title = title or (project.name if project and whole else subjects[0].name)
        self.firm_name = chosen(options.firm, self.firm.name)
        self.author = chosen(options.author, account.name if account else "")
        self.credentials = [each for each in (options.registration, options.certificate) if each]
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
        own = self.title, self.firm_name, self.contact, self.firm.currency, self.notes, *self.credentials
        return " ".join([*own, *dict(self.facts()).values(), *(each.name + each.typed for each in self.subjects)])

    def bill(self) -> Bill | None:
        built = [each for each in self.subjects if each.copies and each.kind.has_materials]
        needs = ((each.open().needs(), each.copies) for each in built)
        withheld = self.account is None
        return bill_of(needs, self.options, self.firm.currency, self.voice, withheld=withheld) if built else None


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


def usual_copies(session: Session, found: Sequence[Design]) -> dict[str, int]:
    """Each is built once, but a block is not counted again beside a system that has it."""
    held: set[tuple[str, str]] = set()
    for design in found:
        if holds := DESIGN_KINDS[design.kind].calculation.holds:
            held.update(holds(designs.revision_of(session, design).inputs))
    return {each.id: int((each.kind, row_name(each.name)) not in held) for each in found}


def of_project(project: Project, live: Catalog, voice: Voice, copies: Mapping[str, int] | None) -> list[Subject]:
    """`copies` names the designs to take, and how many times each is built. None takes them all, as usual."""
    found = service.designs_of(live.session, project)
    if unknown := set(copies or ()) - {design.id for design in found}:
        raise Refusal(Fault("not_in_project", N_("The project has no design “{value}”."), "design", min(unknown)))
    chosen = [design for design in found if copies is None or design.id in copies]
    if len(chosen) > MOST_DESIGNS:
        text = N_("A report holds up to {limit} designs, and this has {value}. Choose some of them.")
        raise Refusal(Fault("too_many_designs", text, "design", len(chosen), MOST_DESIGNS))
    copies = usual_copies(live.session, chosen) if copies is None else copies
    return [of_design(design, live, voice, copies[design.id]) for design in chosen]
