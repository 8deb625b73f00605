"""The model space of a DXF drawing, with its curves flattened and its blocks put in place."""

import io
import logging
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from ezdxf import path as curves
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps import limits
from app.formats.maps.contents import Drawing, Shape, path_of, tidy
from app.formats.maps.limits import Budget
from app.formats.maps.options import METRES_IN
from app.formats.tables.faults import Remark

logging.getLogger("ezdxf").setLevel(logging.CRITICAL)  # what is wrong with an upload is for whoever sent it
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 21: "us_ft"}
_CURVES = "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"
_FLATNESS = 1e-4
"""How far a chord may be from its curve, as a share of the whole shape's size."""
_MOST_FIT_POINTS = 300
"""A spline through more is drawn from point to point, as fitting it takes the cube of their number."""
_XREF = N_("The drawing refers to other drawings, which are not opened. Bind them into it.")
_CIVIL = N_("The drawing has objects of Civil 3D or another add-on, which were left out. Explode them into polylines.")


class _Lines(io.BytesIO):
    """Without trailing spaces. ezdxf reads a drawing in one call, so its reading of a line is the checkpoint."""

    def readline(self, size: int | None = -1, /) -> bytes:
        if self.tell() % 512 == 0:
            checkpoint()
        line = super().readline(size)
        return line and line.rstrip() + b"\n"


