import numpy as np
import pytest
from hypothesis import given

import flowkit as fk
from tests.support import corpus, highs, networks, outcome, random_network


@given(net=networks(unlimited=False, feasible=True))
def test_huge_integers_are_exact(both_kernels, net):
    big = 10**20 + 1
    fields = ("lower", "capacity", "supply", "cost")
    huge = net.replace(**{name: getattr(net, name).astype(object) * big for name in fields})
    assert outcome(fk.min_cost_flow, huge) == round(highs(net)) * big * big


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_larger_networks_agree_with_highs(seed, real):
    net = random_network(seed, 150, 1000, real, unlimited=0.2)
    assert outcome(fk.min_cost_flow, net) == pytest.approx(highs(net), rel=1e-10)


@pytest.mark.parametrize("real", [False, True])
def test_a_huge_capacity_or_penalty_does_not_blur_the_rest(real):
    net = random_network(0, 100, 800, real, unlimited=0.3)
    huge = net.replace(capacity=np.minimum(net.capacity, 1e19))
    assert outcome(fk.min_cost_flow, huge) == pytest.approx(highs(net), rel=1e-10)
    penalised = fk.Network(
        np.r_[net.tail, 0], np.r_[net.head, 1], np.r_[net.capacity, 1], np.r_[net.cost, 1e18],
        np.r_[net.lower, 0], net.supply,
    )  # fmt: skip
    assert outcome(fk.min_cost_flow, penalised) == pytest.approx(highs(net), rel=1e-10)


@pytest.mark.parametrize(("path", "optimum"), corpus(".min"))
def test_corpus(path, optimum):
    assert outcome(fk.min_cost_flow, fk.read(path)) == optimum


def test_unknown_method_lists_the_choices():
    with pytest.raises(fk.InputError, match="'network_simplex'"):
        fk.min_cost_flow(fk.Network([], []), method="simplex")


def test_polynomial_costs_are_not_ignored():
    net = fk.Network([0], [1], supply=[2, -2], polynomial=fk.Polynomial([0, 0, 1]))
    with pytest.raises(fk.InputError, match="convex_flow"):
        fk.min_cost_flow(net)
