"""The cheapest of the maximum flows."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from flowkit._numbers import Array, Number, first, text
from flowkit.certificates._linear import check_min_cost_flow
from flowkit.certificates._maxflow import check_max_flow, terminal_indices
from flowkit.errors import InputError, names_network
from flowkit.maxflow import max_flow
from flowkit.mincost._solve import min_cost_flow, require_linear
from flowkit.network import Network


@dataclass(frozen=True, eq=False, kw_only=True)
class MinCostMaxFlowResult:
    """A `flow` whose `value` the `cut` proves greatest, and whose `cost` `potential` proves least.

    >>> net = Network.from_arcs([("s", "t", 2, 5), ("s", "t", 1, 1)])
    >>> result = min_cost_max_flow(net, "s", "t")
    >>> result.value, result.cost, result.cut
    (3, 11, {'s'})
    >>> result.verify()
    """

    network: Network = field(repr=False)
    value: Number
    cost: Number
    flow: Array
    potential: Array
    cut: set[Any]
    source: Any
    sink: Any

    def verify(self) -> None:
        """Recheck both certificates, and raise `CertificateError` if either fails."""
        net, source, sink = self.network, self.source, self.sink
        check_max_flow(net, self.flow, self.cut, self.value, source=source, sink=sink)
        shipping = net.replace(supply={source: self.value, sink: -self.value})
        check_min_cost_flow(shipping, self.flow, self.potential, self.cost)


@names_network
def min_cost_max_flow(
    net: Network, source: Hashable | None = None, sink: Hashable | None = None
) -> MinCostMaxFlowResult:
    """Send as much as possible from `source` to `sink`, and do so as cheaply as possible.

    The terminals default to the network's own. Raises `Infeasible` if no flow meets the lower
    bounds, and `Unbounded` for an unlimited path or an unlimited cycle of negative cost.

    >>> net = Network.from_arcs([("s", "a", 3, 5), ("s", "a", 3, 1), ("a", "t", 4, 0)])
    >>> result = min_cost_max_flow(net, "s", "t")
    >>> result.value, result.cost, result.flow
    (4, 8, array([1, 3, 4]))
    """
    terminal_indices(net, source, sink)
    require_linear(net)
    if (node := first(net.supply != 0)) is not None:
        raise InputError(
            f"node {net.nodes[node]} has supply {text(net.supply[node])}, which a maximum flow "
            "would ignore. Use min_cost_flow, or pass net.replace(supply=0)"
        )
    most = max_flow(net, source, sink)
    best = min_cost_flow(net.replace(supply={most.source: most.value, most.sink: -most.value}))
    return MinCostMaxFlowResult(
        network=net, value=most.value, cost=best.cost, flow=best.flow, potential=best.potential,
        cut=most.cut, source=most.source, sink=most.sink,
    )  # fmt: skip
