"""The coordinates that a farm's drawings are in."""

import numpy as np
from pyproj import Transformer

from app.base import units as U
from app.base.voice import Voice
from app.engine.compiled import Floats
from app.parts.site.frame import Frame
from app.views.drawings import Grid


def grid_of(frame: Frame, voice: Voice) -> Grid:
    """A plan's own, in the reader's unit, or else the metres of the place's UTM zone."""
    if frame.coordinates == "plan":
        unit = voice.unit(U.LENGTH)
        return Grid(voice.say("Local plan"), unit.symbol, lambda metres: frame.to_places(metres) / unit.size, False)
    zone, is_north = int((frame.origin[0] + 180) // 6) % 60 + 1, frame.origin[1] >= 0
    code = (32600 if is_north else 32700) + zone
    to_utm = Transformer.from_crs(4326, code, always_xy=True)

    def place(metres: Floats) -> Floats:
        return np.column_stack(to_utm.transform(*frame.to_places(metres).T.tolist()))

    return Grid(f"WGS 84 / UTM {zone}{'N' if is_north else 'S'} (EPSG:{code})", "m", place, True)
