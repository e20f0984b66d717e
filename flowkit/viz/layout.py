"""Automatic positions for the nodes of a small network."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from flowkit.viz.geometry import Edges, Points
from flowkit.viz.spacing import Spaced, needs_room, spaced

if TYPE_CHECKING:
    from flowkit.network import Network

_CLEARANCE = 0.33
_NARROW_ANGLE = 0.6
_NUDGES = (0.55j, -0.55j, 1j, -1j, 0.45, -0.45)


def layout(net: Network) -> dict[Any, tuple[float, float]]:
    """Positions {label: (x, y)} with y up, the same on every call.

    Flow runs from left to right, unless another arrangement is much clearer. Pass the result
    to `draw_network` to draw a derived network, such as the residual one, on the same points.
    Long names and numbers get the room they need, even if the picture then outgrows a phone.
    """
    arcs = {(u, v) for u, v in zip(net.tail.tolist(), net.head.tolist(), strict=True) if u != v}

    def ends(label: Any, sign: int) -> tuple[int, ...]:
        if label is not None:
            return (net.index(label),)
        return tuple(np.flatnonzero(sign * net.supply > 0).tolist())

    roomy = bool(arcs) and needs_room(net)
    points, columns = _best(
        net.n, tuple(sorted(arcs)), ends(net.source, 1), ends(net.sink, -1), roomy
    )
    if roomy:
        points = spaced(net, points, columns)
    places = {v: (float(z.real), float(z.imag)) for v, z in zip(net.nodes, points, strict=True)}
    return Spaced(places) if roomy else places


@lru_cache(maxsize=64)
def _best(
    n: int, arcs: Edges, sources: tuple[int, ...], sinks: tuple[int, ...], roomy: bool
) -> tuple[Points, bool]:
    """The clearest arrangement, and whether it is made of columns."""
    if not arcs:
        row, column = np.divmod(np.arange(n), max(1, int(np.ceil(n**0.5))))
        return column - 1j * row, True
    edges = np.array(sorted({(min(arc), max(arc)) for arc in arcs}))
    options = []
    for points, handicap in _candidates(n, arcs, sources, sinks):
        if roomy and _in_stages(points, arcs):
            points = _filled(points)
            return _polished(points, edges, nudges=()) if n <= 30 else points, True
        polished = _polished(points, edges) if n <= 30 and len(edges) <= 90 else points
        nudged = int((~np.isin(polished, points)).sum())
        options.append((_clutter(polished, edges) + handicap + 0.7 * nudged, polished))
    best = min(options, key=lambda option: option[0])[1]
    return best, False


def _in_stages(points: Points, arcs: Edges) -> bool:
    """Whether every arc goes to the next of a few columns, as from plants to depots to shops."""
    places, column = np.unique(points.real, return_inverse=True)
    return len(places) <= 5 and all(column[v] == column[u] + 1 for u, v in arcs)


def _filled(points: Points) -> Points:
    """Short columns spread to nearly the height of the tallest, so that arcs cross less steeply."""
    _, column, counts = np.unique(points.real, return_inverse=True, return_counts=True)
    return points.real + 1j * points.imag * counts.max() / counts[column]


def _candidates(
    n: int, arcs: Edges, sources: tuple[int, ...], sinks: tuple[int, ...]
) -> Iterator[tuple[Points, float]]:
    """Layouts to choose from, each with a handicap for hiding the direction of flow."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from(arcs)
    plain = graph.to_undirected()
    roots = list(sources) or [v for v in graph if not graph.in_degree(v)]
    roots += [min(part) for part in nx.connected_components(plain) if part.isdisjoint(roots)]
    depth = {v: k for k, layer in enumerate(nx.bfs_layers(plain, roots)) for v in layer}
    last = max([1, *(k + 1 for v, k in depth.items() if v not in sinks)])
    yield _layered(plain, depth | dict.fromkeys(sinks, last)), 0
    if nx.is_directed_acyclic_graph(graph):
        generations = enumerate(nx.topological_generations(graph))
        yield _layered(plain, {v: k for k, layer in generations for v in layer}), 0.2
    if nx.is_connected(plain):
        springs = nx.kamada_kawai_layout(plain)
        points = np.array([complex(*springs[v]) for v in range(n)])
        heading = points[list(sinks) or [max(depth, key=depth.__getitem__)]].mean()
        points *= np.exp(-1j * np.angle(heading - points[roots].mean()))
        gaps = abs(points[:, None] - points)[np.triu_indices(n, 1)]
        if gaps.min() > 0.1 * np.mean([abs(points[u] - points[v]) for u, v in arcs]):
            yield points / gaps.min(), 0.6
    turn = np.argsort(list(nx.dfs_preorder_nodes(plain))) / n
    yield -np.exp(-2j * np.pi * turn) / (2 * np.sin(np.pi / n)), 2


