"""Whether one node of a large directed graph is above another, without recursion and with its arrays on disk.

One depth-first walk numbers the nodes and finds the cycles (Tarjan's algorithm). A node that the walk reached
from another is below it, and a node outside the range of components that another reaches is not; both are
answered at once. Only the rest needs a search, which goes up and stops only at nodes with several parents.
"""

import mmap
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import chain
from typing import Self


class Reachability:
    """Nodes are numbered from 1, so that 0 can mean none."""

    def __init__(self, nodes: int, edges: int, pairs: Iterable[tuple[int, int]]) -> None:
        self._files = ExitStack()
        self.cyclic = False
        # Linked lists of the edges out of each node and into it.
        first_out, next_out, child = self._array(nodes), self._array(edges), self._array(edges)
        self._first_in, self._next_in, self._parent = self._array(nodes), self._array(edges), self._array(edges)
        for edge, (above, below) in enumerate(pairs, 1):
            child[edge], next_out[edge], first_out[above] = below, first_out[above], edge
            self._parent[edge], self._next_in[edge], self._first_in[below] = above, self._first_in[below], edge
        self._entered, self._left = self._array(nodes), self._array(nodes)  # the walk's clock
        self._component = self._array(nodes)  # numbered as they are finished, so those below come first
        self._lowest = self._array(nodes)  # the lowest component that the node reaches
        self._fork = self._array(nodes)  # going up the walk's path, the nearest node that has another parent
        self._seen, self._searches = self._array(nodes), 0
        self._walk(nodes, first_out, next_out, child)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._files.close()

    def _array(self, size: int) -> memoryview:
        file = self._files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        # Written out, since a mapped page that finds the disk full kills the process.
        for _ in range(size // 4096 + 1):
            file.write(bytes(4 * 4096))
        file.flush()
        mapped = self._files.enter_context(mmap.mmap(file.fileno(), 0))
        return self._files.enter_context(self._files.enter_context(memoryview(mapped)).cast("i"))

    def _walk(self, nodes: int, pending: memoryview, next_out: memoryview, child: memoryview) -> None:
        entered, left, component, lowest, fork = self._entered, self._left, self._component, self._lowest, self._fork
        first_in, next_in = self._first_in, self._next_in
        came_from, back, waiting = self._array(nodes), self._array(nodes), self._array(nodes)
        clock = components = last_waiting = 0
        everyone = range(1, nodes + 1)
        for node in chain((node for node in everyone if not first_in[node]), everyone):
            if entered[node]:
                continue
            while node:
                if not entered[node]:
                    clock += 1
                    entered[node] = back[node] = clock
                    lowest[node], waiting[node], last_waiting = nodes + 1, last_waiting, node
                    other_parent = next_in[first_in[node]] if came_from[node] else first_in[node]
                    fork[node] = node if other_parent else fork[came_from[node]]
                if edge := pending[node]:
                    below = child[edge]
                    if not entered[below]:  # the edge is taken up again on the way back
                        came_from[below], node = node, below
                        continue
                    pending[node] = next_out[edge]
                    lowest[node] = min(lowest[node], lowest[below])
                    if not component[below]:
                        back[node], self.cyclic = min(back[node], back[below]), True
                    continue
                left[node] = clock
                if back[node] == entered[node]:
                    components += 1
                    reach, member = min(lowest[node], components), 0
                    while member != node:
                        member, last_waiting = last_waiting, waiting[last_waiting]
                        component[member], lowest[member] = components, reach
                node = came_from[node]

    def together(self, one: int, other: int) -> bool:
        """Whether two nodes are in one cycle."""
        return self._component[one] == self._component[other]

    def above(self, top: int, bottom: int) -> bool:
        """Whether a path of edges leads from `top` down to another node, `bottom`."""
        entered, component, seen = self._entered, self._component, self._seen
        first, last, lowest, highest = entered[top], self._left[top], self._lowest[top], component[top]
        self._searches += 1
        nodes = [bottom]
        while nodes:
            node = nodes.pop()
            if first <= entered[node] <= last or component[node] == highest:
                return True
            fork = self._fork[node]
            if fork and seen[fork] != self._searches and lowest <= component[node] <= component[fork] <= highest:
                seen[fork] = self._searches
                edge = self._first_in[fork]
                while edge:
                    nodes.append(self._parent[edge])
                    edge = self._next_in[edge]
        return False
