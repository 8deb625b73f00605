"""A GeoPackage. It is opened in memory, and only the stored columns of plain tables are read: none of its SQL runs."""

import re
import sqlite3
import struct
from contextlib import closing
from itertools import count

import numpy as np

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.maps import limits
from app.formats.maps.contents import Drawing, Shape, area_of, described, is_telling, path_of, text_of, tidy
from app.formats.maps.limits import Budget
from app.formats.tables.faults import Remark

_MOST_STEPS, _STEPS_PER_CALL = 50_000_000, 10_000
_ENVELOPE_BYTES = 0, 32, 48, 48, 64
_POINT, _LINE, _POLYGON, _MULTIPOLYGON, _COLLECTION = 1, 2, 3, 6, 7
_VIEW = N_("The layer “{value}” is a view or has no stored shapes, and was left out. Export it as a plain layer.")


def _only_reading(action: int, first: str | None, _: str | None, __: str | None, view: str | None) -> int:
    is_reading = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ) or first == "table_xinfo"
    return sqlite3.SQLITE_OK if is_reading and view is None else sqlite3.SQLITE_DENY


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


class _Package:
    def __init__(self, database: sqlite3.Connection, content: bytes) -> None:
        self.database, calls = database, count()
        database.deserialize(content[:18] + b"\1\1" + content[20:])  # one in WAL mode cannot be opened in memory
        database.text_factory = text_of
        database.execute("PRAGMA trusted_schema = OFF")
        database.execute("PRAGMA cell_size_check = ON")
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(content))
        database.set_progress_handler(lambda: next(calls) > _MOST_STEPS // _STEPS_PER_CALL, _STEPS_PER_CALL)
        database.set_authorizer(_only_reading)
        listed = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'")
        self.tables = {name.lower() for name, sql in listed if re.match(r"(?i)CREATE\s+TABLE\s", sql)}

    def columns(self, table: str) -> list[str]:
        """Less those that are calculated."""
        if table.lower() not in self.tables:
            return []
        return [row[1] for row in self.database.execute(f"PRAGMA table_xinfo({_quoted(table)})") if not row[6]]

    def has(self, table: str, *columns: str) -> bool:
        return {each.lower() for each in columns} <= {each.lower() for each in self.columns(table)}

    def rows(self, table: str, *columns: str) -> sqlite3.Cursor:
        if not self.has(table, *columns):
            text = N_("This database has no GeoPackage layers of shapes. Export a grid of heights as GeoTIFF.")
            raise Refusal(Remark("unsupported_format", text))
        return self.database.execute(f"SELECT {', '.join(map(_quoted, columns))} FROM {_quoted(table)}")


def read_geopackage(content: bytes, budget: Budget) -> list[Drawing]:
    """One for each layer, as each has its own coordinate system."""
    drawings = []
    with closing(sqlite3.connect(":memory:")) as database:
        package = _Package(database, content)
        layers = package.rows("gpkg_geometry_columns", "table_name", "column_name", "srs_id")
        stated = package.rows(
            "gpkg_spatial_ref_sys", "srs_id", "organization", "organization_coordsys_id", "definition"
        )
        systems = {
            at: f"EPSG:{code}" if str(by).upper() == "EPSG" else str(wkt) for at, by, code, wkt in stated if at > 0
        }
        for table, column, system in layers:
            budget.unpack(0, 1)
            drawings.append(drawing := Drawing(format="GeoPackage", shapes=[], system=systems.get(system, "")))
            if not package.has(table, column):
                drawing.notes.append(Remark("layer_left_out", _VIEW, value=tidy(table)))
                continue
            names = list(filter(is_telling, package.columns(table)))
            for blob, *values in package.rows(table, column, *names):
                shapes = _Binary(blob, budget).shapes(0) if blob else []
                drawing.shapes += described(shapes, dict(zip(names, values, strict=True)), tidy(table))
    return drawings


class _Binary:
    """Well-known binary behind GeoPackage's header. It is read here so that its depth and size are counted first."""

    def __init__(self, blob: bytes, budget: Budget) -> None:
        self.blob, self.budget, self.at = blob, budget, 8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7]

    def _number(self, order: str) -> int:
        self.at += 4
        return int(struct.unpack_from(f"{order}I", self.blob, self.at - 4)[0])

    def _path(self, order: str, length: int, dimensions: int) -> Floats:
        """`dimensions` is 1 with heights, 2 with measures, and 3 with both."""
        width = 2 + dimensions.bit_count()
        values = np.frombuffer(self.blob, f"{order}f8", length * width, self.at).reshape(length, width)
        self.budget.spend(length)
        self.at += values.nbytes
        return path_of(values[~np.isnan(values[:, 0]), : 2 + dimensions % 2])  # an empty point is NaN

    def shapes(self, depth: int) -> list[Shape]:
        limits.check_depth(depth)
        order = "<" if self.blob[self.at] else ">"
        self.at += 1
        code = self._number(order)
        dimensions, kind = divmod(code & 0xFFFF, 1000)
        dimensions |= code >> 31 | code >> 29 & 2
        if kind == _POINT:
            return [Shape("points", [self._path(order, 1, dimensions)])]
        length = self._number(order)
        if kind == _LINE:
            return [Shape("line", [self._path(order, length, dimensions)])]
        self.budget.spend(0, shapes=not length)
        if kind == _POLYGON:
            return area_of([[self._path(order, self._number(order), dimensions) for _ in range(length)]])
        if kind > _COLLECTION:
            text = N_("The GeoPackage has curved shapes. Export it with straight segments, or as a Shapefile.")
            raise Refusal(Remark("curved_shapes", text))
        parts = [shape for _ in range(length) for shape in self.shapes(depth + 1)]
        return area_of(each.paths for each in parts) if kind == _MULTIPOLYGON else parts
