"""Annealing a whole layout: its lines, cuts, valves, shifts and mains together."""

import random

from app.engine.compiled import kernel, routine
from app.engine.layouts import moves
from app.engine.layouts.estimating import estimate
from app.engine.layouts.geometry import accepts, any_step, copy_into, rows_of
from app.engine.layouts.line_moves import end_at, reshape, settle
from app.engine.layouts.moves import CHANGED, MOVED, any_node
from app.engine.layouts.piping import cost_of_network, stand
from app.engine.layouts.records import JUNCTION, ON_KEPT_MAIN, UNUSED, VALVE, Record, Records, Setting, State
from app.engine.layouts.taking import cost_of_lines, judge_shape, take_all, take_rows

HARSHEST = 30.0
"""What a fault weighs in the end. It starts at 1, so that the search can pass through layouts that fail."""
_LEEWAY = 0.04  # of the whole cost: how much less tidy and less fed than at the start the lines may become
_MOST_ROWS = 12  # that one move takes the end of a line


@routine
def _move(setting: Setting, state: State) -> bool:
    nodes, pick, shifts = state.nodes, random.random(), setting.terms[0].shifts
    at = any_node(nodes, VALVE, VALVE if pick < 0.68 else ON_KEPT_MAIN if pick < 0.88 else JUNCTION)
    node = nodes[at]
    if not at:
        return False
    if pick < 0.16:
        return moves.move_cut(nodes, node)
    if pick < 0.33:
        return moves.slide(setting, state, at)
    if pick < 0.5:
        return moves.regroup(nodes, node, shifts)
    if pick < 0.62:
        return moves.reweigh(node)
    if pick < 0.68:
        return moves.split(state, at, shifts) if pick < 0.65 else moves.merge(nodes, node)
    if pick < 0.88:
        return moves.rehang(nodes, at) if pick < 0.8 else moves.branch(setting, state, at)
    at = any_node(nodes, JUNCTION, JUNCTION)
    if not at:
        return False
    if pick < 0.91:
        return moves.bypass(nodes, at)
    is_on_line = nodes[at].line >= 0 and pick < 0.99
    return moves.slide(setting, state, at) if is_on_line else moves.shift_junction(setting, nodes[at])


@routine
def _reshape(setting: Setting, line: Record, node: Record) -> bool:
    """Or, if the block is at an end of its line, that end moves."""
    (first, last), is_last = rows_of(line), random.random() < 0.5
    if random.random() > 0.3 or (node.last != last if is_last else node.first != first):
        return reshape(setting, line)
    field, step = setting.fields[line.field], round(any_step(0.6, float(_MOST_ROWS)))
    node.first, node.last = node.first + step * (not is_last), node.last + step * is_last
    end_at(field, line, is_last, node.last if is_last else node.first)
    return settle(field, line) and moves.put_back(node)


@routine
def _take_again(setting: Setting, state: State, index: int) -> None:
    first, last = rows_of(state.lines[index])
    take_rows(setting, state, state.lines[index].field, first - _MOST_ROWS, last + _MOST_ROWS)


@routine
def _renew(setting: Setting, state: State, reshaped: int) -> None:
    for at in range(len(state.nodes)):
        node = state.nodes[at]
        if node.kind != UNUSED:
            is_moved = node.is_routed == MOVED or 0 <= reshaped == node.line
            is_changed = is_moved or node.is_routed == CHANGED or (reshaped >= 0 and state.lines[node.line].is_stale)
            if is_moved:
                stand(setting, state, node)
            elif node.is_routed == CHANGED:
                node.is_routed = 1
            if is_changed and node.kind == VALVE:
                estimate(setting, state, node)


@kernel
def anneal(
    setting: Setting, state: State, lines: Records, nodes: Records, count: int, heats: tuple[float, float], seed: int
) -> tuple[float, float]:
    """Its cost and its faults after so many moves. `lines` and `nodes` are room for copies.

    `heats` are shares of a valve's cost, at the start and at the end. Faults weigh more as it cools.
    """
    random.seed(seed)
    take_all(setting, state)
    for at in range(len(nodes)):
        state.nodes[at].is_routed = MOVED
    terms, cost, fault, reshaped, of_lines = setting.terms[0], 0.0, 0.0, -1, cost_of_lines(setting.terms[0], state)
    most_for_lines = of_lines[0] + _LEEWAY * terms.scale  # or it would keep to a limit by leaving rows unfed
    for move in range(count + 1):
        reshaped, new_lines, is_made = -1, of_lines, True
        if move and random.random() < terms.reshaping:
            node = state.nodes[any_node(nodes, VALVE, VALVE)]
            reshaped = node.line
            if reshaped < 0 or lines[reshaped].is_kept or not _reshape(setting, state.lines[reshaped], node):
                copy_into(state.lines, lines)
                copy_into(state.nodes, nodes)
                continue
            judge_shape(setting, state.lines[reshaped])
            for at in range(len(lines)):
                state.lines[at].is_stale = 0
            _take_again(setting, state, reshaped)
            new_lines = cost_of_lines(terms, state)
            is_made = new_lines[0] <= most_for_lines
        elif move:
            is_made = _move(setting, state)
        if is_made:
            _renew(setting, state, reshaped)
            new_cost, new_fault = cost_of_network(setting, state)
            new_cost, new_fault = new_cost + new_lines[0], new_fault + new_lines[1]
            heat = heats[0] * (heats[1] / heats[0]) ** (move / max(count, 1))
            rise = new_cost - cost + (new_fault - fault) * min(max(0.2 / heat, 1.0), HARSHEST)
            if not move or accepts(rise, heat * terms.valve):
                cost, fault, of_lines = new_cost, new_fault, new_lines
                copy_into(nodes, state.nodes)
                if reshaped >= 0 or not move:
                    copy_into(lines, state.lines)
                continue
        copy_into(state.nodes, nodes)
        if reshaped >= 0:
            copy_into(state.lines, lines)
            _take_again(setting, state, reshaped)
    return cost, fault
