"""A Shapefile. pyshp is given only bytes, as it would open a path and download an address."""

import io
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapefile

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.formats.maps import limits
from app.formats.maps.contents import Drawing, Shape, described, is_telling, path_of, text_of
from app.formats.maps.limits import Budget
from app.formats.tables.faults import Remark

warnings.filterwarnings("ignore", module="shapefile")  # what is wrong with an upload is for whoever sent it
_POINTS, _POLYGONS = (1, 8), 5
"""The last digit of a shape's type. The tens say whether it has heights or measures."""
_MULTIPATCH = 31
_NO_NAMES = N_("The Shapefile's table (.dbf) could not be read, so its shapes have no names.")


def read_shapefile(content: bytes, beside: Mapping[str, bytes], layer: str, budget: Budget) -> Drawing:
    """`beside` has the files of the same name, by their endings."""
    if 2 * int.from_bytes(content[24:28]) > len(content):
        raise limits.damaged("Shapefile")
    if len(content) > 32 * limits.MAX_VERTICES + 100 * limits.MAX_SHAPES:
        raise limits.over_limit("too_many_vertices", limits.TOO_MANY_VERTICES, limits.MAX_VERTICES)
    found = [_shapes(each, budget) for each in shapefile.Reader(shp=io.BytesIO(content)).iterShapes()]
    notes = []
    records: list[dict[str, object] | None] = [{} for _ in found]
    if "dbf" in beside:
        try:
            with limits.if_damaged("dbf"):
                records = _records(beside["dbf"], len(found))
        except Refusal:
            notes.append(Remark("no_names", _NO_NAMES))
    kept = (described(own, record, layer) for own, record in zip(found, records, strict=True) if record is not None)
    return Drawing(format="Shapefile", shapes=[shape for own in kept for shape in own], notes=notes)


def _shapes(shape: Any, budget: Budget) -> list[Shape]:
    budget.spend(len(shape.points), max(len(getattr(shape, "parts", ())), 1))
    if not shape.points or shape.shapeType == _MULTIPATCH:
        return []
    points = np.array(shape.points)[:, :2]
    if len(heights := getattr(shape, "z", ())):
        points = np.column_stack([points, heights])
    if (kind := shape.shapeType % 10) in _POINTS:
        return [Shape("points", [path_of(points)])]
    paths = np.split(path_of(points), sorted(shape.parts)[1:])
    return [Shape("area", paths)] if kind == _POLYGONS else [Shape("line", [each]) for each in paths]


def _records(table: bytes, count: int) -> list[dict[str, object] | None]:
    """None for one that was deleted. A .cpg is often missing or wrong, so the encoding is told from each text."""
    reader = shapefile.Reader(dbf=io.BytesIO(table), encoding="utf-8", encodingErrors="surrogateescape")
    wanted = [each[0] for each in reader.fields[1:] if is_telling(_text(each[0]))]
    records: list[dict[str, object] | None] = []
    for index in range(count):
        checkpoint()
        record = reader.record(index, fields=wanted)
        values = {} if record is None else record.as_dict()
        named = {_text(name): _text(each) if isinstance(each, str) else each for name, each in values.items()}
        records.append(None if record is None else dict(named))
    return records


def _text(escaped: str) -> str:
    return text_of(escaped.encode(errors="surrogateescape"))
