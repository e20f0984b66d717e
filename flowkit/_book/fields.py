"""What the fields of the public classes mean, for the API reference.

A name means the same in every result, unless it has an entry of its own under the class.
"""

from __future__ import annotations

SHARED = {
    "network": "The `Network` that was solved.",
    "problem": "The `LinearProgram` that was solved.",
    "source": "The label of the source.",
    "sink": "The label of the sink.",
    "flow": "An array with the amount on each arc.",
    "cost": "The total cost.",
    "value": "The optimal value of the objective.",
    "potential": "An array with a price for each node. An arc's reduced cost is its cost plus "
    "`potential[tail] - potential[head]`.",
    "cut": "The set of labels on the source's side of a minimum cut.",
    "method": 'The name of the method that ran, never `"auto"`.',
    "steps": "A list of `Step` records if the call had `steps=True`, and otherwise None.",
}

BY_CLASS = {
    "Network": {
        "nodes": "A sequence of the labels.",
        "tail": "An array with the position in `nodes` of the node that each arc leaves.",
        "head": "The same for the node that each arc enters.",
        "capacity": "An array with the most that each arc may carry, which may be `inf`.",
        "lower": "An array with the least that each arc must carry.",
        "cost": "An array with each arc's cost for a unit of flow.",
        "supply": "An array with each node's supply, which is negative for a demand.",
        "source": "A label, or None.",
        "sink": "A label, or None.",
        "polynomial": "A `Polynomial`, or None.",
    },
    "Polynomial": {"coefficients": "An array of the coefficients, in the shape given."},
    "ComponentsResult": {
        "components": "A list with a set of labels for each component.",
        "strong": "Whether the components are the strong ones.",
    },
    "TopologicalOrderResult": {"order": "A list of all the labels."},
    "DecompositionResult": {
        "flow": "The flow that was split.",
        "paths": "A list of pieces, each with the labels of its `nodes`, the indices of its "
        "`arcs`, and its `amount`.",
        "cycles": "A list of such pieces, in which the last node repeats the first.",
    },
    "ShortestPathsResult": {
        "distance": "An array with the length of a shortest path to each node, or `inf`.",
        "tree": "An array with the index of the last arc on each node's path, or -1.",
    },
    "AllPairsResult": {
        "distance": "`distance[i, j]` is the length of a shortest path from node i to node j, "
        "or `inf`.",
        "tree": "`tree[i, j]` is the index of the last arc on that path, or -1.",
    },
    "LPResult": {
        "x": "An array with the value of each variable.",
        "duals": "An array with an entry for each row of `A_ub`, and then of `A_eq`.",
    },
    "GameResult": {
        "payoff": "The matrix of the game.",
        "value": "What the row player can expect to win when both play optimally.",
        "row_strategy": "An array with the probability of each row.",
        "column_strategy": "An array with the probability of each column.",
    },
    "BranchAndBoundResult": {
        "integer": "An array that says of each variable whether it must be whole.",
        "optimal": "Whether `x` is proved optimal.",
        "value": "The objective at `x`, or None.",
        "x": "An array with the best solution found, or None.",
        "bound": "A value that no solution beats.",
        "tree": "The list of subproblems, with the root first; see "
        "{ref}`games-and-integers-reference`.",
    },
    "MaxFlowResult": {"value": "What leaves the source, less what enters it."},
    "MatchingResult": {
        "edges": "The list of edges that was given.",
        "left": "A list of the left vertices.",
        "right": "A list of the right vertices.",
        "pairs": "A list of the matched edges.",
        "left_cover": "The set of left vertices in a smallest vertex cover.",
        "right_cover": "The set of right vertices in that cover.",
        "violator": "A set of left vertices that outnumber their neighbours, or None.",
    },
    "AssignmentResult": {
        "matrix": "The costs that were given.",
        "maximize": "Whether the total was maximised.",
        "value": "The total of the chosen entries.",
        "pairs": "A list of (row, column) pairs, counted from 0 and sorted by row.",
        "row_duals": "An array with a dual for each row.",
        "column_duals": "An array with a dual for each column. All the duals sum to `value`.",
    },
    "BirkhoffResult": {
        "matrix": "The matrix that was given.",
        "weights": "An array of positive weights that sum to 1.",
        "permutations": "`permutations[k][i]` is the column of row i in term k.",
        "error": "The most by which the mixture misses an entry: 0 for exact data.",
    },
    "MinCostMaxFlowResult": {
        "value": "What leaves the source, less what enters it.",
    },
    "TransportResult": {
        "plan": "`plan[i, j]` is the amount that supplier i sends to consumer j.",
        "unused": "An array with what each supplier keeps.",
        "supply_price": "An array with the price of a unit at each supplier.",
        "demand_price": "An array with the price of a unit at each consumer.",
    },
    "ConvexFlowResult": {
        "costs": "The `ConvexCost` that was minimised.",
        "lower_bound": "A cost that no feasible flow goes below.",
        "potential": "An array with a price for each node, which proves `lower_bound`.",
        "converged": "Whether `gap` is within `tolerance`.",
        "tolerance": "The gap that the run had to reach, in units of cost.",
        "iterations": "The number of iterations made.",
        "history": "The `History` of the cost and the bound.",
        "message": "Why the run ended, in words.",
        "integer": "Whether only integer flows were allowed.",
    },
    "History": {
        "cost": "The cost of each flow.",
        "lower_bound": "The best bound so far.",
        "time": "The seconds since the call began.",
    },
    "BalancingResult": {
        "variant": "The variant that ran, as in `Balancer`.",
        "seed": "The seed of the random variants.",
        "max_sweeps": "The most sweeps that were allowed.",
        "sweeps": "The number of sweeps made.",
        "converged": "Whether the two bounds met.",
        "lower_bound": "A value that balancing alone proved some flow to reach.",
        "upper_bound": "A value that balancing alone proved no flow to exceed.",
        "augmented": "What augmenting paths added to the value afterwards.",
    },
    "SimulationResult": {
        "excess": "An array with inflow minus outflow at each node, and 0 at source and sink.",
        "lower_bound": "A value that some flow reaches.",
        "upper_bound": "A value that no flow exceeds.",
        "cut": "The set of labels on the source's side of the best cut found.",
        "messages": "The number of messages that the nodes sent.",
    },
    "KKTReport": {
        "holds": "Whether the conditions are met.",
        "failed": '`"feasibility"`, `"stationarity"` or None.',
        "multipliers": "An array with a multiplier for each inequality.",
        "equality_multipliers": "An array with a multiplier for each equality.",
        "direction": "A descent direction of length 1 if stationarity fails, and otherwise None.",
        "qualification": "The name of a constraint qualification that holds, or None.",
        "convex": "Whether the problem was declared convex.",
        "affine": "Whether the constraints were declared affine.",
    },
}


def meaning(cls: type, field: str) -> str:
    for base in cls.__mro__:
        if field in BY_CLASS.get(base.__name__, {}):
            return BY_CLASS[base.__name__][field]
    if field not in SHARED:
        raise LookupError(f"say in {__name__} what {cls.__name__}.{field} means")
    return SHARED[field]
