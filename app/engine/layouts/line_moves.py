"""Changes to a line, each by chance. A free line has its bends on rows, and two of them at most."""

import random

from app.engine.compiled import routine
from app.engine.layouts.geometry import along, any_of, any_step, clamp, rows_of
from app.engine.layouts.records import FAR_M, OVERHANG, Record, Setting

MOST_FREE_POINTS = 4


@routine
def insert_point(line: Record, at: int, u: float, v: float) -> None:
    for each in range(line.count, at, -1):
        line.u[each], line.v[each] = line.u[each - 1], line.v[each - 1]
    line.u[at], line.v[at] = u, v
    line.count += 1


@routine
def drop_point(line: Record, at: int) -> None:
    line.count -= 1
    for each in range(at, line.count):
        line.u[each], line.v[each] = line.u[each + 1], line.v[each + 1]


@routine
def settle(field: Record, line: Record) -> bool:
    """Puts it back on its pin. False if it is no line any more."""
    first, last = rows_of(line)
    if first < 0 or last >= field.row_count or last < first:
        return False
    for at in range(line.count - 1):
        if line.v[at + 1] - line.v[at] < OVERHANG:
            return False
    if line.is_pinned:
        if not first - 1 < line.pin_v < last + 1:
            return False
        off = line.pin_u - along(line, field.spacing, line.pin_v)[0]
        for at in range(line.count if abs(off) > 1e-9 else 0):
            line.u[at] += off
    return True


@routine
def nearest_in_row(setting: Setting, field: Record, row: int, u: float, to_edge: int) -> float:
    """On a piece: at its start, at its end, or with 0 wherever is nearest."""
    found, least = u, FAR_M
    for index in range(setting.row_starts[field.row_0 + row], setting.row_starts[field.row_0 + row + 1]):
        piece = setting.pieces[index]
        start, end = piece.start + 0.1 - field.slack / 2, piece.end - 0.1 + field.slack / 2
        gap = abs(clamp(u, start, end) - u)
        if gap < least:
            found, least = end if to_edge > 0 else start if to_edge < 0 else clamp(u, start, end), gap
    return float(found)


@routine
def _reached(reach: float, usual: float) -> float:
    pick = random.random()
    if reach < FAR_M and pick < 0.7:
        return float(round(max(reach + any_step(1.0, usual / 2), 0.0)))
    return FAR_M if reach < FAR_M else 0.0 if pick < 0.3 else float(round(usual * random.random()))


@routine
def reshape(setting: Setting, line: Record) -> bool:
    """It keeps its rows. False if nothing came of it."""
    field, pick, point = setting.fields[line.field], random.random(), any_of(line.count)
    first, last = rows_of(line)
    usual = min(field.longest, field.loss_step * len(field.losses), 400.0) / 2
    step = any_step(0.5, usual)
    if pick < 0.33:
        for at in range(line.count):
            line.u[at] += step
    elif pick < 0.5:
        line.u[point] += step
    elif pick < 0.56:
        if line.count > 2:  # one leg moves, or is made square to the rows
            point = min(point, line.count - 2)
            line.u[point] += step
            line.u[point + 1] = line.u[point] if pick < 0.52 else line.u[point + 1] + step
        else:
            line.u[0], line.u[1] = line.u[0] + step, line.u[1] - step
    elif pick < 0.66:
        other = point - 1 if point and (point + 1 == line.count or step < 0) else point + 1
        slant = field.slants[any_of(len(field.slants))] if random.random() < 0.5 else 0.0
        aside = line.u[other] + slant * (line.v[point] - line.v[other]) - line.u[point]
        share = random.random() if line.count == 2 else 0.0  # it turns about any place along it
        line.u[point], line.u[other] = line.u[point] + (1 - share) * aside, line.u[other] - share * aside
    elif pick < 0.69:
        for at in range(line.count):
            row = round(line.v[at])
            line.u[at] = nearest_in_row(setting, field, row, line.u[at], int(pick < 0.675) * (1 if step > 0 else -1))
    elif pick < 0.75:
        if not 0 < point < line.count - 1:
            return False
        line.v[point] += round(any_step(1.0, (last - first) / 4))
    elif pick < 0.82:
        if line.count == MOST_FREE_POINTS or last - first < 2:
            return False
        v, at = float(first + 1 + any_of(last - first - 1)), 1
        while line.v[at] < v:
            at += 1
        insert_point(line, at, along(line, field.spacing, v)[0] + step, v)
        if pick < 0.785:
            line.u[at] = line.u[at - 1 if step < 0 else at + 1]
    elif pick < 0.9:
        if not 0 < point < line.count - 1:
            return False
        drop_point(line, point)
    elif pick < 0.95:
        line.back = _reached(line.back, usual)
    else:
        line.forward = _reached(line.forward, usual)
    return settle(field, line)


@routine
def end_at(field: Record, line: Record, is_last: bool, row: int) -> None:
    """Cuts it short there, or carries it straight on."""
    v = row + OVERHANG if is_last else row - OVERHANG
    u = along(line, field.spacing, v)[0]
    while line.count > 2 and (line.v[line.count - 2] >= row if is_last else line.v[1] <= row):
        drop_point(line, line.count - 1 if is_last else 0)
    at = line.count - 1 if is_last else 0
    line.u[at], line.v[at] = u, v


@routine
def lead_to(field: Record, line: Record, is_last: bool, row: int, u: float) -> None:
    """Its end goes to that place, perhaps from a new bend near where it was."""
    first, last = rows_of(line)
    if line.count < MOST_FREE_POINTS and last > first and random.random() < 0.6:
        back = int(abs(any_step(1.0, (last - first) / 2))) - 1
        bend = last - back if is_last else first + back
        end_at(field, line, is_last, bend)
        at = line.count - 1 if is_last else 0
        line.u[at], line.v[at] = along(line, field.spacing, float(bend))[0], bend
        insert_point(line, line.count if is_last else 0, u, float(row))
    at = line.count - 1 if is_last else 0
    line.u[at], line.v[at] = u, row + OVERHANG if is_last else row - OVERHANG
