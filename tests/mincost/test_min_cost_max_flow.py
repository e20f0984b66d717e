import dataclasses

import networkx as nx
import numpy as np
import pytest

import flowkit as fk
from flowkit.viz import layout
from flowkit.viz.views.mincost import solve_again, view
from tests.support import outcome, random_network

NET = fk.Network.from_arcs([("s", "a", 3, 5), ("s", "a", 3, 1), ("a", "t", 4, 0)])


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_networkx(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(15, 70, seed=seed, directed=True)
    for _, _, data in graph.edges(data=True):
        data.update(capacity=int(rng.integers(0, 9)), weight=int(rng.integers(-3, 9)))
    arcs = [(i, j, data["capacity"], data["weight"]) for i, j, data in graph.edges(data=True)]
    found = outcome(fk.min_cost_max_flow, fk.Network.from_arcs(arcs), 0, 1)
    assert found == nx.cost_of_flow(graph, nx.max_flow_min_cost(graph, 0, 1))


def test_a_large_real_network():
    net = random_network(1, 60, 900, real=True).replace(supply=0, source=0, sink=1)
    result = fk.min_cost_max_flow(net)
    result.verify()
    assert result.value > 0


@pytest.mark.parametrize(
    "change", [{"flow": [3, 1, 4]}, {"cut": {"s"}}, {"value": 3}, {"cost": 9}, {"potential": 0}]
)
def test_every_part_of_the_answer_is_checked(change):
    with pytest.raises(fk.CertificateError):
        dataclasses.replace(fk.min_cost_max_flow(NET, "s", "t"), **change).verify()


def test_supplies_are_not_ignored():
    with pytest.raises(fk.InputError, match="node s has supply 1"):
        fk.min_cost_max_flow(NET.replace(supply=[1, 0, -1]), "s", "t")


def test_it_is_drawn_and_solved_again():
    result = fk.min_cost_max_flow(NET, "s", "t")
    assert "no more than 4" in view(result, layout(NET)).caption
    assert solve_again(result, NET.replace(capacity=[3, 3, 9])).value == 6
