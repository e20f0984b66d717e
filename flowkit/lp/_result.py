"""What `solve` returns, and what it raises when it stops short."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from flowkit._answers import exact_array
from flowkit._numbers import Array, Exact, floats
from flowkit.certificates._lp import check_lp
from flowkit.certificates._lp_problem import LinearProgram
from flowkit.errors import FlowkitError, InputError
from flowkit.steps import Step


@dataclass(frozen=True, eq=False, kw_only=True)
class LPResult:
    """An optimal `x`, its `value`, and the `duals` that prove it optimal."""

    problem: LinearProgram = field(repr=False)
    value: Exact
    x: Array
    duals: Array
    steps: list[Step] | None = field(default=None, repr=False)

    def verify(self) -> None:
        """Recheck the certificate, and raise `CertificateError` if it fails."""
        check_lp(self.problem, self.x, self.duals, self.value)


class Unfinished(FlowkitError):
    """A run stopped before it could prove anything about the optimum.

    The simplex method cycled or reached `max_pivots`, or branch and bound reached `max_nodes`
    with an unbounded relaxation. If a simplex run recorded its `steps`, `fk.show` replays them.
    """

    def __init__(
        self, message: str, problem: LinearProgram | None = None, steps: list[Step] | None = None
    ) -> None:
        super().__init__(message)
        self.problem, self.steps = problem, steps


def as_reported(problem: LinearProgram, values: Iterable[Exact]) -> Array:
    """Exact `values` as the user gets them: exact if the data was, and otherwise floats."""
    array = exact_array(values)
    if problem.exact:
        return array
    if any(value and not 1e-307 < abs(value) < 1e308 for value in array.tolist()):
        raise InputError("the answer is beyond the range of floats; give the data as Fractions")
    return floats(array)
