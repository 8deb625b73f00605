"""The mains of a layout, estimated: the way that each takes, its size, and the energy of the shifts."""

import math

from app.engine.compiled import routine
from app.engine.layouts.estimating import cheapest
from app.engine.layouts.geometry import along, cell_at, is_fenced, level_at, looked_up, on_line, on_map, row_at
from app.engine.layouts.records import FAR_M, JUNCTION, ON_KEPT_MAIN, UNUSED, VALVE, Record, Setting, State

STRAIGHT, BY_OWN_LINE, BY_PARENTS_LINE = range(3)
FLOW, NEED, PRICE, HOURS = range(4)
# Our own rules, as shares of a valve's cost: a bend or tee, a place with valves, and each metre of that from an edge.
_FITTING, _PLACE, _INLAND = 0.06, 0.2, 0.001
_IN_USE = 2  # for `is_routed`, of a junction that has been seen to feed something
_UNEVEN, _UNEVEN_AT_ONE_SPEED = 0.15, 0.8  # of the whole cost, for shifts whose flows vary by as much as their mean
_OVER_A_LIMIT, _PER_M_LACKING = 1.5, 0.05  # faults, as shares of the whole cost
_IDLE = 1.0  # of the price of a main for a whole shift, on a locked line that carries nothing
_CREST_M = 0.6  # above the straight line between its ends
_ALONG_ROWS = 0.45  # of their spacing: how far a main that follows them may drift


@routine
def is_kept_main(node: Record, parent: Record) -> bool:
    return bool(node.kind == ON_KEPT_MAIN == parent.kind and node.main == parent.main)


@routine
def stand(setting: Setting, state: State, node: Record) -> None:
    """It has moved, so its main and those from it are to be routed again."""
    if node.line >= 0 and not node.is_pinned:
        line = state.lines[node.line]
        field, v = setting.fields[line.field], on_line(line, node.v)
        node.x, node.y = on_map(field, along(line, field.spacing, v)[0], v)
    if node.parent >= 0:
        node.level = level_at(setting.terms[0], setting.cells, node.x, node.y)
    node.is_routed = -1


@routine
def _leg(setting: Setting, x: float, y: float, to_x: float, to_y: float) -> tuple[float, float, float, float]:
    """Its length, how much of it crosses rows, the level of its crest if it has one, and how far along that is."""
    terms, east, north = setting.terms[0], to_x - x, to_y - y
    length, crossing, crest, crest_at = math.sqrt(east**2 + north**2), 0.0, -FAR_M, 0.0
    count = min(int(length / terms.cell) + 1, 24)
    start, end = level_at(terms, setting.cells, x, y), level_at(terms, setting.cells, to_x, to_y)
    for at in range(count):
        share = (at + 0.5) / count
        cell = cell_at(terms, setting.cells, x + share * east, y + share * north)
        if cell.level > crest and cell.level - start - share * (end - start) > _CREST_M:
            crest, crest_at = cell.level, share
        if cell.field >= 0:
            field = setting.fields[cell.field]
            crossing += abs(east * field.north - north * field.east) > _ALONG_ROWS * field.spacing
    return length, crossing * length / count, crest, crest_at


@routine
def _route(setting: Setting, state: State, node: Record, parent: Record) -> None:
    """Straight, or along the trench of one of its ends and straight from there."""
    terms, least = setting.terms[0], math.inf
    is_kept = is_kept_main(node, parent)
    for way in range(3):
        x, y, to_x, to_y, trench, v = parent.x, parent.y, node.x, node.y, 0.0, 0.0
        if way != STRAIGHT:
            own, other = (node, parent) if way == BY_OWN_LINE else (parent, node)
            if own.line < 0 or (way == BY_PARENTS_LINE and own.line == other.line):
                continue
            line = state.lines[own.line]
            field = setting.fields[line.field]
            v = on_line(line, other.v if own.line == other.line else row_at(field, other.x, other.y))
            u, metres = along(line, field.spacing, v)
            start_u, start = along(line, field.spacing, on_line(line, own.v))
            start_x, start_y = on_map(field, start_u, on_line(line, own.v))
            trench = abs(metres - start) + math.hypot(start_x - own.x, start_y - own.y)
            x, y = on_map(field, u, v)
            to_x, to_y = other.x, other.y
            if trench + math.hypot(to_x - x, to_y - y) >= least:
                continue
        length, crossing, crest, crest_at = _leg(setting, x, y, to_x, to_y)
        crossing = terms.across * crossing + (1.0 if trench > 1 and length > 1 else 0.0) - 1e-3 * trench
        is_blocked = not is_kept and is_fenced(setting.fences, x, y, to_x, to_y)
        weight = trench + length + crossing + FAR_M * is_blocked
        if weight < least:
            least, node.way, node.turn_v, node.is_blocked = weight, way, v, is_blocked
            node.length, node.crossing, node.crest = trench + length, 0.0 if is_kept else crossing, crest
            node.crest_share = crest_at if way == STRAIGHT else 0.5
        if is_kept:
            break


