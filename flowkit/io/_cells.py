"""Delimited text split into cells, held as places in one buffer.

A Python string for each of several million cells would take most of the time to read a file.
"""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flowkit._numbers import Array
from flowkit.errors import InputError

_NEWLINE, _QUOTE = ord("\n"), ord('"')
_WIDEST = 96  # bytes in a cell that is compared as a row of a matrix


@dataclass(frozen=True)
class Cells:
    """Cell `c` is `data[start[c]:end[c]]`. Row `r` has `count[r]` cells and is on `line[r]`."""

    data: bytes
    start: Array
    end: Array
    count: Array
    line: Array

    def texts(self, cells: Array) -> list[str]:
        places = zip(self.start[cells].tolist(), self.end[cells].tolist(), strict=True)
        return [self.data[start:end].decode() for start, end in places]

    def distinct(self, cells: Array) -> tuple[list[str], Array]:
        """The different texts in order of appearance, and which of them each cell has."""
        length = self.end[cells] - self.start[cells]
        width = 8 * (int(length.max(initial=0)) // 8 + 1)
        if width <= _WIDEST:
            padded = np.frombuffer(self.data + bytes(width), dtype=np.uint8)
            letters = sliding_window_view(padded, width)[self.start[cells]]
            letters *= np.arange(width, dtype=np.uint8) < length.astype(np.uint8)[:, None]
            words = letters.view(np.uint64)
            firsts, codes = _by_appearance(_hashes(words))
            if np.array_equal(words[firsts][codes], words):
                # Each row ends in zero bytes; the first of them is kept, to split at.
                kept = np.arange(width, dtype=np.uint8) <= length[firsts].astype(np.uint8)[:, None]
                return letters[firsts][kept].tobytes().decode().split("\0")[:-1], codes
        seen: dict[str, int] = {}
        numbers = [seen.setdefault(text, len(seen)) for text in self.texts(cells)]
        return list(seen), np.array(numbers, dtype=np.int64)


def split(text: str, delimiter: str, name: str, first_line: int) -> Cells:
    """The cells of a text whose lines all end in a line feed."""
    if (cells := _split_plain(text.encode(), delimiter, first_line)) is not None:
        return cells
    try:
        return _split_any(text, delimiter, name, first_line)
    except InputError:  # spaces after a closing quote are harmless, but the reader refuses them
        return _split_any(re.sub(f'" +(?=[{delimiter}\n])', '"', text), delimiter, name, first_line)


def _split_plain(data: bytes, delimiter: str, first_line: int) -> Cells | None:
    """None if a quotation mark does anything but open or close a whole cell."""
    letters = np.frombuffer(data, dtype=np.uint8)
    newlines, quotes = letters == _NEWLINE, np.flatnonzero(letters == _QUOTE)
    if len(quotes) % 2:
        return None
    end = np.flatnonzero(newlines | (letters == ord(delimiter)))
    if len(quotes):
        end = end[np.searchsorted(quotes, end) % 2 == 0]
    start = np.r_[0, end[:-1] + 1]
    last = np.flatnonzero(newlines[end])
    count = np.diff(last, prepend=-1)
    line = first_line + np.searchsorted(np.flatnonzero(newlines), start[last - count + 1])
    start, end = _trimmed(letters, start, end)
    if len(quotes):
        quoted = (end > start) & (letters[start] == _QUOTE) & (letters[end - 1] == _QUOTE)
        if 2 * quoted.sum() != len(quotes):
            return None
        start, end = start + quoted, end - quoted
    return Cells(data, start, end, count, line)


def _trimmed(letters: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """The cells without spaces and tabs at their ends."""
    blank = (letters == ord(" ")) | (letters == ord("\t"))
    for edge, look, step in ((start, 0, 1), (end, -1, -1)):
        cells = np.flatnonzero(blank[edge + look] & (start < end))
        while len(cells):
            edge[cells] += step
            cells = cells[blank[edge[cells] + look] & (start[cells] < end[cells])]
    return start, end


def _split_any(text: str, delimiter: str, name: str, first_line: int) -> Cells:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, count, line = [], [], [first_line]
    try:
        for row in reader:
            rows.append("\0".join(row))
            count.append(len(row) or 1)
            line.append(first_line + reader.line_num)
    except csv.Error:
        raise InputError(
            f"{name}, line {line[-1]}: a quotation mark opens a cell but is not closed at its end"
        ) from None
    data = "\0".join([*rows, ""]).encode()
    end = np.flatnonzero(np.frombuffer(data, dtype=np.uint8) == 0)
    return Cells(data, np.r_[0, end[:-1] + 1], end, np.array(count), np.array(line[:-1]))


def _hashes(words: Array) -> Array:
    hashes = words[:, 0].copy()
    for column in words.T[1:]:
        hashes *= np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(29)
        hashes += column
    return hashes


def _by_appearance(keys: Array) -> tuple[Array, Array]:
    """Where each different key first appears, in order, and the rank in that order of every key."""
    values, codes = np.unique(keys, return_inverse=True)
    firsts = np.full(len(values), len(keys))
    np.minimum.at(firsts, codes, np.arange(len(keys)))
    is_first = np.zeros(len(keys), dtype=bool)
    is_first[firsts] = True
    return np.flatnonzero(is_first), (np.cumsum(is_first) - 1)[firsts][codes]
