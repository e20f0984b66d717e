"""What the solvers return. Each result holds its problem, so `verify` needs no arguments."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from flowkit import certificates
from flowkit._numbers import Array, Number, text
from flowkit._separable import total_cost
from flowkit.costs import ConvexCost
from flowkit.errors import CertificateError
from flowkit.network import Network
from flowkit.steps import Step

__all__ = ["ConvexFlowResult", "FeasibleFlowResult", "History", "MinCostFlowResult"]


@dataclass(frozen=True, eq=False, kw_only=True)
class FeasibleFlowResult:
    """A `flow` that meets every bound and supply of `network`."""

    network: Network = field(repr=False)
    flow: Array

    def verify(self) -> None:
        """Recheck the flow, and raise `CertificateError` if it is not feasible."""
        certificates.check_flow(self.network, self.flow)


@dataclass(frozen=True, eq=False, kw_only=True)
class MinCostFlowResult:
    """A cheapest `flow`, its `cost`, and the node `potential` that proves it cheapest."""

    network: Network = field(repr=False)
    cost: Number
    flow: Array
    potential: Array
    method: str
    steps: list[Step] | None = field(default=None, repr=False)

    def verify(self) -> None:
        """Recheck the certificate, and raise `CertificateError` if it fails."""
        certificates.check_min_cost_flow(self.network, self.flow, self.potential, self.cost)


@dataclass(frozen=True, eq=False)
class History:
    """The course of a run, as arrays with an entry for the start and one for each iteration.

    >>> import flowkit as fk
    >>> roads = fk.Network([0, 0], [1, 1], supply=[3, -3])
    >>> result = fk.convex_flow(roads, fk.Polynomial([0, 0, 1]), method="frank_wolfe")
    >>> result.history.cost.round(6), len(result.history)
    (array([9. , 4.5]), 2)
    """

    cost: Array
    lower_bound: Array
    time: Array

    def __len__(self) -> int:
        return len(self.cost)


@dataclass(frozen=True, eq=False, kw_only=True)
class ConvexFlowResult:
    """A feasible `flow`, its `cost`, and a `lower_bound` on the optimum that `potential` proves.

    `converged` says whether the `gap` between the two is within `tolerance`, and `message` why
    the run ended. If `integer` is set, all this refers to integer flows.
    """

    network: Network
    costs: ConvexCost
    cost: Number
    lower_bound: Number
    flow: Array
    potential: Array
    converged: bool
    tolerance: float
    iterations: int
    history: History
    method: str
    message: str
    integer: bool = False
    steps: list[Step] | None = None

    @property
    def gap(self) -> Number:
        """The most by which `cost` can exceed the optimum."""
        return self.cost - self.lower_bound

    def verify(self) -> None:
        """Recheck flow, cost, bound and claimed convergence; raise `CertificateError` if wrong."""
        problem = self.network, self.costs, self.flow, self.potential
        if self.integer and self.converged:
            certificates.check_integer_convex_flow(*problem)
            cost = total_cost(self.costs, np.asarray(self.flow))
            if not self.lower_bound <= self.cost == cost:
                raise CertificateError(
                    f"the least cost is {text(cost)}, but the result gives {text(self.cost)} "
                    f"with lower bound {text(self.lower_bound)}"
                )
        else:
            certificates.check_convex_flow(*problem, self.lower_bound, self.cost)
        if self.converged and not self.gap <= self.tolerance:
            raise CertificateError(
                f"the gap is {text(self.gap)}, above the tolerance {text(self.tolerance)}"
            )

    def __repr__(self) -> str:
        return (
            f"<ConvexFlowResult: cost {self.cost:.10g}, lower bound {self.lower_bound:.10g}, "
            f"{self.message}>"
        )
