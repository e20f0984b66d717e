"""`max_flow`: the front door to the maximum flow algorithms."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flowkit._numbers import Array, Number, floats, from_exact, is_whole, total
from flowkit._options import choose
from flowkit.certificates._common import cut_terms
from flowkit.certificates._maxflow import checked_flow, terminal_indices
from flowkit.errors import CertificateError, InputError, names_network
from flowkit.maxflow._bounds import ample_room, refuse_unlimited_path
from flowkit.maxflow._compiled import from_zero
from flowkit.maxflow._counted import CountedFlow, whole_units
from flowkit.maxflow._feasibility import labels_of
from flowkit.maxflow._result import MaxFlowResult
from flowkit.maxflow.dinic import dinic
from flowkit.maxflow.edmonds_karp import breadth_first, edmonds_karp
from flowkit.maxflow.ford_fulkerson import ford_fulkerson
from flowkit.maxflow.push_relabel import push_relabel
from flowkit.network import Network
from flowkit.residual import Residual
from flowkit.steps import Step, run

Algorithm = Callable[[Residual, int, int], Generator[Step, None, None]]

READABLE: dict[str, Algorithm] = {
    "ford_fulkerson": ford_fulkerson,
    "edmonds_karp": edmonds_karp,
    "dinic": dinic,
    "push_relabel": push_relabel,
}
METHODS = ("auto", *READABLE, "balancing")


@names_network
def max_flow(
    net: Network,
    source: Hashable | None = None,
    sink: Hashable | None = None,
    method: str = "auto",
    *,
    steps: bool = False,
    start: ArrayLike | None = None,
    variant: str | None = None,
    seed: int | None = None,
    max_sweeps: int | None = None,
) -> MaxFlowResult:
    """Send as much as possible from `source` to `sink`, which default to the network's own.

    Capacities and lower bounds are honoured. Costs and supplies play no part. `method` is
    "ford_fulkerson", "edmonds_karp", "dinic" or "push_relabel", and all give the same cut. The
    last two are compiled unless steps are recorded, and "auto" picks the last.
    `start` is a feasible flow to improve on, and `steps=True` records the run for `show`.

    `method="balancing"` gives that cut too, in a `BalancingResult`. It takes no lower bounds or
    `start`. It alone takes `variant` and `seed`, as in `Balancer`, and `max_sweeps` (a million).

    Raises `Infeasible` with a cut if no flow meets the lower bounds, and otherwise `Unbounded`
    if a path of unlimited arcs joins source to sink.

    >>> net = Network.from_arcs([("s", "a", 5), ("a", "t", 3), ("s", "t", 1)])
    >>> result = max_flow(net, "s", "t")
    >>> result.value, result.flow, sorted(result.cut)
    (4, array([3, 3, 1]), ['a', 's'])
    """
    choose("method", method, METHODS)
    s, t = terminal_indices(net, source, sink)
    options = {"variant": variant, "seed": seed, "max_sweeps": max_sweeps}
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    if method == "balancing":
        from flowkit.balancing._solve import max_flow_by_balancing  # which builds on this module

        if start is not None:
            raise InputError(
                "start does not apply to method 'balancing'; leave it out, or keep a Balancer to "
                "carry on from an earlier run"
            )
        return max_flow_by_balancing(net, net.nodes[s], net.nodes[t], steps, **given)
    if given:
        raise InputError(
            f"{next(iter(given))} applies only to method 'balancing', not {method!r}; leave it out"
        )
    method = "push_relabel" if method == "auto" else method
    initial = _initial_flow(net, s, t, start)
    refuse_unlimited_path(net, s, t)
    record = None
    if method in ("dinic", "push_relabel") and not steps:
        flow, inside = _solve_compiled(method, net, s, t, initial)
    else:
        residual = Residual(net, initial.exact() if initial else None)
        residual.excess = [0] * net.n  # supplies play no part
        if method == "push_relabel":
            _limit_source_arcs(net, residual, s, t)
        inside, record = run(with_ends(READABLE[method], residual, s, t), steps)
        flow = from_exact(residual.flow, initial.integer if initial else is_whole(net.capacity))
    return MaxFlowResult(
        network=net,
        value=cut_capacity(net, inside),
        flow=flow,
        cut=set(labels_of(net, inside)),
        source=net.nodes[s],
        sink=net.nodes[t],
        method=method,
        steps=record,
    )


def with_ends(
    algorithm: Algorithm, residual: Residual, source: int, sink: int
) -> Generator[Step, None, Array]:
    """The algorithm's steps, between the starting flow and the cut, which is also returned."""
    yield Step("start", flow=residual.flow)
    yield from algorithm(residual, source, sink)
    reached = list(breadth_first(residual, source))
    yield Step("cut", flow=residual.flow, reached=reached)
    return np.isin(np.arange(residual.n), reached)


def cut_capacity(net: Network, inside: Array) -> Number:
    """Summed exactly, so that capacities 0.1 and 0.2 give 0.3."""
    if net.capacity.dtype.kind == "i" and not net.lower.any():
        return total(net.capacity[inside[net.tail] > inside[net.head]])
    terms = whole_units(cut_terms(net, inside)[1])
    capacity = total(terms.values) * terms.unit
    return int(capacity) if is_whole(net.lower, net.capacity) else float(capacity)


def _initial_flow(net: Network, s: int, t: int, start: ArrayLike | None) -> CountedFlow | None:
    """A feasible flow to begin with, or None for the zero flow."""
    if start is None:
        return CountedFlow(net, s, t, np.zeros_like(net.tail)) if net.lower.any() else None
    try:
        guess = checked_flow(net, start, s, t)
    except CertificateError as error:
        raise InputError(f"start is not a flow: {error}. Correct it, or leave it out") from None
    return CountedFlow(net, s, t, guess)


def _solve_compiled(
    method: str, net: Network, s: int, t: int, initial: CountedFlow | None
) -> tuple[Array, Array]:
    if initial is None and (answer := from_zero(method, net, s, t)):
        return answer
    return (initial or CountedFlow(net, s, t, np.zeros_like(net.tail))).maximise(method)


def _limit_source_arcs(net: Network, residual: Residual, s: int, t: int) -> None:
    """Push–relabel begins by filling these arcs, so none may be infinite or huge."""
    ahead, behind = (
        floats(np.array([residual.room(arc) for arc in arcs], dtype=object))
        for arcs in (residual.forward, residual.backward)
    )
    ample = ample_room(net, ahead, behind, s, t)
    for arc in residual.leaving(s):
        if residual.room(arc) > 1000 * ample:
            bounds = residual.capacity if arc.sign > 0 else residual.lower
            bounds[arc.number] = residual.flow[arc.number] + arc.sign * ample
