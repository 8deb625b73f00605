"""The errors of the database and the disk that are no bug, as refusals that say what happened."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import IntegrityError, InvalidRequestError, NoResultFound
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError

from app.base.database import cause_code, is_disk_full
from app.base.faults import Fault, Refusal
from app.base.languages import N_

DISK_FULL = Fault(
    "disk_full",
    N_("The server's disk is full, so nothing was saved. Ask whoever runs Gotejo to free some space, then try again."),
)
_UNWRITTEN = N_("The server's disk is full, over its quota or failing, so nothing was saved. Tell whoever runs Gotejo.")
_LOCKED = N_("The database is busy, perhaps with a restore, so nothing was saved. Try again shortly.")
_CHANGED = N_(
    "What you were working on was deleted or replaced meanwhile, perhaps by a restore, so nothing was saved. "
    "Open it again."
)
# SQLite's names, and PostgreSQL's states.
_LOCK_CODES = "SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_SCHEMA", "40001", "40P01", "55P03"
_WRITE_CODES = "SQLITE_IOERR_WRITE", "SQLITE_IOERR_FSYNC", "SQLITE_IOERR_TRUNCATE"  # it does not tell these apart
_KEY_CODES = "SQLITE_CONSTRAINT_FOREIGNKEY", "SQLITE_CONSTRAINT_PRIMARYKEY", "23503"


def storage_refusal(error: BaseException) -> Refusal | None:
    if is_disk_full(error):
        return Refusal(DISK_FULL, status=507)
    if cause_code(error) in _WRITE_CODES or (isinstance(error, OSError) and error.errno == errno.EFBIG):
        return Refusal(Fault("disk_error", _UNWRITTEN), status=507)
    if cause_code(error).startswith(_LOCK_CODES):
        return Refusal(Fault("database_busy", _LOCKED), status=503, headers={"Retry-After": "5"})
    if (
        isinstance(error, StaleDataError | ObjectDeletedError | NoResultFound)
        or (isinstance(error, IntegrityError) and cause_code(error) in _KEY_CODES)
        or (isinstance(error, InvalidRequestError) and str(error).startswith("Could not refresh"))
    ):
        return Refusal(Fault("changed_meanwhile", _CHANGED), status=409)
    return None


@contextmanager
def storing() -> Iterator[None]:
    """Such errors become refusals inside this."""
    try:
        yield
    except Exception as error:
        if refusal := storage_refusal(error):
            raise refusal from error
        raise
