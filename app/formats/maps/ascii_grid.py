"""An ESRI ASCII grid."""

import re

import numpy as np

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.units import COUNT
from app.engine.checkpoints import checkpoint
from app.formats.maps.contents import Raster, text_of
from app.formats.maps.limits import Budget
from app.formats.tables.faults import Remark

KEYS = r"ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|dx|dy|nodata(?:_value)?"
_HEADING = re.compile(rf"(?i)\s*({KEYS})[ \t]+(\S+)")
_PIECE = re.compile(r"(?s).{1,1000000}\S{0,100}")


def read_ascii_grid(content: bytes, budget: Budget) -> Raster:
    text = text_of(content).rstrip("\x00\x1a").replace(",", ".").replace("−", "-")
    header, at = {}, 0
    while heading := _HEADING.match(text, at):
        header[heading[1].lower().replace("centre", "center")], at = _numbers(heading[2], float)[0], heading.end()
        checkpoint()
    try:
        columns, rows = int(header["ncols"]), int(header["nrows"])
        across, down = (header[each if each in header else "cellsize"] for each in ("dx", "dy"))
        x = header["xllcenter"] if "xllcenter" in header else header["xllcorner"] + across / 2
        y = header["yllcenter"] if "yllcenter" in header else header["yllcorner"] + down / 2
    except KeyError as lacking:
        reason = N_("The grid's header lacks “{value}”. Export the file again.")
        raise Refusal(Remark("damaged_file", reason, value=lacking.args[0])) from None
    budget.hold(columns * rows)
    heights = np.concatenate([np.zeros(0, np.float32), *(_numbers(each[0]) for each in _PIECE.finditer(text, at))])
    if len(heights) != columns * rows:
        reason = N_("The grid has {value} heights, and its header says {limit}. Export the file again.")
        raise Refusal(Remark("damaged_file", reason, value=len(heights), limit=columns * rows, quantity=COUNT))
    heights[heights == np.float32(header.get("nodata_value", header.get("nodata", -9999)))] = np.nan
    to_map = np.array([[across, 0, x], [0, -down, y + (rows - 1) * down]])
    return Raster(format="ASCII grid", heights=heights.reshape(rows, columns), to_map=to_map, is_plan=True)


def _numbers(text: str, kind: type = np.float32) -> np.ndarray:
    checkpoint()
    try:
        return np.array(text.split(), dtype=kind)
    except ValueError as error:
        reason = N_("The grid has “{value}”, which is not a number. Export the file again.")
        raise Refusal(Remark("damaged_file", reason, value=str(error).partition(": ")[2].strip("'")[:40])) from None
