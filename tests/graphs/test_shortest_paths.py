import dataclasses
import math
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowkit as fk
from flowkit import certificates as check
from tests.support import corpus, networks, random_network

pytestmark = pytest.mark.filterwarnings("ignore:every arc has length 0")
DIAMOND = fk.Network.from_arcs(
    [("s", "a", 0, 1), ("s", "b", 0, 1), ("a", "t", 0, 2), ("b", "t", 0, 2), ("s", "t", 0, 9)]
)


def multigraph(net):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(net.n))
    graph.add_weighted_edges_from(np.c_[net.tail, net.head, net.cost].tolist())
    return graph


def expected(net, source):
    try:
        found = nx.single_source_bellman_ford_path_length(multigraph(net), source)
    except nx.NetworkXUnbounded:
        return None
    return [found.get(node, math.inf) for node in range(net.n)]


def distances(solve, *arguments):
    try:
        result = solve(*arguments)
    except fk.Unbounded as error:
        error.verify()
        return None
    result.verify()
    return result.distance.tolist()


def reachable_part(net):
    # NetworkX objects to a negative loop even where the source cannot reach it.
    reached = np.isin(net.tail, [0, *nx.descendants(multigraph(net), 0)])
    return net.replace(cost=net.cost * reached)


@given(networks(), st.sampled_from(["auto", "bellman_ford"]))
def test_any_lengths(net, method):
    assert distances(fk.shortest_paths, net, 0, method) == expected(reachable_part(net), 0)


@given(networks(max_nodes=8, max_arcs=20), st.integers(0, 3))
def test_each_method_on_its_own_kind_of_network(net, length):
    forward = net.tail < net.head
    for method, fitting in {
        "bfs": net.replace(cost=length),
        "dijkstra": net.replace(cost=abs(net.cost)),
        "dag": fk.Network(
            net.head[forward], net.tail[forward], cost=net.cost[forward], nodes=net.nodes
        ),
    }.items():
        assert distances(fk.shortest_paths, fitting, net.n - 1, method) == expected(
            fitting, net.n - 1
        )


@given(networks(), st.booleans())
def test_all_pairs(net, zero_cycles):
    if zero_cycles:
        net = net.replace(cost=net.cost % 2 + net.supply[net.tail] - net.supply[net.head])
    rows = [expected(net, source) for source in range(net.n)]
    assert distances(fk.all_pairs_shortest_paths, net) == (None if None in rows else rows)


@pytest.mark.parametrize(("path", "optimum"), corpus(".min"))
def test_corpus(path, optimum):
    net = fk.read(path)
    if net.m > 20_000:
        pytest.skip("too large for the readable algorithms")
    for method in ("auto", "bellman_ford"):
        assert distances(fk.shortest_paths, net, net.nodes[0], method) == expected(net, 0)


@pytest.mark.parametrize("scale", [1e-9, 1e-3, 1, 7.7, 1e9])
@pytest.mark.parametrize("steps", [False, True])
def test_rounding_makes_no_negative_cycle(scale, steps):
    net = fk.Network([0, 1, 2], [1, 2, 0], cost=np.array([0.3, -0.1, -0.2]) * scale)
    for result in (
        fk.shortest_paths(net, 0, steps=steps),
        fk.all_pairs_shortest_paths(net, steps=steps),
    ):
        result.verify()
        assert result.distance.ravel()[:3] / scale == pytest.approx([0, 0.3, 0.2], rel=1e-12)
    with pytest.raises(fk.CertificateError):
        check.check_negative_cycle(net, [0, 1, 2])
    worse = net.replace(cost=np.array([0.3, -0.1, -0.2 - 1e-11]) * scale)
    assert distances(fk.shortest_paths, worse, 0) is None
    assert distances(fk.all_pairs_shortest_paths, worse) is None


@pytest.mark.parametrize("seed", range(12))
def test_real_lengths_with_many_zero_cycles(seed):
    net, rng = random_network(seed, 10, 35), np.random.default_rng(seed)
    net, scale = net.replace(cost=net.cost % 2), 10.0 ** rng.integers(-9, 10)
    shift = rng.uniform(0, 5, net.n)
    real = net.replace(cost=(net.cost + (shift[net.tail] - shift[net.head])) * scale)
    truth = np.array([expected(net, i) for i in range(net.n)]) + shift[:, None] - shift
    assert np.allclose(
        distances(fk.all_pairs_shortest_paths, real), truth * scale, 0, 1e-12 * scale
    )
    found = distances(fk.shortest_paths, real, 0)
    assert np.allclose(found, truth[0] * scale, 0, 1e-12 * scale)
    check.check_shortest_paths(real, 0, found)


