"""What a simulation answers. The wetted soil is that which is more than 0.02 wetter than it would be unwatered."""

from datetime import datetime
from typing import Literal

from app.base.schema import Result
from app.base.warnings import DesignWarning
from app.design.wetting.schemas import WettingRequest
from app.views.working import Source
from app.web.problems import Problem


class Extent(Result):
    """Null while no soil is wetted."""

    wetted_radius_m: float | None
    """Half the width, at its widest."""
    wetted_top_m: float | None
    wetted_bottom_m: float | None


class Moment(Extent):
    time_h: float
    flow_lph: float
    backpressure_kpa: float


class Run(Extent):
    """The extent is that at the end."""

    final_flow_lph: float
    """At the end of the last pulse, as is the backpressure."""
    backpressure_kpa: float
    applied_l: float
    """By one emitter."""
    mass_balance_error_percent: float
    history: list[Moment]


class Compared(Result):
    distance_m: float
    depth_m: float
    time_h: float
    theta: float
    simulated_theta: float


class MoistureMap(Result):
    """One side of the emitter, as far as the water went and a little more."""

    times_h: list[float]
    depths_m: list[float]
    distances_m: list[float]
    theta: list[list[list[float]]]
    """By time, depth and distance."""
    unwatered_theta: list[list[float]]
    """By time and depth."""


class SpacingBasis(Result):
    """Three widths of one emitter's bulb, at shut-off and no deeper than the roots. Null if none could be found."""

    simulated_width_m: float | None
    structured_width_m: float | None
    """Simulated with ten times the Ks, for cracks and root channels, and from a suction of 100 kPa or more."""
    table_width_m: float
    """Keller & Bliesner's estimate for 4 L/h in uniform soil."""
    table_soil: Literal["coarse", "medium", "fine"]
    table_depth_m: float


class Simulated(Run):
    recommended_spacing_m: float | None = None
    """For an unbroken wetted strip: 0.8 of the least width in `spacing_basis`. Null if one of those is."""
    spacing_basis: SpacingBasis | None = None
    """Null in a result that version 0.1.0 stored."""
    widest_spacing_m: float | None
    """Where simulated bulbs just touch: too wide to design on. Null for a line source, or if no soil is wetted."""
    strip_joined_h: float | None
    """When they touch at `spacing_m`. Null if they never do."""
    surface_reached_h: float | None
    """Null if the surface is still dry at the end."""
    pond_radius_m: float
    """The greatest."""
    below_roots_percent: float | None
    """Of the water applied, at the end. Needs `root_depth_m`."""
    rmse: float | None
    """Of the simulated water content at the readings."""
    readings: list[Compared]
    without_backpressure: Run | None
    """The same irrigation at the emitter's surface flow. Null for an emitter on the surface."""
    cell_count: int
    map: MoistureMap | None


class WettingResult(Simulated):
    message: str
    warnings: list[DesignWarning]


class Simulation(Result):
    id: str
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    progress: float
    """From 0 to 1."""
    expires_at: datetime | None
    """Null while it is saved in a project."""
    result: WettingResult | None
    error: Problem | None


class Prepared(Result):
    """A design's inputs with the catalog's figures written out, and their simulation if they have one."""

    request: WettingRequest
    sources: list[Source]
    warnings: list[DesignWarning]
    simulation: Simulation | None
