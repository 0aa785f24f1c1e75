import copy
import json
import math
import pickle
import re
from pathlib import Path

import derivata
import pytest
from derivata import Automaton, Expr

FIXTURES = Path(__file__).parents[2] / "fixtures"
EXTDIST = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)"


def test_captures_match_their_cases():
    cases = [json.loads(line) for line in (FIXTURES / "captures.jsonl").open()]
    assert cases
    for case in cases:
        automaton = Automaton(case["expression"])
        for word, expected in case["matches"].items():
            found = automaton.match(word)
            assert len(found) == len(expected) and all(one in found for one in expected), (case["expression"], word)


def test_a_regex_has_the_match_that_python_finds(words):
    for pattern in [r"(a*)b\1", r"(?P<x>[ab])([ab]*)(?P=x)", "(a|ab)(b*)"]:
        automaton, compiled = Automaton(pattern, syntax="regex"), re.compile(pattern)
        names = {number: name for name, number in compiled.groupindex.items()}
        for word in words:
            found, theirs = automaton.match(word), compiled.fullmatch(word)
            assert bool(found) == bool(theirs) == automaton.weight(word)
            assert not theirs or {names.get(at, str(at)): text for at, text in enumerate(theirs.groups(), 1)} in found


def test_the_new_constructions():
    assert Automaton("a{3}:a{4}", weights="nat").weight("a" * 7) == math.comb(7, 3)
    assert Automaton("Prod(([2]*>a)*,a*)", support="multilin").explore().counts.states == 1
    assert "multilin" in Automaton("Prod(([2]*>a)*,a*)").finite_supports
    assert Automaton("([2]*>a)*+([3]*>a)*", weights="arctic").weigh(["aa", "b"]) == [6, -math.inf]
    assert Automaton("Low(a)", weights="arctic", functions={"Low": lambda _: -math.inf}).weight("a") == -math.inf
    assert Automaton("Max(b,Max(a,b))", identities="strong").state(0).term == "Max(a,b)"
    broken = Automaton("([2]*>a+[3]*>b).c", support="broken")
    assert [(weight, broken.state(id).term) for weight, id in broken.initial] == [(2, "a.c"), (3, "b.c")]
    assert broken.to_networkx().graph["initial"] == broken.initial
    assert {"maybe", "det", "broken"} <= derivata.growth("a*.b", support="all").laws.keys()


def test_minimising_and_reducing():
    lazy = Automaton(".{0,14}a.{0,14}", syntax="regex", support="maybe")
    assert lazy.minimize().counts.states == 135 and lazy.counts.states < 49_151
    wasteful = Automaton("a*.a*+(a.a)*+a.(a.a)*", weights="rational")
    assert wasteful.reduce().counts.states == wasteful.least_dimension() == 2 < wasteful.counts.states
    assert Automaton("(a+b)*.a.(a+b){3}").minimal_size() == 16


def test_exact_laws():
    growth = derivata.growth(EXTDIST, max_depth=20)
    totals, law = [row["total_states"] for row in growth.rows], growth.recurrences["lincomb"]
    assert law["confirmed"] >= 4
    for depth in range(law["from"], 21):
        assert totals[depth] == sum(c * totals[depth - back] for back, c in enumerate(law["coefficients"], 1))
    assert Automaton("Max(a*.a*.a*,b)").finite().coefficients == {"kind": "polynomial", "degree": 2}


def test_a_family_and_its_plots(tmp_path):
    family = derivata.family("(a+b)*.a.(a+b){n}", range(1, 9), support="maybe,set")
    assert [row["states"] for row in family.rows] == [2 ** (n + 1) for n in range(1, 9)] + [n + 2 for n in range(1, 9)]
    assert derivata.family("a{2k+1}", "k=0..3", support="all").rows[3]["states"] == 8
    again = pickle.loads(pickle.dumps(family))
    again.save(tmp_path / "plot.tex", scale="linear")
    assert (tmp_path / "plot.tex").read_text() == family.render("tikz", scale="linear") != family.render("tikz")
    assert again._repr_svg_() == family.render("svg", scale="log") and str(again) == str(family)
    with pytest.raises(derivata.Error, match="scale"):
        family.render("svg", scale="square")


