"""Where nodes and arcs go, in pixels. A point is a complex number x + iy, with y down."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Edges = tuple[tuple[int, int], ...]
Floats = NDArray[np.float64]

RADIUS = 15
_MARGIN = 26 + 27j
_ROOM = 390 + 340j
_SHORTEST_ARC, _USUAL_ARC, _LARGEST_PICTURE = 36, 105, 1500
STEPS = np.linspace(0, 1, 61)
AROUND = np.exp(2j * np.pi * (np.arange(16) / 16 - 0.25))


@dataclass(frozen=True)
class Box:
    """A rectangle, from its centre and half its width + i half its height."""

    centre: complex
    half: complex

    def distance(self, points: Points, rounding: float = 0) -> Floats:
        """From the outline to each point, negative inside; corners have radius `rounding`."""
        return box_distance(points - self.centre, self.half - rounding * (1 + 1j)) - rounding


def box_distance(offset: Points, half: complex | Points) -> Floats:
    """From the outline of a rectangle about 0 to each point, negative inside."""
    x, y = abs(offset.real) - half.real, abs(offset.imag) - half.imag
    return np.hypot(np.maximum(x, 0), np.maximum(y, 0)) + np.minimum(np.maximum(x, y), 0)


def contact(chord: Points, both: Points) -> Floats:
    """How far apart two nodes are when they touch in this direction; `both` sums their halves."""
    along = chord / abs(chord)
    return 1 / np.hypot(along.real / both.real, along.imag / both.imag)


@lru_cache(maxsize=64)
def place_nodes(
    positions: tuple[complex, ...], halves: tuple[complex, ...], width: float | None, pixels: bool
) -> tuple[tuple[Box, ...], complex]:
    """The nodes' boxes and the picture's size, which depend on neither arcs nor labels.

    If the positions are in `pixels` already, they may be spread further but never shrunk.
    """
    if not positions:
        return (), 2 * _MARGIN
    points, half = np.conj(positions), np.array(halves)
    u, v = np.triu_indices(len(points), 1)
    if len(u):
        chord = points[u] - points[v]
        touching = contact(chord, half[u] + half[v])
        span = complex(np.ptp(points.real), np.ptp(points.imag))
        room = _ROOM - 2 * _MARGIN - 2 * complex(half.real.max(), half.imag.max())
        if width is not None:
            room += width - _ROOM.real
        fitting = 1 / max(span.real / max(room.real, 1), span.imag / room.imag)
        usual = ((touching + _USUAL_ARC) / abs(chord)).max() if width is None else np.inf
        least = min(((touching + _SHORTEST_ARC) / abs(chord)).max(), _LARGEST_PICTURE / abs(span))
        points = points * max(1 if pixels else least, min(fitting, usual))
    low, high = points - half, points + half
    corner = complex(low.real.min(), low.imag.min()) - _MARGIN
    size = complex(high.real.max(), high.imag.max()) + _MARGIN - corner
    # A picture one node wide or high still needs room for loops, bends and labels.
    padded = complex(max(size.real, 200), max(size.imag, 130))
    points = points - corner + (padded - size) / 2
    return tuple(Box(complex(z), h) for z, h in zip(points, halves, strict=True)), padded


def bezier(controls: Points, t: Floats) -> Points:
    """Points of the cubic curve with these four control points."""
    a, b, c, d = controls
    return (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d


def trimmed(controls: Points, start: float, end: float) -> Points:
    """The control points of the part of a curve between two parameter values."""
    t = np.array([start, end])
    a, b, c = np.diff(controls)
    first, last = bezier(controls, t)
    out, back = (end - start) * ((1 - t) ** 2 * a + 2 * (1 - t) * t * b + t**2 * c)
    return np.array([first, first + out, last - back, last])


@lru_cache(maxsize=256)
def route_arcs(nodes: tuple[Box, ...], arcs: Edges, size: complex) -> tuple[Points, ...]:
    """A cubic curve for each arc, from outline to outline, clear of the other nodes."""
    bundles = defaultdict(list)
    for arc, (u, v) in enumerate(arcs):
        bundles[min(u, v), max(u, v)].append(arc)
    routes: dict[int, Points] = {}
    # Loops come last, and take the space that is left.
    for (u, v), members in sorted(bundles.items(), key=lambda item: item[0][0] == item[0][1]):
        if u == v:
            for arc in members:
                routes[arc] = _loop(nodes, u, list(routes.values()), size)
            continue
        members.sort(key=lambda arc: arcs[arc])
        for arc, curve in zip(members, _bundle(nodes, u, v, len(members), size), strict=True):
            routes[arc] = curve if arcs[arc][0] == u else curve[::-1]
    return tuple(_between(routes[arc], nodes[u], nodes[v]) for arc, (u, v) in enumerate(arcs))


def _bundle(nodes: Sequence[Box], u: int, v: int, count: int, size: complex) -> list[Points]:
    start, chord = nodes[u].centre, nodes[v].centre - nodes[u].centre
    others = [node for w, node in enumerate(nodes) if w not in (u, v)]
    straight = start + chord * np.linspace(0, 1, 4)
    bulge = 1j * chord / abs(chord) * np.array([0, 4 / 3, 4 / 3, 0])
    offsets = (np.arange(count) - (count - 1) / 2) * (22 if count == 2 else 28)
    options = []
    # The bundle swerves as a whole, or else opens to let a node through.
    moves = [np.full(count, shift) for shift in sorted(range(-96, 97, 8), key=abs)]
    if count > 1:
        moves += [np.where(offsets > 0, shift, -shift) for shift in range(8, 49, 8)]
    for move in moves:
        curves = [straight + bulge * offset for offset in offsets + move]
        trouble = _trouble(np.concatenate([bezier(c, STEPS) for c in curves]), others, size)
        if not trouble:
            return curves
        options.append((trouble + abs(move[0]) / 10, curves))
    return min(options, key=lambda option: option[0])[1]


def _loop(nodes: Sequence[Box], v: int, routes: list[Points], size: complex) -> Points:
    node, others = nodes[v], [*nodes[:v], *nodes[v + 1 :]]
    taken = np.concatenate([[-99j], *(bezier(route, STEPS) for route in routes)])

    def curve(direction: complex) -> Points:
        reach = 48 + np.hypot(direction.real * node.half.real, direction.imag * node.half.imag) - 15
        return node.centre + direction * np.array([0, reach - 32j, reach + 32j, 0])

    def crowding(controls: Points) -> float:
        points = bezier(controls, STEPS[10:-10])
        nearest = abs(points[:, None] - taken).min()
        # Its label goes beyond the tip.
        beyond = node.centre + 1.6 * (points[20:21] - node.centre)
        room = _trouble(points, others, size) + _trouble(beyond, others, size) / 4
        return float(room + 2 * max(0, 16 - nearest))

    return min(map(curve, AROUND), key=crowding)


def _trouble(points: Points, nodes: Sequence[Box], size: complex) -> float:
    """How far a curve comes too close to nodes or leaves the picture."""
    centres = np.array([node.centre for node in nodes], dtype=complex)
    cores = np.array([node.half for node in nodes], dtype=complex) - RADIUS * (1 + 1j)
    gaps = box_distance(points[:, None] - centres, cores).min(axis=0) - RADIUS
    outside = Box(size / 2, size / 2).distance(points).max() + 3
    return float(3 * np.maximum(0, 8 - gaps).sum() + 5 * max(0, outside))


def _between(controls: Points, tail: Box, head: Box) -> Points:
    t = np.linspace(0, 1, 400)
    points = bezier(controls, t)
    free = t[(tail.distance(points, RADIUS) > 1.5) & (head.distance(points, RADIUS) > 1.5)]
    return trimmed(controls, free[0], free[-1]) if len(free) > 1 else controls
