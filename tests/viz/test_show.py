import pytest

import flowkit as fk
from tests.support import random_network

NET = fk.Network.from_arcs(
    [("<script>", "$t$", 3, 1), ("<script>", "$t$", 9, 5)], {"<script>": 4, "$t$": -4}
)
SQUARE = fk.Polynomial([0, 0, 1])


def page(item, tmp_path):
    fk.show(item).save(tmp_path / "page.html")
    return (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "solve",
    [
        lambda net: net,
        fk.feasible_flow,
        fk.min_cost_flow,
        lambda net: fk.convex_flow(net, SQUARE),
        lambda net: fk.convex_flow(net, SQUARE, steps=True),
        lambda net: fk.convex_flow(net, SQUARE, "frank_wolfe", steps=True),
        lambda net: fk.convex_flow(net, SQUARE, integer=True, steps=True),
    ],
)
def test_small_things_are_drawn_and_large_ones_summarised(solve, tmp_path):
    small = page(solve(NET), tmp_path)
    assert "&lt;script&gt;" in small
    assert "<svg" in small
    large = page(solve(random_network(0, 50, 120)), tmp_path)
    assert "An overview of a network" in large
    assert ">120<" in large


def test_mistakes_are_named():
    with pytest.raises(fk.InputError, match="not list"):
        fk.show([1, 2])
    with pytest.raises(fk.InputError, match=r"no \(x, y\) for node '\$t\$'"):
        fk.show(NET, {"<script>": (0, 0)})


def test_editing_a_live_result_solves_again():
    stage, message, _, controls = fk.show(fk.min_cost_flow(NET)).widget().children
    arc, capacity, cost = controls.children
    assert "3/3 @1" in stage.children[0].value
    cost.value = "7"
    assert "0/3 @7" in stage.children[0].value
    arc.value = 1
    assert (capacity.value, cost.value) == ("9", "5")
    for word, complaint in (("0", "no feasible flow"), ("lots", "not a number")):
        capacity.value = word
        assert complaint in message.value
        assert not stage.children
    capacity.value = "inf"
    assert "4/∞ @5" in stage.children[0].value
    assert not message.value
