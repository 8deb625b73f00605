"""How much a map file may hold, and the refusals of one that holds more or is damaged."""

from contextlib import AbstractContextManager

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.units import COUNT
from app.engine.checkpoints import checkpoint
from app.formats.tables.faults import Remark, any_error_as

MAX_UNPACKED_MB, MAX_DXF_MB, MAX_MEMBERS = 100, 50, 2000
MAX_VERTICES, MAX_SHAPES, MAX_CELLS, MAX_DEPTH = 1_000_000, 200_000, 40_000_000, 50
TOO_MANY_VERTICES = N_("The file has more than {limit} vertices. Export only the farm and its surroundings.")
_TOO_MANY_SHAPES = N_("The file has more than {limit} shapes. Export only the farm and its surroundings.")


def over_limit(code: str, text: str, limit: int) -> Refusal:
    return Refusal(Remark(code, text, limit=limit, quantity=COUNT), status=413)


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        text = N_("The file's contents are nested more than {limit} deep. Export the shapes alone.")
        raise over_limit("too_deep", text, MAX_DEPTH)


class Budget:
    """Counts what is read from one upload, over all the files in it."""

    def __init__(self) -> None:
        self.shapes = self.vertices = self.cells = self.members = self.unpacked = 0

    def spend(self, vertices: int, shapes: int = 1) -> None:
        self.shapes += shapes
        self.vertices += vertices
        if self.vertices > MAX_VERTICES:
            raise over_limit("too_many_vertices", TOO_MANY_VERTICES, MAX_VERTICES)
        if self.shapes > MAX_SHAPES:
            raise over_limit("too_many_shapes", _TOO_MANY_SHAPES, MAX_SHAPES)
        checkpoint()

    def hold(self, cells: int) -> None:
        self.cells += max(cells, 0)
        if self.cells > MAX_CELLS:
            text = N_("The grid has more than {limit} cells. Cut it to the farm, or export it with larger cells.")
            raise over_limit("too_many_cells", text, MAX_CELLS)
        checkpoint(self.cells // 10)

    def unpack(self, size: int, members: int) -> None:
        self.unpacked += size
        self.members += members
        if self.members > MAX_MEMBERS:
            text = N_("The archive has more than {limit} files. Zip only those that you need.")
            raise over_limit("too_many_files", text, MAX_MEMBERS)
        if self.unpacked > MAX_UNPACKED_MB * 2**20:
            text = N_("The archive is larger than {limit} MB when unpacked. Zip only the files that you need.")
            raise over_limit("too_large", text, MAX_UNPACKED_MB)
        checkpoint(size // 100)


def damaged(kind: str) -> Refusal:
    text = N_("The file ({value}) is damaged or incomplete. Export it again from the program that made it.")
    return Refusal(Remark("damaged_file", text, value=kind))


def if_damaged(kind: str) -> AbstractContextManager[None]:
    return any_error_as(damaged(kind))
