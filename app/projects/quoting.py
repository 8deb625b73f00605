"""What a project remembers of its reports: their settings, its working quote, and the quotes that it has issued."""

from collections.abc import Mapping

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.accounts.models import Membership
from app.accounts.schemas import Account
from app.base.database import now
from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_
from app.projects import service
from app.projects.access import Opened
from app.projects.models import Design, IssuedQuote, Project, ReportSettings
from app.quotes.results import Quote
from app.quotes.specs import DesignSettings, ProjectSettings

_MOST_EARLIER = 20


def settings_of(session: Session, project: Project) -> tuple[ProjectSettings, int]:
    """With their version, which is 0 until some are stored."""
    row = session.get(ReportSettings, project.id)
    return (ProjectSettings.model_validate(row.content), row.version) if row else (ProjectSettings(), 0)


def of_design(design: Design) -> DesignSettings:
    return DesignSettings.model_validate(design.report_settings)


def remember(
    opened: Opened, base_version: int, settings: ProjectSettings, designs: Mapping[Design, DesignSettings]
) -> int:
    """Gives the new version. It is refused if they are no longer those of `base_version`."""
    session, content = opened.session, settings.model_dump(exclude_defaults=True)
    service.touch(opened)
    row = session.get(ReportSettings, opened.project.id, populate_existing=True)
    if (version := row.version if row else 0) != base_version:
        text = N_("The project's quote was changed elsewhere meanwhile, so yours is not saved.")
        raise Refusal(Fault("conflict", text, "version", base_version, version), status=409)
    session.add(row := row or ReportSettings(project_id=opened.project.id))
    row.version, row.content, row.user_id, row.updated_at = version + 1, content, opened.me.id, now()
    for design, own in designs.items():
        design.report_settings = own.model_dump(exclude_none=True)
    return row.version


def earlier(session: Session, me: Account) -> list[ProjectSettings]:
    """Those that this person was the last to change, the latest first, in projects that they can still open."""
    query = select(ReportSettings.content).join(Membership, Membership.project_id == ReportSettings.project_id)
    query = query.where(ReportSettings.user_id == me.id, Membership.user_id == me.id, ~Membership.deleted)
    found = session.scalars(query.order_by(ReportSettings.updated_at.desc()).limit(_MOST_EARLIER))
    return [*map(ProjectSettings.model_validate, found)]


def issued(session: Session, project: Project) -> list[IssuedQuote]:
    return list(session.scalars(select(IssuedQuote).filter_by(project_id=project.id).order_by(IssuedQuote.number)))


def one_issued(session: Session, project: Project, number: int) -> IssuedQuote:
    if (found := session.get(IssuedQuote, (project.id, number))) is None:
        raise not_found()
    return found


def next_number(session: Session, project: Project) -> int:
    return 1 + (session.scalar(select(func.max(IssuedQuote.number)).filter_by(project_id=project.id)) or 0)


def issue(opened: Opened, number: int, title: str, quote: Quote, pdf: bytes) -> IssuedQuote:
    """The `pdf` bears its `number`, and so was made before the project was locked."""
    service.touch(opened)
    if next_number(opened.session, opened.project) != number:
        text = N_("Another quote was issued at the same moment. Look at it before you issue this one.")
        raise Refusal(Fault("conflict", text), status=409)
    row = IssuedQuote(project_id=opened.project.id, number=number, title=title, author=opened.me.name, pdf=pdf)
    row.quote, row.issued_at = quote.model_dump(), now()
    opened.session.add(row)
    return row
