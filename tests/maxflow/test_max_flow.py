import math
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import flowkit as fk
from flowkit.certificates import check_hoffman_cut, check_max_flow, check_unlimited_path
from flowkit.residual import Residual
from tests.support import BALANCING_WAYS, corpus, highs_max_flow, networks, random_network

METHODS = ["ford_fulkerson", "edmonds_karp", "dinic", "push_relabel"]
EVERY_WAY = [{"method": m} for m in METHODS] + [{"method": m, "steps": True} for m in METHODS[2:]]
problems = networks().filter(lambda net: net.n > 1)
plain_problems = problems.map(lambda net: net.replace(lower=0, capacity=net.capacity - net.lower))


def solved(net, source=0, sink=1, **options):
    """The verified value and cut, or why there are none."""
    try:
        result = fk.max_flow(net, source, sink, **options)
    except (fk.Infeasible, fk.Unbounded) as error:
        error.verify()
        return type(error).__name__.lower(), None
    result.verify()
    return result.value, result.cut


def minimum_cuts(net):
    cuts = {}
    for sides in product([True, False], repeat=net.n - 2):
        inside = np.array([True, False, *sides])
        tail, head = inside[net.tail], inside[net.head]
        capacity = net.capacity[tail & ~head].sum() - net.lower[head & ~tail].sum()
        cuts.setdefault(capacity, []).append(set(np.flatnonzero(inside).tolist()))
    return cuts[min(cuts)]


@given(problems | plain_problems)
def test_every_method_agrees_with_highs_and_gives_the_least_minimum_cut(net):
    value = highs_max_flow(net)
    cut = None if isinstance(value, str) else set.intersection(*minimum_cuts(net))
    for options in EVERY_WAY + ([] if net.lower.any() else BALANCING_WAYS):
        assert solved(net, **options) == (value, cut)
    if cut is not None:
        flow = fk.max_flow(net, 0, 1).flow
        assert flow.dtype.kind == "i"
        for other in minimum_cuts(net):
            check_max_flow(net, flow, other, value, source=0, sink=1)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["small", "huge", "real", "ties", "wild"])
def test_compiled_against_readable_and_networkx(kind, seed):
    rng = np.random.default_rng(seed)
    net = random_network(seed, 60, 400).replace(lower=0, capacity=1)
    capacity = {
        "small": rng.integers(0, 50, net.m),
        "huge": [int(a) * 10**40 + int(b) for a, b in rng.integers(0, 5, (net.m, 2))],
        "real": np.where(rng.random(net.m) < 0.1, 1e18, rng.random(net.m)),
        "ties": rng.integers(1, 3, net.m) / 7,
        "wild": 10.0 ** rng.uniform(-30, 9, net.m),
    }[kind]
    net = net.replace(capacity=capacity)
    graph = nx.DiGraph()
    graph.add_nodes_from(net.nodes)
    for tail, head, room in zip(net.tail, net.head, Residual(net).capacity, strict=True):
        before = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
        graph.add_edge(tail, head, capacity=before + room)
    value = nx.maximum_flow_value(graph, 0, 1)
    answer = solved(net)
    assert answer[0] == (value if kind in ("small", "huge") else float(value))
    assert answer == solved(net, method="push_relabel", steps=True) == solved(net, method="dinic")
    assert answer == solved(net, method="edmonds_karp")
    if kind == "small":
        compiled, readable = (fk.max_flow(net, 0, 1, "dinic", steps=s) for s in (False, True))
        assert (compiled.flow == readable.flow).all()


@pytest.mark.parametrize("options", EVERY_WAY)
def test_a_start_that_balances_only_to_rounding(options):
    net = fk.Network([0, 2, 2], [2, 1, 1], [0.3, 0.1, 0.2])
    assert solved(net, start=[0.29999999999999, 0.1, 0.2], **options) == (0.3, {0})


