"""A flow that meets given supplies, or the set of nodes that cannot ship."""

from __future__ import annotations

from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from flowkit._numbers import ROUNDING, Array, floats, is_whole, largest, text, total
from flowkit._units import Amounts
from flowkit.certificates import check_flow_infeasible
from flowkit.certificates._common import cut_terms, sum_is_positive
from flowkit.errors import Infeasible, InputError, names_network
from flowkit.kernels import compiler
from flowkit.kernels.max_flow import run_kernel, shipping_method
from flowkit.kernels.spanning_tree import SpanningTree, length
from flowkit.network import Network, require_network
from flowkit.results import FeasibleFlowResult


@names_network
def feasible_flow(net: Network) -> FeasibleFlowResult:
    """Find a flow that meets all bounds and supplies, or raise `Infeasible` with a cut.

    A new source feeds every supplier, a new sink drains every consumer, and a maximum flow between
    them ships all that can be shipped. On a long thin network, the network simplex is quicker.

    >>> feasible_flow(Network([0, 1], [1, 2], capacity=5, supply=[3, 1, -4])).flow
    array([3, 4])
    """
    require_balance(net)
    amounts = Amounts(net, may_round=net.m > compiler.SMALL)
    flow = _ship_all(net, amounts)
    if rounding_shows(net, amounts, flow):
        flow = _ship_all(net, Amounts(net, may_round=False))
    return FeasibleFlowResult(network=net, flow=flow)


def _ship_all(net: Network, amounts: Amounts) -> Array:
    shifted, stuck = ship(net, amounts)
    refuse_if_stuck(net, shifted < amounts.width, shifted > 0, stuck)
    return amounts.flow(shifted)


def ship(net: Network, amounts: Amounts) -> tuple[Array, Array]:
    """A shifted flow that ships as much as possible, and the nodes left with supply."""
    sparse = net.n > compiler.FEW_NODES and net.m <= 3 * net.n
    if sparse and length(net.n, net.tail, net.head) > net.n / 8:  # little more than a path
        tree = SpanningTree(net.tail, net.head, amounts.width, amounts.supply, amounts.unlimited)
        tree.optimise(np.zeros(net.m, dtype=np.int64))
        return tree.flow, tree.drop_unshipped() > 0
    source, sink, nodes = net.n, net.n + 1, np.arange(net.n)
    supplier = amounts.supply > 0
    tail = np.concatenate([net.tail, np.where(supplier, source, nodes)])
    head = np.concatenate([net.head, np.where(supplier, nodes, sink)])
    capacity = np.concatenate([amounts.width, np.abs(amounts.supply)])
    residual = run_kernel(shipping_method(net.n), net.n + 2, tail, head, capacity, source, sink)
    shifted, shipped = np.split(residual.flow, [net.m])
    return shifted, shipped < amounts.supply


def require_balance(net: Network) -> None:
    """Refuse supplies whose sum is more than rounding error."""
    require_network(net)
    left = total(net.supply)
    if not sum_is_positive(net.supply if left > 0 else -net.supply, margin=ROUNDING):
        return
    advice = "Correct them"
    if largest(net.supply) < 1e-12:
        advice = (
            "They are all tiny: if they are only rounding error, use "
            "net.replace(supply=net.supply.round(12)). Otherwise correct them"
        )
    cure = (
        "some supply go unused, write net = fk.add_dump_node(net)"
        if left > 0
        else "some demand go unmet, write net = fk.add_dump_node(net, allow_shortage=True)"
    )
    raise InputError(
        f"the supplies sum to {text(left)}, but must sum to 0. {advice} or, to let {cure}"
    )


def balances_closely(net: Network, flow: Array) -> bool:
    """Whether a flow found on rounded data is well inside what the certificate allows."""
    size = max(total(np.abs(net.supply)) / 2, largest(flow))
    return largest(net.divergence(flow) - net.supply) <= 1e-11 * size


def rounding_shows(net: Network, amounts: Amounts, flow: Array) -> bool:
    """Whether rounding upset the balance, or blurred supplies that a huge circulation dwarfs."""
    if not amounts.rounded:
        return False
    return 0 < 1e-11 * total(np.abs(net.supply)) < amounts.unit or not balances_closely(net, flow)


def refuse_if_stuck(net: Network, can_rise: Array, can_fall: Array, stuck: Array) -> None:
    """Raise `Infeasible` if a flow that ships all it can leaves supply at the `stuck` nodes.

    What those nodes can reach is the cut. A shortfall that is only rounding is let through.
    """
    if not stuck.any():
        return
    inside = reachable(net, can_rise, can_fall, np.flatnonzero(stuck))
    supplies, limits = cut_terms(net, inside)
    if not sum_is_positive(supplies, -limits, margin=ROUNDING):
        return
    supply, limit = total(supplies), total(limits)
    if not is_whole(supplies, limits) and supply - limit <= ROUNDING * total(np.abs(net.supply)):
        return  # no more than the sum of the supplies may be off by
    cut = labels_of(net, inside)
    if inside.sum() <= net.n / 2:
        where, must, may = inside, f"send out {text(supply)}", "leave"
    else:
        where, must, may = ~inside, f"take in {text(supply)}", "enter"
    note = " (net, after lower bounds)" if floats(limits).min(initial=0) < 0 else ""
    raise Infeasible(
        f"no feasible flow: {nodes_text(net, where)} must {must}, but at most "
        f"{text(limit)} can {may}{note}",
        cut=cut,
        check=partial(check_flow_infeasible, net, cut),
    )


def labels_of(net: Network, chosen: Array) -> list[Any]:
    return list(compress(net.nodes, chosen.tolist()))


def nodes_text(net: Network, chosen: Array) -> str:
    """The `chosen` nodes as a message names them."""
    labels = labels_of(net, chosen)
    return f"node{'s' * (len(labels) > 1)} {listed(labels)}"


def listed(labels: list[Any]) -> str:
    return ", ".join(map(str, labels[:8])) + f" and {len(labels) - 8} more" * (len(labels) > 8)


def reachable(net: Network, forward: Array, backward: Array, starts: Array) -> Array:
    """Which nodes `starts` reach, along the `forward` arcs and against the `backward` ones."""
    from scipy.sparse import csgraph, csr_array

    tail = np.concatenate([net.tail[forward], net.head[backward], np.full(len(starts), net.n)])
    head = np.concatenate([net.head[forward], net.tail[backward], starts])
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(net.n + 1, net.n + 1))
    reached = np.zeros(net.n + 1, dtype=bool)
    reached[csgraph.breadth_first_order(graph, net.n, return_predecessors=False)] = True
    return reached[:-1]
