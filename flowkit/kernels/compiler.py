"""Runs a kernel compiled when that pays, and as plain Python otherwise."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

# Up to this many arcs, interpreting a kernel is quicker than loading numba.
SMALL = 300

# Up to this many nodes, even quadratic time is short.
FEW_NODES = 2000

# A kernel returns after about this many basic operations, so that Ctrl-C is noticed.
WORK_PER_CALL = 20_000_000


class Kernel:
    """A function of scalars and flat arrays, which it may change in place.

    Interpreted, it sees lists of Python integers, so the same source also serves numbers that
    overflow int64. Both ways take the same steps.
    """

    def __init__(self, function: Callable[..., Any], *helpers: Callable[..., Any]) -> None:
        self._function, self._helpers = function, helpers

    def __call__(self, size: int, *arguments: Any) -> Any:
        if size > SMALL:
            for argument in arguments:
                if type(argument) is np.ndarray and argument.dtype.hasobject:
                    break
            else:
                return self._compiled(*arguments)
        lists = [a.tolist() if isinstance(a, np.ndarray) else a for a in arguments]
        result = self._function(*lists)
        for argument, values in zip(arguments, lists, strict=True):
            if isinstance(argument, np.ndarray) and argument.flags.writeable:
                argument[:] = values
        return result

    @cached_property
    def _compiled(self) -> Callable[..., Any]:
        import numba

        for helper in self._helpers:
            numba.extending.register_jitable(_nrt=False)(helper)
        options = {"nogil": True, "error_model": "numpy", "_nrt": False}
        try:
            return numba.njit(cache=True, **options)(self._function)
        except RuntimeError:  # no folder that numba could cache in is writable
            return numba.njit(**options)(self._function)
