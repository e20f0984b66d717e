import contextlib
import csv
import gzip
import io
import math
import os
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowkit as fk
from tests.support import corpus, networks, scaled

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ARCS = "from,to,capacity,cost,lower\nZürich,Genève,1200,2.5,1\nGenève,Köln,,-1,0\n"
SUPPLIES = "node,supply\nKöln,-3.5\nZürich,3.5\n"
EUROPEAN = str.maketrans(",.", ";,")


@pytest.fixture
def read(tmp_path):
    def run(arcs, supplies=None, name="arcs.csv", **options):
        for file, data in ((name, arcs), ("supplies.csv", supplies or "")):
            (tmp_path / file).write_bytes(data.encode() if isinstance(data, str) else data)
        return fk.read(tmp_path / name, supplies and tmp_path / "supplies.csv", **options)

    return run


def content(net):
    ends = [(net.nodes[i], net.nodes[j]) for i, j in zip(net.tail, net.head, strict=True)]
    numbers = [getattr(net, name).tolist() for name in ("capacity", "cost", "lower")]
    return ends, *numbers, dict(zip(net.nodes, net.supply.tolist(), strict=True))


def quoted(text, **dialect):
    output = io.StringIO()
    csv.writer(output, quoting=csv.QUOTE_ALL, **dialect).writerows(csv.reader(io.StringIO(text)))
    return output.getvalue()


EXPECTED = (
    [("Zürich", "Genève"), ("Genève", "Köln")], [1200, math.inf], [2.5, -1], [1, 0],
    {"Zürich": 3.5, "Genève": 0, "Köln": -3.5},
)  # fmt: skip
SAVED = {
    "plain": str,
    "gzip": lambda text: gzip.compress(text.encode()),
    **{
        code: lambda text, code=code: text.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "windows": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "old mac": lambda text: text.replace("\n", "\r"),
    "no last newline": str.strip,
    "semicolons": lambda text: text.translate(EUROPEAN),
    "semicolons and points": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t").replace(".", ",").encode("utf-16"),
    "separator line": lambda text: "sep=|\n" + text.replace(",", "|"),
    "quoted": quoted,
    "quoted decimal commas": lambda text: quoted(text).replace(".", ","),
    "quoted and padded": lambda text: quoted(text).replace(",", " , "),
    "padded": lambda text: text.replace(",", " ,\u00a0"),
    "capitals": lambda text: text.replace("o", "O", 1).replace("capacity", " Capacity "),
    "title": lambda text: 'Roads, 2026; from "the depot\n,,\n\n' + text,
    "blank rows": lambda text: text.replace("\n", "\n\n,,,,\n \n"),
    "empty columns": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "comments": lambda text: "# x,from,to,node,supply,y\n" + text + "#May,\n# a, b, c\n#,,,,",
    "dates": lambda text: "From,1 May,To,9 May,Node,Supply\n" + text,
    "commented header": lambda text: "# " + text,
    "tabs before quotes": lambda text: quoted(text).replace(",", ",\t"),
    "joined": lambda text: text + "\ufeff" + text.splitlines()[0].upper(),
    "typeset": lambda text: text.replace("-", "−").replace("1200", "1\u202f200"),
    "other headings": lambda text: text.replace("from,to", "source,target"),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("name", ["arcs.csv", "arcs.txt"])
def test_ways_of_saving_read_the_same(read, save, name):
    assert content(read(save(ARCS), save(SUPPLIES), name)) == EXPECTED


def test_a_code_page_is_named_or_the_guess_is_mentioned(read):
    with pytest.warns(UserWarning, match="Windows-1252, which gives 'Zürich' on line 2"):
        assert content(read(ARCS.encode("cp1252"), SUPPLIES)) == EXPECTED
    polish = "from,to\nŁódź,Gdańsk\n".encode("cp1250")
    net = read(polish, "\ufeffnode,supply\nŁódź,1\nGdańsk,-1", encoding="cp1250")
    assert net.nodes == ("Łódź", "Gdańsk")
    assert read("from,to\n太原,a".encode("gbk"), encoding="gbk").nodes[0] == "太原"  # also UTF-8
    with pytest.warns(UserWarning, match="--encoding"):
        assert read(b"from,to\n\x81,\x8d\n").n == 2


@pytest.mark.parametrize(
    ("cells", "delimiter", "expected"),
    [
        (["1.250"], ",", [1.25]),
        (["1,250"], ";", [1.25]),
        (["1.250", "0.5"], ";", [1.25, 0.5]),
        (["1.250", "0,5"], ";", [1250, 0.5]),
        (["1.250", "1.000.000"], ";", [1250, 10**6]),
        (["1,250", "2.50"], ",", [1250, 2.5]),
        (["1.234,567"], "\t", [1234.567]),
        (["0,125"], "\t", [0.125]),
        (["1'250", "1 250"], ";", [1250, 1250]),
        (["$1,250.00", "-$2", "$-3"], ",", [1250, -2, -3]),
        ([" -   € ", "(2,50) €"], ";", [0, -2.5]),
        (["(2)", "$(1,250.50)", "($3)"], ",", [-2, -1250.5, -3]),
        (["2,50 €", "1,5E+03"], ";", [2.5, 1500]),
        ([str(2**53 + 1), "+7", "3.0"], ",", [2**53 + 1, 7, 3]),
        ([f"{2**80 + 1:,}"], ",", [2**80 + 1]),
    ],
)
def test_numbers_as_spreadsheets_show_them(read, cells, delimiter, expected):
    rows = [["from", "to", "cost"], *(["a", "b", f'"{cell}"'] for cell in cells)]
    assert read("\n".join(map(delimiter.join, rows))).cost.tolist() == expected


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("from;to;cost\na;b;1.250", 1.25, 1250),
        ('from,to,cost\na,b,"1,250"', 1250, 1.25),
        ("from\tto\tcost\na\tb\t1,250", 1250, 1.25),
    ],
)
def test_a_doubtful_decimal_mark_is_never_guessed(read, text, point, comma):
    with pytest.raises(fk.InputError, match=r"line 2: '1.250' could mean 1.25 or 1250.*--decimal"):
        read(text)
    assert [read(text, decimal=mark).cost[0] for mark in ".,"] == [point, comma]


