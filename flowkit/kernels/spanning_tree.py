"""The arrays that the network simplex kernel works on, kept between solves."""

from __future__ import annotations

import math

import numpy as np

from flowkit._numbers import Array, largest
from flowkit._progress import report
from flowkit.kernels.compiler import WORK_PER_CALL
from flowkit.kernels.network_simplex import PAUSED, RUN, UNBOUNDED, pivot, price_tree


def cost_limit(n: int) -> int:
    """The largest cost for which no potential overflows int64."""
    return 2**59 // (n + 1)


class SpanningTree:
    """A tree solution of an integer problem with lower bounds 0.

    It starts with every supply on an artificial arc. An arc whose capacity is `unlimited` has no
    limit; that number must be over twice any flow.
    """

    def __init__(
        self, tail: Array, head: Array, capacity: Array, supply: Array, unlimited: int
    ) -> None:
        n, m = len(supply), len(tail)
        # Files list arcs node by node. Striding gives each pricing block arcs from all over.
        stride = max(m // max(n, 1), 3)
        order = [np.arange(first, m, stride) for first in range(stride)]
        # Padding repeats arc 0 in a state in which it is never priced.
        self._m, self._order = m, np.concatenate([*order, np.zeros(-m % RUN, dtype=np.int64)])
        self._tail = tail.astype(np.uint32)[self._order]
        self._head = head.astype(np.uint32)[self._order]
        self._capacity, self._unlimited = capacity[self._order], unlimited
        self._state = (np.arange(len(self._order)) < m).astype(np.int8)

        supply = np.append(supply, np.zeros(1, dtype=supply.dtype))
        self._parent = np.full(n + 1, n, dtype=np.uint32)
        self._link = np.full(n + 1, len(self._order), dtype=np.int64)
        self._room_up = np.where(supply < 0, -supply, unlimited - supply)
        self._room_down = unlimited - self._room_up
        self._size = np.append(np.ones(n, dtype=np.int64), n + 1)
        self._last = np.arange(n + 1, dtype=np.uint32)
        self._after, self._before = np.roll(self._last, -1), np.roll(self._last, 1)
        self._potential = np.zeros(n + 1, dtype=np.int64)
        self._next_arc, self._runs = 0, math.isqrt(m) // RUN + 1
        self._cold = True
        self.pivots = 0

    def optimise(self, cost: Array) -> list[int] | None:
        """Pivot to an optimum. Returns the arcs of an unbounded cycle, if there is one.

        Call `drop_unshipped` before calling this again.
        """
        n, m = len(self._parent) - 1, self._m
        dearest = int(largest(cost))
        kind = np.int64 if dearest <= cost_limit(n) else object
        cost = cost.astype(kind, copy=False)[self._order]
        penalty = n * dearest + 1  # more than any path costs
        self._potential = potential = np.zeros(n + 1, dtype=kind)
        if self._cold:
            potential[self._room_up < self._room_down] = penalty
            self._cold = False
        else:
            price_tree(m, self._tail, cost, self._parent, self._link, self._after, potential)
        status = PAUSED
        while status == PAUSED:
            status, arc, pivots = pivot(
                m, self._tail, self._head, self._capacity, cost, self._state,
                self._parent, self._link, self._room_up, self._room_down,
                self._size, self._last, self._after, self._before, potential,
                self._unlimited, 2 * penalty, self._runs, self._next_arc, WORK_PER_CALL,
            )  # fmt: skip
            self._next_arc = arc
            self.pivots += pivots
            if status == PAUSED:
                report(f"{self.pivots:,} pivots")
        return self._cycle(arc) if status == UNBOUNDED else None

    def drop_unshipped(self) -> Array:
        """Remove from the problem the supply still on artificial arcs, and return it."""
        artificial = self._link == len(self._tail)
        up, down = self._room_up, self._room_down
        unshipped = np.where(artificial, np.where(up < down, -up, down), 0)
        up[artificial], down[artificial] = self._unlimited, 0
        return unshipped[:-1]

    @property
    def flow(self) -> Array:
        strided = np.where(self._state < 0, self._capacity, 0)
        nodes = np.flatnonzero(self._link < len(self._tail))
        arcs = self._link[nodes]
        upward = self._tail[arcs] == nodes
        strided[arcs] = np.where(upward, self._room_down[nodes], self._room_up[nodes])
        flow = np.empty(self._m, dtype=strided.dtype)
        flow[self._order[: self._m]] = strided[: self._m]
        return flow

    @property
    def potential(self) -> Array:
        """The node potentials, shifted so that the least is 0."""
        potential = self._potential[:-1]
        return potential - potential.min() if len(potential) else potential

    def _cycle(self, entering: int) -> list[int]:
        down, up = self._tail[entering], self._head[entering]
        descent, ascent = [], []
        while down != up:
            if self._size[down] < self._size[up]:
                descent.append(self._link[down])
                down = self._parent[down]
            else:
                ascent.append(self._link[up])
                up = self._parent[up]
        return self._order[[entering, *ascent, *reversed(descent)]].tolist()
