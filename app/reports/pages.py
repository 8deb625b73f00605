"""The addresses of the page that sets up a quote and its documents, for a design or for a project."""

from collections.abc import Callable
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlsplit

from fastapi import APIRouter, Depends, Request, Response
from pydantic import AfterValidator

from app.accounts.access import CALCULATE, LINK_HOLDER, MEMBER, PUBLIC, READER
from app.base.database import Db
from app.base.schema import Identifier, Schema
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS, OWN_ADDRESS, OWN_PAGES, own_place
from app.projects import places, service, sharing
from app.projects.access import ProjectToView
from app.projects.models import Project
from app.reports import subjects
from app.reports.answering import Action, answer
from app.reports.desk import Desk
from app.reports.form import Choices, key
from app.web.readers import Reader
from app.workbench.bench import Place
from app.workbench.documents import Document, Inputs, Sent, own_document
from app.workbench.kinds import Case, Kind
from app.workbench.routes import answered_at, only

router = APIRouter(include_in_schema=False)
_ENDINGS: dict[str, Action] = {"": "show", ".pdf": "pdf", ".xlsx": "xlsx"}
Find = Callable[..., Place | Document]


def _encodable(text: str) -> str:
    """JSON can carry half of a character, which no page can show again."""
    return text.encode(errors="replace").decode()


class Posted(Schema):
    """The page's form, and the `inputs` of a design that is too large for an address."""

    typed: dict[str, Annotated[str, AfterValidator(_encodable)]]
    inputs: dict[str, Any] | None = None


def _of_case(
    voice: Voice, place: Place | Document, kind: Kind[Any, Any], case: Case, back: str, is_saved: bool
) -> Desk:
    name, revision, design = "", "1", None
    if isinstance(place, places.SavedDesign | places.SavedDocument):
        name, revision, design = place.design.name, str(place.revision.number), place.design
        if not is_saved:
            revision = voice.say("{number}, with changes that are not saved", number=revision)
    return Desk(
        catalog=place.catalog,
        voice=voice,
        name=name or voice.say(kind.title),
        path=place.path,
        back=back,
        kinds=[kind],
        subjects_for=lambda choices: [subjects.of_case(kind, case, voice, name, revision, choices.report.copies)],
        project=place.project if isinstance(place, places.InProject | places.DocumentInProject) else None,
        design=design,
        is_saved=is_saved and design is not None,
        query=parse_qsl(urlsplit(back).query),
    )


def _of_design(request: Request, voice: Voice, place: Place | Document, inputs: Inputs | None = None) -> Desk:
    if isinstance(place, Document):
        kind, saved = place.page.kind, place.opens_on(voice)
        inputs = saved if inputs is None or place.read_only else inputs
        return _of_case(voice, place, kind, kind.open(inputs, place.catalog, voice), place.path, inputs == saved)
    sheet = answered_at(place, request, voice)
    sheet.pins = []
    return _of_case(voice, place, place.bench, sheet, sheet.address(pins=[]), place.is_saved(sheet.values))


def _of_whole(voice: Voice, project: Project, live: Catalog, path: str) -> Desk:
    designs = service.designs_of(live.session, project)

    def subjects_for(choices: Choices) -> list[subjects.Subject]:
        copies = {each.id: choices.copies.get(key(each), 1) for each in designs if choices.included.get(key(each))}
        return subjects.of_project(project, live, voice, copies)

    return Desk(
        catalog=live,
        voice=voice,
        name=project.name,
        path=path,
        back=path,
        kinds=[DESIGN_KINDS[each.kind] for each in designs],
        subjects_for=subjects_for,
        project=project,
        designs=designs,
        is_saved=True,
    )


def _as_addressed(request: Request, desk: Desk) -> Response:
    return answer(request, desk, request.query_params, _ENDINGS[request.url.path.rpartition("/report")[2]])


def _add_place(prefix: str, find: Find, to_read: Any, to_post: Any) -> None:
    here = Depends(find, scope="function")

    def of_design(request: Request, voice: Reader, place: Place | Document = here) -> Response:
        return _as_addressed(request, _of_design(request, voice, place))

    def posted(
        action: Action, sent: Posted, request: Request, voice: Reader, place: Place | Document = here
    ) -> Response:
        return answer(request, _of_design(request, voice, place, sent.inputs), sent.typed, action)

    for ending in _ENDINGS if to_read else ():
        router.get(f"{prefix}/report{ending}", dependencies=[to_read])(of_design)
    router.post(f"{prefix}/quote/{{action}}", dependencies=[to_post])(posted)


def _add_document(prefix: str, find: Find, rule: Any) -> None:
    """For inputs that are too large for an address, and so are posted."""
    here = Depends(only(Document, find), scope="function")

    def of_inputs(request: Request, voice: Reader, inputs: Sent, document: Document = here) -> Response:
        return _as_addressed(request, _of_design(request, voice, document, inputs))

    for ending in _ENDINGS:
        router.post(f"{prefix}/report{ending}", dependencies=[rule])(of_inputs)


def _own_project(voice: Reader, opened: ProjectToView) -> Desk:
    return _of_whole(voice, opened.project, Catalog(opened.session, opened.me), f"/projects/{opened.project.id}")


def _shared_project(secret: Identifier, voice: Reader, session: Db) -> Desk:
    return _of_whole(voice, sharing.behind_link(session, secret), Catalog(session, None), f"/shared/{secret}")


def _add_project(prefix: str, find: Callable[..., Desk], to_read: Any, to_post: Any) -> None:
    here = Depends(find, scope="function")

    def of_project(request: Request, desk: Desk = here) -> Response:
        return _as_addressed(request, desk)

    def posted(action: Action, sent: Posted, request: Request, desk: Desk = here) -> Response:
        return answer(request, desk, sent.typed, action)

    for ending in _ENDINGS:
        router.get(f"{prefix}/report{ending}", dependencies=[to_read])(of_project)
    router.post(f"{prefix}/quote/{{action}}", dependencies=[to_post])(posted)


_add_place(OWN_ADDRESS, own_place, CALCULATE, CALCULATE)
_add_place(places.REVISION, places.revision_place, READER, MEMBER)
_add_place(places.NEW_DESIGN, places.new_design_place, READER, MEMBER)
_add_place(places.SHARED, places.shared_place, PUBLIC, LINK_HOLDER)
_add_document(places.REVISION, places.revision_place, READER)
_add_document(places.NEW_DESIGN, places.new_design_place, READER)
for _page in OWN_PAGES.values():
    _add_place(_page.kind.path, own_document(_page), None, CALCULATE)
    _add_document(_page.kind.path, own_document(_page), CALCULATE)
_add_project("/projects/{project_id}", _own_project, MEMBER, MEMBER)
_add_project("/shared/{secret}", _shared_project, PUBLIC, LINK_HOLDER)
