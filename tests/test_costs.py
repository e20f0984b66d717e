import pytest

import flowkit as fk


@pytest.mark.parametrize("flow", [3, [3], [1, 2, 3]])
def test_a_polynomial_for_each_arc_needs_a_flow_on_each(flow):
    with pytest.raises(fk.InputError, match="coefficients for 2 arcs"):
        fk.Polynomial([[0, 0, 1], [0, 0, 2]]).value(flow)
