"""Maximum flows, and the feasible flows that they find."""

from flowkit.maxflow._feasibility import feasible_flow
from flowkit.maxflow._result import MaxFlowResult
from flowkit.maxflow._solve import max_flow

__all__ = ["MaxFlowResult", "feasible_flow", "max_flow"]
