import pytest

import flowkit as fk
from tests.support import random_network


@pytest.mark.parametrize("real", [False, True])
def test_larger_networks(real):
    for seed in range(10):
        fk.feasible_flow(random_network(seed, 200, 900, real, unlimited=0.1)).verify()


def test_the_message_names_the_smaller_side():
    arcs = [("mill", "town", 9), ("farm", "town", 9), ("town", "port", 3)]
    with pytest.raises(fk.Infeasible, match="node port must take in 5, but at most 3 can enter"):
        fk.feasible_flow(fk.Network.from_arcs(arcs, {"mill": 2, "farm": 3, "port": -5}))
