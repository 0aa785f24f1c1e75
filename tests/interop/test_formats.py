"""The export formats, read by the tools that they are for. `DERIVATA` names the program."""

import itertools
import json
import math
import os
import random
import re
import subprocess
from fractions import Fraction

import pytest
from FAdo import fio, reex

WORDS = ["".join(word) for length in range(5) for word in itertools.product("ab", repeat=length)]


def run(*command, stdin=None):
    return subprocess.run(command, input=stdin, text=True, capture_output=True, check=True).stdout


def derivata(*arguments):
    return run(os.environ["DERIVATA"], *arguments)


def drawn(size, count, *options):
    return derivata("random", f"--size={size}", f"--count={count}", "--seed=5", *options).splitlines()


def weights(expression, *options):
    return dict(zip(WORDS, derivata("weight", expression, *WORDS, *options).split(), strict=True))


def language(expression):
    return {word for word, weight in weights(expression).items() if weight == "true"}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def openfst_cost(word, arc_type):
    symbols = [f"--arc_type={arc_type}", "--isymbols=a.syms", "--osymbols=a.syms"]
    path = "".join(f"{place} {place + 1} {name} {name}\n" for place, name in enumerate(word)) + f"{len(word)}\n"
    run("fstcompile", *symbols, "-", "word.fst", stdin=path)
    run("fstcompose", "word.fst", "a.fst", "both.fst")
    distances = run("fstshortestdistance", "--reverse", "--delta=1e-9", "both.fst").split()
    return float(distances[1]) if distances else math.inf


@pytest.mark.parametrize(
    ("kind", "format", "arc_type", "cost"),
    [
        ("bool", "att", "standard", lambda weight: 0 if weight == "true" else math.inf),
        ("tropical", "att", "standard", float),
        ("rational", "att-log", "log", lambda weight: -math.log(Fraction(weight)) if weight != "0" else math.inf),
    ],
)
@pytest.mark.parametrize("support", ["lincomb", "broken"])
def test_openfst_weighs_words_alike(support, kind, format, arc_type, cost):
    for expression in drawn(14, 4, "--weights", kind):
        options = ["--weights", kind, "--alphabet", "ab"]
        derivata("explore", expression, *options, "--support", support, "--format", format, "--output", "a.att")
        run("fstcompile", f"--arc_type={arc_type}", "--isymbols=a.syms", "--osymbols=a.syms", "a.att", "a.fst")
        for word, weight in list(weights(expression, *options).items())[:15]:
            assert openfst_cost(word, arc_type) == pytest.approx(cost(weight), abs=1e-4), (expression, word)


def foma_accepts(words):
    run("foma", "-q", "-e", "read att a.att", "-e", "save stack a.foma", "-s")
    answers = run("flookup", "a.foma", stdin="\n".join(words) + "\n").splitlines()
    return {word for word, tab, found in (line.partition("\t") for line in answers) if tab and found != "+?"}


@pytest.mark.parametrize("support", ["maybe", "set", "det", "broken"])
def test_foma_and_fado_accept_the_same_words(support):
    for expression in drawn(16, 15, "--operators", "sum,product,star,and,not"):
        options = ["explore", expression, "--support", support, "--alphabet", "ab", "--output"]
        derivata(*options, "a.fado")
        automaton = fio.readOneFromFile("a.fado")
        assert {word for word in WORDS if automaton.evalWordP(word)} == language(expression), expression

        derivata(*options, "a.att")
        assert foma_accepts(WORDS) == language(expression), expression


def test_the_minimum_is_fados():
    for expression in drawn(30, 40):
        stats = derivata("explore", expression, "--support", "maybe", "--minimize", "--format", "stats")
        minimal = reex.str2regexp(expression).nfaPD().toDFA().minimal(complete=False).trim()
        assert json.loads(stats)["counts"]["states"] == len(minimal), expression


def test_an_incomplete_automaton_is_marked_and_still_read():
    options = ["explore", "a.b.a", "--max-depth", "1", "--output"]
    derivata(*options, "a.att")
    run("fstcompile", "--isymbols=a.syms", "--osymbols=a.syms", "a.att", "a.fst")
    assert "1\t1\t<open>\t<open>" in run("fstprint", "--isymbols=a.syms", "--osymbols=a.syms", "a.fst")
    derivata(*options, "a.fado")
    assert len(fio.readOneFromFile("a.fado")) == 2


def test_spelled_classes_match_as_in_python():
    pattern = "[a-c]+[b-e]?[0-2]"
    options = ["explore", pattern, "--syntax", "regex", "--spell-classes", "--output"]
    words = ["".join(word) for length in range(1, 4) for word in itertools.product("abdf13", repeat=length)]
    expected = {word for word in words if re.fullmatch(pattern, word)}
    derivata(*options, "a.fado")
    automaton = fio.readOneFromFile("a.fado")
    assert {word for word in words if set(word) <= automaton.Sigma and automaton.evalWordP(word)} == expected
    derivata(*options, "a.att")
    assert foma_accepts(words) == expected


def states(expression, *options):
    return json.loads(derivata("explore", expression, *options, "--format", "stats"))["counts"]["states"]


def fados_tree(size, rng):
    """The same random expression for both tools."""
    if size <= 1:
        letter = rng.choice("ab")
        return letter, reex.CAtom(letter)
    if size == 2 or rng.random() < 0.2:
        text, tree = fados_tree(size - 1, rng)
        return f"({text})*", reex.CStar(tree)
    sign, kind = rng.choice([("+", reex.CDisj), (".", reex.CConcat), (":", reex.CShuffle), ("&", reex.CConj)])
    split = rng.randrange(1, size - 1)
    (left, first), (right, second) = fados_tree(split, rng), fados_tree(size - 1 - split, rng)
    return f"({left}){sign}({right})", kind(first, second)


def test_shuffle_and_intersection_are_fados():
    rng, equal = random.Random(3), 0
    for _ in range(100):
        expression, tree = fados_tree(12, rng)
        theirs = tree.nfaPD("nfaPDNaive")
        accepted = {word for word in WORDS if set(word) <= theirs.Sigma and theirs.evalWordP(word)}
        assert language(expression) == accepted, expression
        # FAdo keeps a `1` in a shuffle, and the brackets of products.
        ours = states(expression, "--support", "multilin")
        assert ours <= len(theirs), expression
        equal += ours == len(theirs)
    assert equal >= 75


def test_det_is_openfsts_determinisation():
    compared = 0
    for expression in drawn(16, 40, "--weights", "tropical"):
        options = ["--weights", "tropical", "--alphabet", "ab", "--support"]
        stats = json.loads(derivata("explore", expression, *options, "det", "--max-states=200", "--format=stats"))
        if stats["status"] != "complete":
            continue
        for name, support in [("a", "lincomb"), ("ours", "det")]:
            derivata("explore", expression, *options, support, "--output", f"{name}.att")
            run("fstcompile", "--isymbols=a.syms", "--osymbols=a.syms", f"{name}.att", f"{name}.fst")
        run("fstdeterminize", "a.fst", "theirs.fst")
        run("fstequivalent", "ours.fst", "theirs.fst")
        # A state that is a sum is one subset more for OpenFst, which does not look inside it.
        theirs = int(re.search(r"# of states +(\d+)", run("fstinfo", "theirs.fst"))[1])
        assert stats["counts"]["states"] <= theirs, expression
        compared += stats["counts"]["states"] == theirs
    assert compared >= 20