def read_dxf(content: bytes, budget: Budget) -> Drawing:
    if len(content) > limits.MAX_DXF_MB * 2**20:
        text = N_("The drawing is larger than {limit} MB. Save only the layers that you need.")
        raise limits.over_limit("too_large", text, limits.MAX_DXF_MB)
    if b"EOF" not in content[-1000:]:  # recovery would give a part of it in silence
        raise limits.damaged("DXF")
    checkpoint(len(content) // 8)
    if content.startswith(b"AutoCAD Binary DXF"):
        document = Document.load(binary_tags_loader(content))
    else:
        if content.startswith((b"\xff\xfe", b"\xfe\xff")):
            content = content.decode("utf-16").encode()
        content = content.removeprefix(b"\xef\xbb\xbf").lstrip()
        document, _ = recover.read(_Lines(content if b"\n" in content else content.replace(b"\r", b"\n")))
    walk = _Walk(document, budget)
    shapes = list(walk.shapes(document.modelspace(), ()))
    if not any(each.kind == "area" for each in shapes):  # a hatch usually repeats an outline
        shapes += walk.hatches(document.modelspace())
    unit = _UNITS.get(document.header.get("$INSUNITS", 0), "") if b"$INSUNITS" in content else ""
    return Drawing(
        format="DXF",
        shapes=shapes,
        is_plan=True,
        unit_m=METRES_IN.get(unit),
        is_imperial=b"$MEASUREMENT" in content and document.header.get("$MEASUREMENT") == 0,
        notes=list(walk.notes.values()),
    )


def _name(text: str) -> str:
    return tidy(decode_dxf_unicode(text[:300]))


def _plainer(shape: Shape, scale: float) -> Shape:
    """A symbol needs few vertices, and an orchard has thousands of them. What is tinier may be a field in degrees."""
    path = shape.paths[0]
    if not 32 < len(path) < 1000 or shape.kind == "points" or not 0.1 < np.ptp(path[:, :2], axis=0).max() * scale < 10:
        return shape
    plain = shapely.LineString(path).simplify(0.05 / scale, preserve_topology=False)
    return replace(shape, paths=[shapely.get_coordinates(plain, include_z=True)])


class _Walk:
    def __init__(self, document: Document, budget: Budget) -> None:
        self.document, self.budget = document, budget
        self.blocks: dict[str, list[Shape]] = {}
        self.symbols: dict[tuple[str, float], list[Shape]] = {}
        self.notes: dict[str, Remark] = {}

    def shapes(self, entities: Iterable[Any], within: tuple[str, ...]) -> Iterator[Shape]:
        for entity in entities:
            kind = entity.dxftype()
            if kind.startswith(("AECC", "ACAD_PROXY")):
                self.notes["civil"] = Remark("objects_left_out", _CIVIL)
            elif kind == "INSERT":
                yield from self._inserted(entity, within)
            elif shape := self._shape(entity, kind):
                shape = shape if within or kind not in ("CIRCLE", "ELLIPSE", "ARC") else _plainer(shape, 1)
                self.budget.spend(len(shape.paths[0]))
                yield replace(shape, layer=_name(entity.dxf.layer))

    def hatches(self, entities: Iterable[Any]) -> Iterator[Shape]:
        for entity in (each for each in entities if each.dxftype() in ("HATCH", "MPOLYGON")):
            rings = [self._flat(each) for whole in curves.from_hatch(entity) for each in whole.sub_paths()]
            self.budget.spend(sum(map(len, rings)), len(rings))
            yield Shape("area", rings, layer=_name(entity.dxf.layer))

    def _shape(self, entity: Any, kind: str) -> Shape | None:
        if kind == "POINT":
            return Shape("points", [path_of([entity.dxf.location.xyz])])
        if kind in ("TEXT", "MTEXT"):
            return Shape("label", [path_of([entity.dxf.insert.xyz])], _name(entity.plain_text()))
        if kind == "LINE":
            return Shape("line", [path_of([entity.dxf.start.xyz, entity.dxf.end.xyz])])
        if kind == "3DFACE":
            return Shape("points", [path_of([each.xyz for each in entity.wcs_vertices()])])
        if kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
            return Shape("points", [path_of([at.dxf.location.xyz for at in entity.vertices if not at.is_face_record])])
        if kind not in _CURVES:
            return None
        if kind == "LWPOLYLINE" and not entity.has_arc:
            path = path_of([each.xyz for each in entity.vertices_in_wcs()])
        elif kind == "SPLINE" and len(entity.fit_points) > _MOST_FIT_POINTS:
            path = path_of(list(entity.fit_points))
        else:
            path = self._flat(curves.make_path(entity))
        is_closed = kind == "CIRCLE" or (kind.endswith("POLYLINE") and entity.is_closed)
        return Shape("area", [np.vstack([path, path[:1]])]) if is_closed else Shape("line", [path])

    def _flat(self, curve: curves.Path) -> Floats:
        corners = path_of([each.xyz for each in curve.control_vertices()])
        if not curve.has_curves or not (size := np.ptp(corners, axis=0).max()):
            return corners
        points = []
        for point in curve.flattening(max(size * _FLATNESS, np.abs(corners).max() * 1e-12), segments=2):
            points.append(point.xyz)
            if len(points) % 10_000 == 0:
                Budget().spend(len(points))
        return path_of(points)

    def _block(self, name: str, within: tuple[str, ...]) -> list[Shape]:
        if name in within:
            text = N_("The block “{value}” inserts itself. Audit the drawing, or explode that block.")
            raise Refusal(Remark("block_in_itself", text, value=_name(name)))
        limits.check_depth(len(within))
        if name not in self.blocks:
            block = self.document.blocks.get(name)
            if block is not None and block.block is not None and block.block.is_xref:
                self.notes["xref"] = Remark("links_not_followed", _XREF)
            self.blocks[name] = list(self.shapes(block or (), (*within, name)))
        return self.blocks[name]

    def _inserted(self, insert: Any, within: tuple[str, ...]) -> Iterator[Shape]:
        """A block's place is a point too, as a well or a surveyed height is drawn as one."""
        name, layer = insert.dxf.name, _name(insert.dxf.layer)
        shapes, copies = self._block(name.upper(), within), max(insert.mcount, 1)
        if not within:
            scale = max(abs(insert.dxf.xscale), abs(insert.dxf.yscale))
            if (name, scale) not in self.symbols:
                self.symbols[name, scale] = [_plainer(each, scale) for each in shapes]
            shapes = self.symbols[name, scale]
        self.budget.spend(copies * sum(len(each.paths[0]) for each in shapes), copies * (len(shapes) + 1))
        for copy in insert.multi_insert() if copies > 1 else [insert]:
            checkpoint()
            matrix = np.array(list(copy.matrix44().rows()))
            if not within and not name.startswith("*"):
                yield Shape("points", [path_of([copy.ocs().to_wcs(copy.dxf.insert).xyz])], _name(name), layer)
            for each in shapes:
                path = path_of(each.paths[0] @ matrix[:3, :3] + matrix[3, :3])
                yield Shape(each.kind, [path], each.name, layer if each.layer == "0" else each.layer)