def test_either_file_settles_the_decimal_mark_of_the_other(read):
    with pytest.warns(UserWarning, match="line 2: '1.200' is read as 1200, because '2,5' in"):
        net = read('from,to,cost\na,b,"2,5"', "node,supply\na,1.200\nb,-1.200")
    assert net.supply.tolist() == [1200, -1200]
    assert read('from,to,cost\na,b,"1,250"', "node,supply\na,2.5\nb,-2.5").cost[0] == 1250
    net = read("from;to;cost\na;b;2.5", "node;supply\na;1.200\nb;-1.200")
    assert net.supply.tolist() == [1.2, -1.2]
    net = read("from;to;cost\na;b;2,5", "node,supply\na,1.200\nb,-1.200")  # another program's
    assert net.supply.tolist() == [1.2, -1.2]


def test_unlimited_capacity_beside_a_huge_one(read):
    net = read(f"tail,head,capacity\na,b,\na,b,inf\na,b,∞\na,b,Unlimited\na,b,{2**63 + 1}")
    assert net.capacity.tolist() == [math.inf] * 4 + [2**63 + 1]


def test_powers_give_a_polynomial(read):
    net = read("from,to,cost4,cost,Cost 2\na,b,1,2,3\na,b,,,0.5")
    assert net.polynomial.coefficients.tolist() == [[0, 2, 3, 0, 1], [0, 0, 0.5, 0, 0]]
    assert read("from,to,cost\na,b,1").polynomial is None


def test_labels_are_integers_only_if_all_are(read):
    assert read("from,to\n10,-2", "node,supply\n10,1\n-2,-1\n7,0").nodes == (10, -2, 7)
    assert read("from,to\n1,2.0\n2,3.0", "node,supply\n1.0,1\n3,-1").supply.tolist() == [1, 0, -1]
    assert read("from,to\n10,01234").nodes == ("10", "01234")
    assert read("from,to\n's-Gravenhage,1e5").nodes == ("'s-Gravenhage", "1e5")
    assert read('from,to\n1,"1,000"').nodes == ("1", "1,000")
    assert read("from,to\n#1,#2").nodes == ("#1", "#2")


