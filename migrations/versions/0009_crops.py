"""Crops"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def _ordered(length: int) -> sa.String:
    return sa.String(length).with_variant(sa.String(length, collation="C"), "postgresql")


def upgrade() -> None:
    numbers = "kc_initial", "kc_end", "ground_cover_percent", "height_m", "root_depth_m", "max_root_depth_m"
    more = "depletion_percent", "threshold_ece_ds_per_m", "max_ece_ds_per_m"
    stages = "initial_days", "development_days", "middle_days", "late_days"
    op.create_table(
        "crops",
        sa.Column("id", _ordered(100), nullable=False),
        sa.Column("name", sa.String(100), nullable=False),
        sa.Column("kc", sa.Double(), nullable=False),
        sa.Column("kc_includes_cover", sa.Boolean(), nullable=False),
        *(sa.Column(name, sa.Double(), nullable=True) for name in (*numbers, *more)),
        *(sa.Column(name, sa.Integer(), nullable=True) for name in stages),
        sa.Column("season_region", sa.String(100), nullable=True),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("sort_key", _ordered(500), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("owner_id", sa.String(32), nullable=True),
        sa.Column("retired", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("version", sa.Integer(), server_default="1", nullable=False),
        sa.ForeignKeyConstraint(["owner_id"], ["users.id"], name=op.f("fk_crops_owner_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_crops")),
    )
    op.create_index("ix_crops_listing", "crops", ["retired", "sort_key", "id", "owner_id"])
