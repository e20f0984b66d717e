"""A matching with its cover, and the search for augmenting paths."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from flowkit.matching import MatchingResult
from flowkit.steps import Step
from flowkit.viz import NODE_STYLES, Figure, Frame, Stepper
from flowkit.viz.views.bipartite import (
    Bipartite,
    Edge,
    as_set,
    excerpt,
    too_large,
)
from flowkit.viz.views.common import Positions, replay, view

_MOST_VERTICES = 14  # on one side of a drawing


@view.register
def _matching(result: MatchingResult, positions: Positions) -> Figure | Stepper:
    left, right = result.left, result.right
    verdict = (
        f"The matching has size {result.size}. So has the vertex cover, with "
        f"{as_set(x for x in left if x in result.left_cover)} on the left and "
        f"{as_set(y for y in right if y in result.right_cover)} on the right, so no matching is "
        "larger."
    )
    if result.violator:
        verdict += (
            f" The left vertices {as_set(x for x in left if x in result.violator)} outnumber "
            f"their neighbours by {len(left) - result.size}."
        )
    if not left and not right:
        return Figure([], "The graph has no vertices.")
    if max(len(left), len(right)) > _MOST_VERTICES:
        sizes = f" There are {len(left)} left and {len(right)} right vertices."
        table = excerpt(result.pairs, ["left", "right"], "pairs")
        return Figure(table, verdict + sizes + too_large(result))

    graph = Bipartite(left, right, positions)

    def numbered(pairs: Iterable[tuple[Any, Any]], style: str) -> dict[Edge, str]:
        return {(left.index(x), right.index(y)): style for x, y in pairs}

    edges = numbered(result.edges, "plain")
    cover = graph.draw(
        edges | numbered(result.pairs, "strong"),
        (map(left.index, result.left_cover), map(right.index, result.right_cover)),
        "strong",
        legend={"matched": "strong", "in the cover": NODE_STYLES["strong"]},
        title="Matching and cover",
        alt=verdict,
    )
    if (steps := result.steps) is None:
        return Figure(cover, verdict)

    def frame(index: int) -> Frame:
        step = steps[index]
        mate = step.matching.left_of
        matched = dict.fromkeys(step.matching.right_of.items(), "strong")
        closed = next((s.closed for s in steps[index::-1] if s.action == "close"), ())
        roots = [s.root for s in steps[: index + 1] if s.action == "close"]
        shut = [*roots, *(mate[j] for j in closed)], closed
        whole = graph.draw(
            edges | matched, shut, "faint", title="Matching",
            legend={"matched": "strong", "closed": NODE_STYLES["faint"]},
            alt=f"The graph, with a matching of size {len(matched)}",
        )  # fmt: skip
        tree = getattr(step, "tree", {})
        back = {(mate[j], j): "strong" for j in tree if j in mate}
        arcs = {(i, j): "dashed" for j, i in tree.items()} | back
        if step.action == "path":
            arcs |= dict.fromkeys(step.path, "highlighted")
        reached = [step.root, *(i for i, _ in back)] if hasattr(step, "root") else []
        search = graph.draw(
            arcs, (reached, tree), backward=back, title="Alternating tree",
            legend={"explored": "dashed", "to be matched": "highlighted"},
            alt=f"The search has reached {as_set(right[j] for j in tree)} on the right",
        )  # fmt: skip
        if step.action == "done":
            return Frame([whole, cover], verdict)
        return Frame([whole, search], _search_sentence(step, left, right))

    return replay(len(steps), frame, "Bipartite matching by augmenting paths")


def _search_sentence(step: Step, left: Sequence[Any], right: Sequence[Any]) -> str:
    mate = step.matching.left_of
    if step.action == "start":
        return "Nothing is matched yet. Each left vertex in turn looks for an augmenting path."
    if step.action == "scan":
        new = [j for j, i in step.tree.items() if i == step.vertex]
        if not new:
            return f"{left[step.vertex]} has no neighbour that is not already reached or closed."
        return (
            f"{left[step.vertex]} reaches {as_set(right[j] for j in new)}, already matched to "
            f"{as_set(left[mate[j]] for j in new)}. The search goes on from there."
        )
    if step.action == "close":
        return (
            f"No augmenting path starts at {left[step.root]}, which stays free. No later path "
            "can get out of this tree either, so its vertices are closed."
        )
    if step.action == "path":
        route = " → ".join(f"{left[i]} → {right[j]}" for i, j in step.path)
        return f"{right[step.path[-1][1]]} is free, so {route} is an augmenting path."
    moves = ", ".join(f"{left[i]} takes {right[j]}" for i, j in step.path)
    return f"Augment: {moves}. The matching now has size {len(mate)}."
