"""Catalog entries as the API gives them. A figure that is not known is null."""

from typing import Annotated

from pydantic import Field, StringConstraints

from app.base.schema import (
    PLAIN,
    AreaRatio,
    Bore,
    EmitterK,
    EmitterX,
    LossK,
    ManufacturingCv,
    Name,
    OutletFlow,
    Pressure,
    Schema,
    Spacing,
)
from app.base.units import PressureUnit

Price = Annotated[float, Field(gt=0, le=1e9)]
SoldLength = Annotated[float, Field(ge=0.1, le=100_000)]
PRICES = ("price_per_m", "price_each")
"""The figures that only people with an account may see."""
ThetaR = Annotated[float, Field(ge=0, le=0.5)]
ThetaS = Annotated[float, Field(ge=0.1, le=0.95)]
AlphaPerCm = Annotated[float, Field(ge=1e-4, le=1)]
ShapeN = Annotated[float, Field(ge=1.05, le=10)]
Conductivity = Annotated[float, Field(ge=1e-3, le=1000)]


class Figures(Schema):
    source: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500), PLAIN]
    """Where the figures come from."""


class EmitterFigures(Figures):
    """An emitter, or a dripline if it has a bore and a spacing of its own."""

    maker: Name
    product: Name
    inner_diameter_mm: Bore | None = None
    spacing_m: Spacing | None = None
    nominal_flow_lph: OutletFlow | None = None
    k: EmitterK
    """q in L/h = k·p^x, with p in `pressure_unit`."""
    x: EmitterX
    pressure_unit: PressureUnit
    compensating: bool = False
    """If so, it compensates from `min_pressure_kpa` up."""
    non_drain: bool = False
    closing_pressure_kpa: Pressure | None = None
    min_pressure_kpa: Pressure | None = None
    max_pressure_kpa: Pressure | None = None
    cv_percent: ManufacturingCv | None = None
    local_loss_k: LossK | None = None
    area_ratio: AreaRatio | None = None
    buried_k: EmitterK | None = None
    buried_x: EmitterX | None = None
    price_per_m: Price | None = None
    """Of a dripline. Prices are in the installation's one currency, and are null to a caller without an account."""
    roll_length_m: SoldLength | None = None
    price_each: Price | None = None
    """Of a loose emitter."""


class PipeFigures(Figures):
    standard: Name
    pressure_class: Name
    material: Name | None = None
    outer_diameter_mm: Annotated[float, Field(ge=2, le=1200)]
    wall_mm: Annotated[float, Field(gt=0, le=200)] | None = None
    inner_diameter_mm: Bore
    rated_pressure_kpa: Pressure | None = None
    price_per_m: Price | None = None
    """In the installation's one currency. Null to a caller without an account."""
    stock_length_m: SoldLength | None = None
    """Of one length or coil, as it is sold."""


class SoilFigures(Figures):
    """Van Genuchten-Mualem parameters."""

    name: Name
    theta_r: ThetaR
    theta_s: ThetaS
    alpha_per_cm: AlphaPerCm
    n: ShapeN
    ks_cm_per_h: Conductivity


class Listed(Schema):
    id: str
    version: int = 1
    """Goes up by one with each change."""
    private: bool = False
    """If so, only you can see it."""
    retired: bool = False
    """If so, it is left out of lists and pipe searches, but still answers to its id."""


class EmitterEntry(EmitterFigures, Listed):
    pass


class PipeEntry(PipeFigures, Listed):
    pass


class SoilEntry(SoilFigures, Listed):
    pass


Entry = EmitterEntry | PipeEntry | SoilEntry
