"""Maximum flow by arc balancing on several processes: `mpiexec -n 2 python -m flowkit.mpi FILE`."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from typing import Any

from flowkit.balancing.mpi_errors import world as _world
from flowkit.balancing.mpi_solve import solve as _solve
from flowkit.balancing.result import BalancingResult
from flowkit.network import Network

__all__ = ["max_flow"]


def max_flow(
    net: Network | None,
    source: Hashable | None = None,
    sink: Hashable | None = None,
    *,
    variant: str = "accelerated",
    max_sweeps: int = 1_000_000,
    comm: Any = None,
) -> BalancingResult | None:
    """Find a maximum flow, with each MPI rank balancing its own part of the network.

    Every rank of `comm`, by default every rank there is, must call this. Rank 0 gives the problem
    and gets the result. The others give the same arguments, or None for `net`, and get None.
    `variant` is "accelerated" or "synchronous".

    Bad input raises the same error on every rank. Any failure during the sweeps is printed and
    aborts the job. Raises `ImportError` without mpi4py.

    >>> import flowkit.mpi
    >>> net = Network.from_arcs([("s", "a", 3), ("a", "b", 2), ("b", "t", 4)])
    >>> result = flowkit.mpi.max_flow(net, "s", "t")  # doctest: +SKIP
    >>> result.value, result.converged, result.augmented  # doctest: +SKIP
    (2, True, 0)
    """
    # On a copy of the communicator, our messages cannot be mistaken for the caller's.
    private = (_world() if comm is None else comm).Dup()
    try:
        return _solve(private, net, source, sink, variant, max_sweeps)
    finally:
        private.Free()


if __name__ == "__main__":
    from flowkit.balancing.mpi_command import main

    sys.exit(main())
