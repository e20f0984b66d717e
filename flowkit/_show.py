"""`show`, kept apart so that importing flowkit does not load the drawing code."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


def show(item: Any, positions: Mapping[Any, tuple[float, float]] | None = None) -> Any:
    """Draw a network or a result; a result with `steps` gives a stepper.

    `positions` maps each node's label to `(x, y)`. An `Infeasible` or `Unbounded` error about a
    network is drawn with its cut or cycle. A large network gets an overview and a summary.
    What is returned displays itself in a notebook, and `.save` writes it to an `.html` file or,
    if it is a still picture, to `.svg` or `.png`.

    >>> import flowkit as fk
    >>> net = fk.Network.from_arcs([("s", "a", 5), ("a", "t", 3)])
    >>> show(net, {"s": (0, 0), "a": (1, 1), "t": (2, 0)})
    <Figure: Arcs show capacity.>
    """
    from flowkit.viz.show import show

    return show(item, positions)
