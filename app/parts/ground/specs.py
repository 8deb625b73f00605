"""How a request describes the ground: along one pipe, or as a survey."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from app import engine
from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import Distance, Schema, SlopePercent
from app.engine.pipes.terrain import MAX_RELIEF_M

MAX_PROFILE_POINTS = 200_000
Coordinate = Annotated[float, Field(ge=-20_000_000, le=20_000_000)]
Elevation = Annotated[float, Field(ge=-10_000, le=10_000)]


class ProfilePoint(Schema):
    distance_m: Distance
    elevation_m: Elevation


class TerrainSpec(Schema):
    """A uniform slope or a profile; level if neither."""

    slope_percent: SlopePercent | None = None
    """Rise per 100 m of pipe. Positive is uphill in the direction of flow."""
    profile: Annotated[list[ProfilePoint], Field(min_length=2, max_length=MAX_PROFILE_POINTS)] | None = None
    """Points from the inlet on, joined by straight lines."""

    @model_validator(mode="after")
    def _is_one_ground(self) -> Self:
        if self.profile is None:
            return self
        self.require_one("profile", "slope_percent")
        if (start := self.profile[0].distance_m) != 0:
            text = N_("The profile must start at the inlet, at distance 0, not at {value}.")
            raise invalid("profile_start", text, "profile.0.distance_m", start, 0.0)
        for index, (before, point) in enumerate(pairwise(self.profile), 1):
            run, rise = point.distance_m - before.distance_m, abs(point.elevation_m - before.elevation_m)
            if run <= 0:
                text = N_("Distances must increase, but {value} follows {limit}.")
                raise invalid(
                    "not_increasing", text, f"profile.{index}.distance_m", point.distance_m, before.distance_m
                )
            if rise > run + 1e-9:
                text = N_("The ground rises or falls {value} over {limit} of pipe, which cannot be. Check the columns.")
                raise invalid("too_steep", text, f"profile.{index}.elevation_m", rise, run)
        levels = [point.elevation_m for point in self.profile]
        if (relief := max(levels) - min(levels)) > MAX_RELIEF_M:
            text = N_("The elevations span {value}, and the most is {limit}.")
            raise invalid("too_much_relief", text, "profile", relief, MAX_RELIEF_M)
        return self


class SurveyPoint(Schema):
    x_m: Coordinate
    y_m: Coordinate
    elevation_m: Elevation


class SurveySpec(Schema):
    """Points joined by triangles, and where the block lies among them."""

    points: Annotated[list[SurveyPoint], Field(min_length=3, max_length=MAX_PROFILE_POINTS)]
    origin_x_m: Coordinate = 0
    """With `origin_y_m`, the manifold's start."""
    origin_y_m: Coordinate = 0
    bearing_deg: Annotated[float, Field(ge=-360, le=360)] = 0
    """The manifold's direction, clockwise from the y axis. The laterals leave to its right."""


def engine_terrain(spec: TerrainSpec) -> engine.Terrain:
    if spec.profile is None:
        return engine.Slope((spec.slope_percent or 0) / 100)
    return engine.Profile(tuple(at.distance_m for at in spec.profile), tuple(at.elevation_m for at in spec.profile))
