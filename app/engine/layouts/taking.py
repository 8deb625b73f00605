"""What each line takes of the rows, by the rules of `farms.takeoffs`, and how a crew would like its shape."""

import math

from app.engine.compiled import routine
from app.engine.layouts.geometry import along, is_fenced, looked_up, on_map, rows_of
from app.engine.layouts.records import FAR_M, HEIGHTS, Record, Setting, State

# Our own rules. What is untidy costs as much as so many metres of manifold.
STUB_M, CROWDED_M, SHORTEST_LEG_M, SHARPEST = 8.0, 12.0, 8.0, math.radians(95)
_LINE, _SLANT, _BEND, _PER_RADIAN, _ZIGZAG, _REACH, _WRONG = 50.0, 15.0, 25.0, 15.0, 80.0, 5.0, 100.0
_STUB, _ASIDE, _HUDDLED = 0.5, 0.25, 3.0  # for each metre of the line that has stubs, is off square, or hugs another.
# A piece that is left unfed costs the last besides its length, so that no corner is left to save a little pipe
_WITH_A_SIDE = 0.2  # of a slant's cost, where it is that of one of the field's sides
_NEEDLESS = 6.0  # times a slant's cost, where the outline does not call for it
_SCRAP_M = 15.0  # a shorter piece, such as behind a shed, is worth a longer manifold but no valve of its own
_NOTED, _FAILING, _BEYOND = 0.004, 0.02, 80.0  # shares unfed, short of where the verdict turns amber and red
_NO_ROW_M = 0.25
_SAMPLES = 8
_LOSS_POWER = 2.8  # of the share of a lateral that is still ahead, where every outlet draws alike
_LOST = tuple(1 - (1 - at / _SAMPLES) ** _LOSS_POWER for at in range(_SAMPLES + 1))


@routine
def _pieces_at(setting: Setting, row: int, u: float) -> tuple[int, int]:
    """Those that a manifold there feeds backward and forward, or −1. `row` counts through all the fields."""
    pieces, first, last = setting.pieces, setting.row_starts[row], setting.row_starts[row + 1]
    ahead = first
    while ahead < last and pieces[ahead].start <= u:
        ahead += 1
    if ahead > first and u <= pieces[ahead - 1].end:
        return ahead - 1, ahead - 1
    is_behind = ahead > first and u - pieces[ahead - 1].end <= pieces[ahead - 1].lead_after
    is_ahead = ahead < last and pieces[ahead].start - u <= pieces[ahead].lead_before
    return ahead - 1 if is_behind else -1, ahead if is_ahead else -1


@routine
def _could_be_square(setting: Setting, field: Record, line: Record, leg: int, u: float) -> bool:
    """Whether, square at `u`, it would still be on the pieces of its first row and its last."""
    for at in range(leg, leg + 2):
        behind, ahead = _pieces_at(setting, field.row_0 + min(max(round(line.v[at]), 0), field.row_count - 1), u)
        piece = setting.pieces[ahead]
        if ahead < 0 or behind != ahead or not piece.start - 1 - field.slack < line.u[at] < piece.end + 1 + field.slack:
            return False
    return True


@routine
def _needlessness(setting: Setting, field: Record, line: Record, leg: int) -> float:
    """Of a slant: most if the leg could be square through its middle, and half that if through one of its ends."""
    if _could_be_square(setting, field, line, leg, (line.u[leg] + line.u[leg + 1]) / 2):
        return _NEEDLESS
    for at in range(leg, leg + 2):
        if _could_be_square(setting, field, line, leg, line.u[at]):
            return _NEEDLESS / 2
    return 1.0


@routine
def judge_shape(setting: Setting, line: Record) -> None:
    field, tidy, fault, heading, turn, line.is_zigzag = setting.fields[line.field], _LINE, 0.0, 0.0, 0.0, 0
    for at in range(0 if line.is_kept else line.count - 1):
        across, aside = (line.v[at + 1] - line.v[at]) * field.spacing, line.u[at + 1] - line.u[at]
        x, y = on_map(field, line.u[at], line.v[at])
        to_x, to_y = on_map(field, line.u[at + 1], line.v[at + 1])
        off = abs(aside)
        for side in range(len(field.slants)):
            off = min(off, abs(aside - field.slants[side] * across / field.spacing))
        times = _needlessness(setting, field, line, at) if off > 1e-6 else 1.0
        tidy += times * (_SLANT * (off > 1e-6) + _ASIDE * off) + _ASIDE * _WITH_A_SIDE * abs(aside)
        fault += 10 * is_fenced(setting.fences, x, y, to_x, to_y)
        fault += line.count > 2 and math.hypot(across, aside) < SHORTEST_LEG_M
        before, heading = heading, math.atan2(aside, across)
        if at:
            earlier, turn = turn, heading - before
            line.is_zigzag = int(earlier * turn < 0)
            tidy += _BEND + _PER_RADIAN * abs(turn) + _ZIGZAG * min(abs(earlier), abs(turn)) * line.is_zigzag
            fault += abs(turn) > SHARPEST
    tidy += _REACH * (int(line.back < FAR_M) + int(line.forward < FAR_M))
    line.tidy, line.fault = tidy * setting.terms[0].trench, fault * _WRONG * setting.terms[0].trench


@routine
def _lateral(field: Record, piece: Record, take: Record, start: float, end: float) -> None:
    length = abs(end - start)
    lead = abs(start - take.u)
    loss = looked_up(field.losses, length / field.loss_step) * (1 + _LOSS_POWER * lead / length)
    per_m, total = (HEIGHTS - 1) / (piece.end - piece.start), 0.0
    for at in range(_SAMPLES + 1):
        head = looked_up(piece.heights, (start + (end - start) * at / _SAMPLES - piece.start) * per_m)
        head += loss * _LOST[at]
        take.top, take.bottom = max(take.top, head), min(take.bottom, head)
        total += head if 0 < at < _SAMPLES else head / 2
    take.fed += length
    take.mean += total / _SAMPLES * length
    take.fault += max(length / field.longest - 1, 0.0)


