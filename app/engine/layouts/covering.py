"""Lines that feed all of one field, annealed on a rough cost that knows nothing of shifts or of the mains' routes."""

import random

from app.engine.compiled import kernel, routine
from app.engine.layouts.geometry import accepts, any_of, any_step, clamp, copy_into, rows_of
from app.engine.layouts.line_moves import (
    MOST_FREE_POINTS,
    end_at,
    insert_point,
    lead_to,
    nearest_in_row,
    reshape,
    settle,
)
from app.engine.layouts.records import FAR_M, OVERHANG, Record, Records, Setting, State
from app.engine.layouts.taking import cost_of_lines, judge_shape, take_all, take_rows

_FOR_LATERALS, _FOR_A_BLOCK = 0.9, 0.95  # of the pressures allowed: the rest is left for the manifold's loss
_LINK_M = 40.0  # of main, that each line is taken to need besides half its own length


@routine
def _price(sizes: Records, flow: float) -> float:
    """Between the sizes, so that the rough cost has no steps."""
    at = 1
    while at + 1 < len(sizes) and sizes[at].most_flow < flow:
        at += 1
    if len(sizes) == 1 or flow <= sizes[0].most_flow:
        return float(sizes[0].cost)
    share = (flow - sizes[at - 1].most_flow) / (sizes[at].most_flow - sizes[at - 1].most_flow)
    return float(sizes[at - 1].cost + share * (sizes[at].cost - sizes[at - 1].cost))


@routine
def _rough(setting: Setting, state: State) -> tuple[float, float, float]:
    """What is built, the energy, and the faults. A line is cut wherever its pressures or its flow need that.

    It leaves each line's `blocks`.
    """
    terms, field, energy = setting.terms[0], setting.fields[0], 0.0
    built, fault = cost_of_lines(terms, state)
    for index in range(len(state.lines)):
        line, takes = state.lines[index], state.takes[index]
        if not line.count:
            continue
        first, last = rows_of(line)
        fed, whole, top, bottom, blocks, share = 0.0, 0.0, -FAR_M, FAR_M, 1, 0.0
        for row in range(first, last + 2):
            take = takes[min(row, last)]
            if row > last or (fed and max(top, take.top) - min(bottom, take.bottom) > _FOR_A_BLOCK * field.window):
                energy += terms.head_price * field.run_h * field.flow * fed * (top - field.level)
                share = (top - bottom) / field.window if fed else 0.0
                fed, top, bottom, blocks = 0.0, -FAR_M, FAR_M, blocks + (row <= last)
            if row <= last:
                fed, top, bottom = fed + take.fed, max(top, take.top), min(bottom, take.bottom)
                whole, built, fault = whole + take.fed, built + take.tidy, fault + take.fault
                over = (take.top - take.bottom) / field.window - _FOR_LATERALS
                if over > 0:
                    fault += over / (0.5 + over) * terms.unfed * take.fed / 12  # so never as bad as leaving it unfed
        flow, length = whole * field.flow, takes[last].metres - takes[first].metres
        valves = max(blocks - 0.3 * (1 - min(share, 1.0)), flow / terms.usual_flow + 0.3)
        built += valves * terms.valve + length * _price(setting.manifold_sizes, 0.5 * flow / valves)
        built += (_LINK_M + length * 0.5 * (1 - 1 / max(valves, 1.0))) * _price(setting.main_sizes, flow / valves)
        line.blocks = blocks
    return built, energy, fault


@routine
def _dry_row(state: State, count: int) -> int:
    start = any_of(count)
    for step in range(count):
        if state.rows[(start + step) % count].piece >= 0:
            return (start + step) % count
    return -1


@routine
def _add(setting: Setting, state: State, line: Record) -> bool:
    """Square to the rows, through an unfed piece or any other, for as far as it finds rows or they are unfed."""
    field = setting.fields[0]
    row = _dry_row(state, field.row_count) if random.random() < 0.8 else -1
    is_for_dry, row = row >= 0, row if row >= 0 else any_of(field.row_count)
    count = setting.row_starts[row + 1] - setting.row_starts[row]
    if not count:
        return False
    piece = setting.pieces[state.rows[row].piece if is_for_dry else setting.row_starts[row] + any_of(count)]
    u, is_short = piece.start + (piece.end - piece.start) * random.random(), is_for_dry and random.random() < 0.6
    line.count, line.back, line.forward = 2, FAR_M, FAR_M
    for at in range(2):
        end, step = row, 2 * at - 1
        while 0 <= end + step < field.row_count and setting.row_starts[end + step + 1] > setting.row_starts[end + step]:
            if nearest_in_row(setting, field, end + step, u, 0) != u or (is_short and state.rows[end + step].piece < 0):
                break
            end += step
        line.u[at], line.v[at] = u, end + step * OVERHANG
    return True


