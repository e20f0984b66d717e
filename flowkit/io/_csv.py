"""Arc lists and supplies, read from CSV."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from flowkit._numbers import Array, Number, first, text
from flowkit.costs import Polynomial
from flowkit.errors import InputError
from flowkit.io._names import are_tidy, as_labels, did_you_mean, look_alikes, name_in
from flowkit.io._numerals import DecimalMarks, read_numbers
from flowkit.io._table import Table, find_header
from flowkit.network import Network

ENDS = (("from", "to"), ("tail", "head"), ("source", "target"))
MAX_DEGREE = 12
# The column for each power of x, from the constant term up.
POWERS = ("cost0", "cost", *(f"cost{power}" for power in range(2, MAX_DEGREE + 1)))

_SUPPLY = ("node", "supply")
_NUMBERS = ("capacity", "lower", *POWERS)
_TOTALS = ("total", "sum")
_REMARKS = 3


def parse_arcs(content: str, name: str, marks: DecimalMarks, doubts: list[str]) -> Network:
    header = find_header(content, ENDS)
    if header is None:
        if find_header(content, [_SUPPLY]):
            raise InputError(f"{name} holds supplies; the file of arcs comes first")
        raise InputError(_no_header(content, name, "from,to (or tail,head or source,target)"))
    table = Table(content, name, header, (*header.required, *_NUMBERS))
    doubts += table.ignored()
    labels, ends = _nodes(table)
    if labels and isinstance(labels[0], str):
        doubts += islice(_doubtful_names(table, labels, ends), _REMARKS)
    mark, m = marks.of(table, _NUMBERS), len(table.lines)

    def numbers(key: str, empty: Number = 0) -> Array:
        return read_numbers(table, key, mark, empty) if key in table else np.full(m, empty)

    capacity, lower, cost = numbers("capacity", math.inf), numbers("lower"), numbers("cost")
    if (arc := first(lower > capacity)) is not None:
        table.fail(
            arc,
            f"capacity {text(capacity[arc])} is below the lower bound {text(lower[arc])}; for no "
            "limit, leave the cell empty",
        )
    polynomial = None
    if powers := [power for power, key in enumerate(POWERS) if key in table and key != "cost"]:
        keys = POWERS[: max(1, *powers) + 1]
        columns = [cost if key == "cost" else numbers(key) for key in keys]
        polynomial = Polynomial(np.column_stack(columns))
    elif cost.any():
        doubts += _missing_costs(table)
    return Network(ends[::2], ends[1::2], capacity, cost, lower, 0, labels, polynomial=polynomial)


def add_supplies(
    net: Network, content: str, name: str, marks: DecimalMarks, doubts: list[str]
) -> Network:
    """The network with the supplies in this file, in place of any that it had."""
    header = find_header(content, [_SUPPLY])
    if header is None:
        hint = "; write a demand as a negative supply" * ("demand" in content[:1000].lower())
        raise InputError(_no_header(content, name, "node,supply") + hint)
    table = Table(content, name, header, _SUPPLY)
    doubts += table.ignored()
    amounts = read_numbers(table, "supply", marks.of(table, ["supply"]), 0)
    index = {label: node for node, label in enumerate(net.nodes)}
    named = net.n and isinstance(net.nodes[0], str)
    rows: dict[Any, int] = {}
    column = table.column("node")
    for row, code in enumerate(column.codes.tolist()):
        word = name_in(column.texts[code])
        label = word if named else as_labels([word])[0]
        if not word:
            table.fail(row, "the node has no name; if this is a total or a note, remove the row")
        if label not in index and word.lower() in _TOTALS and row == len(amounts) - 1:
            doubts.append(f"{table.place(row)}: the row {word!r} is ignored")
        elif rows.setdefault(label, row) != row:
            earlier = table.lines[rows[label]]
            table.fail(row, f"node {label!r} already has a supply, on line {earlier}")
        elif label not in index and amounts[row]:
            table.fail(row, f"node {label!r} is on no arc{did_you_mean(word, index)}")
    nodes = [index.setdefault(label, len(index)) for label in rows]
    supply = np.zeros(len(index), dtype=amounts.dtype)
    supply[nodes] = amounts[: len(nodes)]
    return net.replace(supply=supply, nodes=net.nodes if len(index) == net.n else index)


def _nodes(table: Table) -> tuple[list[Any], Array]:
    """The labels in order of appearance, and the indices of tail, head, tail, head, and so on."""
    column = table.column(*table.header.required)
    texts, ends = column.texts, column.codes
    labels = as_labels(texts if are_tidy(texts) else list(map(name_in, texts)))
    if labels is not texts:  # several spellings may be one node
        index: dict[Any, int] = {}
        ends = np.array([index.setdefault(v, len(index)) for v in labels], dtype=np.int64)[ends]
        labels = list(index)
    if "" in labels:
        row, side = divmod(int(np.argmax(ends == labels.index(""))), 2)
        table.fail(
            row,
            f"the cell under {table.heading(table.header.required[side])!r} is empty; name both "
            "ends of every arc, and remove rows of totals or notes",
        )
    return labels, ends


def _doubtful_names(table: Table, names: Sequence[str], ends: Array) -> Iterator[str]:
    def first_row(name: str) -> int:
        return int(np.argmax(ends == names.index(name))) // 2

    for earlier, later in look_alikes(names):
        yield (
            f"{table.place(first_row(later))}: {later!r} and {earlier!r} on line "
            f"{table.lines[first_row(earlier)]} look alike, but are read as two nodes"
        )
    for name in names:
        if name[0] == "#" and not name[1:].isdigit():
            yield f"{table.place(first_row(name))}: {name!r} is read as a node, not as a comment"


def _missing_costs(table: Table) -> Iterator[str]:
    column = table.column("cost")
    empty = np.array([not cell.strip() for cell in column.texts])
    if rows := np.flatnonzero(empty[column.codes]).tolist():
        others = f", as on {len(rows) - 1} more" * (len(rows) > 1)
        yield f"{table.place(rows[0])}: the cost is empty and is read as 0{others}"


def _no_header(content: str, name: str, wanted: str) -> str:
    start = content.strip()[:60].splitlines()
    if not start:
        return f"{name} is empty; it needs a header with the columns {wanted}"
    return f"{name}: found no header with the columns {wanted}; the file starts {start[0]!r}"
