"""A project as one JSON file, with every revision and the catalog figures that each used.

This is a stored format: a later version must go on reading every earlier one.
"""

import gzip
import io
import json
import zlib
from base64 import b64decode, b64encode
from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated, Any, Final, Literal

from pydantic import AfterValidator, AwareDatetime, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.schemas import Account
from app.base.faults import Fault, Refusal, invalid, validated, within
from app.base.languages import N_
from app.base.schema import Identifier, Name, Schema, ShortText
from app.catalog.kinds import KINDS, KindName
from app.design.kinds import DESIGN_KINDS
from app.engine.checkpoints import checkpoint
from app.formats.tables.grid import MAX_BYTES
from app.projects import quoting, service
from app.projects.access import Opened
from app.projects.contents import FORMAT_VERSION
from app.projects.designs import keep_jobs
from app.projects.models import Design, IssuedQuote, Revision
from app.projects.schemas import DesignKind, NewProject, Noted, Renaming, RevisionNumber
from app.quotes.results import Quote
from app.quotes.specs import DesignSettings, ProjectSettings
from app.web.gate import BYTES_PER_OUTLET
from app.web.middleware import check_values, json_values

FORMAT: Final = "gotejo-project"
MAX_UNPACKED_BYTES = 100 * 2**20
_GZIP_START = b"\x1f\x8b"
_Time = Annotated[
    AwareDatetime, Field(strict=False, gt=datetime(2000, 1, 1, tzinfo=UTC), lt=datetime(3000, 1, 1, tzinfo=UTC))
]


def _is_pdf(text: str) -> str:
    with suppress(ValueError):
        if b64decode(text, validate=True).startswith(b"%PDF"):
            return text
    raise invalid("damaged", N_("This is not a PDF in Base64. Export the project again."))


class ExportedRevision(Noted):
    inputs: dict[str, Any]
    same_as: dict[Identifier, RevisionNumber] = Field({}, exclude_if=lambda each: not each)
    """Large inputs that are left out, such as a farm's `ground`, each with the earlier revision that has it."""
    catalog: dict[KindName, dict[Identifier, dict[str, Any]]] = {}  # noqa: RUF012
    restored_from: RevisionNumber | None = None
    author: Name
    engine_version: Annotated[Name, Field(max_length=50)]
    saved_at: _Time


class ExportedDesign(Renaming):
    kind: DesignKind
    revisions: Annotated[list[ExportedRevision], Field(min_length=1)]
    """The first first."""
    report_settings: DesignSettings | None = Field(None, exclude_if=lambda each: each is None)


class ExportedQuote(Schema):
    title: ShortText
    author: Name
    issued_at: _Time
    quote: Quote
    pdf: Annotated[str, AfterValidator(_is_pdf)]
    """In Base64."""


class ExportedProject(NewProject):
    designs: list[ExportedDesign]
    report_settings: ProjectSettings | None = Field(None, exclude_if=lambda each: each is None)
    issued_quotes: list[ExportedQuote] = Field([], exclude_if=lambda each: not each)
    """The first first."""


class Export(Schema):
    format: Literal["gotejo-project"]
    format_version: Literal[1]
    project: ExportedProject


def _quote_of(row: IssuedQuote) -> ExportedQuote:
    quote, pdf = Quote.model_validate(row.quote), b64encode(row.pdf).decode()
    return ExportedQuote(title=row.title, author=row.author, issued_at=row.issued_at, quote=quote, pdf=pdf)


def exported(opened: Opened, *, as_a_copy: bool = False) -> Export:
    """Members, the read-only link and deleted designs stay behind. A copy is a new job, so it has no issued quotes."""

    def design_of(design: Design) -> ExportedDesign:
        rows = opened.session.scalars(select(Revision).filter_by(design_id=design.id).order_by(Revision.number))
        names = ExportedRevision.model_fields.keys() - {"inputs"}
        revisions = [ExportedRevision(inputs=row.own_inputs, **{it: getattr(row, it) for it in names}) for row in rows]
        settings = quoting.of_design(design) if design.report_settings else None
        return ExportedDesign(name=design.name, kind=design.kind, revisions=revisions, report_settings=settings)

    details = {name: getattr(opened.project, name) for name in NewProject.model_fields}
    designs = [design_of(design) for design in service.designs_of(opened.session, opened.project)]
    settings, version = quoting.settings_of(opened.session, opened.project)
    details["report_settings"] = settings if version else None
    details["issued_quotes"] = [] if as_a_copy else [*map(_quote_of, quoting.issued(opened.session, opened.project))]
    return Export(format=FORMAT, format_version=FORMAT_VERSION, project=ExportedProject(**details, designs=designs))


