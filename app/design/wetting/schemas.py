"""The question that a simulation answers."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import AT_LEAST, AT_MOST, MORE_THAN, REQUIRED, invalid
from app.base.schema import WHOLE, Identifier, Schema, Spacing
from app.parts.emitter.specs import EmitterSpec
from app.parts.soil.backpressure import CavityRadius
from app.parts.soil.specs import SoilSpec

MAX_LAYERS = 5
MAX_DURATION_H = 720.0
Theta = Annotated[float, Field(ge=0, le=1)]
Depth = Annotated[float, Field(ge=0.02, le=20)]


class LayerSpec(SoilSpec):
    """A soil, down to a depth."""

    bottom_m: Depth | None = None
    """The last layer drains freely at its bottom: at 5 m, if that is left out."""
    initial_theta: Theta | None = None
    """Replaces the request's initial state in this layer."""


class Reading(Schema):
    distance_m: Annotated[float, Field(ge=-100, le=100)]
    """Sideways from the emitter, to either side."""
    depth_m: Annotated[float, Field(ge=0, le=20)]
    theta: Theta
    time_h: Annotated[float, Field(ge=0, le=MAX_DURATION_H)] | None = None
    """Since the irrigation began. The end of the simulation if left out."""


class WettingRequest(Schema):
    """Give one of `initial_theta` and `initial_suction_kpa`, unless every layer has its own water content."""

    geometry: Literal["point", "line"] = "point"
    """A lone emitter, or emitters so close that they act as a line."""
    layers: Annotated[list[LayerSpec], Field(min_length=1, max_length=MAX_LAYERS)]
    initial_theta: Theta | None = None
    initial_suction_kpa: Annotated[float, Field(ge=0.3, le=50_000)] | None = None
    emitter: EmitterSpec
    inlet_pressure_kpa: Annotated[float, Field(ge=0.1, le=5000)]
    depth_m: Annotated[float, Field(ge=0, le=3)] = 0
    """0 is on the surface."""
    cavity_radius_mm: CavityRadius | None = None
    """Of a buried source. 4.8 mm if left out."""
    spacing_m: Spacing | None = None
    """May be left out for a catalog dripline. A line source needs it."""
    irrigation_h: Annotated[float, Field(ge=0.01, le=240)]
    """The running time of all the pulses together."""
    pulse_count: Annotated[int, Field(ge=1, le=30), WHOLE] = 1
    pause_h: Annotated[float, Field(ge=0.01, le=240)] | None = None
    """Between pulses."""
    duration_h: Annotated[float, Field(ge=0.01, le=MAX_DURATION_H)] | None = None
    """From the start, including redistribution. The end of the last pulse if left out."""
    root_depth_m: Depth | None = None
    readings: Annotated[list[Reading], Field(max_length=2000)] | None = None
    grid_refinement: Annotated[float, Field(ge=0.5, le=2)] = 1
    """Divides every cell and time step. At 2, a run takes about ten times as long."""

    @property
    def stop_h(self) -> float:
        """When the last pulse ends."""
        return self.irrigation_h + (self.pulse_count - 1) * (self.pause_h or 0)

    @property
    def end_h(self) -> float:
        return max(self.duration_h or 0, self.stop_h)

    @property
    def ends_early(self) -> bool:
        """Whether under a day of redistribution is followed, when more could be."""
        return self.end_h < min(self.stop_h + 24, MAX_DURATION_H)

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.initial_theta is not None or any(layer.initial_theta is None for layer in self.layers):
            self.require_one("initial_suction_kpa", "initial_theta")
        above = 0.0
        for index, layer in enumerate(self.layers):
            if layer.bottom_m is None and index < len(self.layers) - 1:
                raise invalid("missing", REQUIRED, f"layers.{index}.bottom_m")
            if (layer.bottom_m or math.inf) <= above + 1e-3:
                raise invalid("greater_than", MORE_THAN, f"layers.{index}.bottom_m", layer.bottom_m, above)
            above = layer.bottom_m or math.inf
        if self.pulse_count > 1 and self.pause_h is None:
            raise invalid("missing", REQUIRED, "pause_h")
        if self.stop_h > MAX_DURATION_H:
            longest = (MAX_DURATION_H - self.irrigation_h) / (self.pulse_count - 1)
            raise invalid("less_than_equal", AT_MOST, "pause_h", self.pause_h, longest)
        if self.duration_h is not None and self.duration_h < self.stop_h - 1e-9:
            raise invalid("greater_than_equal", AT_LEAST, "duration_h", self.duration_h, self.stop_h)
        for index, reading in enumerate(self.readings or ()):
            if (reading.time_h or 0) > self.end_h + 1e-9:
                raise invalid("less_than_equal", AT_MOST, f"readings.{index}.time_h", reading.time_h, self.end_h)
        return self


class WettingDesign(WettingRequest):
    """A request as a page or a project holds it."""

    simulation_id: Identifier | None = None
    """A simulation of these inputs. Saving it in a project keeps it from expiring."""
