"""The public names are all documented, and imports follow chapters/reference/code_layout.md."""

import ast
import doctest
import inspect
import math
import pkgutil
import re
import subprocess
import sys
from collections import defaultdict

import pytest

import flowkit as fk
from flowkit._book import ROOT
from flowkit._book.api import entry, fields, is_property, listed, members, public_names
from flowkit._book.fields import BY_CLASS

PUBLIC = public_names()
CLASSES = {name: item for name, item in PUBLIC.items() if inspect.isclass(item)}
MEMBERS = {f"{n}.{key}": item for n, cls in CLASSES.items() for key, item in members(cls).items()}
EVERYTHING = PUBLIC | MEMBERS


def examples(item):
    return doctest.DocTestParser().get_examples(inspect.getdoc(item) or "")


def test_the_reference_lists_every_public_name_once():
    pages = ROOT.glob("chapters/reference/api*.md")
    names = [name for page in pages for name in listed(page.read_text(encoding="utf-8"))]
    assert sorted(names) == sorted(PUBLIC)


def test_every_public_name_has_a_docstring():
    # A dataclass without one is given its signature instead.
    written = {name: item.__doc__ or "" for name, item in EVERYTHING.items()}
    assert [name for name, text in written.items() if re.fullmatch(r"(\w+\(.*)?", text)] == []


def test_every_public_function_has_an_example():
    assert [name for name in PUBLIC if name not in CLASSES and not examples(PUBLIC[name])] == []


def test_every_public_method_is_called_in_some_example():
    code = "".join(example.source for item in EVERYTHING.values() for example in examples(item))
    called = set(re.findall(r"\.(\w+)\(", code))
    called |= {"arc_name", "index", "row_name"}  # look-ups, which a sentence describes in full
    methods = [name for name, item in MEMBERS.items() if not is_property(item)]
    assert [name for name in methods if name.rpartition(".")[2] not in called] == []


@pytest.mark.parametrize("name", [name for name, item in EVERYTHING.items() if examples(item)])
def test_an_example_needs_only_the_imports_that_the_reference_gives(name):
    modules = [fk, fk.lp, fk.certificates] if ".certificates." in name else [fk, fk.lp]
    namespace = {key: getattr(module, key) for module in modules for key in module.__all__}
    namespace |= {"math": math} if fk.certificates in modules else {}
    test = doctest.DocTest(examples(EVERYTHING[name]), namespace, name, None, 0, None)
    assert doctest.DocTestRunner(verbose=False).run(test).failed == 0


def test_every_field_has_a_meaning_and_every_meaning_a_field():
    described = {cls.__name__: fields(cls) for cls in CLASSES.values()}
    assert all(all(meanings.values()) for meanings in described.values())
    assert [(c, f) for c in BY_CLASS for f in BY_CLASS[c] if f not in described[c]] == []
    for instance in (fk.Network([0], [1]), fk.Polynomial([1])):
        assert all(hasattr(instance, field) for field in fields(type(instance)))


def test_an_entry_has_a_plain_signature_links_and_inherited_fields():
    text = entry("flowkit.min_cost_flow")
    assert "min_cost_flow(net, method='auto', *, steps=False) -> ~flowkit.MinCostFlowResult" in text
    assert "[`Infeasible`](#flowkit.Infeasible)" in text
    assert "```pycon\n>>> " in text
    assert {"flow", "cut", "sweeps"} <= set(fields(fk.BalancingResult))


SOLVERS = {"graphs", "lp", "maxflow", "matching", "mincost", "convex", "balancing", "mpi"}
PARTS = {module.name for module in pkgutil.iter_modules(fk.__path__)}


@pytest.fixture(scope="module")
def imports():
    """For each part of flowkit, the parts and other packages that it imports, even lazily."""
    found = defaultdict(set)
    for path in ROOT.glob("flowkit/**/*.py"):
        part = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for alias in node.names:
                    top, second, *_ = f"{prefix}{alias.name}.".split(".")
                    found[part].add(second if top == "flowkit" and second in PARTS else top)
    return found


def test_certificates_import_no_solver_even_indirectly(imports):
    reached = ["certificates"]
    for part in reached:
        reached += imports[part].difference(reached)
    # Importing a name from the package itself could bring in any solver.
    assert set(reached) & {*SOLVERS, "kernels", "flowkit"} == set()


def test_only_kernels_import_numba(imports):
    assert [part for part in imports if "numba" in imports[part]] == ["kernels"]


def test_kernels_know_nothing_of_networks(imports):
    assert imports["kernels"] & {*SOLVERS, "network", "flowkit"} == set()


def test_no_solver_imports_the_drawing_code(imports):
    drawing = {"viz", "matplotlib", "ipywidgets"}
    assert {part: imports[part] & drawing for part in SOLVERS if imports[part] & drawing} == {}


def test_only_the_book_imports_its_toolchain(imports):
    toolchain = {"_book", "sphinx", "docutils", "jupyter_book", "jupytext", "myst_nb"}
    assert [part for part in imports if imports[part] & toolchain] == ["_book"]


def test_importing_flowkit_loads_nothing_heavy():
    command = [sys.executable, "-c", "import sys, flowkit; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    heavy = {"numba", "matplotlib", "networkx", "ipywidgets", "mpi4py", "sphinx", "jupytext"}
    assert heavy.union(["flowkit.viz", "flowkit._book"]).intersection(loaded) == set()
