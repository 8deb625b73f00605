"""Writing KML: a folder and a style for each layer, and nothing that has to be fetched."""

import html
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from app.engine.compiled import Floats
from app.formats.maps.layers import Layer, Shape, one_line

KML_TYPE = "application/vnd.google-earth.kml+xml"


def _add(parent: Element, tag: str, **texts: str) -> Element:
    made = SubElement(parent, tag)
    for name, text in texts.items():
        SubElement(made, name).text = text
    return made


def _coordinates(places: Floats) -> str:
    """To about a centimetre."""
    return " ".join(f"{x:.7f},{y:.7f}" for x, y in places.tolist())


def _style(document: Element, name: str, layer: Layer, own: str) -> None:
    rgb = own or layer.colour
    colour, style = rgb[5:7] + rgb[3:5] + rgb[1:3], SubElement(document, "Style", id=name)
    _add(style, "IconStyle", color=f"ff{colour}", scale=f"{layer.weight / 4:g}")
    _add(style, "LabelStyle", scale="0.9" if layer.is_labelled else "0")
    _add(style, "LineStyle", color=f"ff{colour}", width=f"{layer.weight:g}")
    _add(style, "PolyStyle", color=f"{'66' if own else '22'}{colour}")


def _shown(layer: Layer) -> dict[str, str]:
    """Some viewers heed only a folder's, and others only a placemark's."""
    return {"visibility": "0"} if layer.is_heavy else {}


def _placemark(folder: Element, style: str, layer: Layer, shape: Shape) -> None:
    # A viewer reads a description as HTML, once it has read it as XML.
    facts = {"description": "<br>".join(html.escape(one_line(each)) for each in shape.facts)} if shape.facts else {}
    mark = _add(folder, "Placemark", name=one_line(shape.name), **_shown(layer), **facts, styleUrl=f"#{style}")
    if layer.geometry == "Point":
        _add(mark, "Point", coordinates=_coordinates(shape.parts[0]))
    elif layer.geometry == "Polygon":
        polygon = _add(mark, "Polygon", tessellate="1")
        for at, ring in enumerate(shape.parts):
            boundary = _add(polygon, "innerBoundaryIs" if at else "outerBoundaryIs")
            _add(boundary, "LinearRing", coordinates=_coordinates(ring))
    else:
        holder = _add(mark, "MultiGeometry") if len(shape.parts) > 1 else mark
        for line in shape.parts:
            _add(holder, "LineString", tessellate="1", coordinates=_coordinates(line))


def kml_bytes(title: str, layers: Sequence[Layer]) -> bytes:
    """Places are longitudes and latitudes, and everything lies on the viewer's own ground."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document", name=one_line(title), open="1")
    for number, layer in enumerate(layers):
        for own in dict.fromkeys(each.colour for each in layer.shapes):
            _style(document, f"s{number}{own[1:]}", layer, own)
    for number, layer in enumerate(layers):
        folder = _add(document, "Folder", name=one_line(layer.name), **_shown(layer))
        for shape in layer.shapes:
            _placemark(folder, f"s{number}{shape.colour[1:]}", layer, shape)
    return bytes(tostring(root, "utf-8", xml_declaration=True))
