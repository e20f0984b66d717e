"""What `max_flow` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from flowkit._numbers import Array, Number
from flowkit.certificates._maxflow import check_max_flow
from flowkit.network import Network
from flowkit.steps import Step


@dataclass(frozen=True, eq=False, kw_only=True)
class MaxFlowResult:
    """A maximum `flow`, its `value`, and the `cut` of that capacity which proves it maximum.

    `cut` holds the labels of the nodes that `source` can reach in the residual network. Where
    several minimum cuts tie, this is the one that lies inside all the others.

    >>> import flowkit as fk
    >>> result = fk.max_flow(Network.from_arcs([("s", "a", 3), ("a", "t", 3)]), "s", "t")
    >>> result.value, result.flow, result.cut
    (3, array([3, 3]), {'s'})
    >>> result.verify()
    """

    network: Network = field(repr=False)
    value: Number
    flow: Array
    cut: set[Any]
    source: Any
    sink: Any
    method: str
    steps: list[Step] | None = field(default=None, repr=False)

    def verify(self) -> None:
        """Recheck the certificate, and raise `CertificateError` if it fails."""
        check_max_flow(
            self.network, self.flow, self.cut, self.value, source=self.source, sink=self.sink
        )
