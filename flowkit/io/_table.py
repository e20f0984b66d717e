"""Tables as spreadsheets save them: finding the header, and splitting the rows into cells."""

from __future__ import annotations

import csv
import difflib
import io
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NoReturn

from flowkit.errors import InputError
from flowkit.io._text import line_after

DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}
_TITLE_LINES = 200
_TITLE_CHARACTERS = 1_000_000


@dataclass(frozen=True)
class Header:
    """Where a table starts. `keys` are the headings in lower case and without spaces."""

    line: int
    delimiter: str
    headings: list[str]
    keys: list[str]
    required: tuple[str, str]


def find_header(text: str, pairs: Sequence[tuple[str, str]]) -> Header | None:
    """The first row that holds one of the `pairs` of headings. What is above it is a title."""
    lines = list(islice(_lines(text[:_TITLE_CHARACTERS]), _TITLE_LINES))
    for start, line in enumerate(lines):
        for delimiter in (d for d in DELIMITERS if d in line):
            try:
                headings = next(csv.reader(lines[start:], **_dialect(delimiter)))
            except csv.Error:
                continue
            keys = [re.sub(r"[\s_\u200b]", "", heading).lower() for heading in headings]
            for pair in pairs:
                if set(pair) <= set(keys):
                    return Header(start + 1, delimiter, [h.strip() for h in headings], keys, pair)
    return None


class Table:
    """The cells below a header. `lines` has the line of the file on which each row starts."""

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
        # Spaces after a closing quote are harmless, but the strict reader refuses them.
        for mend in (False, True):
            if mend:
                text = re.sub(f'" +(?=[{header.delimiter}\r\n]|$)', '"', text)
            if (trouble := self._split(text)) is None:
                return
        raise InputError(
            f"{name}, line {trouble}: a quotation mark opens a cell but is not closed at its end"
        )

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def column(self, key: str) -> list[str]:
        return self._cells[self._places[key] :: len(self.header.keys)]

    def heading(self, key: str) -> str:
        return self.header.headings[self._places[key]]

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def fail(self, row: int, message: str) -> NoReturn:
        raise InputError(f"{self.place(row)}: {message}")

    def ignored(self) -> Iterator[str]:
        """A remark on each column that is not read."""
        width, missing = len(self.header.keys), [k for k in self._known if k not in self]
        where = f"{self.name}, line {self.header.line}"
        for place, key in enumerate(self.header.keys):
            if not key and "".join(self._cells[place::width]).strip():
                yield f"{where}: column {place + 1} has no heading and is ignored"
            elif key and key not in self:
                remark = f"{where}: the column {self.header.headings[place]!r} is ignored"
                yield remark + _suggestion(key, missing)

    def _split(self, text: str) -> int | None:
        """Fill in the cells, or return the line on which the quoting goes wrong."""
        header = self.header
        width, first = len(header.keys), self._places[header.required[0]]
        below = islice(_lines(text), header.line - 1, None)
        reader = csv.reader(below, strict=True, **_dialect(header.delimiter))
        cells: list[str] = []
        self._cells, self.lines, line = cells, [], header.line
        try:
            heading = next(reader)[first]
            line = header.line + reader.line_num
            for row in reader:
                usual = len(row) == width and row[first].strip() and row[first] != heading
                if usual or self._fit(row, line):
                    cells += row
                    self.lines.append(line)
                line = header.line + reader.line_num
        except csv.Error:
            return line
        return None

    def _fit(self, row: list[str], line: int) -> bool:
        """Give an unusual row the header's width, or return False if it holds no data."""
        filled, headings = [cell.strip() for cell in row], self.header.headings
        if not any(filled) or (filled[0].startswith("#") and len(row) == 1):
            return False
        if filled == headings:
            return False  # the header again, where two files were joined
        mark = DELIMITERS[self.header.delimiter]
        if any(filled[len(headings) :]):
            cure = f"put quotation marks round any name or number that contains a {mark}"
        elif len(row) <= max(self._places.values()):
            cure = f"an empty cell still needs its {mark}, and notes belong above the header"
        else:
            row[:] = (row + [""] * len(headings))[: len(headings)]
            return True
        raise InputError(
            f"{self.name}, line {line}: this row has {len(row)} cell{'s' * (len(row) > 1)}, but "
            f"the header on line {self.header.line} has {len(headings)}; {cure}"
        )


def _suggestion(key: str, missing: list[str]) -> str:
    meant = {"weight": "cost", "price": "cost", "upper": "capacity", "cap": "capacity"}.get(key)
    plain = [name for name in missing if name.isalpha() or not key.isalpha()]
    close = [meant] if meant in missing else difflib.get_close_matches(key, plain, 1)
    close = close or [name for name in plain if name in key]
    if key == "demand":
        return "; write a demand as a negative supply"
    return f"; did you mean {close[0]!r}?" if close else ""


def _lines(text: str) -> Iterator[str]:
    return io.StringIO(text.rstrip("\x1a").replace("\ufeff", ""), newline="")


def _dialect(delimiter: str) -> dict[str, Any]:
    return {"delimiter": delimiter, "skipinitialspace": True}
