"""What ground from a grid and ground from points share."""

from dataclasses import dataclass

import numpy as np

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.maps.globe import FAR, metres_per_degree
from app.formats.tables.faults import Remark
from app.parts.site.frame import Frame
from app.parts.site.specs import Coordinates, GridSpec

_MARGIN_M, _MARGIN_SHARE = 50.0, 0.1
_PARTLY = N_(
    "The heights stop up to {value} short of the farm's fields, pipes or source, so the ground there is a guess."
)


@dataclass(frozen=True)
class Heights:
    coordinates: Coordinates
    span: tuple[float, float]
    resolution_m: float | None
    notes: list[Remark]
    points: list[list[float]] | None = None
    grid: GridSpec | None = None
    thinned_to_m: float = 0
    contour_interval_m: float | None = None
    is_as_surveyed: bool = False  # its points are the file's own, so their gaps are the survey's


def metres_in(coordinates: Coordinates, place: Floats) -> Floats:
    """Of one unit east and one north."""
    return metres_per_degree(place[1]) if coordinates == "wgs84" else np.ones(2)


def window(
    bounds: tuple[float, ...], places: Floats, coordinates: Coordinates, apart_m: float
) -> tuple[Floats, list[Remark]]:
    """The two corners to cut the ground to, with a margin. `places` span the file, and heights are `apart_m` apart."""
    box, own = np.reshape(bounds, (2, 2)), np.array([places.min(axis=0), places.max(axis=0)])
    if coordinates == "wgs84" and (np.abs(box) > (180, 90)).any():
        text = N_("The file is on the globe, and these bounds are not degrees.")
        raise Refusal(Remark("bad_bounds", text, "bounds"))
    scale, nearest = metres_in(coordinates, box.mean(axis=0)), np.clip(box.mean(axis=0), *own)
    frame = Frame(coordinates, tuple(np.clip(nearest, *box)))
    if (distance := float(np.hypot(*frame.to_metres(nearest)[0]))) > max(apart_m, 0.001):
        raise no_overlap(distance)
    short = float((np.array([own[0] - box[0], box[1] - own[1]]) * scale).max())
    notes = (
        [Remark("partly_covered", _PARTLY, value=round(short), quantity=U.LENGTH)] if short > max(apart_m, 10) else []
    )
    margin = max(_MARGIN_M, 3 * apart_m, _MARGIN_SHARE * (np.ptp(box, axis=0) * scale).max()) / scale
    return np.array([box[0] - margin, box[1] + margin]), notes


def no_overlap(distance_m: float) -> Refusal:
    text = N_("The ground lies {value} from the farm. Check that it is the right file and coordinate system.")
    value, quantity = (round(distance_m, -2), FAR) if distance_m > 2000 else (round(distance_m), U.LENGTH)
    return Refusal(Remark("no_overlap", text, value=value, quantity=quantity))


def moved_by(gaps: Floats) -> Remark:
    text = N_("That moved the ground by {mean} on average, and by up to {most}.")
    return Remark(
        "thinning_gap",
        text,
        details={"mean": U.HEAD.of(round(float(gaps.mean()), 2)), "most": U.HEAD.of(round(float(gaps.max()), 2))},
    )