@routine
def _gather(setting: Setting, state: State) -> None:
    """Routes what has moved, and puts each node's own draw and need in `by_shift`."""
    terms, nodes, table, waiting = setting.terms[0], state.nodes, state.by_shift, state.order[1]
    for at in range(len(nodes)):
        waiting[at] = 0
    for at in range(len(nodes)):
        node = nodes[at]
        if node.kind == UNUSED:
            continue
        if at:
            waiting[node.parent] += 1
            if node.is_routed <= 0 or nodes[node.parent].is_routed < 0:
                _route(setting, state, node, nodes[node.parent])
        for shift in range(terms.shifts):
            table[at, shift, FLOW] = table[at, shift, PRICE] = table[at, shift, HOURS] = 0.0
            table[at, shift, NEED] = node.level + terms.least_head if at else -FAR_M
        if node.kind == VALVE:
            table[at, node.shift, FLOW], table[at, node.shift, NEED] = node.flow, node.need
            table[at, node.shift, PRICE] = node.keenness * terms.head_price * node.flow * node.run_h
            table[0, node.shift, HOURS] = max(table[0, node.shift, HOURS], node.run_h)


@routine
def _main(setting: Setting, state: State, at: int) -> tuple[float, float]:
    """The cost and the fault of a node's main. It hands what the node draws and needs on to its parent."""
    terms, node, table, most, drive, pumped = setting.terms[0], state.nodes[at], state.by_shift, 0.0, 0.0, 0.0
    for shift in range(terms.shifts):
        flow = table[at, shift, FLOW]
        table[at, shift, HOURS] = flow**terms.power if flow and node.length > 0.01 else 0.0
        most, drive = max(most, flow), drive + table[at, shift, PRICE] * table[at, shift, HOURS]
        pumped += table[0, shift, HOURS] * flow * table[at, shift, HOURS]
    length, drive = node.length * (1 + terms.fittings), drive * (1 + terms.fittings)
    size = setting.main_sizes[cheapest(setting.main_sizes, most, 1.0, drive)]
    # Its loss is surcharged too, or a short cut across the rows would pay in energy alone.
    resistance, limit = size.resistance, size.most_flow
    cost = size.cost * node.length + node.crossing * (size.cost + terms.head_price * pumped * resistance)
    if node.resistance:
        resistance, limit, cost = node.resistance, node.most_flow, 0.0
    elif is_kept_main(node, state.nodes[node.parent]):  # the designer drew it to be used
        cost = 0.0 if most else _IDLE * terms.trunk * node.length
    for shift in range(terms.shifts):
        lost = resistance * length * table[at, shift, HOURS]
        need = max(table[at, shift, NEED] + lost, node.crest + terms.least_head + lost * node.crest_share)
        table[node.parent, shift, NEED] = max(table[node.parent, shift, NEED], need)
        table[node.parent, shift, FLOW] += table[at, shift, FLOW]
        table[node.parent, shift, PRICE] += table[at, shift, PRICE]
    too_fast = max(most / limit - 1, 0.0) * min(node.length / 10, 1.0)
    return cost, terms.scale * (node.is_blocked + too_fast / 2)


@routine
def _supply(terms: Record, table: Record) -> tuple[float, float]:
    """The energy and the faults. `table` is the source's."""
    hours = energy = fault = most = total = squares = count = 0.0
    for shift in range(terms.shifts):
        flow = table[shift, FLOW]
        if flow:
            most = max(most, table[shift, NEED] - looked_up(terms.supply_head, flow / terms.supply_step))
    for shift in range(terms.shifts):
        flow = table[shift, FLOW]
        if flow:
            at = flow / terms.supply_step
            lacking, full = table[shift, NEED] - looked_up(terms.supply_head, at), looked_up(terms.supply_pump, at)
            head = max(lacking, 0.0) if terms.is_variable else full if terms.is_limited else most
            energy += flow * table[shift, HOURS] * head * looked_up(terms.supply_waste, at)
            fault += _OVER_A_LIMIT * max(flow / terms.most_flow - 1, 0.0) / terms.shifts**0.5
            fault += _PER_M_LACKING * terms.is_limited * max(lacking - full, 0.0) / terms.shifts**0.5
            hours, total, squares, count = hours + table[shift, HOURS], total + flow, squares + flow**2, count + 1
    fault += _OVER_A_LIMIT * max(hours / terms.hours - 1, 0.0)
    uneven = (
        (_UNEVEN if terms.is_variable else _UNEVEN_AT_ONE_SPEED) * (squares * count / total**2 - 1) if total else 0.0
    )
    return terms.energy * energy + terms.scale * uneven, terms.scale * fault


@routine
def cost_of_network(setting: Setting, state: State) -> tuple[float, float]:
    """With the blocks', and the faults. A junction that leads nowhere is taken away."""
    terms, nodes, waiting, cost, fault = setting.terms[0], state.nodes, state.order[1], 0.0, 0.0
    _gather(setting, state)
    for leaf in range(1, len(nodes)):
        at = leaf
        while at and nodes[at].kind != UNUSED and not waiting[at]:
            node = nodes[at]
            if node.kind == JUNCTION and node.is_routed != _IN_USE:
                node.kind = UNUSED
            else:
                of_main = _main(setting, state, at)
                cost, fault = cost + of_main[0], fault + of_main[1]
                if nodes[node.parent].kind == JUNCTION:
                    nodes[node.parent].is_routed = _IN_USE
            if node.kind == VALVE:
                cost, fault = cost + node.cost, fault + node.fault
                if node.length > 0.01 or nodes[node.parent].kind > VALVE:
                    cost += terms.valve * (_PLACE + _INLAND * cell_at(terms, setting.cells, node.x, node.y).inland)
            cost += _FITTING * terms.valve * (node.kind == JUNCTION)
            waiting[at], node.is_routed, at = -1, 1, node.parent
            waiting[at] -= 1
    nodes[0].is_routed = 1
    of_supply = _supply(terms, state.by_shift[0])
    return cost + of_supply[0], fault + of_supply[1]
