"""Changes to a layout's blocks, shifts and mains, each by chance. Each answers whether anything came of it."""

import math
import random

from app.engine.compiled import routine
from app.engine.layouts.geometry import any_of, any_step, clamp, row_at, rows_of
from app.engine.layouts.piping import is_kept_main
from app.engine.layouts.records import JUNCTION, ON_KEPT_MAIN, UNUSED, VALVE, Record, Records, Setting, State

MOVED, CHANGED = -2, -3
"""For a node's `is_routed`: it is to be stood and estimated again, or only estimated."""


@routine
def any_node(nodes: Records, first_kind: int, last_kind: int) -> int:
    """0 if none is found."""
    for _ in range(6 * len(nodes)):
        at = any_of(len(nodes))
        if first_kind <= nodes[at].kind <= last_kind:
            return at
    return 0


@routine
def _free_slot(nodes: Records) -> int:
    for at in range(len(nodes)):
        if nodes[at].kind == UNUSED:
            return at
    return 0


@routine
def _next_block(nodes: Records, node: Record) -> int:
    for at in range(len(nodes)):
        if nodes[at].kind == VALVE and nodes[at].line == node.line and nodes[at].first == node.last + 1:
            return at
    return 0


@routine
def _put(node: Record, v: float) -> None:
    if not node.is_pinned:
        node.v = clamp(v, node.first - 0.5, node.last + 0.5) if node.kind == VALVE else v
    node.is_routed = MOVED


@routine
def put_back(node: Record) -> bool:
    """Puts a valve within its block, whose rows have changed. False if it is pinned outside them."""
    _put(node, node.v)
    return bool(node.first <= node.last and node.first - 1 < node.v < node.last + 1)


@routine
def move_cut(nodes: Records, node: Record) -> bool:
    """What stands at the cut goes with it."""
    at = _next_block(nodes, node)
    if not at:
        return False
    other, cut = nodes[at], node.last + 0.5
    step = round(any_step(0.6, (other.last - node.first) / 3))
    node.last, other.first = node.last + step, other.first + step
    for index in range(len(nodes)):
        if nodes[index].kind != UNUSED and nodes[index].line == node.line and nodes[index].v == cut:
            _put(nodes[index], cut + step)
    return put_back(node) and put_back(other)


@routine
def slide(setting: Setting, state: State, at: int) -> bool:
    """Along its line: by a step, to an end, or level with a node that it is joined to."""
    nodes, pick = state.nodes, random.random()
    node = nodes[at]
    first, last = (node.first, node.last) if node.kind == VALVE else rows_of(state.lines[node.line])
    other = nodes[node.parent]
    for index in range(len(nodes) if pick < 0.12 else 0):
        if nodes[index].kind != UNUSED and nodes[index].parent == at and random.random() < 0.7:
            other = nodes[index]
    if pick < 0.25:
        v = math.floor(row_at(setting.fields[state.lines[node.line].field], other.x, other.y)) + 0.5
    elif pick < 0.4:
        v = first - 0.5 if pick < 0.325 else last + 0.5
    else:
        v = node.v + round(any_step(0.6, (last - first) / 2))
    before = node.v
    _put(node, clamp(v, first - 0.5, last + 0.5))
    return bool(node.v != before)


