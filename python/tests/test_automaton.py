import math
import pickle
from fractions import Fraction

import derivata
import pytest
from derivata import Automaton

EXTDIST = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)"


def test_the_paper():
    automaton = Automaton(EXTDIST)
    assert automaton.weigh(["aaa", "aab"]) == [3, 0]
    assert automaton.counts.states == 1
    assert automaton.derive("aaa") == "ExtDist(a*.b*+a*,a*.b*,a*.b*.a*+[3]*>a*)"
    early = automaton.explore(max_depth=10).snapshot()
    assert automaton.explore(max_states=1e3).counts.states == 1000
    assert (early.status, early.counts.states) == ("max-depth", 25)
    assert Automaton(EXTDIST, support="gradcomb").explore().counts == derivata.Counts(7, 14, 0, 1)


@pytest.mark.parametrize(
    ("expression", "weights", "expected"),
    [
        ("a", None, True),
        ("[-3]*>a", None, -3),
        ("[1/3]*>a", None, Fraction(1, 3)),
        ("[0.5]*>a", "real", 0.5),
        ("b", "tropical", math.inf),
        ("[-1e9000]*>a", "int", -(10**9000)),
    ],
    ids=range(6),
)
def test_weights_are_python_numbers(expression, weights, expected):
    for text in [expression, f"Same({expression})"]:
        kind = weights or Automaton(expression).weights
        found = Automaton(text, weights=kind, functions={"Same": lambda x: x}).weight("a")
        assert found == expected and type(found) is type(expected)


def test_a_callable_is_a_function_on_many_threads():
    expression = "{}((a+b)*.b.([2]*>a+[2]*>b)*,1)"
    own = Automaton(expression.format("Top"), functions={"Top": max}).explore(max_states=20_000, threads=4)
    built_in = Automaton(expression.format("Max")).explore(max_states=20_000)
    assert [state.final for state in own.states()] == [state.final for state in built_in.states()]


def test_its_exception_comes_back_as_itself():
    failure = KeyError("three")

    def picky(x):
        if x == 3:
            raise failure
        return x

    automaton = Automaton("Picky(a*.a*)", functions={"Picky": picky})
    assert automaton.weight("a") == 2
    for call in [lambda: automaton.weight("aa"), automaton.explore]:
        with pytest.raises(KeyError) as caught:
            call()
        assert caught.value is failure
    with pytest.raises(TypeError, match="not str"):
        Automaton("F(a)", functions={"F": str}).weight("a")


def test_bad_input_names_its_cause():
    with pytest.raises(derivata.Error, match="column 3") as caught:
        Automaton("a.(b")
    assert caught.value.span == (2, 3)
    with pytest.raises(derivata.Error, match="lincomb"):
        Automaton("a", support="linkomb")
    with pytest.raises(TypeError, match="max_state"):
        Automaton("a").explore(max_state=3)
    with pytest.raises(derivata.Error, match="max_depth"):
        Automaton("a").explore(max_depth=-1)
    with pytest.raises(derivata.Stopped) as stopped:
        Automaton(EXTDIST).weight("a" * 100_000, max_memory="1MiB")
    assert stopped.value.status == "max-memory"


def test_ctrl_c_stops_a_call_that_has_released_the_gil(press_ctrl_c_soon):
    automaton = Automaton(EXTDIST)
    # The timer can only fire if the call lets other threads run.
    press_ctrl_c_soon()
    with pytest.raises(KeyboardInterrupt):
        automaton.explore(max_states=None)
    assert automaton.status == "interrupted"
    assert automaton.state(7).term == "ExtDist(a*.b*+a*,a*.b*,a*.b*.a*+[3]*>a*)"


def test_networkx_has_the_function_nodes():
    graph = Automaton("[2]*>Max(a*,b)", support="gradcomb").explore().to_networkx()
    assert graph.nodes[1] == {"term": "a*", "depth": 1, "final": 1, "open": False}
    assert graph.nodes[3] == {"function": "Max"}
    assert (graph[0][3][0], graph[3][1][0]) == ({"letter": "a", "weight": 2}, {"argument": 0, "weight": 1})


def test_jupyter_gets_a_picture_or_a_summary():
    automaton = Automaton(EXTDIST)
    assert automaton._repr_mimebundle_()["image/svg+xml"].count('class="state') > 5
    assert automaton.counts.states == 1
    assert list(automaton.explore()._repr_mimebundle_()) == ["text/plain"]


def test_the_analyses(tmp_path):
    answer = Automaton(EXTDIST).finite()
    assert answer.verdict == "infinite"
    assert len({Automaton(EXTDIST).derive(answer.prefix + answer.pump * n) for n in range(9)}) == 9
    witness = derivata.equiv("a*", "a*.a*", weights="nat")
    assert (witness.verdict, witness.word, witness.left, witness.right) == ("different", "a", 1, 2)
    with pytest.raises(TypeError):
        bool(witness)
    growth = derivata.growth(EXTDIST, support=["lincomb", "gradcomb"], max_depth=20)
    assert growth.laws == {"lincomb": {"kind": "polynomial", "degree": 1}, "gradcomb": {"kind": "bounded"}}
    assert growth.rows[10]["total_states"] == 25
    assert Automaton("a+[2]*>b.b").words() == [("a", 1), ("bb", 2)]
    minimal = Automaton("a*a*", support="maybe", syntax="regex").explore().minimize()
    minimal.save(tmp_path / "a.att")
    assert (tmp_path / "a.att").read_text() == "0\t0\ta\ta\n0\n"
    assert Automaton("a.b").expand(0, 1).levels == [1, 1, 1]


def test_a_callable_that_reads_its_own_automaton_is_refused():
    automata = []
    automata.append(Automaton("F(a*.a*)", functions={"F": lambda x: x + sum(one.counts.states for one in automata)}))
    with pytest.raises(RuntimeError, match="still exploring"):
        automata[0].explore(max_depth=5)


def test_answers_can_be_pickled(tmp_path):
    for answer in [Automaton(EXTDIST).finite(), derivata.equiv("a", "b"), derivata.growth(EXTDIST, max_depth=9)]:
        copy = pickle.loads(pickle.dumps(answer))
        copy.save(tmp_path / "answer.json")
        assert (str(copy), (tmp_path / "answer.json").read_text()) == (str(answer), answer.render("json"))
    with pytest.raises(FileNotFoundError, match="missing"):
        copy.save(tmp_path / "missing" / "answer.json")
