"""Writing DXF. Each layer's names are on a layer of their own, so that they can be turned off."""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.colors import DXF_DEFAULT_COLORS, int2rgb
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from app.base.units import FOOT_M
from app.engine.compiled import Floats
from app.formats.maps.layers import Layer, Shape, one_line

_METRES, _FEET, _TEXTS_ACROSS, _LARGEST_TEXT_M = 6, 2, 250, 4.0
_FONT = "Gotejo"
_VERSION = "R2004"  # later ones are in UTF-8, which GDAL, and so QGIS, reads as the code page in their header


def _literal(text: str) -> str:
    r"""CAD programs read %%d, ^J and \U+0041 as codes, and some of their fonts have no unbreakable space."""
    text = one_line(text).replace("\u00a0", " ").replace("^", "^ ").replace("\\", r"\U+005C")
    return text.replace("%", "%%%") if "%%" in text else text


def _colours(colour: str) -> dict[str, Any]:
    """With the nearest of the 255 numbered ones, which plot styles and many readers go by."""
    true = int(colour[1:], 16)
    number = min(range(1, 256), key=lambda it: math.dist(int2rgb(DXF_DEFAULT_COLORS[it]), int2rgb(true)))
    return {"color": number, "true_color": true}


def _label(space: Modelspace, layer: Layer, shape: Shape, name: str, height: float) -> None:
    """Along a line's longest straight, in the middle of a tinted area, and beside anything else."""
    points, angle, align = max(shape.parts, key=len), 0.0, TextEntityAlignment.BOTTOM_LEFT
    at = points[points[:, 1].argmax()] + 0.6 * height
    if layer.geometry == "LineString":
        steps = np.diff(points, axis=0)
        step = steps[longest := int(np.hypot(*steps.T).argmax())]
        angle, align = (
            (math.atan2(step[1], step[0]) + math.pi / 2) % math.pi - math.pi / 2,
            TextEntityAlignment.BOTTOM_CENTER,
        )
        at = points[longest] + step / 2 + 0.2 * height * np.array([-math.sin(angle), math.cos(angle)])
    elif layer.geometry == "Polygon" and shape.colour:
        at, align = shapely.get_coordinates(shapely.Polygon(points).point_on_surface())[0], TextEntityAlignment.CENTER
    words, style = " · ".join(filter(None, (shape.name, shape.note))), {"layer": name, "style": _FONT}
    text = space.add_text(_literal(words), height=height, rotation=math.degrees(angle), dxfattribs=style)
    text.set_placement(at.tolist(), align=align)


def _draw(space: Modelspace, layer: Layer, shape: Shape, height: float) -> None:
    for part in shape.parts:
        if layer.geometry == "Point":
            space.add_circle(part[0].tolist(), height * layer.weight / 8, {"layer": layer.name})
            space.add_point(part[0].tolist(), {"layer": layer.name})  # to snap to, and to stake out
        else:
            is_ring, style = layer.geometry == "Polygon", {"layer": layer.name, "elevation": shape.elevation_m}
            space.add_lwpolyline(
                (part[:-1] if is_ring else part).round(4).tolist(), "xy", close=is_ring, dxfattribs=style
            )


def _bounds(layers: Sequence[Layer]) -> Floats:
    parts = [part for layer in layers for shape in layer.shapes for part in shape.parts]
    every = np.concatenate(parts) if parts else np.zeros((1, 2))
    return np.array([every.min(axis=0), every.max(axis=0)])


def dxf_bytes(layers: Sequence[Layer], note: str, of_names: str, *, in_feet: bool = False) -> bytes:
    """The layers are in metres. The `note` goes under the drawing. `of_names` ends the name of a layer of names."""
    unit = FOOT_M if in_feet else 1.0

    def scaled(shape: Shape) -> Shape:
        return shape._replace(parts=[each / unit for each in shape.parts], elevation_m=shape.elevation_m / unit)

    layers = [each._replace(shapes=[*map(scaled, each.shapes)]) for each in layers]
    drawing, (low, high) = new(_VERSION, units=_FEET if in_feet else _METRES), _bounds(layers)
    space, span = drawing.modelspace(), max(float((high - low).max()), 50.0)
    height = round(min(span / _TEXTS_ACROSS, _LARGEST_TEXT_M / unit), 1)
    drawing.styles.add(_FONT, font="arial.ttf")  # the standard style's font lacks signs such as Ø and ·
    drawing.header["$LWDISPLAY"] = 1
    for layer in reversed(layers):
        colour, weight = (
            _colours(layer.colour),
            min(VALID_DXF_LINEWEIGHTS, key=lambda it: abs(it - 13 * layer.weight)),
        )
        drawing.layers.add(layer.name, lineweight=weight, **colour)
        for shape in layer.shapes:
            _draw(space, layer, shape, height)
        if layer.is_labelled and (named := [each for each in layer.shapes if each.name]):
            drawing.layers.add(name := f"{layer.name} - {of_names}", **colour)
            seen: dict[tuple[float, ...], int] = {}
            for shape in named:  # valves often share a place, and their names then stand one over another
                key = tuple(shape.parts[0].round().ravel().tolist())
                seen[key] = lines = seen.get(key, -1) + 1
                _label(
                    space,
                    layer,
                    shape._replace(parts=[np.add(it, (0, 1.5 * height * lines)) for it in shape.parts]),
                    name,
                    height,
                )
    space.add_text(_literal(note), height=height, dxfattribs={"style": _FONT}).set_placement(
        (float(low[0]), float(low[1]) - 3 * height)
    )
    drawing.header.custom_vars.append("Coordinates", one_line(note))
    space.reset_extents((*low.tolist(), 0), (*high.tolist(), 0))
    drawing.set_modelspace_vport(1.2 * span, tuple(((low + high) / 2).tolist()))
    drawing.write(text := io.StringIO())
    return drawing.encode(text.getvalue())
