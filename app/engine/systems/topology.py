"""Which way the water goes in a set of pipes, and what keeps them from being a tree."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

Node = TypeVar("Node", bound=Hashable)


class Walk(Generic[Node]):
    """From the source along pipes, each given by its two ends in either order.

    `order` has each pipe after the one that feeds it, and one whole branch before the next.
    `loop` has the pipes of a loop, if there is one.

    >>> Walk("a", [("a", "b"), ("c", "b"), ("b", "d"), ("c", "d")]).loop
    [1, 2, 3]
    """

    def __init__(self, source: Node, ends: Sequence[tuple[Node, Node]]) -> None:
        self.order: list[int] = []
        self.loop: list[int] = []
        self.upstream: dict[int, Node] = {}
        self.feeder: dict[Node, int | None] = {source: None}
        meeting = defaultdict(list)
        for pipe, (one, other) in enumerate(ends):
            meeting[one].append((pipe, one, other))
            meeting[other].append((pipe, other, one))
        waiting = meeting[source][::-1]
        while waiting:
            pipe, start, end = waiting.pop()
            if pipe in self.upstream:
                continue
            if end in self.feeder:
                self.loop = self.loop or sorted({*self.path_to(start)} ^ {*self.path_to(end)} | {pipe})
                continue
            self.order.append(pipe)
            self.upstream[pipe], self.feeder[end] = start, pipe
            waiting += meeting[end][::-1]

    def path_to(self, node: Node) -> list[int]:
        """Its pipes, from the source."""
        path = []
        while (pipe := self.feeder[node]) is not None:
            path.append(pipe)
            node = self.upstream[pipe]
        return path[::-1]