def test_a_total_under_the_supplies_is_no_node(read):
    with pytest.warns(UserWarning, match="line 4: the row 'Grand Total' is ignored"):
        assert content(read(ARCS, SUPPLIES + "Grand Total,2\n# note")) == EXPECTED


def test_a_row_of_supplies_above_the_header_is_mentioned(read):
    with pytest.warns(UserWarning, match="supplies.csv, line 1: this row is above the header"):
        read(ARCS, "Genève,0\n" + SUPPLIES)


def test_supplies_replace_those_of_a_dimacs_file(read):
    net = read("p min 3 1\nn 3 9\na 1 2 0 5 1", "node,supply\n2,-4\n1,4", name="net.min")
    assert net.supply.tolist() == [4, -4, 0]


def test_a_dimacs_comment_is_not_a_header(read):
    assert list(read("c\tfrom\tto\np min 2 1\na 1 2 0 5 1", name="net.txt").nodes) == [1, 2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("capacity", "capcity", "line 1: the column 'capcity' is ignored; did you mean 'capacity'"),
        ("capacity", "Capacity (t per day)", "did you mean 'capacity'"),
        ("cost", "weight", "did you mean 'cost'"),
        ("lower", "cost2026", "the column 'cost2026' is ignored"),
        ("lower", "notes", "the column 'notes' is ignored$"),
        ("lower", "", "column 5 has no heading"),
        ("\nGenève", "\ngeneve", "line 3: 'geneve' and 'Genève' on line 2 look alike"),
        ("Genève,1200,2.5,1\nGenève", "07,1,1,1\n7.0", "line 3: '7.0' and '07' on line 2"),
        ("\nGenève", "\n# Genève", "line 3: '# Genève' is read as a node"),
        ("-1", "", "line 3: the cost is empty"),
        ("lower\nZürich,Genève,1200,2.5,1", "cost2\na,b,1,,", "line 2: the cost is empty"),
        ("from", "a,b,1,2,\nfrom", "line 1: this row is above the header"),
        ("1200,2.5,1", "1,200,0,", "line 2: this row has more cells than the header"),
        ("Zürich,Genève,1200,2.5,1\nGenève", '",a,1,1,1\n"', "line 2: .* marks join these lines"),
        ("Köln", "NA", "line 3: 'NA' is read as a node, not as a missing value"),
        ("Zürich", "#1", "line 2: '#1' is read as a node"),
        ("Zürich,Genève", "1e+05,100000", "look alike"),
        ("Zürich,Genève", '1000,"1,000"', "look alike"),
        ("Zürich,Genève", "L'Aigle,L’Aigle\u200e", "look alike"),
        ("cost", "cost1", "did you mean 'cost'"),
        ("lower", "Cost²", "did you mean 'cost2'"),
        ("lower", "flow", "the column 'flow' is ignored$"),
    ],
)
def test_doubts_are_mentioned(read, old, new, message):
    with pytest.warns(UserWarning, match=message) as caught:
        read(ARCS.replace(old, new))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("from,to", "start,end", "no header with the columns from,to .* starts 'start,end"),
        ("lower", "COST", "line 1: there are two columns for 'COST'"),
        ("2.5", "2,5", "line 2: this row has 6 cells, but the header on line 1 has 5; put quot"),
        (",-1,0\n", "", "line 3: this row has 3 cells"),
        ("\nGenève,Köln", "\nTotal,", "line 3: the cell under 'to' is empty"),
        ("Zürich", '"Zürich', "line 2: a quotation mark"),
        ("Zürich,Genève,1200", '"Zü\nrich",Genève,1200,0,0\na,b,x', "line 4: capacity 'x'"),
        ("1200", "NaN", "line 2: capacity 'NaN' is not a number; for no limit, leave"),
        ("1200", "n.a.", "line 2: capacity 'n.a.' is not a number"),
        ("1200", "1_200", "line 2: capacity '1_200'"),
        ("1200", "12 00", "line 2: capacity '12 00'"),
        ("1200", "12%", "line 2: capacity '12%'"),
        ("1200", "1e999", "line 2: capacity is beyond 1e300; for no limit"),
        ("1200", "9" * 5000, "line 2: capacity is beyond"),
        ("1200", "0", "line 2: capacity 0 is below the lower bound 1"),
        ("-1", "inf", "line 3: cost is inf, but only a capacity"),
        ("-1", "2(1)", "line 3: cost .* is not a number"),
        ("-1", "=B2*2", "line 3: .* not its formulas"),
        ("-1", '"1,5"', "line 3: '1,5' and '2.5' on line 2 have different decimal marks"),
        ("2.5,1\nGenève,Köln,,-1", "$2,1\nGenève,Köln,,€1", "line 3: .* one currency"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_in_the_arcs_are_named_with_their_line(read, old, new, message):
    with pytest.raises(fk.InputError, match=f"arcs.csv.*{message}"):
        read(ARCS.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Köln", "Koln", "line 2: node 'Koln' is on no arc; did you mean 'Köln'"),
        ("Köln", "Zürich", "line 3: node 'Zürich' already has a supply, on line 2"),
        ("Köln", "", "line 2: the node has no name"),
        ("supply", "demand", "no header .* a demand as a negative supply"),
        ("-3.5", "lots", "line 2: supply 'lots' is not a number"),
    ],
)
def test_faults_in_the_supplies_are_named_with_their_line(read, old, new, message):
    with pytest.raises(fk.InputError, match=f"supplies.csv.*{message}"):
        read(ARCS, SUPPLIES.replace(old, new))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"", {}, "is empty"),
        (SUPPLIES, {}, "holds supplies"),
        (b"PK\x03\x04\x14", {}, "save the sheet as CSV"),
        (ARCS.encode("utf-16")[:-1], {}, "line 3: not valid utf-16; the file is damaged"),
        (ARCS.encode() + "Köln,a,,,".encode("cp1252"), {}, "line 4: not UTF-8, though line 2"),
        (ARCS.encode("cp1252"), {"encoding": "ascii"}, "line 2: not valid ascii"),
        (ARCS, {"encoding": "klingon"}, "unknown encoding"),
        (ARCS, {"encoding": "hex"}, "unknown encoding"),
        (ARCS, {"decimal": ";"}, "decimal must be"),
        (ARCS, {"decimal": ","}, "line 2: cost '2.5' is not a number with a decimal comma"),
        (gzip.compress(b"a,b\n" * 2**18) * 100, {}, "more than 64 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_unusable_files(read, data, options, message):
    with pytest.raises(fk.InputError, match=message):
        read(data, **options)


@given(
    st.sampled_from([ARCS, ARCS.translate(EUROPEAN)]),
    st.integers(0, len(ARCS)),
    st.integers(0, 5),
    st.text(",;\"' 01.-e\n\r\tinf\x00é#$٣²").map(str.encode) | st.binary(max_size=4),
)
def test_damaged_files_are_read_or_refused_cleanly(read, text, place, removed, inserted):
    def damage(text):
        return text.encode()[:place] + inserted + text.encode()[place + removed :]

    for files in ((damage(text), SUPPLIES), (text, damage(SUPPLIES))):
        with contextlib.suppress(fk.InputError), warnings.catch_warnings(action="ignore"):
            net = read(*files)
            assert (net.lower <= net.capacity).all()


@given(st.lists(st.decimals(-(10**9), 10**9, places=2), min_size=1), st.booleans(), st.booleans())
def test_formatted_amounts_keep_their_value(read, amounts, european, grouped):
    rows = [f'a\tb\t"{amount:{"," * grouped}.2f}"' for amount in amounts]
    text = "\n".join(["from\tto\tcost", *rows])
    net = read(text.translate(str.maketrans(",.", ".,")) if european else text)
    assert net.cost.tolist() == list(map(float, amounts))


@pytest.mark.parametrize("scale", [1, 1 / 3, 1.125, 1e-9, 1e20])
@pytest.mark.parametrize("ending", ["csv", "tsv.gz"])
@given(net=networks())
def test_round_trip(tmp_path, scale, ending, net):
    net, paths = scaled(net, scale, scale), [tmp_path / f"{name}.{ending}" for name in "ab"]
    on_arcs = {*net.tail.tolist(), *net.head.tolist()}
    if any(net.supply[node] for node in range(net.n) if node not in on_arcs):
        with pytest.raises(fk.InputError, match="a supply but no arc"):
            fk.write(net, *paths)
    else:
        fk.write(net, *paths)
        assert content(fk.read(*paths)) == content(net)


NAMES = ["=1+1", "'=1", "@x", "-y", "+", "<script>", "$x$", 'a,"b"', "c;=2", "d\ne", "東京"]
NAMES += ["from", "to"]


def test_names_stay_text_and_come_back(tmp_path):
    net = fk.Network(range(len(NAMES) - 1), range(1, len(NAMES)), nodes=NAMES)
    fk.write(net, tmp_path / "a.csv", tmp_path / "b.csv")
    assert fk.read(tmp_path / "a.csv", tmp_path / "b.csv").nodes == tuple(NAMES)
    for file in tmp_path.iterdir():
        with file.open(encoding="utf-8-sig", newline="") as lines:
            assert not [
                cell for row in csv.reader(lines) for cell in row if cell.startswith((*"=+-@",))
            ]


@pytest.mark.parametrize("rows", [[[1, 2, 3], [0, 0, 0.5]], [[0, 2], [0, 1]], [[4], [0]]])
def test_polynomials_come_back(tmp_path, rows):
    net = fk.Network([0, 0], [1, 1], polynomial=fk.Polynomial(rows))
    fk.write(net, tmp_path / "a.csv")
    found = fk.read(tmp_path / "a.csv").polynomial.coefficients.tolist()
    assert found == [[*row, 0, 0][:3] for row in rows]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"supply": [1, -1]}, "cannot hold supplies; name a second file"),
        ({"nodes": "abc", "supply": 0}, "cannot hold nodes without arcs"),
        ({"nodes": [1, "1"]}, "would be the same"),
        ({"nodes": ["a", " "]}, "an empty cell"),
        ({"cost": 5, "polynomial": fk.Polynomial([0, 0, 1])}, "one cost column"),
        ({"polynomial": fk.Polynomial([1] * 14)}, "up to x.12"),
    ],
)
def test_what_csv_cannot_hold_is_refused(tmp_path, changes, message):
    with pytest.raises(fk.InputError, match=message):
        fk.write(fk.Network([0], [1]).replace(**changes), tmp_path / "a.csv")
    assert not os.listdir(tmp_path)


