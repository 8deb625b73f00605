"""From a survey's table to a profile that starts at the inlet."""

from dataclasses import replace
from itertools import pairwise

from app.base import units as U
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.formats.tables.columns import Column, words
from app.formats.tables.faults import Remark, listed
from app.formats.tables.reader import MOST_FAULTS
from app.formats.tables.table import Row, Table
from app.parts.ground.globe import ALONG_A_TRACK
from app.parts.ground.specs import TerrainSpec
from app.parts.ground.steps import without_steps

DISTANCE = Column(
    "distance_m",
    N_("Distance"),
    "dist, chainage, cumulative distance, distance from inlet, distance along pipe, distance along, "
    "distância acumulada, dist acumulada, dist acum, distância da entrada, progressiva, "
    "distancia al origen, progresiva, abscisa, cadenamiento",
    quantity=U.LENGTH,
    # Not "estaca": it counts stakes, which are commonly 20 m apart.
    fallbacks="x, station, sta, length, position, horizontal distance, comprimento, posição, "
    "distância horizontal, longitud, posición",
    largest=2_000_000,
    is_place=True,
    made_from=ALONG_A_TRACK,
)
ELEVATION = Column(
    "elevation_m",
    N_("Elevation"),
    "elev, ele, orthometric height, level, ground level, ground elevation, reduced level, altitude, cota, "
    "cotas, cota do terreno, cota terreno, elevação, nível, nível do solo, nível do terreno, "
    "cota del terreno, elevación, altitud",
    quantity=U.HEAD,
    fallbacks="y, z, h, height, ground, rl, alt, altura, terreno, ellipsoidal height",
    largest=10_000,
    has_gaps=True,
)
COLUMNS = (DISTANCE, ELEVATION)
REPEATED_ROWS = N_("Rows that repeat an earlier one were left out: {value}.")
SAME_PLACE = N_("{value} is also in row {other}, with another elevation. Keep one of the two.")


def as_profile(table: Table) -> Table:
    """The rows as a lateral takes them, with a note on each change. Faults name the file's rows."""
    _refuse_coordinates(table)
    rows, repeats = table.rows[:1], []
    for before, row in pairwise(table.rows):
        if row.values == before.values:
            repeats.append(row.number)
        else:
            rows.append(row)
    if len(rows) < 2:
        raise Refusal(Remark("too_short", N_("A profile needs at least two points."), value=len(rows), limit=2))
    notes = list(table.notes)
    if repeats:
        notes.append(Remark("repeated_rows", REPEATED_ROWS, value=listed(repeats)))
    if _is_descending(rows):
        rows.reverse()
        text = N_("The rows were in descending order and were reversed: the least distance is the inlet.")
        notes.append(Remark("reversed", text))
    if start := _distance(rows[0]):
        _refuse_inlet_without_elevation(table)
        rows = [Row(row.number, row.values | {DISTANCE.name: round(_distance(row) - start, 9)}) for row in rows]
        text = N_("The first point with an elevation is at {value}. It was taken as the inlet, at distance 0.")
        notes.append(Remark("shifted", text, value=start, quantity=U.LENGTH))
    if smooth := without_steps([(_distance(row), row.values[ELEVATION.name], row.number) for row in rows]):
        rows = [Row(number, {DISTANCE.name: distance, ELEVATION.name: level}) for distance, level, number in smooth]
        text = N_("The levels come in steps, as from a raster sampled finer than its cells. The steps were smoothed.")
        notes.append(Remark("smoothed", text))
    try:
        validated(TerrainSpec, {"profile": [row.values for row in rows]})
    except Refusal as refusal:
        raise Refusal(*(_in_file(fault, rows) for fault in refusal.faults[:MOST_FAULTS])) from None
    return replace(table, rows=rows, notes=tuple(notes))


def _refuse_coordinates(table: Table) -> None:
    """An X beside a Y that is not the elevation is a place on a map, and would make every slope too steep."""
    assumed = [str(note.value) for note in table.notes if note.code == "assumed_column"]
    across, up = (
        next((title for title in titles if words(title)[:1] == [letter]), None)
        for titles, letter in ((assumed, "x"), (table.ignored, "y"))
    )
    if across and up:
        text = N_(
            "“{value}” and “{limit}” look like map coordinates, and a profile needs distances along the pipe. "
            "Add a column headed Distance, or give that header to the column that holds them."
        )
        raise Refusal(Remark("map_coordinates", text, value=across, limit=up))


def _refuse_inlet_without_elevation(table: Table) -> None:
    """Starting from the next point would move all the ground along the pipe."""
    if inlet := next((row for row in table.gaps if row.values.get(DISTANCE.name) == 0), None):
        text = N_(
            "The inlet, at distance 0, has no elevation. Give it one, or delete this row to start from the next point."
        )
        raise Refusal(Remark("inlet_without_elevation", text, row=inlet.number))


def _distance(row: Row) -> float:
    return float(row.values[DISTANCE.name])


def _is_descending(rows: list[Row]) -> bool:
    """A row out of line is refused, not sorted in: it is as likely a slip, or the length of one stretch."""
    steps = [_distance(row) - _distance(before) for before, row in pairwise(rows)]
    descending = 2 * sum(step < 0 for step in steps) > len(steps)
    for step, (before, row) in zip(steps, pairwise(rows), strict=True):
        if step == 0 or (step < 0) != descending:
            text = N_(
                "Distances must run one way from the start of the survey, but {value} follows {limit}. "
                "Correct the row, or sort the table by distance."
            )
            if step == 0:
                text = SAME_PLACE
            fault = Remark("not_increasing", text, "file", _distance(row), _distance(before), U.LENGTH)
            raise Refusal(replace(fault, details={"other": before.number}, row=row.number, label=DISTANCE.label))
    return descending


def _in_file(fault: Fault, rows: list[Row]) -> Remark:
    remark = Remark(fault.code, fault.text, "file", fault.value, fault.limit, U.LENGTH)
    match fault.field.split("."):
        case [_, index, name]:
            label = next(column.label for column in COLUMNS if column.name == name)
            return replace(remark, row=rows[int(index)].number, label=label)
    return remark
