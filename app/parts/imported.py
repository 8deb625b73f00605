"""What every route that reads a table answers, besides its figures."""

from app.base.schema import Result
from app.formats.tables.shown import ReadTable


class ImportNote(Result):
    code: str
    message: str


class Imported(Result):
    notes: list[ImportNote]
    """What was assumed or changed in reading the file."""
    ignored_columns: list[str]
    read: ReadTable
    """Which of the file's columns were read, in which units, with a few rows to check."""