@routine
def _feed(setting: Setting, line: Record, take: Record) -> None:
    field, metre, gap, lead = setting.fields[line.field], setting.terms[0].metre, FAR_M, 0.0
    take.fed, take.top, take.bottom, take.mean, take.tidy, take.fault = 0.0, -FAR_M, FAR_M, 0.0, 0.0, 0.0
    for side in range(2):
        index = take.ahead if side else take.behind
        if index >= 0:
            piece = setting.pieces[index]
            start, end = (max(take.u, piece.start), take.high) if side else (min(take.u, piece.end), take.low)
            gap, length = abs(start - take.u), end - start if side else start - end
            if length > _NO_ROW_M:
                _lateral(field, piece, take, start, end)
                lead = max(lead, gap)
                take.tidy += _STUB * metre * field.spacing * (length < STUB_M < (piece.end - piece.start) / 4)
    is_astray = not line.is_kept and (gap == FAR_M or lead > field.slack + 0.1)
    take.fault = (take.fault + is_astray) * metre * (_WRONG / 5 + 5 * field.spacing)


@routine
def _share_row(setting: Setting, state: State, field: Record, row: int, count: int) -> None:
    """`state.order[1]` has the lines that cross it, in order."""
    pieces, lines, crossing = setting.pieces, state.lines, state.order[1]
    first, last = setting.row_starts[field.row_0 + row], setting.row_starts[field.row_0 + row + 1]
    own, low, unfed, untidy, most = state.rows[field.row_0 + row], -FAR_M, 0.0, 0.0, 0.0
    for at in range(count):
        line, take = lines[crossing[at]], state.takes[crossing[at], row]
        low = max(low, take.u - line.back, pieces[take.behind].start) if take.behind >= 0 else take.u
        high, following = min(take.u + line.forward, pieces[take.ahead].end) if take.ahead >= 0 else take.u, -FAR_M
        other = state.takes[crossing[min(at + 1, count - 1)], row]
        if at + 1 < count and take.ahead >= 0 and take.ahead == other.behind:
            middle, nearest = (take.u + other.u) / 2, other.u - lines[crossing[at + 1]].back
            high, following = min(high, max(middle, nearest)), min(middle, high)
            if not (line.is_kept and lines[crossing[at + 1]].is_kept):
                usual = (pieces[take.ahead].end - pieces[take.ahead].start) / count
                unfed += max(CROWDED_M - other.u + take.u, 0.0)
                untidy += max(1 - (other.u - take.u) / (0.6 * usual), 0.0)
        if take.is_moved or low != take.low or high != take.high:
            take.low, take.high, take.is_moved, line.is_stale = low, high, 0, 1
            _feed(setting, line, take)
        low = following
    own.unfed = 0.0
    for index in range(first, last):
        piece = pieces[index]
        dry = piece.end - piece.start
        for at in range(count):
            take = state.takes[crossing[at], row]
            dry -= max(min(take.high, piece.end) - max(take.low, piece.start), 0.0)
        if dry > _NO_ROW_M:
            own.unfed += dry
            unfed += dry * min((piece.end - piece.start) / _SCRAP_M, 1.0) ** 2
            untidy += dry > 1
            if dry > most:
                most, own.piece = dry, index
    terms, own.piece = setting.terms[0], own.piece if most else -1
    own.cost = terms.unfed * unfed + _HUDDLED * terms.metre * field.spacing * untidy


@routine
def take_rows(setting: Setting, state: State, index: int, first: int, last: int) -> None:
    """Of one field, from the first row to the last. A line whose laterals change is marked as stale."""
    field, lines, own, crossing, lines_here = setting.fields[index], state.lines, state.order[0], state.order[1], 0
    for at in range(len(lines)):
        if lines[at].count and lines[at].field == index:
            own[lines_here], lines_here = at, lines_here + 1
    for row in range(max(first, 0), min(last + 1, field.row_count)):
        count = 0
        for at in range(lines_here):
            line, take = lines[own[at]], state.takes[own[at], row]
            start, end = rows_of(line)
            if start <= row <= end:
                u, take.metres = along(line, field.spacing, float(row))
                if u != take.u:
                    take.behind, take.ahead = _pieces_at(setting, field.row_0 + row, u)
                    take.u, take.is_moved = u, 1
                place = count
                while place and state.takes[crossing[place - 1], row].u > u:
                    crossing[place], place = crossing[place - 1], place - 1
                crossing[place], count = own[at], count + 1
        _share_row(setting, state, field, row, count)


@routine
def take_all(setting: Setting, state: State) -> None:
    for at in range(len(state.lines)):
        judge_shape(setting, state.lines[at])
    for index in range(len(setting.fields)):
        take_rows(setting, state, index, 0, setting.fields[index].row_count)


@routine
def cost_of_lines(terms: Record, state: State) -> tuple[float, float]:
    """What their shapes and the unfed rows add, and their faults."""
    cost = fault = unfed = 0.0
    for at in range(len(state.lines)):
        if state.lines[at].count:
            cost, fault = cost + state.lines[at].tidy, fault + state.lines[at].fault
    for at in range(len(state.rows)):
        cost, unfed = cost + state.rows[at].cost, unfed + state.rows[at].unfed / terms.row_length
    return cost + terms.scale * _BEYOND * (max(unfed - _NOTED, 0.0) + 6 * max(unfed - _FAILING, 0.0)), fault
