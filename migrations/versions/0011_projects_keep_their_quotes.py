"""Projects keep their quotes"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def _to_project(table: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=f"fk_{table}_project_id", ondelete="CASCADE")


def upgrade() -> None:
    op.create_table(
        "issued_quotes",
        sa.Column("project_id", sa.String(length=32), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("title", sa.String(length=200), nullable=False),
        sa.Column("author", sa.String(length=100), nullable=False),
        sa.Column("issued_at", sa.DateTime(), nullable=False),
        sa.Column("quote", sa.JSON(), nullable=False),
        sa.Column("pdf", sa.LargeBinary(), nullable=False),
        _to_project("issued_quotes"),
        sa.PrimaryKeyConstraint("project_id", "number", name="pk_issued_quotes"),
    )
    op.create_table(
        "report_settings",
        sa.Column("project_id", sa.String(length=32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.Column("user_id", sa.String(length=32), nullable=True),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        _to_project("report_settings"),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_report_settings_user_id", ondelete="SET NULL"),
        sa.PrimaryKeyConstraint("project_id", name="pk_report_settings"),
    )
    op.create_index("ix_report_settings_user_id", "report_settings", ["user_id"])
    op.add_column("designs", sa.Column("report_settings", sa.JSON(), server_default="{}", nullable=False))
