"""Room for a network's own names and numbers, which are often longer than the book's."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from flowkit.viz import shapes, svg
from flowkit.viz.geometry import Floats, Points, contact

if TYPE_CHECKING:
    from flowkit.network import Network

_NODE_GAP, _ARROWHEAD = 26, 30
_LONGEST_LABEL = 200


class Spaced(dict[Any, tuple[float, float]]):
    """Positions in pixels, far enough apart for each arc's label to run along it."""


def needs_room(net: Network) -> bool:
    """Whether the network is too much for a picture that fits a phone."""
    wide = any(svg.text_width(str(label)) > 45 for label in net.nodes)
    return net.m > 0 and (wide or net.n > 12 or net.m > 20 or _label_widths(net).max() > 65)


def spaced(net: Network, points: Points, columns: bool) -> Points:
    """The same arrangement in pixels. It is stretched if in `columns`, and else eased apart."""
    halves = np.array([shapes.node_size(shapes.name_lines(label)) for label in net.nodes])
    u, v = np.triu_indices(net.n, 1)
    free, joined = (amounts[u, v] for amounts in _free_lengths(net))

    def shortfall(at: Points) -> Floats:
        """By what factor each pair of nodes is too close."""
        chord = at[u] - at[v]
        return (contact(chord, halves[u] + halves[v]) + free) / abs(chord)

    if columns:
        points = _in_columns(net, points, halves, free.max())
        return points * max(1, shortfall(points).max())
    # Scaling alone would let the one shortest arc decide the size of the whole picture.
    points = points * np.quantile(shortfall(points)[joined > 0], 0.6)
    for _ in range(60):
        push = 0.2 * (points[u] - points[v]) * np.maximum(0, shortfall(points) - 1)
        np.add.at(points, u, push)
        np.add.at(points, v, -push)
    return points * shortfall(points).max()


def _in_columns(net: Network, points: Points, halves: Points, free: float) -> Points:
    """Arcs between two columns cross, so their labels need the clear stretches at either end."""
    _, column, counts = np.unique(points.real, return_inverse=True, return_counts=True)
    busiest = np.bincount(column[net.tail]).max()
    height = max(42 * busiest, (2 * halves.imag.max() + _NODE_GAP) * (counts.max() - 1))
    crossed = (np.minimum(counts[1:], counts[:-1]) > 1).any()
    across = max(2 * halves.real.max() + free * (1.6 if crossed else 1), 0.4 * height)
    return across * column + 1j * points.imag * height / (np.ptp(points.imag) or 1)


def _free_lengths(net: Network) -> tuple[Floats, Floats]:
    """For each pair of nodes, the distance wanted between their outlines, and their arcs."""
    count, label = np.zeros((2, net.n, net.n))
    for ends in ((net.tail, net.head), (net.head, net.tail)):
        np.add.at(count, ends, 1)
        np.maximum.at(label, ends, _label_widths(net))
    # Arcs that leave a node at narrow angles part company only further out.
    degree = count.sum(axis=1)
    fan = 5 * np.clip(np.maximum.outer(degree, degree) - 3, 0, 12) + 20 * np.clip(count - 1, 0, 3)
    return np.where(count, label + _ARROWHEAD + fan, _NODE_GAP), count


def _label_widths(net: Network) -> Floats:
    """Of "flow/capacity @cost". The flow is not known, so guess that it is as long as its bound."""

    def width(value: Any) -> float:
        return svg.text_width(svg.number(value))

    flow = max(map(width, [*abs(net.supply[net.supply != 0]), 0]))
    limits = [width(capacity) for capacity in net.capacity]
    if not net.supply.any():
        flow = max(limits)
    priced = net.cost.any() or net.supply.any()
    widths = [
        flow + 4 + limit + (width(lower) + 17) * bool(lower) + (17 + width(cost)) * priced
        for limit, lower, cost in zip(limits, net.lower, net.cost, strict=True)
    ]
    # Supplies without linear costs suggest convex ones, whose flows and slopes have decimals.
    convex = net.polynomial is not None or (net.supply.any() and not net.cost.any())
    return np.clip(widths, width(3.33) + 17 + width(3.33) if convex else 0, _LONGEST_LABEL)