@routine
def split(state: State, at: int, shifts: int) -> bool:
    nodes = state.nodes
    node, slot = nodes[at], _free_slot(nodes)
    if not slot or node.first == node.last or state.lines[node.line].is_kept:
        return False
    cut = node.first + math.floor((node.last - node.first) * (random.random() + random.random()) / 2) + 0.5
    nodes[slot] = node
    new, is_together = nodes[slot], random.random() < 0.6
    new.parent, new.shift, new.is_pinned, new.is_shift_kept = at, any_of(shifts), 0, 0
    if node.v < cut or (node.v == cut and random.random() < 0.5):
        node.last, new.first = math.floor(cut), math.ceil(cut)
    else:
        node.first, new.last = math.ceil(cut), math.floor(cut)
    _put(node, cut if is_together else node.v)
    _put(new, cut if is_together else (new.first + new.last) // 2 + 0.5)
    return True


@routine
def merge(nodes: Records, node: Record) -> bool:
    at = _next_block(nodes, node)
    if not at:
        return False
    kept, gone = (node, nodes[at]) if random.random() < 0.5 else (nodes[at], node)
    kept.first, kept.last, kept.is_routed = node.first, nodes[at].last, MOVED
    gone.kind = JUNCTION
    return not gone.is_pinned


@routine
def regroup(nodes: Records, node: Record, shifts: int) -> bool:
    other, before = nodes[any_node(nodes, VALVE, VALVE)], node.shift
    if random.random() < 0.3:
        node.shift = any_of(shifts)
    elif other.kind == VALVE and not other.is_shift_kept:
        node.shift, other.shift = other.shift, node.shift
    return bool(node.shift != before and not node.is_shift_kept)


@routine
def reweigh(node: Record) -> bool:
    node.keenness = clamp(node.keenness * math.exp(any_step(0.15, 2.5)), 0.01, 300.0)
    node.is_routed = CHANGED
    return True


@routine
def _near(nodes: Records, at: int) -> int:
    """The nearest of a few that are not fed through it, or −1."""
    node, found, least = nodes[at], -1, math.inf
    for _ in range(2 + any_of(len(nodes) // 2)):
        other = any_of(len(nodes))
        gap = (nodes[other].x - node.x) ** 2 + (nodes[other].y - node.y) ** 2
        if nodes[other].kind != UNUSED and gap < least:
            above = other
            while above > 0 and above != at:
                above = nodes[above].parent
            if above != at:
                found, least = other, gap
    return found


@routine
def rehang(nodes: Records, at: int) -> bool:
    """From another node. What fed it may be turned round, to be fed by it."""
    node, top = nodes[at], at
    for _ in range(any_of(4) if random.random() < 0.4 else 0):
        if nodes[top].parent > 0 and nodes[nodes[top].parent].kind != ON_KEPT_MAIN:
            top = nodes[top].parent
    other = _near(nodes, top)
    if other < 0 or (other == node.parent and top == at) or (top != at and node.kind == ON_KEPT_MAIN):
        return False
    if is_kept_main(node, nodes[node.parent]):
        return False
    while True:
        above, nodes[at].parent, nodes[at].is_routed = nodes[at].parent, other, 0
        if at == top:
            return True
        at, other = above, at


@routine
def branch(setting: Setting, state: State, at: int) -> bool:
    """A junction goes into a main nearby, and feeds it. In its own main, that is a bend."""
    nodes, pick = state.nodes, random.random()
    node, slot, other = nodes[at], _free_slot(nodes), at if pick < 0.25 else _near(nodes, at)
    if (
        not slot
        or other <= 0
        or is_kept_main(node, nodes[node.parent])
        or is_kept_main(nodes[other], nodes[nodes[other].parent])
    ):
        return False
    end, start = nodes[other], nodes[nodes[other].parent]
    nodes[slot] = end
    new, east, north = nodes[slot], end.x - start.x, end.y - start.y
    new.kind, new.is_pinned, new.line, new.resistance = JUNCTION, 0, -1, 0.0
    share = ((node.x - start.x) * east + (node.y - start.y) * north) / (east**2 + north**2 + 1e-9)
    share = random.random() if other == at else clamp(share - 0.3 * random.random() ** 2, 0.0, 1.0)
    new.x, new.y, new.is_routed = start.x + share * east, start.y + share * north, MOVED
    if random.random() < 0.5:
        new.line = end.line if random.random() < 0.5 else start.line
    if new.line >= 0:
        field = setting.fields[state.lines[new.line].field]
        towards = node if other != at else start if new.line == end.line else end
        new.v = math.floor(row_at(field, towards.x, towards.y)) + 0.5
    elif other == at:
        shift_junction(setting, new)
    end.parent = node.parent = slot
    return True


@routine
def shift_junction(setting: Setting, node: Record) -> bool:
    """By a step, or to a corner of a field or of what is kept out."""
    corners, x, y, least = setting.corners, node.x, node.y, math.inf
    if random.random() < 0.25:
        for _ in range(1 + any_of(min(len(corners), 40))):
            at = any_of(len(corners))
            gap = math.hypot(corners[at, 0] - x, corners[at, 1] - y)
            if gap < least:
                node.x, node.y, least = corners[at, 0], corners[at, 1], gap
    else:
        step, angle = any_step(0.5, 30 * setting.terms[0].cell), math.pi * random.random()
        node.x, node.y = x + step * math.cos(angle), y + step * math.sin(angle)
    node.line, node.is_routed = -1, MOVED
    return True


@routine
def bypass(nodes: Records, at: int) -> bool:
    """What it feeds is fed by its parent, or one of them is, and feeds the others."""
    parent, is_by_first = nodes[at].parent, random.random() < 0.5
    start, count = any_of(len(nodes)), 0
    for step in range(len(nodes)):
        index = (start + step) % len(nodes)
        if nodes[index].kind != UNUSED and nodes[index].parent == at:
            nodes[index].parent, nodes[index].is_routed = parent, 0
            parent, count = index if is_by_first and not count else parent, count + 1
    return count > 0