def test_emptiness_and_inclusion(tmp_path):
    assert derivata.empty("[abc]*.a.[abc]{100}&[abc]*.b.[abc]{100}", any=True).verdict == "empty"
    found = derivata.empty("[3]*>a.b+a.a.a")
    assert (found.verdict, found.word, found.weight, found.alphabet) == ("nonempty", "ab", 3, ["a", "b"])
    assert derivata.subset("a*.b", Expr("a?.b")).word == "aab"
    assert derivata.subset("[a-z]+&~(.*q.*)", "[^q]*", syntax="extended").verdict == "subset"
    script = '(declare-const x String)(assert (str.in_re x (re.+ (str.to_re "ab"))))(assert (> (str.len x) 3))'
    (tmp_path / "a.smt2").write_text(script)
    assert derivata.empty(tmp_path / "a.smt2").word == derivata.empty(script, syntax="smtlib").word == "abab"
    assert derivata.study_file(tmp_path, tmp_path / "out.csv")["statuses"] == {"complete": 1}


def test_pictures_take_their_choices():
    automaton = Automaton("(a+b)*.a").explore()
    assert "<circle" in automaton.render("svg", labels="numbers")
    assert automaton.render("dot", layout="down") != automaton.render("dot", layout="right")
    assert "<svg" in Automaton("a{900}").explore().render("svg", around=450)
    with pytest.raises(derivata.Error, match="picture"):
        automaton.render("json", labels="numbers")


def test_classes_are_spelled_out_or_warned_of(tmp_path):
    automaton = Automaton("[a-c]", syntax="regex").explore()
    with pytest.warns(derivata.InputWarning, match="spell_classes=True"):
        automaton.render("att")
    automaton.save(tmp_path / "a.att", spell_classes=True)
    assert (tmp_path / "a.att").read_text() == "".join(f"0\t1\t{x}\t{x}\n" for x in "abc") + "1\n"
    assert "b\t" in (tmp_path / "a.syms").read_text()


def test_going_on_from_a_file_or_a_pickle_is_an_unbroken_run(tmp_path):
    def made():
        return Automaton("Cap(a*.a*.b*.b*)", define="Cap(x)=min(x,9)", direction="right", support="gradlin")

    half = made().explore(max_states=4)
    half.save(tmp_path / "a.json")
    loaded = derivata.load(tmp_path / "a.json")
    for again in [pickle.loads(pickle.dumps(half)), copy.deepcopy(half), pickle.loads(pickle.dumps(loaded)), loaded]:
        assert again.render("json") == half.render("json")
        assert again.explore().render("json") == made().explore().render("json")
    assert "not explored" in str(pickle.loads(pickle.dumps(made())))
    started = loaded.starting_at(loaded.state(1).expr).explore()
    assert pickle.loads(pickle.dumps(started)).render("json") == started.render("json")


def test_a_file_opens_with_the_states_that_it_holds(tmp_path):
    path = tmp_path / "a.json"
    for stored in [Automaton(EXTDIST).explore(max_depth=1).expand(2), Automaton("a*.a*.b", support="maybe").minimize()]:
        stored.save(path)
        assert pickle.loads(pickle.dumps(derivata.load(path))).render("json") == path.read_text()
    with pytest.raises(derivata.Error, match="maybe, not set"):
        derivata.load(path, support="set")
    path.write_text(path.read_text()[:-20])
    with pytest.raises(derivata.Error, match="line"):
        derivata.load(path)
    with pytest.raises(FileNotFoundError):
        derivata.load(tmp_path / "missing.json")
