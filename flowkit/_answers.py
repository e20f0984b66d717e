"""Exact numbers as the arrays that results hold."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from flowkit._numbers import Array, Exact, narrow
from flowkit.certificates._lp_problem import simplest


def exact_array(values: Iterable[Exact]) -> Array:
    """An array of integers if all `values` are whole, and otherwise of integers and fractions."""
    array = np.array([simplest(value) for value in values], dtype=object)
    return narrow(array) if all(isinstance(value, int) for value in array) else array
