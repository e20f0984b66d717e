import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowkit as fk
from flowkit import certificates as check
from tests.support import corpus, incidence, networks, random_network


@given(networks(max_nodes=9, max_arcs=7))
def test_order_or_cycle(net):
    if nx.is_directed_acyclic_graph(graph := net.to_networkx()):
        order = fk.topological_order(net).order
        assert all(order.index(i) < order.index(j) for i, j in graph.edges())
        check.check_topological_order(net, nx.topological_sort(graph))
        for wrong in (order[::-1], order[1:], [*order, order[0]], [*order, "z"]):
            with pytest.raises(fk.CertificateError):
                check.check_topological_order(net, wrong)
    else:
        with pytest.raises(fk.Infeasible) as caught:
            fk.topological_order(net)
        caught.value.verify()
        arcs = caught.value.arcs
        assert (net.head[arcs] == np.roll(net.tail[arcs], -1)).all()


@given(networks(), st.booleans(), st.lists(st.integers(0, 2), min_size=6, max_size=6))
def test_components_and_only_they_pass(net, strong, colours):
    find = nx.strongly_connected_components if strong else nx.weakly_connected_components
    truth = sorted(find(net.to_networkx()), key=min)
    result = fk.components(net, strong=strong)
    result.verify()
    assert result.components == truth
    guess = [{i for i in net.nodes if colours[i] == c} for c in set(colours[: net.n])]
    if sorted(guess, key=min) != truth:
        with pytest.raises(fk.CertificateError):
            check.check_components(net, guess, strong=strong)


@given(networks(), st.data(), st.sampled_from([1, 10**25, 1e-9, 0.1, 1e9 / 7]))
def test_any_flow_decomposes(net, data, scale):
    units = data.draw(st.lists(st.integers(-3, 6), min_size=net.m, max_size=net.m))
    result = fk.decompose(net, [x * scale for x in units])
    result.verify()
    assert len(result.paths) + len(result.cycles) <= net.n + net.m
    assert len(result.cycles) <= net.m
    carried = np.zeros(net.m)
    for piece in result.paths + result.cycles:
        carried[piece.arcs] += piece.amount / scale
    assert carried == pytest.approx(np.abs(units))
    divergence = incidence(net) @ units
    assert all(divergence[p.nodes[0]] > 0 > divergence[p.nodes[-1]] for p in result.paths)


@pytest.mark.parametrize("method", ["piecewise", "frank_wolfe"])
@pytest.mark.parametrize("seed", range(3))
def test_convex_flows_leave_no_stray_paths(method, seed):
    net = random_network(seed, 12, 50).replace(lower=0, capacity=9.5, supply={0: 2.3, 1: -2.3})
    result = fk.decompose(net, fk.convex_flow(net, fk.Polynomial([0, 1, 1]), method).flow)
    result.verify()
    assert {(path.nodes[0], path.nodes[-1]) for path in result.paths} == {(0, 1)}
    assert sum(path.amount for path in result.paths) == pytest.approx(2.3, rel=1e-12)


@pytest.mark.parametrize(("path", "optimum"), corpus("08a.min") + corpus("sample.min"))
def test_the_pieces_of_a_cheapest_flow_cost_the_optimum(path, optimum):
    net = fk.read(path)
    result = fk.decompose(net, fk.min_cost_flow(net).flow)
    assert sum(p.amount * net.cost[p.arcs].sum() for p in result.paths + result.cycles) == optimum


@pytest.mark.parametrize(
    ("paths", "cycles", "message"),
    [
        ([([0], 3)], [], "add up to 3"),
        ([([0], 5), ([1], 2)], [], "positive to negative"),
        ([([0], 3)], [([0], 2)], "do not end where"),
        ([([0], 3)], [([0, 1, 0, 1], 1)], "twice"),
        ([([0], 3)], [([0, 0], 2)], "does not leave"),
        ([([0], 3)], [([0, 1], 3), ([0, 1], -1)], "not a positive"),
        ([([5], 3)], [], "not an arc index"),
        ([([], 3)], [], "empty"),
    ],
)
def test_wrong_decompositions(paths, cycles, message):
    with pytest.raises(fk.CertificateError, match=message):
        check.check_decomposition(fk.Network([0, 1], [1, 0]), [5, 2], paths, cycles)


@pytest.mark.parametrize("flow", [[1], [1, np.inf], [1, np.nan], {(0, 1): 1}])
def test_bad_flows(flow):
    with pytest.raises(fk.InputError):
        fk.decompose(fk.Network([0, 1], [1, 0]), flow)


@pytest.mark.parametrize("n", [0, 3])
def test_no_arcs(n):
    net = fk.Network([], [], nodes=range(n))
    for solve in (fk.components, fk.topological_order, fk.all_pairs_shortest_paths):
        solve(net).verify()
    assert fk.decompose(net, []).paths == []
    assert net.incidence_matrix().shape == (n, 0)


@given(networks())
def test_incidence_matrix(net):
    assert (net.incidence_matrix() == incidence(net).toarray()).all()
    assert (net.incidence_matrix(sparse=True) @ net.cost == net.divergence(net.cost)).all()