def test_the_start_is_where_the_steps_begin():
    net = fk.Network([0, 2], [2, 1], [5, 3])
    result = fk.max_flow(net, 0, 1, "edmonds_karp", steps=True, start=[1, 1])
    assert [(step.action, step.flow) for step in result.steps] == [
        ("start", [1, 1]), ("path", [1, 1]), ("augment", [3, 3]), ("cut", [3, 3])
    ]  # fmt: skip


@given(networks(unlimited=False).filter(lambda net: net.n > 1))
def test_push_relabel_keeps_its_invariants(net):
    net = net.replace(lower=0, capacity=net.capacity - net.lower)
    before = [0] * net.n
    for step in fk.max_flow(net, 0, 1, "push_relabel", steps=True).steps[1:-1]:
        height = step.height
        assert all(height[a.tail] <= height[a.head] + 1 for a in Residual(net, step.flow).arcs())
        assert all(old <= new < 2 * net.n for old, new in zip(before, height, strict=True))
        assert height[:2] == [net.n, 0]
        assert min(step.excess[1:]) >= 0
        before = height


@pytest.mark.parametrize(("path", "optimum"), corpus(".max"))
def test_corpus(path, optimum):
    net = fk.read(path)
    answer = solved(net, None, None)
    assert answer[0] == optimum
    for options in EVERY_WAY if net.m < 1000 else []:
        assert solved(net, None, None, **options) == answer


PIPES = fk.Network.from_arcs([("s", "a", 5), ("a", "t", 3), ("t", "a", 1)], source="s", sink="t")


@pytest.mark.parametrize(
    ("net", "options", "message"),
    [
        (PIPES.replace(sink=None), {}, "has no sink"),
        (PIPES, {"method": "magic"}, "unknown method"),
        (PIPES, {"start": [2, 1, 0]}, "start is not a flow: node a receives 2 but sends 1"),
        (PIPES, {"start": [1, 1]}, "start is not a flow"),
        (PIPES.replace(capacity=1e305), {}, "larger unit"),
        (nx.DiGraph(), {}, "expected a flowkit.Network"),
    ],
)
def test_bad_input(net, options, message):
    with pytest.raises(fk.InputError, match=message):
        fk.max_flow(net, **options)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"flow": [2, 2, 0]}, "value 2 but the cut has capacity 3: arc 1"),
        ({"flow": [2, 3, 1]}, "enters the cut with 1"),
        ({"flow": [4, 4, 0]}, "above its capacity"),
        ({"flow": [5, 3, 0]}, "node a receives 5 but sends 3"),
        ({"flow": [2.9999, 2.9999, 0]}, "below its capacity"),
        ({"cut": {"s"}}, "the cut has capacity 5"),
        ({"cut": {"s", "a", "t"}}, "not the sink"),
        ({"cut": {"s", "z"}}, "not in the network"),
        ({"value": 4}, "value is 3, not 4"),
        ({"value": math.nan}, "value is 3, not nan"),
    ],
)
def test_wrong_answers_are_rejected(changes, message):
    with pytest.raises(fk.CertificateError, match=message):
        replace(fk.max_flow(PIPES), **changes).verify()


def test_proofs_that_there_is_no_answer():
    forced = PIPES.replace(lower=[4, 0, 0])
    with pytest.raises(fk.Infeasible, match="node a take in 4, but at most 3 can leave"):
        fk.max_flow(forced)
    for net, cut in [(forced, {"s", "t"}), (forced, {"a", "t"}), (PIPES, {"a"})]:
        with pytest.raises(fk.CertificateError):
            check_hoffman_cut(net, cut)
    unlimited = PIPES.replace(capacity=math.inf)
    with pytest.raises(fk.Unbounded, match="s -> a -> t"):
        fk.max_flow(unlimited)
    for net, arcs in [(PIPES, [0, 1]), (unlimited, [0]), (unlimited, [1])]:
        with pytest.raises(fk.CertificateError):
            check_unlimited_path(net, arcs)
