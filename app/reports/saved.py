"""The report of what a project has saved, with the settings that it remembers."""

from collections.abc import Mapping
from typing import TypeVar

from fastapi import Response

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.catalog.service import Catalog
from app.projects import quoting, service
from app.projects.access import Opened, OpenedDesign
from app.projects.models import IssuedQuote
from app.quotes.results import Quote
from app.quotes.specs import KeptOptions, QuoteSpec
from app.reports import files, subjects
from app.reports.schemas import DesignOptions, ReportOptions
from app.reports.subjects import Report
from app.web.downloads import download

_Options = TypeVar("_Options", bound=ReportOptions)


def _over(asked: _Options, kept: KeptOptions) -> _Options:
    """What is asked for comes first."""
    return asked.model_copy(update=kept.model_dump(exclude_defaults=True) | asked.model_dump(exclude_unset=True))


def of_design(opened: OpenedDesign, asked: DesignOptions, title: str | None, language: str) -> Report:
    (kept, _), own = quoting.settings_of(opened.session, opened.project), quoting.of_design(opened.design)
    voice, copies = asked.voice(language), asked.copies if "copies" in asked.model_fields_set else own.copies or 1
    subject = subjects.of_design(opened.design, Catalog(opened.session, opened.me), voice, copies)
    options, others = _over(asked, kept.report), service.designs_of(opened.session, opened.project)
    spec = QuoteSpec(lines=kept.quote.lines) if subjects.is_study(subject.kind, opened.design, others) else kept.quote
    return Report(opened.session, opened.me, voice, title or own.title, options, [subject], opened.project, spec=spec)


def of_project(
    opened: Opened, asked: ReportOptions, title: str | None, language: str, copies: Mapping[str, int] | None = None
) -> Report:
    session, project, voice = opened.session, opened.project, asked.voice(language)
    kept, _ = quoting.settings_of(session, project)
    chosen, options = (
        subjects.of_project(project, Catalog(session, opened.me), voice, copies),
        _over(asked, kept.report),
    )
    return Report(session, opened.me, voice, title or kept.title, options, chosen, project, whole=True, spec=kept.quote)


def to_issue(opened: Opened, report: Report) -> tuple[int, str, Quote, bytes]:
    """All that `quoting.issue` stores. It writes nothing, as it takes a while."""
    if (quote := report.quote()).total is None:
        raise Refusal(Fault("no_prices", N_("No line has a price, so there is no quote to issue.")))
    report.number = quoting.next_number(opened.session, opened.project)
    report.options = report.options.model_copy(update={"reader": "client"})
    return report.number, report.title, quote, files.pdf_bytes(report)[0]


def as_download(row: IssuedQuote) -> Response:
    return download(row.pdf, f"{row.title} - {row.number}.pdf", files.PDF_TYPE)
