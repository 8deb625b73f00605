"""A block, estimated: its manifold's sizes, its cost, its flow and the head that it needs.

Every emitter is taken to give the field's nominal flow. Each stretch of a branch gets the size that costs least with a
price on the head that it loses, and that price is raised by rungs until the block's pressures fit.
"""

import math

from app.engine.compiled import routine
from app.engine.layouts.geometry import along, on_line
from app.engine.layouts.records import FAR_M, Record, Records, Setting, State

NARROWEST_BLOCK_M, ROOMY_VALVE_M = 12.0, 2.0  # our own figures. A valve is no larger than one that loses this little
_FINE_FROM = 20  # stations


@routine
def cheapest(sizes: Records, flow: float, per_cost: float, per_resistance: float) -> int:
    """Among those that carry the flow, or else the largest."""
    at = 0
    while at + 1 < len(sizes) and sizes[at].most_flow < flow:
        at += 1
    best = at
    for other in range(at + 1, min(at + 4, len(sizes))):
        more, less = sizes[other].cost - sizes[best].cost, sizes[best].resistance - sizes[other].resistance
        if more * per_cost < less * per_resistance:
            best = other
    return best


@routine
def _survey(setting: Setting, state: State, node: Record, side: int, valve_m: float) -> int:
    """Fills that side's stations, from the valve outward, and answers how many there are."""
    takes, stations, terms = state.takes[node.line], state.stations[side], setting.terms[0]
    flow, step = setting.fields[state.lines[node.line].field].flow, 2 * side - 1
    near = max(math.floor(node.v) + 1, node.first) if side else min(math.floor(node.v), node.last)
    rows = node.last - near + 1 if side else near - node.first + 1
    count, carried = max(min(rows, len(stations)), 0), 0.0
    for at in range(count - 1, -1, -1):
        it = stations[at]
        it.first, it.last = near + step * (rows * at // count), near + step * (rows * (at + 1) // count - 1)
        start = takes[it.first - step].metres if at else valve_m
        it.length, end = abs(takes[it.last].metres - start) + 1e-9, takes[it.last].metres
        it.fed, it.top, it.bottom, it.mean, passing = 0.0, -FAR_M, FAR_M, 0.0, 0.0
        for row in range(it.last, it.first - step, -step):
            take = takes[row]
            if take.top > it.top:
                it.top, it.top_at = take.top, take.metres - start
            if take.bottom < it.bottom:
                it.bottom, it.bottom_at = take.bottom, take.metres - start
            passing, end = passing + carried * abs(end - take.metres), take.metres
            it.fed, it.mean, carried = it.fed + take.fed, it.mean + take.mean, carried + take.fed * flow
            node.cost, node.fault = node.cost + take.tidy, node.fault + take.fault
        it.carried, it.resistance = carried, takes[it.first].resistance
        it.drive = ((passing + carried * abs(end - start)) / it.length) ** terms.power
    return count


@routine
def _size(setting: Setting, state: State, node: Record, side: int, count: int, branch: Record) -> None:
    """At the branch's `price`. It leaves each station's size with its first row."""
    sizes, lost, is_sized = setting.manifold_sizes, 0.0, state.lines[node.line].is_sized
    branch.cost, branch.top, branch.bottom, branch.mean, branch.fault = 0.0, -FAR_M, FAR_M, 0.0, 0.0
    for at in range(count):
        it = state.stations[side, at]
        index = cheapest(sizes, it.carried, 1.0, branch.price * it.drive)
        state.takes[node.line, it.first].size, size = index, sizes[index]
        gradient = it.drive * (it.resistance if is_sized else size.resistance)
        branch.top = max(branch.top, it.top + lost + gradient * abs(it.top_at))
        branch.bottom = min(branch.bottom, it.bottom + lost + gradient * abs(it.bottom_at))
        branch.mean += it.mean + it.fed * (lost + gradient * it.length / 2)
        branch.cost += size.cost * it.length * (not is_sized)
        branch.fault = max(branch.fault, it.carried / size.most_flow - 1)
        lost += gradient * it.length


@routine
def _pressures(field: Record, node: Record, one: Record, other: Record, fed: float) -> tuple[float, float, float]:
    """The total head after the valve, the emitters' mean pressure, and the share by which they are out of bounds."""
    top = max(one.top, other.top)
    span, above = top - min(one.bottom, other.bottom), top - (one.mean + other.mean) / fed
    low = node.setting + node.level - top if node.setting else field.mean - above if field.mean else field.floor
    over = max(low + span - min(field.ceiling, field.ratio * low), low + above - field.mean_ratio * low, 0.0)
    return top + low, max(low + above, 0.1), max(over, field.floor - low) / field.window


@routine
def estimate(setting: Setting, state: State, node: Record) -> None:
    terms, line, branches = setting.terms[0], state.lines[node.line], state.branches
    field = setting.fields[line.field]
    valve_m = along(line, field.spacing, on_line(line, node.v))[1]
    node.cost, node.fault, fed = 0.0, 0.0, 1e-6
    counts = _survey(setting, state, node, 0, valve_m), _survey(setting, state, node, 1, valve_m)
    for side in range(2):
        fed += state.stations[side, 0].carried / field.flow if counts[side] else 0.0
    usual = terms.head_price * field.run_h * field.flow * fed
    wrong = 2 * terms.valve + terms.unfed * fed / 8
    is_fine = terms.stations > _FINE_FROM
    least, best, price, is_fitting = math.inf, (0, 0), 0.0, False
    for rung in range(branches.shape[1] if is_fine else 8):
        for side in range(2):
            branches[side, rung].price = price
            _size(setting, state, node, side, counts[side], branches[side, rung])
        for pair in range(2 * rung + 1):
            rungs = (rung, pair) if pair <= rung else (pair - rung - 1, rung)
            one, other = branches[0, rungs[0]], branches[1, rungs[1]]
            head, _, over = _pressures(field, node, one, other, fed)
            cost = one.cost + other.cost + usual * node.keenness * head + 30 * wrong * over
            if cost < least:
                least, best, is_fitting = cost, rungs, over == 0
        if is_fitting and price >= 0.49 * usual * node.keenness and rung:
            break
        price = price * (1.25 if is_fine else 2.5) if rung else usual * max(node.keenness, 0.3) * (0.5 - 0.4 * is_fine)
    for side in range(2 if is_fine else 0):
        _size(setting, state, node, side, counts[side], branches[side, best[side]])
    one, other = branches[0, best[0]], branches[1, best[1]]
    head, mean, over = _pressures(field, node, one, other, fed)
    gain = (mean / field.nominal) ** field.exponent if field.exponent else 1.0
    node.flow, node.run_h = fed * field.flow * gain, field.run_h / gain
    node.valve = cheapest(setting.valve_sizes, node.flow, 1.0, usual * node.flow**2)
    while node.valve and setting.valve_sizes[node.valve - 1].resistance * node.flow**2 < ROOMY_VALVE_M:
        if setting.valve_sizes[node.valve - 1].most_flow < node.flow:
            break
        node.valve -= 1
    valve = setting.valve_sizes[node.valve]
    head = max(head, node.level + 1)
    node.need = head + terms.margin * max(head - node.level - field.floor, 0.0) + valve.resistance * node.flow**2
    width = min((node.last - node.first + 1) / min(NARROWEST_BLOCK_M / field.spacing + 1, field.row_count), 1.0)
    sliver = 0.0 if line.is_kept else 1 - min(fed / field.least_block, width)
    zigzag = line.is_zigzag and node.first <= line.v[1] and line.v[2] <= node.last
    node.cost += one.cost + other.cost + valve.cost + 3 * terms.valve * (sliver + zigzag)
    too_fast = max(one.fault, other.fault, node.flow / valve.most_flow - 1)
    node.fault += wrong * over + (0.0 if line.is_sized else terms.unfed * fed / 8 * too_fast)
