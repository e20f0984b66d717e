"""Tables as spreadsheets save them: a title, a header, and rows that may be blank."""

from __future__ import annotations

import csv
import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from flowkit._numbers import Array
from flowkit.errors import InputError
from flowkit.io._cells import split
from flowkit.io._text import line_after

_DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}
_TITLE_LINES, _TITLE_CHARACTERS = 200, 1_000_000
_OTHER_WORDS = {"weight": "cost", "price": "cost", "upper": "capacity", "cap": "capacity"}


@dataclass(frozen=True)
class Header:
    """Where a table starts. `keys` are the headings in lower case and without spaces."""

    line: int
    delimiter: str
    headings: list[str]
    keys: list[str]
    required: tuple[str, str]


@dataclass(frozen=True)
class Column:
    """Cell `c` holds `texts[codes[c]]`. The texts differ, and are in order of appearance."""

    texts: list[str]
    codes: Array

    def first(self, code: int) -> int:
        return int(np.argmax(self.codes == code))


def find_header(text: str, pairs: Sequence[tuple[str, str]]) -> Header | None:
    """The first row that holds one of the `pairs` of headings. What is above it is a title."""
    lines = _tidy(text[:_TITLE_CHARACTERS]).split("\n", _TITLE_LINES)[:_TITLE_LINES]
    for start, line in enumerate(lines):
        for delimiter in (d for d in _DELIMITERS if d in line):
            try:
                cells = next(csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                continue
            keys = [re.sub(r"[\s_\u200b]", "", cell).lower() for cell in cells]
            for pair in pairs:
                if set(pair) <= set(keys):
                    return Header(start + 1, delimiter, [c.strip() for c in cells], keys, pair)
    return None


class Table:
    """The rows of data below a header. `lines` has the line of the file on which each starts."""

    def __init__(self, text: str, name: str, header: Header, known: Collection[str]) -> None:
        self.name, self.header, self._known = name, header, known
        self._places: dict[str, int] = {}
        for place, key in enumerate(header.keys):
            if key in known and self._places.setdefault(key, place) != place:
                raise InputError(
                    f"{name}, line {header.line}: there are two columns for "
                    f"{header.headings[place]!r}; remove or rename one"
                )
        if (zero := text.find("\0")) >= 0:
            raise InputError(
                f"{name}, line {line_after(text[:zero])}: a zero byte; the file is damaged, or "
                "is not text"
            )
        body = _tidy(text).split("\n", header.line - 1)[-1]
        self._cells = cells = split(body + "\n", header.delimiter, name, header.line)
        first = np.cumsum(cells.count) - cells.count
        kept = self._usual_rows(first)
        written = cells.end[first + cells.count - 1] - cells.start[first] >= cells.count
        for row in np.flatnonzero(~kept & written)[1:].tolist():
            texts = cells.texts(first[row] + np.arange(cells.count[row]))
            kept[row] = self._holds_data(texts, cells.line[row])
        self._first, self._count, self.lines = first[kept], cells.count[kept], cells.line[kept]
        self._columns: dict[tuple[str, ...], Column] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def column(self, *keys: str) -> Column:
        """A column, or several read row by row."""
        if keys not in self._columns:
            cells = self._first[:, None] + [self._places[key] for key in keys]
            self._columns[keys] = Column(*self._cells.distinct(cells.ravel()))
        return self._columns[keys]

    def heading(self, key: str) -> str:
        return self.header.headings[self._places[key]]

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def fail(self, row: int, message: str) -> NoReturn:
        raise InputError(f"{self.place(row)}: {message}")

    def ignored(self) -> Iterator[str]:
        """A remark on each column that is not read."""
        cells, missing = self._cells, [key for key in self._known if key not in self]
        where = f"{self.name}, line {self.header.line}"
        for place, key in enumerate(self.header.keys):
            if not key:
                below = self._first[self._count > place] + place
                written = below[cells.end[below] > cells.start[below]]
                if any(cells.texts(written[at : at + 1])[0].strip() for at in range(len(written))):
                    yield f"{where}: column {place + 1} has no heading and is ignored"
            elif key not in self:
                remark = f"{where}: the column {self.header.headings[place]!r} is ignored"
                yield remark + _suggestion(key, missing)

    def _usual_rows(self, first: Array) -> Array:
        """The rows that need no closer look: as wide as the header, and with a node's name."""
        cells, key = self._cells, self.header.required[0]
        at = first + np.minimum(self._places[key], cells.count - 1)
        start, end = cells.start[at], cells.end[at]
        letters = np.frombuffer(cells.data, dtype=np.uint8)
        # 0xC2 starts a no-break space, and 0xA0 ends it.
        blank = np.isin(letters[start], list(b" \t\xc2")) & np.isin(
            letters[end - 1], list(b" \t\xa0")
        )
        like_header = end - start == end[0] - start[0]
        for offset in range(end[0] - start[0]):
            like_header[like_header] = (
                letters[start[like_header] + offset] == letters[start[0] + offset]
            )
        return (cells.count == len(self.header.keys)) & (end > start) & ~blank & ~like_header

    def _holds_data(self, row: list[str], line: int) -> bool:
        """Whether an unusual row counts. Raises `InputError` if its cells may have shifted."""
        row, headings = [cell.strip() for cell in row], self.header.headings
        if not any(row) or (row[0].startswith("#") and len(row) == 1) or row == headings:
            return False
        mark = _DELIMITERS[self.header.delimiter]
        if any(row[len(headings) :]):
            cure = f"put quotation marks round any name or number that contains a {mark}"
        elif len(row) <= max(self._places.values()):
            cure = f"an empty cell still needs its {mark}, and notes belong above the header"
        else:
            return True
        raise InputError(
            f"{self.name}, line {line}: this row has {len(row)} cell{'s' * (len(row) > 1)}, but "
            f"the header on line {self.header.line} has {len(headings)}; {cure}"
        )


def _suggestion(key: str, missing: list[str]) -> str:
    if key == "demand":
        return "; write a demand as a negative supply"
    plain = [name for name in missing if name.isalpha() or not key.isalpha()]
    close = [name for name in plain if name == _OTHER_WORDS.get(key)]
    close += difflib.get_close_matches(key, plain, 1) + [name for name in plain if name in key]
    return f"; did you mean {close[0]!r}?" if close else ""


def _tidy(text: str) -> str:
    """The text with one kind of line end, and without DOS's end mark or stray byte-order marks."""
    return text.rstrip("\x1a").replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
