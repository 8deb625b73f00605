"""The catalog's tables. A figure that is not known is NULL."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, Index, String, Text, false
from sqlalchemy.orm import Mapped, mapped_column

from app.base.database import Base, ordered_text


def _listing_index(table: str) -> Index:
    """Holds all that a list is filtered, sorted and counted by, so that only the rows shown are read."""
    return Index(f"ix_{table}_listing", "retired", "sort_key", "id", "owner_id")


class CatalogRow(Base):
    """Never deleted, only retired. So an id always resolves, and stocking can tell what it has already added."""

    __abstract__ = True

    id: Mapped[str] = mapped_column(ordered_text(100), primary_key=True)
    source: Mapped[str] = mapped_column(Text)
    sort_key: Mapped[str] = mapped_column(ordered_text(500))
    search_text: Mapped[str] = mapped_column(Text)
    owner_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))  # of a private entry
    retired: Mapped[bool] = mapped_column(server_default=false())
    version: Mapped[int] = mapped_column(server_default="1")


class EmitterRow(CatalogRow):
    __tablename__ = "emitters"
    __table_args__ = (_listing_index("emitters"),)

    maker: Mapped[str] = mapped_column(String(100))
    product: Mapped[str] = mapped_column(String(100))
    inner_diameter_mm: Mapped[float | None]
    spacing_m: Mapped[float | None]
    nominal_flow_lph: Mapped[float | None]
    k: Mapped[float]
    x: Mapped[float]
    pressure_unit: Mapped[str] = mapped_column(String(10))
    compensating: Mapped[bool]
    non_drain: Mapped[bool]
    closing_pressure_kpa: Mapped[float | None]
    min_pressure_kpa: Mapped[float | None]
    max_pressure_kpa: Mapped[float | None]
    cv_percent: Mapped[float | None]
    local_loss_k: Mapped[float | None]
    area_ratio: Mapped[float | None]
    buried_k: Mapped[float | None]
    buried_x: Mapped[float | None]
    price_per_m: Mapped[float | None]
    roll_length_m: Mapped[float | None]
    price_each: Mapped[float | None]


class PipeRow(CatalogRow):
    __tablename__ = "pipes"
    __table_args__ = (_listing_index("pipes"), Index("ix_pipes_standard", "standard", "retired", "owner_id"))

    standard: Mapped[str] = mapped_column(String(100))
    pressure_class: Mapped[str] = mapped_column(String(100))
    material: Mapped[str | None] = mapped_column(String(100))
    outer_diameter_mm: Mapped[float]
    wall_mm: Mapped[float | None]
    inner_diameter_mm: Mapped[float]
    rated_pressure_kpa: Mapped[float | None]
    price_per_m: Mapped[float | None]
    stock_length_m: Mapped[float | None]


class SoilRow(CatalogRow):
    __tablename__ = "soils"
    __table_args__ = (_listing_index("soils"),)

    name: Mapped[str] = mapped_column(String(100))
    theta_r: Mapped[float]
    theta_s: Mapped[float]
    alpha_per_cm: Mapped[float]
    n: Mapped[float]
    ks_cm_per_h: Mapped[float]


class CatalogChange(Base):
    """What made one version of an entry. `changes` has the old and the new value of each figure, by name."""

    __tablename__ = "catalog_changes"

    kind: Mapped[str] = mapped_column(String(20), primary_key=True)
    entry_id: Mapped[str] = mapped_column(String(100), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    action: Mapped[str] = mapped_column(String(20))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id"))
    at: Mapped[datetime]
    changes: Mapped[dict[str, Any]] = mapped_column(JSON)
