"""Terrain files over REST."""

from typing import Annotated, Any

from fastapi import APIRouter, File, UploadFile

from app.accounts.access import CALCULATE
from app.base.faults import validated
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.tables.reader import read_clean
from app.formats.tables.shown import as_read
from app.formats.tables.table import Table
from app.parts.ground import surface
from app.parts.ground.profile import COLUMNS, as_profile
from app.parts.ground.specs import ProfilePoint, SurveyPoint, SurveySpec
from app.parts.imported import Imported, ImportNote
from app.web.readers import Reader
from app.web.uploads import PostedOptions

router = APIRouter(prefix="/terrain", tags=["Terrain"], dependencies=[CALCULATE])


class ImportedTerrain(Imported):
    profile: list[ProfilePoint]
    """Ready to be a lateral's `terrain.profile`."""


class ImportedSurvey(Imported):
    points: list[SurveyPoint]
    """Ready to be a block's `survey.points`."""


def _remarks(table: Table, columns: tuple[Column, ...], voice: Voice) -> dict[str, Any]:
    notes = [ImportNote(code=note.code, message=note.message(voice)) for note in table.notes]
    return {"notes": notes, "ignored_columns": list(table.ignored), "read": as_read(table, columns, voice)}


@router.post("/import")
def import_terrain(
    file: Annotated[
        UploadFile, File(description="Text or a workbook: distance, or latitude and longitude, and elevation.")
    ],
    options: PostedOptions,
    voice: Reader,
) -> ImportedTerrain:
    """Read a survey as a profile. A column that states no unit is in metres. Nothing is stored."""
    table = as_profile(read_clean(file.file.read(), COLUMNS, options))
    return ImportedTerrain(
        profile=[ProfilePoint(**row.values) for row in table.rows], **_remarks(table, COLUMNS, voice)
    )


@router.post("/import-survey")
def import_survey(
    file: Annotated[
        UploadFile, File(description="Text or a workbook: x and y, or latitude and longitude, and elevation.")
    ],
    options: PostedOptions,
    voice: Reader,
) -> ImportedSurvey:
    """Read x, y, z points as a block's ground. A column that states no unit is in metres. Nothing is stored."""
    table = surface.as_surface(read_clean(file.file.read(), surface.COLUMNS, options))
    points = validated(SurveySpec, {"points": [row.values for row in table.rows]}).points
    return ImportedSurvey(points=points, **_remarks(table, surface.COLUMNS, voice))
