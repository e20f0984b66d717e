"""Where labels go: beside their own arc or node, and clear of everything else."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from flowkit.viz.geometry import (
    AROUND,
    RADIUS,
    STEPS,
    Box,
    Edges,
    Floats,
    Points,
    bezier,
    box_distance,
    route_arcs,
)

_SHORT = 14  # half the width of a label that is never worth slanting


@lru_cache(maxsize=256)
def place_labels(
    nodes: tuple[Box, ...], arcs: Edges, size: complex, halves: tuple[complex, ...], slant: bool
) -> dict[int, tuple[complex, complex]]:
    """The centre and direction of each label, by its index in `halves`: arcs, then nodes.

    A half of 0 means no label. With `slant`, long labels run along their arcs. Each label takes
    the best of some dozens of spots, given the others, until none moves.
    """
    slant = slant and any(half.real > _SHORT for half in halves[: len(arcs)])
    options = {k: _spots(nodes, arcs, size, k, h, slant) for k, h in enumerate(halves) if h}
    chosen: dict[int, tuple[complex, complex]] = {}
    for _ in range(4):
        before = dict(chosen)
        for label, (spot, turn, cost) in options.items():
            chosen.pop(label, None)
            others = np.array([(*chosen[k], halves[k]) for k in chosen], dtype=complex)
            others = others.reshape(-1, 3)
            reach = abs(spot - spot.mean()).max() + abs(halves[label]) + abs(others[:, 2]) + 7
            gaps = _gaps(
                spot, turn, halves[label], *others[abs(others[:, 0] - spot.mean()) < reach].T
            )
            crowding = (90 - 4 * gaps).sum(axis=1, where=gaps < 1) + np.maximum(0, 7 - gaps).sum(1)
            best = np.argmin(cost + crowding)
            chosen[label] = complex(spot[best]), complex(turn[best])
        if chosen == before:
            break
    return chosen


def _gaps(
    spot: Points, turn: Points, half: complex, centres: Points, turns: Points, halves: Points
) -> Floats:
    """From a label at each spot to each of some rectangles, negative where they overlap."""
    offset, between = spot[:, None] - centres, turn[:, None] / turns
    return np.maximum(
        box_distance(offset / turns, halves + _extent(half, between)),
        box_distance(offset / turn[:, None], half + _extent(halves, between)),
    )


def _extent(half: complex | Points, turn: Points) -> Points:
    """Half the size of the upright box round a turned one."""
    cos, sin = abs(turn.real), abs(turn.imag)
    return cos * half.real + sin * half.imag + 1j * (sin * half.real + cos * half.imag)


@lru_cache(maxsize=2048)
def _spots(
    nodes: tuple[Box, ...], arcs: Edges, size: complex, label: int, half: complex, slant: bool
) -> tuple[Points, Points, Floats]:
    """Where one label could go, which way, and how bad that is before other labels count."""
    routes = route_arcs(nodes, arcs, size)
    traces = bezier(np.array(routes).reshape(-1, 4).T[:, :, None], STEPS)
    centres = np.array([node.centre for node in nodes])
    cores = np.array([node.half for node in nodes]) - RADIUS * (1 + 1j)
    if label < len(arcs):
        loop = arcs[label][0] == arcs[label][1]
        spot, turn, cost = _beside_arc(traces[label], half, slant and not loop)
    else:
        spot, turn, cost = _beside_node(nodes[label - len(arcs)], half)
    near = abs(traces - spot.mean()).min(axis=1) < abs(spot - spot.mean()).max() + abs(half) + 9
    offsets = (spot[:, None, None] - traces[near]) / turn[:, None, None]
    to_arcs = box_distance(offsets, half).min(axis=2)
    to_nodes = _gaps(spot, turn, half, centres, np.ones_like(centres), cores) - RADIUS
    cost += (50 - 12 * to_arcs).sum(axis=1, where=to_arcs < 1.5)
    # Close to another arc, it could be taken for that arc's label.
    cost += np.maximum(0, 11 - to_arcs).sum(axis=1, where=np.flatnonzero(near) != label)
    cost += (80 - 4 * to_nodes).sum(axis=1, where=to_nodes < 2.5)
    cost += 40 * np.maximum(0, box_distance(spot - size / 2, size / 2 - _extent(half, turn)))
    return spot, turn, cost


def _beside_arc(trace: Points, half: complex, slant: bool) -> tuple[Points, Points, Floats]:
    gaps = [2, 4.5] if slant else [3.5, 8, 15]
    at = np.repeat(np.arange(6, 55, 2 if slant else 3), 2 * len(gaps))
    side, gap = np.resize([1, -1], len(at)), np.resize(np.repeat(gaps, 2), len(at))
    along = np.exp(1j * np.angle(trace[at + 1] - trace[at - 1]))
    normal = 1j * side * along
    # Text runs from left to right, and upwards on an arc that is nearly vertical.
    turn = np.where(along.real > 0.05 * along.imag, along, -along) if slant else np.ones_like(along)
    reach = _extent(half, normal / turn).real + gap
    bulge = trace[30] - (trace[0] + trace[-1]) / 2
    inside = (normal * np.conj(bulge)).real < -2
    cost = abs(at - 30) / 5 + 0.8 * gap + 7 * inside + 0.3 * normal.imag - 0.1 * normal.real
    return trace[at] + normal * reach, turn, cost


def _beside_node(node: Box, half: complex) -> tuple[Points, Points, Floats]:
    distance = np.arange(RADIUS, abs(node.half + half) + 20)
    rays = AROUND[:, None] * distance
    gaps = box_distance(rays, node.half + half - RADIUS * (1 + 1j)) - RADIUS
    spots = [rays[np.arange(len(rays)), (gaps >= gap).argmax(axis=1)] for gap in (4, 11)]
    cost = abs(AROUND.real) + 0.2 * AROUND.imag
    spot = node.centre + np.concatenate(spots)
    return spot, np.ones_like(spot), np.concatenate([cost, cost + 5])
