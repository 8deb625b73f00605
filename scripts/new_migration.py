"""Draft a migration from the difference between the models and the migrations: new_migration.py 0002 "message"."""

import sys

from alembic import command
from sqlalchemy import create_engine

import app.main  # noqa: F401  (loads every model)
from app.base.database import alembic_config, migrate

if __name__ == "__main__":
    with create_engine("sqlite://").begin() as connection:
        migrate(connection)
        command.revision(alembic_config(connection), sys.argv[2], autogenerate=True, rev_id=sys.argv[1])