def test_a_long_arc_hides_no_negative_cycle():
    net = fk.Network([0, 1, 2], [1, 2, 1], cost=[1e9, 1e-9, -2e-9])
    assert distances(fk.shortest_paths, net, 0) is None


def test_huge_integers_beside_an_unreachable_node():
    net = fk.Network([0, 1, 0], [1, 2, 2], cost=[10**30, 1, 10**30 + 2], nodes=range(4))
    row = [0, 10**30, 10**30 + 1, math.inf]
    assert distances(fk.shortest_paths, net, 0) == row
    assert distances(fk.all_pairs_shortest_paths, net)[0] == row
    with pytest.raises(fk.CertificateError, match="shortcut"):
        check.check_shortest_paths(net, 0, [0, 10**30, 10**30 + 2, math.inf])


def test_a_long_path_overflows_no_stack():
    n = 20_000
    result = fk.shortest_paths(fk.Network(range(n), range(1, n + 1), cost=-1, source=0))
    assert (result.method, result.path(n)) == ("dag", list(range(n + 1)))


def test_paths_and_their_absence():
    result = fk.shortest_paths(DIAMOND, "a")
    assert (result.path("t"), result.path_arcs("t"), result.path("a")) == (["a", "t"], [2], ["a"])
    assert fk.all_pairs_shortest_paths(DIAMOND).path("b", "t") == ["b", "t"]
    with pytest.raises(fk.Infeasible, match="from a to s") as caught:
        result.path("s")
    caught.value.verify()
    for cut in ({"a"}, {"t"}, set("sabt")):
        with pytest.raises(fk.CertificateError):
            check.check_unreachable(DIAMOND, "a", "s", cut)


def test_a_negative_cycle_counts_only_if_the_source_reaches_it():
    net = fk.Network([1, 1], [0, 1], capacity=0, cost=-1)
    assert distances(fk.shortest_paths, net, 0) == [0, math.inf]
    with pytest.raises(fk.CertificateError, match="no path"):
        check.check_negative_cycle(net, [1], source=0)
    with pytest.raises(fk.Unbounded) as caught:
        fk.shortest_paths(net, 1)
    assert pickle.loads(pickle.dumps(caught.value)).arcs == [1]


@pytest.mark.parametrize(
    ("net", "source", "method", "message"),
    [
        (DIAMOND, "s", "bfs", r"equal lengths.*cost=1"),
        (DIAMOND.replace(cost=-1), "s", "bfs", "negative length"),
        (
            DIAMOND.replace(cost=[1, 1, -2, 1, 1]),
            "s",
            "dijkstra",
            r"arc 2 \(a -> t\).*bellman_ford",
        ),
        (fk.Network([0, 1], [1, 0]), 0, "dag", "is a cycle"),
        (DIAMOND, None, "auto", "no source"),
        (DIAMOND, "z", "auto", "source 'z'"),
        (DIAMOND, "s", "astar", "unknown method"),
        (nx.DiGraph(), "s", "auto", "from_networkx"),
    ],
)
def test_refusals(net, source, method, message):
    with pytest.raises(fk.InputError, match=message):
        fk.shortest_paths(net, source, method)


def test_lengths_given_as_capacities_are_noticed():
    with pytest.warns(UserWarning, match="fourth entry"):
        fk.shortest_paths(fk.Network.from_arcs([("s", "t", 5)]), "s")


def test_the_check_accepts_either_tree_and_nothing_else():
    result = fk.shortest_paths(DIAMOND, "s")
    for last in (2, 3):
        dataclasses.replace(result, tree=[-1, 0, 1, last]).verify()
    for tree in ([-1, 0, 1, 4], [-1, 0, 1, -1], [-1, 1, 0, 2], [-1, 0, 1, 7], [-1, 0, 1]):
        with pytest.raises(fk.CertificateError):
            dataclasses.replace(result, tree=tree).verify()


@given(
    networks(),
    st.integers(0, 5),
    st.sampled_from([-1, 1, 1e-6, math.inf, -math.inf]),
    st.sampled_from([1, 1e-9]),
)
def test_the_check_rejects_any_other_distance(net, node, error, scale):
    net = net.replace(cost=abs(net.cost) * scale)
    wrong = distances(fk.shortest_paths, net, 0)
    node %= net.n
    wrong[node] = 0 if wrong[node] == math.inf else wrong[node] + error * scale
    with pytest.raises(fk.CertificateError):
        check.check_shortest_paths(net, 0, wrong)


def test_a_zero_cycle_cannot_vouch_for_itself():
    net = fk.Network([0, 1, 2], [1, 2, 1], cost=[5, 0, 0])
    with pytest.raises(fk.CertificateError, match="no path"):
        check.check_shortest_paths(net, 0, [0, 3, 3])