@routine
def _to_dry_rows(setting: Setting, state: State, line: Record) -> bool:
    field, is_last = setting.fields[0], random.random() < 0.5
    first, last = rows_of(line)
    step, row = 1 if is_last else -1, last if is_last else first
    start, most = row, field.row_count if random.random() < 0.6 else int(abs(any_step(1.0, 30.0)))
    while 0 <= row + step < field.row_count and state.rows[row + step].piece >= 0 and abs(row - start) < most:
        row += step
    if row == start:
        return False
    piece, u = setting.pieces[state.rows[row].piece], line.u[line.count - 1 if is_last else 0]
    inset = (piece.end - piece.start) * 0.5 * random.random() ** 2
    lead_to(field, line, is_last, row, clamp(u, piece.start + inset, piece.end - inset))
    return settle(field, line)


@routine
def _join(field: Record, line: Record, other: Record) -> bool:
    """The other is taken away, and this one runs on to where it ended."""
    end = other.count - 1
    if other.is_kept or other.is_pinned or not other.count or other.v[end] <= line.v[line.count - 1]:
        return False
    if line.count < MOST_FREE_POINTS and random.random() < 0.5:
        line.v[line.count - 1] = round(line.v[line.count - 1])
        insert_point(line, line.count, other.u[end], other.v[end])
    line.u[line.count - 1], line.v[line.count - 1], other.count = other.u[end], other.v[end], 0
    return settle(field, line)


@routine
def _any_line(lines: Records) -> int:
    """One in use, if there is any."""
    at = 0
    for _ in range(8 * len(lines)):
        at = any_of(len(lines))
        if lines[at].count:
            break
    return at


@routine
def _move(setting: Setting, state: State) -> bool:
    field, lines, pick = setting.fields[0], state.lines, random.random()
    at = _any_line(lines)
    line = lines[at]
    if pick < 0.05 or not lines[at].count:
        at = 0
        while at < len(lines) and lines[at].count:
            at += 1
        if at == len(lines) or not _add(setting, state, lines[at]):
            return False
    elif line.is_kept:
        return False
    elif pick < 0.09:
        line.count *= line.is_pinned
    elif pick < 0.13:
        if not _join(field, line, lines[_any_line(lines)]):
            return False
    elif pick < 0.3:
        if not _to_dry_rows(setting, state, line):
            return False
    elif pick < 0.45:
        is_last, step = random.random() < 0.5, round(any_step(0.6, field.row_count / 3))
        end_at(field, line, is_last, min(max(rows_of(line)[int(is_last)] + step, 0), field.row_count - 1))
        if not settle(field, line):
            return False
    elif not reshape(setting, line):
        return False
    judge_shape(setting, lines[at])
    return True


@kernel
def cover(
    setting: Setting, state: State, kept: Records, moves: int, heat: float, seed: int
) -> tuple[float, float, float]:
    """The setting has one field, and `kept` is room for a copy of the lines. It answers as `_rough`."""
    random.seed(seed)
    take_all(setting, state)
    count = setting.fields[0].row_count
    built, energy, fault = _rough(setting, state)
    copy_into(kept, state.lines)
    for move in range(moves):
        share = move / moves
        if not _move(setting, state):
            copy_into(state.lines, kept)
            continue
        take_rows(setting, state, 0, 0, count)
        new = _rough(setting, state)
        rise = new[0] + new[1] - built - energy + (new[2] - fault) * 0.3 * 30**share
        if not accepts(rise, heat * 0.01**share):
            copy_into(state.lines, kept)
            take_rows(setting, state, 0, 0, count)
        else:
            built, energy, fault = new
            copy_into(kept, state.lines)
    return _rough(setting, state)
