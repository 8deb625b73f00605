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


class GoodsRow(CatalogRow):
    __abstract__ = True

    supplier_code: Mapped[str | None] = mapped_column(String(100))


class EmitterRow(GoodsRow):
    __tablename__ = "emitters"
    __table_args__ = (_listing_index("emitters"),)

    maker: Mapped[str] = mapped_column(String(100))
    product: Mapped[str] = mapped_column(String(100))
    emitter_type: Mapped[str | None] = mapped_column(String(20))
    nominal_diameter_mm: Mapped[float | None]
    wall_mm: Mapped[float | None]
    inner_diameter_mm: Mapped[float | None]
    spacing_m: Mapped[float | None]
    nominal_flow_lph: Mapped[float | None]
    flow_lph_per_m: Mapped[float | None]
    rated_pressure_kpa: Mapped[float | None]
    k: Mapped[float | None]
    x: Mapped[float | None]
    pressure_unit: Mapped[str | None] = mapped_column(String(10))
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
    wetted_diameter_m: Mapped[float | None]
    price_per_m: Mapped[float | None]
    roll_length_m: Mapped[float | None]
    price_each: Mapped[float | None]


class FamilyRow(CatalogRow):
    __tablename__ = "families"
    __table_args__ = (_listing_index("families"),)

    maker: Mapped[str] = mapped_column(String(100))
    product: Mapped[str] = mapped_column(String(100))
    emitter_type: Mapped[str | None] = mapped_column(String(20))
    flows_lph: Mapped[list[float] | None] = mapped_column(JSON)
    flows_lph_per_m: Mapped[list[float] | None] = mapped_column(JSON)
    rated_pressure_kpa: Mapped[float | None]
    spacings_m: Mapped[list[float]] = mapped_column(JSON)
    tubes: Mapped[list[dict[str, float]]] = mapped_column(JSON)
    x: Mapped[float | None]
    compensating: Mapped[bool]
    non_drain: Mapped[bool]
    closing_pressure_kpa: Mapped[float | None]
    min_pressure_kpa: Mapped[float | None]
    cv_percent: Mapped[float | None]
    by_flow: Mapped[list[dict[str, float]] | None] = mapped_column(JSON)
    pressure_unit: Mapped[str | None] = mapped_column(String(10))


class FamilyMember(Base):
    """`given` holds the figures that the family last gave an emitter, which tells those that were edited on it."""

    __tablename__ = "family_members"

    emitter_id: Mapped[str] = mapped_column(ForeignKey("emitters.id", ondelete="CASCADE"), primary_key=True)
    family_id: Mapped[str] = mapped_column(ForeignKey("families.id", ondelete="CASCADE"), index=True)
    given: Mapped[dict[str, Any]] = mapped_column(JSON)
    retired_by_family: Mapped[bool]


class PipeRow(GoodsRow):
    __tablename__ = "pipes"
    __table_args__ = (_listing_index("pipes"), Index("ix_pipes_standard", "standard", "retired", "owner_id"))

    product: Mapped[str | None] = mapped_column(String(100))
    standard: Mapped[str | None] = mapped_column(String(100))
    pressure_class: Mapped[str | None] = mapped_column(String(100))
    material: Mapped[str | None] = mapped_column(String(100))
    outer_diameter_mm: Mapped[float | None]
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


class CropRow(CatalogRow):
    __tablename__ = "crops"
    __table_args__ = (_listing_index("crops"),)

    name: Mapped[str] = mapped_column(String(100))
    kc_initial: Mapped[float | None]
    kc: Mapped[float]
    kc_end: Mapped[float | None]
    ground_cover_percent: Mapped[float | None]
    kc_includes_cover: Mapped[bool]
    height_m: Mapped[float | None]
    root_depth_m: Mapped[float | None]
    max_root_depth_m: Mapped[float | None]
    depletion_percent: Mapped[float | None]
    initial_days: Mapped[int | None]
    development_days: Mapped[int | None]
    middle_days: Mapped[int | None]
    late_days: Mapped[int | None]
    season_region: Mapped[str | None] = mapped_column(String(100))
    threshold_ece_ds_per_m: Mapped[float | None]
    max_ece_ds_per_m: Mapped[float | None]


class DeviceRow(GoodsRow):
    __abstract__ = True

    maker: Mapped[str] = mapped_column(String(100))
    model: Mapped[str] = mapped_column(String(100))
    nominal_diameter_mm: Mapped[float | None]
    kv_m3_per_h: Mapped[float | None]
    loss_kpa: Mapped[float | None]
    flow_m3_per_h: Mapped[float | None]
    max_flow_m3_per_h: Mapped[float | None]
    rated_pressure_kpa: Mapped[float | None]
    price_each: Mapped[float | None]


class ValveRow(DeviceRow):
    __tablename__ = "valves"
    __table_args__ = (_listing_index("valves"),)

    regulating: Mapped[bool]


class FilterRow(DeviceRow):
    __tablename__ = "filters"
    __table_args__ = (_listing_index("filters"),)

    dirty_kv_m3_per_h: Mapped[float | None]
    dirty_loss_kpa: Mapped[float | None]
    filter_type: Mapped[str | None] = mapped_column(String(100))
    opening_mm: Mapped[float | None]
    mesh: Mapped[float | None]


class MeterRow(DeviceRow):
    __tablename__ = "meters"
    __table_args__ = (_listing_index("meters"),)

    dirty_kv_m3_per_h: Mapped[float | None]
    dirty_loss_kpa: Mapped[float | None]


class PumpRow(GoodsRow):
    __tablename__ = "pumps"
    __table_args__ = (_listing_index("pumps"),)

    maker: Mapped[str] = mapped_column(String(100))
    model: Mapped[str] = mapped_column(String(100))
    frequency_hz: Mapped[float | None]
    speed_rpm: Mapped[float | None]
    motor_kw: Mapped[float | None]
    submersible: Mapped[bool]
    curve: Mapped[list[dict[str, float]]] = mapped_column(JSON)
    price_each: Mapped[float | None]


class FittingRow(GoodsRow):
    __tablename__ = "fittings"
    __table_args__ = (_listing_index("fittings"),)

    fitting_type: Mapped[str] = mapped_column(String(100))
    nominal_diameter_mm: Mapped[float | None]
    other_diameter_mm: Mapped[float | None]
    description: Mapped[str | None] = mapped_column(String(100))
    loss_k: Mapped[float | None]
    branch_loss_k: Mapped[float | None]
    price_each: Mapped[float | None]


class MicrotubeRow(GoodsRow):
    __tablename__ = "microtubes"
    __table_args__ = (_listing_index("microtubes"),)

    maker: Mapped[str] = mapped_column(String(100))
    product: Mapped[str] = mapped_column(String(100))
    inner_diameter_mm: Mapped[float]
    price_per_m: Mapped[float | None]
    roll_length_m: Mapped[float | None]


class ItemRow(GoodsRow):
    __tablename__ = "items"
    __table_args__ = (_listing_index("items"),)

    name: Mapped[str] = mapped_column(String(100))
    unit: Mapped[str | None] = mapped_column(String(100))
    price_each: Mapped[float | None]
    price_per_m: Mapped[float | None]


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
