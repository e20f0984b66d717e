"""Node names in the cells of a table and on a terminal, where they must stay text."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

# A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]")
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,17})([.,]0+)?")
_SAME_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0*)?")


def name_in(cell: str) -> str:
    """The name that a cell holds: trimmed, with composed accents, and without our apostrophe."""
    name = cell.strip()
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.replace("\u00a0", " ").strip("\u200b "))
    return name[1:] if name[:1] == "'" and _FORMULA.match(name) else name


def cell_for(label: Any) -> str:
    """A label as a cell that a spreadsheet will not run, quoted if any delimiter could split it."""
    name = str(label)
    if type(label) is not int and _FORMULA.match(name):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if re.search('[,;|"\t\r\n]', name) else name


def as_labels(names: list[str]) -> list[Any]:
    """Integers if every name is one. 1.0 is an integer, but 007 is text."""
    labels = []
    for name in names:
        if not (found := _INTEGER.fullmatch(name)):
            return names
        labels.append(int(found[1]))
    return labels


def look_alikes(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pairs of names that differ only in case, spaces, accents or zeros."""
    seen: dict[str, str] = {}
    for name in names:
        if (earlier := seen.setdefault(_skeleton(name), name)) != name:
            yield earlier, name


def did_you_mean(name: str, labels: Iterable[Any]) -> str:
    """A suggestion to append to a message, if one of the `labels` is close."""
    by_skeleton = {_skeleton(known): known for known in labels if isinstance(known, str)}
    wanted = _skeleton(name)
    if wanted not in by_skeleton and len(by_skeleton) <= 20_000 and not wanted.isdigit():
        wanted = next(iter(difflib.get_close_matches(wanted, by_skeleton, 1, 0.7)), wanted)
    return f"; did you mean {by_skeleton[wanted]!r}?" if wanted in by_skeleton else ""


def _skeleton(name: str) -> str:
    if not name.isascii():
        letters = unicodedata.normalize("NFKD", name)
        name = re.sub("[\u0300-\u036f\u200b-\u200f]", "", letters)
    number = _SAME_NUMBER.fullmatch(name)
    return number[1] if number else "".join(name.casefold().split())


def printable(text: str) -> str:
    """Spell out control characters, and the bytes of a file name in an unknown encoding."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
