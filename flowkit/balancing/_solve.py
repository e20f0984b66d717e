"""`max_flow` by arc balancing: sweep until the bounds meet, extract a flow, and finish it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from flowkit._numbers import Array, exact, from_exact, is_whole, total
from flowkit._options import require_count
from flowkit._progress import report
from flowkit._units import Counts
from flowkit.balancing._extraction import extract_flow
from flowkit.balancing.balancer import Balancer
from flowkit.balancing.problem import BalancingProblem
from flowkit.balancing.result import BalancingResult
from flowkit.kernels import compiler
from flowkit.maxflow._counted import CountedFlow
from flowkit.maxflow._feasibility import labels_of
from flowkit.maxflow._solve import cut_capacity, with_ends
from flowkit.maxflow.dinic import dinic
from flowkit.network import Network
from flowkit.residual import Residual
from flowkit.steps import Step, run


def max_flow_by_balancing(
    net: Network,
    source: Hashable,
    sink: Hashable,
    steps: bool,
    variant: str = "accelerated",
    seed: int = 0,
    max_sweeps: int = 1_000_000,
) -> BalancingResult:
    require_count("max_sweeps", max_sweeps, 0)
    balancer = Balancer(net, source, sink, variant, seed=seed)
    record = _balance(balancer, int(max_sweeps), steps)
    return finished(
        balancer._problem,
        balancer.flow,
        steps=record,
        variant=variant,
        seed=seed,
        max_sweeps=max_sweeps,
        sweeps=balancer.sweeps,
        converged=balancer.converged,
        lower_bound=balancer.lower_bound,
        upper_bound=balancer.upper_bound,
    )


def finished(problem: BalancingProblem, pseudoflow: Array, **account: Any) -> BalancingResult:
    """The maximum flow made from `pseudoflow`, with the `account` of the run that led to it."""
    net, s, t = problem.network, problem.source, problem.sink
    extracted = extract_flow(net, s, t, pseudoflow)
    flow, inside = _finish(net, s, t, extracted)
    value = cut_capacity(net, inside)
    augmented = exact([value])[0] - total(extracted.values[net.tail == s]) * extracted.unit
    return BalancingResult(
        network=net,
        value=value,
        flow=flow,
        cut=set(labels_of(net, inside)),
        source=net.nodes[s],
        sink=net.nodes[t],
        method="balancing",
        augmented=type(value)(augmented),
        **account,
    )


def _balance(balancer: Balancer, max_sweeps: int, record: bool) -> list[Step] | None:
    steps = [_snapshot(balancer, Step("start"), 0)] if record else None
    between_reports = 1 + compiler.WORK_PER_CALL // (balancer.network.m + 1000)
    while not balancer.converged and balancer.sweeps < max_sweeps:
        # The bounds cost several sweeps, so a long run looks at them ever less often.
        sweeps = min(1 + balancer.sweeps // 32, max_sweeps - balancer.sweeps)
        bounds = f"value between {balancer.lower_bound:.10g} and {balancer.upper_bound:.10g}"
        for made in range(0, sweeps, between_reports):
            report(f"{balancer.sweeps:,} sweeps, {bounds}")
            batch = min(between_reports, sweeps - made)
            for step in balancer._updates(batch, readable=record):
                if steps is not None:
                    steps.append(_snapshot(balancer, step, balancer.sweeps + 1))
    return steps


def _snapshot(balancer: Balancer, step: Step, sweep: int) -> Step:
    """The step in terms of the user's arcs and nodes, with the state after it."""
    names = "flow", "excess", "lower_bound", "upper_bound", "cut"
    state = vars(step) | {name: getattr(balancer, name) for name in names}
    if step.action == "move":
        state |= {"arc": int(balancer._problem.arcs[step.arc]), "amount": float(step.amount)}
    return Step(**state, sweep=sweep)


def _finish(net: Network, s: int, t: int, start: Counts) -> tuple[Array, Array]:
    """A maximum flow by shortest augmenting paths, and the nodes that the source still reaches."""
    integer = is_whole(net.capacity)
    if net.m > compiler.SMALL:
        guess = start.values if integer else start.to_real(start.values)
        return CountedFlow(net, s, t, guess).maximise("dinic")
    unit = 1 if integer else start.unit
    residual = Residual(net, [count * unit for count in start.values.tolist()])
    inside, _ = run(with_ends(dinic, residual, s, t), record=False)
    return from_exact(residual.flow, integer), inside
