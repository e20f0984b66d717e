"""Network simplex pivots on a strongly feasible tree.

Node n is an artificial root, and arc number m stands for any artificial arc. Every other node v
hangs from `parent[v]` by arc `link[v]`, over which it can send `room_up[v]` more and receive
`room_down[v]` more. `after` and `before` thread the nodes in preorder, so the subtree of v is
the `size[v]` nodes from v to `last[v]`. `state` is 1 for an empty arc, -1 for a saturated one
and 0 for a tree arc.
"""

from __future__ import annotations

from typing import Any

from flowkit.kernels.compiler import Kernel

OPTIMAL, UNBOUNDED, PAUSED = 0, 1, 2

# Pricing blocks consist of runs of this many arcs; the arrays are padded to whole runs.
RUN = 16


def _find_entering(
    tail: Any, head: Any, cost: Any, state: Any, potential: Any, start: int, runs: int
) -> tuple[int, int, int]:
    """Block pricing: the best arc of the first block that has an improving one."""
    m = len(tail)
    best, best_run, scanned = 0, -1, 0
    while best_run < 0 and scanned < m:
        # Runs of a fixed length, with no branch inside, compile to vector instructions.
        for _ in range(runs):
            least = 0
            for arc in range(max(start, 0), max(start, 0) + RUN):  # max() spares sign checks
                reduced = cost[arc] + potential[tail[arc]] - potential[head[arc]]
                least = min(least, state[arc] * reduced)
            if least < best:
                best, best_run = least, start
            start = start + RUN if start + RUN < m else 0
        scanned += runs * RUN
    entering = best_run
    while entering >= 0 and best != state[entering] * (
        cost[entering] + potential[tail[entering]] - potential[head[entering]]
    ):
        entering += 1
    return entering, start, scanned


def _rehang(
    inner: int, top: int, outer: int, parent: Any, last: Any, after: Any, before: Any
) -> None:
    """Rethread: cut off the subtree of `top`, root it at `inner`, and put it below `outer`."""
    end = old_last = last[inner]
    left, right = before[inner], after[end]
    node = inner
    while node != top:
        # Append what is left of the next stem node's subtree: the runs either side of the hole.
        node = parent[node]
        node_left, node_last = before[node], last[node]
        after[end], before[node] = node, end
        end = left
        if node_last != old_last:
            node_right = after[node_last]
            after[end], before[right] = right, end
            end, right = node_last, node_right
        left, old_last = node_left, node_last
    after[left], before[right] = right, left
    root = len(parent) - 1
    node = parent[top]
    while node != root and last[node] == old_last:
        last[node] = left
        node = parent[node]

    right = after[outer]
    after[outer], before[inner] = inner, outer
    after[end], before[right] = right, end
    node = outer
    while node != root and last[node] == outer:
        last[node] = end
        node = parent[node]
    last[inner] = end


def _pivot(
    tail: Any, head: Any, capacity: Any, cost: Any, state: Any,
    parent: Any, link: Any, room_up: Any, room_down: Any,
    size: Any, last: Any, after: Any, before: Any, potential: Any,
    unlimited: int, drift: int, runs: int, start: int, work: int,
) -> tuple[int, int, int]:  # fmt: skip
    """Pivot until `work` is spent. Returns a status, an arc and the number of pivots.

    The arc is where pricing resumes, or the one that closes an unbounded cycle.
    """
    root = len(parent) - 1
    pivots = 0
    while work > 0:
        entering, start, scanned = _find_entering(tail, head, cost, state, potential, start, runs)
        if entering < 0:
            return OPTIMAL, start, pivots
        pivots += 1
        sender, receiver = tail[entering], head[entering]
        if state[entering] < 0:
            sender, receiver = receiver, sender

        # The cycle runs from the apex down to the sender, across, and up from the receiver.
        # The last blocking arc in that order leaves, which keeps the tree strongly feasible.
        down, up = sender, receiver
        down_limit = up_limit = capacity[entering]
        down_top = up_top = root
        while down != up:
            work -= 4
            if size[down] < size[up]:
                if room_down[down] < down_limit:
                    down_limit, down_top = room_down[down], down
                down = parent[down]
            else:
                if room_up[up] <= up_limit:
                    up_limit, up_top = room_up[up], up
                up = parent[up]
        apex, amount = up, min(down_limit, up_limit)
        if amount > unlimited // 2:
            return UNBOUNDED, entering, pivots
        work -= scanned

        if amount > 0:
            node = sender
            while node != apex:
                room_down[node] -= amount
                room_up[node] += amount
                node = parent[node]
            node = receiver
            while node != apex:
                room_up[node] -= amount
                room_down[node] += amount
                node = parent[node]

        if up_top != root and up_limit == amount:
            top, inner, outer = up_top, receiver, sender
            new_up, new_down = amount, capacity[entering] - amount
        elif down_top != root:
            top, inner, outer = down_top, sender, receiver
            new_up, new_down = capacity[entering] - amount, amount
        else:
            state[entering] = -state[entering]
            continue
        leaving = link[top]
        if leaving < len(tail):
            flow = room_down[top] if tail[leaving] == top else room_up[top]
            state[leaving] = 1 if flow == 0 else -1
        state[entering] = 0

        moved = size[top]
        node = parent[top]
        while node != apex:
            size[node] -= moved
            node = parent[node]
        node = outer
        while node != apex:
            size[node] += moved
            node = parent[node]
        _rehang(inner, top, outer, parent, last, after, before)

        # Reverse the stem: each node on it takes over the arc of its former child.
        node, new_parent, new_link, new_size = inner, outer, entering, moved
        while new_parent != top:
            link[node], new_link = new_link, link[node]
            room_up[node], new_down, room_down[node], new_up = (
                new_up, room_up[node], new_down, room_down[node],
            )  # fmt: skip
            size[node], new_size = new_size, moved - size[node]
            last[node] = last[inner]
            old_parent = parent[node]
            parent[node] = new_parent
            new_parent, node = node, old_parent

        # Only differences of potentials matter, so shift whichever side is smaller, as long as
        # the root stays within `drift` of zero and nothing can overflow.
        shift = cost[entering] + potential[tail[entering]] - potential[head[entering]]
        if inner == tail[entering]:
            shift = -shift
        front, back = inner, last[inner]
        if 2 * moved > root and abs(potential[root] - shift) <= drift:
            front, back, shift, moved = after[back], before[front], -shift, root + 1 - moved
        # Walking in from both ends lets the processor overlap the two chains of loads.
        for _ in range(moved // 2):
            potential[front] += shift
            potential[back] += shift
            front, back = after[front], before[back]
        if moved % 2:
            potential[front] += shift
        work -= moved
    return PAUSED, start, pivots


def _price_tree(tail: Any, cost: Any, parent: Any, link: Any, after: Any, potential: Any) -> None:
    """Set the potentials that give tree arcs reduced cost 0.

    On entry, `potential` holds the cost of each node's artificial arc, or 0.
    """
    root = len(parent) - 1
    node = after[root]
    while node != root:
        arc = link[node]
        potential[node] += potential[parent[node]]
        if arc < len(tail):
            potential[node] += -cost[arc] if tail[arc] == node else cost[arc]
        node = after[node]


pivot = Kernel(_pivot, _find_entering, _rehang)
price_tree = Kernel(_price_tree)
