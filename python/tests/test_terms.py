import copy
import math
import pickle
from fractions import Fraction

import derivata
import pytest
from derivata import (
    Application,
    Automaton,
    Call,
    Class,
    Expr,
    Group,
    LeftWeight,
    Letter,
    One,
    Product,
    Reference,
    Repeat,
    RightWeight,
    Star,
    Sum,
    Zero,
    letters,
)

a, b = letters("ab")
EXTDIST = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)"


def rebuilt(expr):
    match expr:
        case Zero():
            return Zero()
        case One():
            return One()
        case Letter(name):
            return Letter(name)
        case Class(ranges):
            return Class(ranges)
        case Sum(summands):
            return Sum(map(rebuilt, summands))
        case Product(factors):
            return Product(map(rebuilt, factors))
        case Star(inner):
            return Star(rebuilt(inner))
        case Repeat(inner, least, most):
            return Repeat(rebuilt(inner), least, most)
        case LeftWeight(weight, inner):
            return LeftWeight(weight, rebuilt(inner))
        case RightWeight(inner, weight):
            return RightWeight(rebuilt(inner), weight)
        case Call(name, arguments):
            return Call(name, map(rebuilt, arguments))
        case Group(name, inner):
            return Group(name, rebuilt(inner))
        case Reference(name):
            return Reference(name)


@pytest.mark.parametrize(
    ("built", "text"),
    [
        (sum([a, b, a * b.star()]), "a+b+a.b*"),
        (1 + a + 0, "1+a+0"),
        (~a & b**3, "Not(a)&b{3}"),
        (Repeat(a, 2, None) * Letter("id"), "a{2,}.'id'"),
        (Fraction(-1, 3) * a + b * 0.1, "[-1/3]*>a+b<*[0.1]"),
        (-math.inf * Call("Max", a, b), "[-inf]*>Max(a,b)"),
        (Group("x", a) * Reference("x"), r"(?<x>a).\k<x>"),
    ],
)
def test_building_reading_printing_and_matching_agree(built, text):
    assert len({built, Expr(text), Expr(str(built)), rebuilt(built), pickle.loads(pickle.dumps(built))}) == 1
    assert eval(repr(built)) == built != built.star()


def test_random_expressions_have_their_size_and_come_apart():
    for text in derivata.random(25, 50, seed=3, weights="int", calls="Max"):
        assert Expr(text).size == 25 and rebuilt(Expr(text)) == Expr(text)
    assert rebuilt(Expr("[a-c]x", syntax="regex")) == Class([("a", "c")]) * Letter("x")
    assert (10**5000 * a).weight == 10**5000


def test_misuse_is_refused():
    for call in [
        lambda: a + "b",
        lambda: a * "b",
        lambda: a + 2,
        lambda: Sum("ab"),
        lambda: Star(1),
        lambda: Automaton(1),
    ]:
        with pytest.raises(TypeError):
            call()
    for call in [
        lambda: Letter(""),
        lambda: Call("max", a),
        lambda: a**-1,
        lambda: Repeat(a, 2, 1),
        lambda: a.with_children([b]),
    ]:
        with pytest.raises(derivata.Error):
            call()


def test_deep_and_shared_terms_neither_overflow_nor_explode():
    deep, shared = a, a
    for _ in range(20_000):
        deep = (deep * b).star()
    for _ in range(200):
        shared = Call("Max", shared, shared)
    for term, height in [(deep, 40_001), (shared, 201)]:
        assert term.fold(lambda _, below: 1 + max(below, default=0)) == height
        assert pickle.loads(pickle.dumps(term)) == term == copy.deepcopy(term)
        assert b not in term.rewrite(lambda part: a if part == b else None).subterms()
        assert len(repr(term)) < 500 and len(term._repr_latex_()) < 10_000
    assert len(pickle.dumps(shared)) < 50_000
    assert Automaton(shared).explore().exprs()[1] == shared.rewrite(lambda part: One() if part == a else None)


def test_a_notebook_shows_mathematics():
    assert (2 * a.star())._repr_latex_() == r"$\langle 2\rangle a^{*}$"


@pytest.mark.parametrize("support", ["lincomb", "gradcomb", "gradlin", "multilin", "det", "broken"])
def test_the_transitions_weigh_words(support, words):
    automaton = Automaton("[2]*>(a+[3]*>b).Max(a*.a*,[2]*>b*)+[4]*>b", support=support).explore(max_depth=5)

    def weigh(summands, word):
        return sum(weight * follow(target, word) for weight, target in summands)

    def follow(target, word):
        if isinstance(target, Application):
            assert target.function == "Max"
            return max(weigh(argument, word) for argument in target.arguments)
        state = automaton.state(target)
        if not word:
            return state.final
        return weigh([(weight, to) for letter, weight, to in state.transitions if letter == word[0]], word[1:])

    assert [weigh(automaton.initial, word) for word in words] == Automaton(automaton.expr).weigh(words)


def test_a_derivative_is_the_value_that_it_is():
    assert Automaton("a.b+a.c", support="maybe").derivative("a").summands == ((True, Expr("b+c")),)
    assert Automaton("a.b+a.c", support="set").derivative("a").summands == ((True, b), (True, Letter("c")))
    derivative = Automaton("[2]*>Max(a*,b)", support="gradcomb").derivative("a")
    assert derivative.summands == ((2, Application("Max", (((1, a.star()),), ()))),)
    assert (derivative.weight, derivative.expr) == (2, 2 * Call("Max", a.star(), Zero()))


def test_any_term_starts_an_automaton(words):
    automaton = Automaton(EXTDIST).explore(max_depth=3)
    assert [str(term) for term in automaton.exprs()] == [state.term for state in automaton.states()]
    after = automaton.derivative("aa").expr
    assert automaton.starting_at(after).weigh(words) == automaton.weigh("aa" + word for word in words)


def test_a_pickled_term_keeps_its_alphabet():
    negated = Automaton("a.Not(a)", alphabet="abc").explore().state(1).expr
    digits = Automaton(r"x\d+", syntax="regex").explore().state(1).expr
    negated, digits, pattern = pickle.loads(pickle.dumps([negated, digits, Expr(r"\d x", syntax="regex")]))
    assert Automaton(negated).alphabet == ["a", "b", "c"]
    assert Automaton(digits).weigh(["42", "x"]) == [True, False]
    assert Automaton(pattern).weigh(["7 x", "7x"]) == [True, False]
    assert derivata.equiv(digits, Expr(r"\d\d*", syntax="regex")).verdict == "equivalent"


def test_a_state_is_still_plain_data():
    state = Automaton("a.b").explore().state(1)
    again = pickle.loads(pickle.dumps(state))
    assert again == state and state.expr == b
    with pytest.raises(derivata.Error, match="pickle its expr"):
        _ = again.transitions
