"""What a map file holds, in its own coordinates."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.tables.columns import key
from app.formats.tables.faults import Remark

DEGREES = "EPSG:4326"
_NAME_KEYS = (
    *("name", "nome", "nombre", "fieldname", "field", "talhao", "nometalhao", "nmtalhao", "label", "title"),
    *("block", "quadra", "gleba", "lote", "parcela", "parcel", "setor", "nomimovel", "codimovel", "nomtema"),
    *("fieldid", "codigo", "code"),
)
_LEVEL_KEYS = "elevation", "elev", "elevacao", "cota", "contour", "contourele", "altitude", "ele", "level", "z"
_UNFIT = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_LEVEL_KEY = re.compile(rf"({'|'.join(_LEVEL_KEYS)})(m|ft)?")


@dataclass(frozen=True, slots=True)
class Shape:
    """A label is a drawing's text, which may name the outline that it stands in."""

    kind: Literal["area", "line", "points", "label"]
    paths: list[Floats]
    """Rows of x, y and z, which is 0 where the file has none. Only an area has more than one: its rings."""
    name: str = ""
    layer: str = ""
    holes: tuple[bool, ...] | None = None
    """Which rings are holes in the one before. None if that is told by which lies in which."""


@dataclass(kw_only=True)
class Contents:
    format: str
    name: str = ""
    """Of its file in an archive."""
    system: str = ""
    """Its coordinate system as the file states it: a code or WKT, not yet trusted."""
    is_plan: bool = False
    """Whether files of its kind are usually on a local plan if they state no system."""
    unit_m: float | None = None
    height_unit_m: float | None = None
    notes: list[Remark] = field(default_factory=list)


@dataclass(kw_only=True)
class Drawing(Contents):
    shapes: list[Shape]
    is_imperial: bool = False

    def vertices(self) -> Floats:
        return np.concatenate([path for shape in self.shapes for path in shape.paths])


@dataclass(kw_only=True)
class Raster(Contents):
    heights: NDArray[np.float32]
    """NaN in a gap."""
    to_map: Floats
    """2 × 3. Times a cell's column, its row and 1, it gives x and y of its centre."""

    def centres(self, columns: Floats, rows: Floats) -> Floats:
        return np.asarray(np.column_stack([columns, rows]) @ self.to_map[:, :2].T + self.to_map[:, 2])


def path_of(positions: Any) -> Floats:
    """From rows of two or more numbers."""
    try:
        given = np.array(positions, dtype=float)
    except ValueError:  # only some have a height
        given = np.array([[x, y, *rest, 0][:3] for x, y, *rest in positions], dtype=float)
    path = np.zeros((len(given), 3))
    if len(given):
        path[:, 0], path[:, 1] = given[:, 0], given[:, 1]
        if given.shape[1] > 2:
            path[:, 2] = np.where(np.abs(given[:, 2]) < 1e30, given[:, 2], 0)
    if not (np.abs(path) < 1e30).all():
        text = N_("The file has a coordinate that is blank or not a number. Export it again.")
        raise Refusal(Remark("bad_coordinates", text))
    return path


def tidy(name: object) -> str:
    """As a farm can hold it."""
    text = "" if name is None else f"{name:.15g}" if isinstance(name, float) else str(name)
    return " ".join(_UNFIT.sub(" ", text[:300]).split())[:100].strip()


def is_telling(attribute: str) -> bool:
    """Whether an attribute may give a shape's name or its height."""
    return key(attribute) in _NAME_KEYS or bool(_LEVEL_KEY.fullmatch(key(attribute)))


def described(shapes: Iterable[Shape], attributes: Mapping[str, object], layer: str) -> list[Shape]:
    """With the name that a feature's attributes give, and their height where a path has none of its own."""
    known = {key(name[:40]): value for name, value in attributes.items() if isinstance(value, str | int | float)}
    name = next(filter(None, (tidy(known[each]) for each in _NAME_KEYS if each in known)), "")
    found = [Shape(each.kind, each.paths, name, layer, each.holes) for each in shapes]
    if level := next(filter(None, (_level(each, value) for each, value in known.items())), 0):
        for path in (path for shape in found for path in shape.paths if not path[:, 2].any()):
            path[:, 2] = level
    return found


def _level(attribute: str, value: object) -> float:
    if not (named := _LEVEL_KEY.fullmatch(attribute)):
        return 0
    try:
        level = float(str(value).replace(",", "."))
    except ValueError:
        return 0
    return level * (0.3048 if named[2] == "ft" else 1) if math.isfinite(level) else 0


def area_of(polygons: Iterable[list[Floats]]) -> list[Shape]:
    """One shape of them all, each being an outer ring and then its holes; or none."""
    rings = [(ring, at > 0) for each in polygons if each and len(each[0]) for at, ring in enumerate(each) if len(ring)]
    return [Shape("area", [ring for ring, _ in rings], holes=tuple(hole for _, hole in rings))] if rings else []


def text_of(content: bytes) -> str:
    """Only names depend on the encoding, so a doubt about it is not worth a question."""
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
