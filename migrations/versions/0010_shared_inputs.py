"""Revisions share their large inputs"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("revisions", sa.Column("same_as", sa.JSON(), server_default="{}", nullable=False))
