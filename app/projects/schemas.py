"""Projects and designs as the API takes and gives them."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field, StringConstraints

from app.accounts.schemas import Email
from app.base.faults import ONE_OF, invalid
from app.base.schema import PLAIN, WHOLE, Identifier, Result, Schema, ShortText
from app.design.kinds import DESIGN_KINDS

Access = Literal["viewer", "editor", "owner"]
Title = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), PLAIN]
Notes = Annotated[str, Field(max_length=20_000), PLAIN]
RevisionNumber = Annotated[int, Field(ge=1, le=10**9), WHOLE]


def _known(kind: str) -> str:
    if kind not in DESIGN_KINDS:
        raise invalid("literal_error", ONE_OF, value=kind, limit=", ".join(DESIGN_KINDS))
    return kind


DesignKind = Annotated[str, Field(json_schema_extra={"enum": list(DESIGN_KINDS)}), AfterValidator(_known)]


class NewProject(Schema):
    name: Title
    client: ShortText = ""
    site: ShortText = ""
    notes: Notes = ""


class ProjectChanges(Schema):
    """What is left out stays as it is."""

    name: Title | None = None
    client: ShortText | None = None
    site: ShortText | None = None
    notes: Notes | None = None


class Renaming(Schema):
    name: Title


class Copying(Schema):
    name: Title | None = None


class DesignCopying(Copying):
    project_id: Identifier | None = None
    """The design's own project if left out."""


class NewMember(Schema):
    email: Email
    access: Literal["viewer", "editor"] = "editor"


class Noted(Schema):
    note: ShortText = ""


class NewDesign(Renaming, Noted):
    kind: DesignKind
    inputs: dict[str, Any]
    """The body of the kind's own route: for a `lateral`, that of `/laterals/solve`."""


class NewRevision(Noted):
    base_revision: RevisionNumber
    """The revision that these inputs started from. If it is no longer the latest, the answer is 409."""
    inputs: dict[str, Any] | None = None
    """Those of the base revision if left out."""
    use_newer_figures: bool = False
    """Take the catalog's present figures in place of those that the design has kept."""


class _FromRow(Result):
    model_config = ConfigDict(from_attributes=True)


class ProjectInList(_FromRow):
    id: str
    name: str
    client: str
    site: str
    access: Access
    created_at: datetime
    updated_at: datetime
    deleted_at: datetime | None


class DesignInList(_FromRow):
    id: str
    project_id: str
    name: str
    kind: str
    revision: int
    """The latest."""
    created_at: datetime
    updated_at: datetime


class Member(Result):
    user_id: str
    name: str
    email: str
    access: Access


class ProjectDetail(ProjectInList):
    notes: str
    designs: list[DesignInList]
    deleted_designs: list[DesignInList]
    members: list[Member]
    link: str | None
    """The read-only link, if there is one. Only the owner sees it, and not with a read-only key."""


class RevisionInList(_FromRow):
    number: int
    note: str
    restored_from: int | None
    author: str
    engine_version: str
    saved_at: datetime


class NewerFigure(Result):
    kind: str
    catalog_id: str
    field: str
    kept: Any
    newer: Any


class RevisionDetail(RevisionInList):
    format_version: int
    inputs: dict[str, Any]
    catalog: dict[str, Any]
    """The figures of the entries used, by kind and id."""


class DesignDetail(DesignInList):
    inputs: dict[str, Any]
    catalog: dict[str, Any]
    """The figures of the entries used, by kind and id."""
    newer_figures: list[NewerFigure]
    """Where the catalog now differs from them."""
