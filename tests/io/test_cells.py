import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowkit as fk
from flowkit.io import _cells


@given(st.lists(st.sampled_from([*'aé,,\n"', '"a"', '"a,\n"', '""']), max_size=20).map("".join))
def test_cells_and_lines_agree_with_the_standard_library(text):
    reader, rows, lines = csv.reader(io.StringIO(text + "\n"), strict=True), [], [1]
    try:
        for row in reader:
            rows.append(row or [""])
            lines.append(reader.line_num + 1)
    except csv.Error:
        with pytest.raises(fk.InputError, match=f"line {lines[-1]}: a quotation mark"):
            _cells.split(text + "\n", ",", "a.csv", 1)
        return
    cells = _cells.split(text + "\n", ",", "a.csv", 1)
    assert cells.texts(np.arange(len(cells.end))) == [cell for row in rows for cell in row]
    assert (cells.count.tolist(), cells.line.tolist()) == (list(map(len, rows)), lines[:-1])


@pytest.mark.parametrize("colliding", [False, True])
@given(st.lists(st.sampled_from(["", "a", "é", *("b" * n for n in (7, 8, 9, 95, 96))]), min_size=1))
def test_distinct_texts_whatever_their_length_and_hash(monkeypatch, colliding, words):
    if colliding:
        monkeypatch.setattr(_cells, "_hashes", lambda words, _: np.zeros(len(words), np.uint64))
    texts, codes = _cells.split(",".join(words) + "\n", ",", "", 1).distinct(np.arange(len(words)))
    assert texts == list(dict.fromkeys(words))
    assert [texts[code] for code in codes] == words