def _layered(graph: Any, depth: dict[int, int]) -> Points:
    """A column for each depth, with each node near the average height of its neighbours."""
    levels = sorted(set(depth.values()))
    columns = [[v for v in graph if depth[v] == level] for level in levels]
    spacing = max(1, 0.8 * (max(map(len, columns)) - 1) / max(1, len(columns) - 1))
    points = np.zeros(len(graph), dtype=complex)
    for sweep in range(6):
        for x, column in list(enumerate(columns))[:: -1 if sweep % 2 else 1]:
            if sweep:
                pull = {v: points[list(graph[v]) or [v]].imag.mean() for v in column}
                column.sort(key=pull.__getitem__, reverse=True)
            heights = (len(column) - 1) / 2 - np.arange(len(column))
            points[column] = spacing * x + 1.15j * heights
    return points


def _polished(
    points: Points, edges: NDArray[np.intp], nudges: tuple[complex, ...] = _NUDGES
) -> Points:
    """Nudge nodes, or swap them within a column, for as long as that reduces clutter."""
    best = _clutter(points, edges)
    for _ in range(3):
        before = best
        for v in range(len(points)):
            trials = []
            for step in nudges:
                trials.append(points.copy())
                trials[-1][v] += step
            for u in np.flatnonzero(points[:v].real == points[v].real).tolist():
                trials.append(points.copy())
                trials[-1][[u, v]] = points[[v, u]]
            for trial in trials:
                # Small gains are not worth the loss of symmetry.
                if (clutter := _clutter(trial, edges)) < best - 0.4:
                    points, best = trial, clutter
        if best == before:
            break
    return points


def _clutter(points: Points, edges: NDArray[np.intp]) -> float:
    """Crossings, plus penalties for crowded nodes, narrow angles and a wide picture."""
    gaps = abs(points[:, None] - points) + np.eye(len(points))
    if gaps.min() < 0.1:
        return np.inf
    tail, head = edges.T
    chord = (points[head] - points[tail])[:, None]
    seen = (points - points[tail][:, None]) / chord
    distance = abs(seen - np.clip(seen.real, 0, 1)) * abs(chord)
    distance[np.arange(len(edges))[:, None], edges] = np.inf
    straddles = seen.imag[:, tail] * seen.imag[:, head] < -1e-9
    # Sorted by node and then by angle, so that neighbouring edges of a node are adjacent.
    ends = np.concatenate([tail, head])
    bearings = np.sort(np.angle(np.concatenate([chord, -chord])[:, 0]) + 10 * ends)
    return float(
        (straddles & straddles.T).sum() / 2
        + (4 + 4 * (1 - distance[distance < _CLEARANCE] / _CLEARANCE)).sum()
        + 8 * np.maximum(0, _NARROW_ANGLE - np.diff(bearings)).sum()
        + 15 * np.maximum(0, 0.9 - gaps).sum()
        + 2 * max(0, np.ptp(points.real) - 4)
    )
