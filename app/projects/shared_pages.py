"""What the holder of a read-only link sees. It needs no account, and calculates only what was saved."""

from fastapi import APIRouter, Request, Response

from app.accounts.access import PUBLIC
from app.base.database import Db
from app.base.schema import Identifier
from app.projects import places, service, sharing
from app.web.templating import render
from app.workbench.routes import workbench_router

router = APIRouter(include_in_schema=False)


@router.get("/shared/{secret}", dependencies=[PUBLIC])
def shared_project(secret: Identifier, request: Request, session: Db) -> Response:
    project = sharing.behind_link(session, secret)
    return render(request, "projects/shared.html", project=project, designs=service.designs_of(session, project))


router.include_router(
    workbench_router(places.SHARED, places.shared_place, PUBLIC, places.shared_in_brief, editable=False)
)
