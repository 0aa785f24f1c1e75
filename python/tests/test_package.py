import ast
import doctest
import graphlib
import importlib
import inspect
import pydoc
import warnings
from pathlib import Path

import derivata
import nbclient
import nbformat
import pytest
from derivata import Automaton, Expr, InputWarning

MODULES = {f"derivata.{path.stem}": path for path in Path(derivata.__file__).parent.glob("_[a-z]*.py")}
CAPS = ["max_depth", "max_states", "timeout", "max_memory", "threads"]
MEANING = ["weights", "alphabet", "identities", "direction", "syntax", "define", "functions", "operators"]


def test_no_modules_import_each_other_in_a_circle():
    def imports(path):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield node.module
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)

    graph = {name: set(imports(path)) for name, path in {**MODULES, "derivata": Path(derivata.__file__)}.items()}
    graph["derivata._native"] = {"derivata._errors"}
    assert list(graphlib.TopologicalSorter(graph).static_order())[-1] == "derivata"


def test_the_examples_in_docstrings():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(one.failed for one in results) == 0 and sum(one.attempted for one in results) > 10


def test_the_tutorial_runs(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[1] / "tutorial.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"image/svg+xml", "text/latex"} <= {kind for output in outputs for kind in output.get("data", {})}
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_help_shows_every_keyword():
    both = [derivata.equiv, derivata.empty, derivata.growth, derivata.study, derivata.study_file, derivata.random]
    for item, names in [(Automaton, MEANING), (Automaton.explore, CAPS), *((one, CAPS + MEANING) for one in both)]:
        text = pydoc.render_doc(item, renderer=pydoc.plaintext)
        assert all(name in inspect.signature(item).parameters and f"{name}: " in text for name in names), item
    assert inspect.signature(Automaton.explore).parameters["max_states"].default == 100_000


@pytest.mark.parametrize(
    "call",
    [
        lambda text: Automaton(text),
        lambda text: Expr(text),
        lambda text: derivata.equiv(text, "0"),
        lambda text: derivata.empty(text),
        lambda text: derivata.subset("0", text),
        lambda text: derivata.growth(text, support="set,maybe"),
        lambda text: derivata.family(text + ".a{n}", range(1, 3)),
        lambda text: derivata.study(["a", text, text]),
    ],
)
def test_a_doubtful_input_warns_once_at_the_callers_line(call):
    with pytest.warns(InputWarning, match='use alphabet="01"') as caught:
        call("(0+1)*011")
    assert [one.filename for one in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        call("(a+b)*.a")


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: Automaton("[2]*>a", support="set"), 'support="lincomb", "gradcomb" or "gradlin"'),
        (lambda: Automaton("[1/2]*>a", weights="nat"), 'weights="rational"'),
        (lambda: Automaton("Frobnicate(a)"), 'define="Frobnicate(x,y)=x+y"'),
        (lambda: Automaton("c", alphabet="ab"), "add it to alphabet=,"),
        (lambda: Automaton("a").finite().render("dot"), 'format="summary" or "json"'),
        (lambda: Automaton("a{900}").explore().render("svg"), "around=0"),
        (lambda: Automaton("a{n}"), "derivata.family"),
        (lambda: Automaton("a{99}", support="maybe").explore(max_states=2).snapshot().minimize(), "max_states="),
    ],
)
def test_advice_names_keywords(call, advice):
    with pytest.raises((derivata.Error, derivata.Stopped)) as caught:
        call()
    assert advice in str(caught.value) and "--" not in str(caught.value)


def test_summaries_and_rows_name_keywords_and_keep_the_users_text():
    assert "--" not in str(Automaton("Max(a*.a*,b)").explore(max_states=40))
    assert 'weights="int"' in derivata.study(["[-1]*>a"], weights="nat")[0]["error"]
    with pytest.raises(derivata.Error, match=r"x --syntax regex \("):
        Automaton("x --syntax regex (", syntax="regex")


def test_files_in_a_legacy_encoding(tmp_path):
    path = tmp_path / "in.txt"
    path.write_bytes("д.а*\n".encode("cp1251"))
    assert Automaton(path, encoding="cp1251").weight("да")
    with pytest.warns(InputWarning, match="encoding="):
        assert not Automaton(path).weight("да")
    derivata.study_file(path, tmp_path / "named.csv", encoding="cp1251")
    assert "д.а*" in (tmp_path / "named.csv").read_text(encoding="utf-8-sig")
    with pytest.warns(InputWarning, match="encoding="):
        derivata.study_file(path, tmp_path / "guessed.csv")


def test_an_unexplored_automaton_names_no_cap():
    automaton = Automaton("Max(a*.a*,b)")
    for shown in [automaton, automaton.snapshot(), automaton.expand(0)]:
        assert "max-depth" not in "".join([repr(shown), *shown._repr_mimebundle_().values()])
        assert "not explored" in str(shown)
    assert "max-depth" in str(automaton.explore(max_depth=0))
