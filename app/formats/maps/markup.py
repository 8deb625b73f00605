"""KML and GPX. Namespaces are dropped, as files mix several and often leave a prefix undeclared."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps import limits
from app.formats.maps.contents import DEGREES, Drawing, Shape, area_of, described, path_of, text_of, tidy
from app.formats.maps.limits import Budget
from app.formats.tables.faults import Remark

_PIECE = 2**18
_BARE_AMPERSAND = re.compile(r"&(?!#?\w{1,40};)")
_LINK = N_("The file links to other files or addresses, which are not opened. Save their contents into it.")


class _Tree(ContentHandler):
    def __init__(self) -> None:
        self.builder, self.depth, self.count = TreeBuilder(), 0, 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self.depth, self.count = self.depth + 1, self.count + 1
        limits.check_depth(self.depth)
        if self.count > 2 * limits.MAX_VERTICES:
            text = N_("The file has more than {limit} elements. Export only the farm and its surroundings.")
            raise limits.over_limit("too_many_elements", text, 2 * limits.MAX_VERTICES)
        self.builder.start(name.rpartition(":")[2], dict(attrs.items()))

    def endElement(self, name: str) -> None:
        self.depth -= 1
        self.builder.end(name.rpartition(":")[2])

    def characters(self, content: str) -> None:
        self.builder.data(content)


def _parsed(content: bytes) -> Element:
    parser, tree = DefusedExpatParser(), _Tree()
    parser.setContentHandler(tree)
    text = _BARE_AMPERSAND.sub("&amp;", text_of(content).strip("\x00\x1a\ufeff \t\r\n"))
    try:
        for start in range(0, len(text), _PIECE):
            checkpoint()
            parser.feed(text[start : start + _PIECE])
        parser.close()
    except DefusedXmlException:
        reason = N_("The file declares XML entities or refers to other files, which is not allowed. Export it again.")
        raise Refusal(Remark("unsafe_xml", reason)) from None
    except SAXParseException as error:
        reason = N_("The XML is broken or cut short at line {value}. Export the file again.")
        raise Refusal(Remark("damaged_file", reason, value=error.getLineNumber())) from None
    return tree.builder.close()


def read_kml(content: bytes, budget: Budget) -> Drawing:
    root = _parsed(content)
    notes = [Remark("links_not_followed", _LINK)] if root.find(".//NetworkLink") is not None else []
    shapes = list(_placemarks(root, "", budget))
    return Drawing(format="KML", shapes=shapes, system=DEGREES, height_unit_m=1, notes=notes)


def _placemarks(element: Element, folder: str, budget: Budget) -> Iterator[Shape]:
    if element.tag == "Placemark":
        data = {each.get("name", ""): each.text for each in element.iter("SimpleData")}
        data |= {each.get("name", ""): each.findtext("value") for each in element.iter("Data")}
        if name := tidy(element.findtext("name")):
            data["name"] = name
        yield from described(_geometries(element, budget), data, folder)
        return
    if element.tag == "Folder":
        folder = tidy(element.findtext("name")) or folder
    for child in element:
        yield from _placemarks(child, folder, budget)


def _geometries(placemark: Element, budget: Budget) -> list[Shape]:
    polygons: list[list[Floats]] = []
    shapes: list[Shape] = []

    def gather(element: Element) -> None:
        if element.tag == "Polygon":
            rings = [*element.iterfind("outerBoundaryIs/LinearRing"), *element.iterfind("innerBoundaryIs/LinearRing")]
            polygons.append([_path(ring, budget) for ring in rings])
        elif element.tag == "LinearRing":
            polygons.append([_path(element, budget)])
        elif element.tag in ("Point", "LineString", "Track"):
            shapes.append(Shape("points" if element.tag == "Point" else "line", [_path(element, budget)]))
        else:
            for child in element:
                gather(child)
        if (element.findtext("altitudeMode") or "").strip().startswith("relative") and shapes:
            shapes[-1].paths[0][:, 2] = 0  # heights above the ground say nothing of it

    gather(placemark)
    return [*area_of(polygons), *shapes]


def _path(element: Element, budget: Budget) -> Floats:
    if element.tag == "Track":
        budget.spend(len(element))
        return path_of([(each.text or "").split() for each in element.iterfind("coord")])
    text = " ".join((element.findtext("coordinates") or "").split(maxsplit=3 * limits.MAX_VERTICES))
    text = text.replace(", ", ",").replace(" ,", ",")
    budget.spend(max(text.count(" ") + 1, text.count(",") // 3))
    positions = [each.rstrip(",").split(",") for each in text.split()]
    if odd := next((each for each in positions if len(each) not in (2, 3)), None):
        reason = N_(
            "“{value}” is not a longitude, a latitude and a height, with decimal points. Export the file again."
        )
        raise Refusal(Remark("bad_coordinates", reason, value=",".join(odd)[:60]))
    return path_of(positions)


def read_gpx(content: bytes, budget: Budget) -> Drawing:
    """A track's segments are one line, as a receiver starts another whenever it loses its fix."""

    def path(points: list[Element]) -> list[Floats]:
        budget.spend(len(points))
        return [path_of([(at.get("lon"), at.get("lat"), (at.findtext("ele") or "").strip() or 0) for at in points])]

    shapes = []
    for each in _parsed(content):
        name = tidy(each.findtext("name"))
        if each.tag == "wpt":
            shapes.append(Shape("points", path([each]), name))
        elif each.tag in ("trk", "rte"):
            shapes.append(Shape("line", path([*each.iter("trkpt"), *each.iter("rtept")]), name))
    return Drawing(format="GPX", shapes=shapes, system=DEGREES, height_unit_m=1)
