import math
from fractions import Fraction

import numpy as np
import pytest

import flowkit as fk


def test_inputs_are_copied_and_the_network_is_frozen():
    capacity = np.array([3, 4])
    net = fk.Network([0, 1], [1, 2], capacity=capacity)
    capacity[0] = 99
    assert net.capacity.tolist() == [3, 4]
    with pytest.raises(ValueError, match="read-only"):
        net.capacity[0] = 1
    with pytest.raises(AttributeError, match="replace"):
        net.capacity = [1, 1]


def test_a_supply_list_can_add_isolated_nodes():
    assert fk.Network([0], [1], supply=[1, -1, 0, 0]).n == 4


def test_from_arcs_keeps_order_and_fills_defaults():
    net = fk.Network.from_arcs([("b", "a"), ("a", (1, 2), 3), ("b", "a", 1, -2)], {"a": 1})
    assert net.nodes == ("b", "a", (1, 2))
    assert net.capacity.tolist() == [math.inf, 3, 1]
    assert net.cost.tolist() == [0, 0, -2]
    assert net.supply.tolist() == [0, 1, 0]


@pytest.mark.parametrize("big", [2**53 + 1, 2**63 + 1, 10**30 + 1])
def test_huge_integers_stay_exact_beside_infinity(big):
    assert fk.Network([0, 0], [1, 1], capacity=[big, math.inf]).capacity.tolist() == [big, math.inf]


def test_fractions_are_accepted_as_real_numbers():
    assert fk.Network([0], [1], cost=Fraction(1, 4)).cost.tolist() == [0.25]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"capacity": [1, None]}, r"arc 1 \(b -> c\): capacity is None"),
        ({"cost": [1, "2"]}, r"arc 1 \(b -> c\): cost is '2'"),
        ({"cost": [math.inf, 1]}, r"arc 0 \(a -> b\): cost is infinite"),
        ({"cost": [1, 2, 3]}, "cost has shape"),
        ({"supply": {"z": 1}}, "supply node 'z' is not in the network"),
        ({"nodes": "ab"}, "arc 1 joins indices 1 and 2"),
        ({"nodes": "aba"}, "'a' is listed twice"),
        ({"tail": [0, -1]}, "arc 1: tail -1"),
        ({"tail": [0, 0.5]}, "arc 1: tail 0.5"),
        ({"tail": ["a", "b"]}, "from_arcs"),
        ({"tail": [0]}, "1 tails but 2 heads"),
        ({"polynomial": fk.Polynomial([[0, 1]] * 3)}, "3 rows"),
    ],
)
def test_bad_input_names_the_place(options, message):
    with pytest.raises(fk.InputError, match=message):
        fk.Network(**{"tail": [0, 1], "head": [1, 2], "nodes": "abc"} | options)