def as_file(export: Export) -> tuple[bytes, str, str]:
    """Its content, extension and media type. One that is too large to upload again is compressed."""
    content = export.model_dump_json().encode()
    if len(content) <= MAX_BYTES:
        return content, "json", "application/json"
    return gzip.compress(content, compresslevel=6), "json.gz", "application/gzip"


def _unpacked(content: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            content = file.read(MAX_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise Refusal(Fault("damaged", N_("This compressed file is damaged. Export the project again."))) from None
    if len(content) > MAX_UNPACKED_BYTES:
        text = N_("Unpacked, this project is larger than 100 MB.")
        raise Refusal(Fault("too_large", text, limit=MAX_UNPACKED_BYTES), status=413)
    return content


def from_file(content: bytes) -> Export:
    if content.startswith(_GZIP_START):
        content = _unpacked(content)
    checkpoint(len(content) // BYTES_PER_OUTLET)
    check_values(json_values(content), MAX_UNPACKED_BYTES)
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        text = N_("This is not a Gotejo project, or it is damaged: its JSON breaks at line {value}.")
        raise Refusal(Fault("json_invalid", text, value=error.lineno)) from None
    except (ValueError, RecursionError):
        data = None
    return read(data)


def _check_same_as(design: ExportedDesign, index: int) -> None:
    bulky = DESIGN_KINDS[design.kind].calculation.bulky
    for name, number in design.revisions[index].same_as.items():
        if name not in bulky or number > index or name not in design.revisions[number - 1].inputs:
            text = N_("No earlier revision {value} has this input. Export the project again.")
            raise Refusal(Fault("no_such_revision", text, f"same_as.{name}", number))


def read(data: object) -> Export:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise Refusal(
            Fault("not_a_project", N_("This is not a Gotejo project. Choose a file made by Export."), "format")
        )
    if isinstance(version := data.get("format_version"), int) and version > FORMAT_VERSION:
        text = N_("This file has format {value}, and this Gotejo reads up to {limit}. Upgrade Gotejo to open it.")
        raise Refusal(Fault("newer_format", text, "format_version", version, FORMAT_VERSION))
    export = validated(Export, data)
    for d, design in enumerate(export.project.designs):
        for r, revision in enumerate(design.revisions):
            checkpoint()
            with within(f"project.designs.{d}.revisions.{r}"):
                _check_same_as(design, r)
            with within(f"project.designs.{d}.revisions.{r}.inputs"):
                validated(DESIGN_KINDS[design.kind].calculation.schema, revision.inputs)
            for kind, entries in revision.catalog.items():
                for entry_id, figures in entries.items():
                    with within(f"project.designs.{d}.revisions.{r}.catalog.{kind}.{entry_id}"):
                        validated(KINDS[kind].figures, figures)
    return export


def imported(session: Session, me: Account, export: Export, name: str | None = None) -> Opened:
    """Always a new project, so nothing is overwritten."""
    opened = service.create(session, me, export.project.model_copy(update={"name": name or export.project.name}))
    for each in export.project.designs:
        latest = {"revision": len(each.revisions), "updated_at": each.revisions[-1].saved_at}
        design = Design(project_id=opened.project.id, name=each.name, kind=each.kind, **latest)
        design.report_settings = each.report_settings.model_dump(exclude_none=True) if each.report_settings else {}
        session.add(design)
        session.flush()
        for number, revision in enumerate(each.revisions, 1):
            columns = {"own_inputs" if name == "inputs" else name: value for name, value in revision}
            session.add(Revision(design_id=design.id, number=number, format_version=export.format_version, **columns))
        for revision in each.revisions:
            keep_jobs(opened, each.kind, revision.inputs)
    if export.project.report_settings:
        quoting.remember(opened, 0, export.project.report_settings, {})
    for number, it in enumerate(export.project.issued_quotes, 1):
        columns = it.model_dump() | {"pdf": b64decode(it.pdf)}
        session.add(IssuedQuote(project_id=opened.project.id, number=number, **columns))
    service.index(opened)
    return opened