def test_the_two_files_are_written_together_or_not_at_all(tmp_path):
    net, path = fk.Network([0], [1], supply=[1, -1]), tmp_path / "a.csv"
    path.write_text("precious")
    for second in (tmp_path / "missing" / "b.csv", path, tmp_path):
        with pytest.raises(fk.InputError, match="cannot write|a file each"):
            fk.write(net, path, second)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("name", ["-", "new/", "a.csv.zip", "a.xlsx", {"a": 1}, True])
def test_names_that_cannot_be_meant_are_refused(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    for paths in ([name], ["a.csv", name]):
        with pytest.raises(fk.InputError):
            fk.write(fk.Network([0], [1]), *paths)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("locked", ["a.csv", "."])
def test_write_protection_is_respected(tmp_path, monkeypatch, locked):
    (tmp_path / "a.csv").write_text("precious")
    # Permissions do not bind an administrator, who may be running the tests.
    monkeypatch.setattr(os, "access", lambda path, _: not (tmp_path / locked).samefile(path))
    with pytest.raises(fk.InputError, match="write-protected"):
        fk.write(fk.Network([0], [1]), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "precious"


@pytest.mark.parametrize(("path", "optimum"), corpus(".min"))
def test_corpus_through_csv(tmp_path, path, optimum):
    fk.write(fk.read(path), tmp_path / "a.csv", tmp_path / "b.csv")
    assert fk.min_cost_flow(fk.read(tmp_path / "a.csv", tmp_path / "b.csv")).cost == optimum
