import math
import operator
import pickle
import time
from fractions import Fraction

import derivata
import pytest
from derivata import Automaton, Call, Expr, One, Operator, Semiring, Sum, Support, Zero, check

COUNTING = Semiring("counting", 0, 1, operator.add, operator.mul, commutative=True)
LANGUAGES = Semiring(
    "languages", frozenset(), frozenset([""]), operator.or_, lambda x, y: frozenset(u + v for u in x for v in y)
)

Mix = Operator(
    "Mix",
    null=lambda x, y: x * y,
    derive=lambda d, e, f: Mix(d(e), f) + Mix(e, d(f)),
    simplify=lambda e, f: Zero() if Zero() in (e, f) else f if e == One() else e if f == One() else None,
    reversible=True,
)
Near = Operator(
    "Near",
    null=lambda _: False,
    derive=lambda d, e: Near(d(e)) + Sum(d(e, other) for other in d.alphabet if other != d.letter),
    definition=lambda word, e: sum(e(word[:at] + "ab"[x == "a"] + word[at + 1 :]) for at, x in enumerate(word)),
    reversible=True,
)
# E.F + F.E, whose derivative has products: they must be mirrored from the right.
Either = Operator(
    "Either",
    null=lambda x, y: 2 * x * y,
    derive=lambda d, e, f: d(e) * f + d.null(e) * d(f) + d(f) * e + d.null(f) * d(e),
    definition=lambda w, e, f: sum(e(w[:at]) * f(w[at:]) + f(w[:at]) * e(w[at:]) for at in range(len(w) + 1)),
    reversible=True,
)


def lone(term):
    match term:
        case Call("Max", [only, Zero()]):
            return only


def numbers(automaton):
    return [(state.term, state.final, state.transitions) for state in automaton.states()]


@pytest.mark.parametrize("support", ["lincomb", "gradlin", "multilin", "broken"])
def test_a_copy_of_nat_gives_its_automata(support):
    for text in derivata.random(14, 25, seed=2, weights="nat", calls="Prod", operators="sum,product,star,shuffle"):
        own, built_in = (Automaton(text, support=support, weights=ring) for ring in [COUNTING, "nat"])
        assert numbers(own.explore(max_states=30)) == numbers(built_in.explore(max_states=30)), text


@pytest.mark.parametrize("direction", ["left", "right"])
def test_weights_need_not_be_numbers_or_commute(direction):
    automaton = Automaton("([{'x'}]*>a+[{'y','z'}]*>b)*", weights=LANGUAGES, direction=direction)
    assert automaton.weigh(["", "ab", "ba"]) == [{""}, {"xy", "xz"}, {"yx", "zx"}]
    assert Automaton(frozenset("uv") * Expr("a"), weights=LANGUAGES).words() == [("a", {"u", "v"})]
    drawn = [frozenset("x"), frozenset("yz")]
    assert check("gradcomb", weights=LANGUAGES, coefficients=drawn, direction=direction, count=40) is None
    with pytest.raises(derivata.Error, match="commute"):
        Automaton("a:b", weights=LANGUAGES)


def test_a_semiring_has_stars_factors_and_functions():
    def split(weights):
        return weights[0], [weight / weights[0] for weight in weights]

    field = Semiring(
        "field",
        Fraction(0),
        Fraction(1),
        operator.add,
        operator.mul,
        star=lambda k: 1 / (1 - k) if abs(k) < 1 else None,
        factor=split,
    )
    assert Automaton("Inv(([0.5]*>1+a)*)", weights=field, functions={"Inv": lambda x: x and 1 / x}).weight(
        "a"
    ) == Fraction(1, 4)
    assert Automaton("([2]*>a)*", weights=field, support="det").explore().counts.states == 1
    with pytest.raises(derivata.Error, match="improper"):
        Automaton("1*", weights=field)
    with pytest.raises(derivata.Error, match="not a weight of field"):
        Automaton("[x]*>a", weights=field)
    assert derivata.equiv("a*", "a*.a*", weights=COUNTING).right == 2


def test_a_weight_that_does_not_read_back_is_refused():
    rounded = Semiring("rounded", 0.0, 1.0, operator.add, operator.mul, show=lambda x: f"{x:.1f}")
    with pytest.raises(derivata.Error, match="0.25 of rounded"):
        Automaton("([0.5]*>a)*", weights=rounded).weight("aa")


def test_the_checker_finds_a_broken_law():
    broken = Semiring("broken", 0, 1, operator.add, lambda x, y: min(x * y, 3))
    assert check(weights=broken, coefficients=[2]) is not None


def test_a_rule_makes_an_automaton_finite(words):
    support = Support("lone", lone)
    plain, own = (Automaton("Max(a*.a*,b)", support=one).explore(max_states=99) for one in ["lincomb", support])
    assert (plain.status, own.status, own.support) == ("max-states", "complete", "lone")
    assert own.weigh(words) == plain.weigh(words)
    assert check(support, weights="nat", coefficients=[2], calls="Max", count=150) is None
    found = check(support, weights="int", coefficients=[-1], calls="Max")
    assert int(found.found) < int(found.expected) and Expr(found.expression).size < 8
    assert derivata.growth("Max(a*.a*,b)", support=[support, "lincomb"], max_depth=20).statuses["lone"] == "complete"


def test_settling_gives_the_subset_construction():
    subsets = Support("subsets", settle=lambda pairs: [(True, Sum(term for _, term in pairs))], base="set")
    assert Automaton("(a+b)*.a.(a+b){4}", support=subsets).explore().counts.states == 2**5
    assert check(subsets, count=100) is None
    assert check(Support("first", settle=lambda pairs: pairs[:1])).found == "false"


@pytest.mark.parametrize("support", ["maybe", "set", "lincomb", "gradcomb", "multilin", "det"])
def test_a_copy_of_the_shuffle_gives_its_automata(support, words):
    weights = "bool" if support in ["maybe", "set"] else "nat"
    texts = derivata.random(7, 16, seed=5, weights=weights)
    for left, right in zip(texts[::2], texts[1::2], strict=True):
        own, built_in = (
            Automaton(f"{name}({left},{right})", support=support, weights=weights, operators=Mix).explore(max_depth=4)
            for name in ["Mix", "Shuffle"]
        )
        assert (own.weigh(words), own.levels) == (built_in.weigh(words), built_in.levels)


@pytest.mark.parametrize("direction", ["left", "right"])
def test_operators_meet_their_definitions(direction):
    assert check(operators=[Near, Either], weights="nat", coefficients=[2], direction=direction, count=120) is None


def test_a_wrong_operator_or_definition_does_not_pass():
    wrong = Operator("Near", Near.null, lambda d, e: Near(d(e)), definition=Near.definition)
    assert check(operators=wrong) in [("Near(a)", "b", "true", "false"), ("Near(b)", "a", "true", "false")]
    with pytest.raises(ZeroDivisionError):
        check(operators=Operator("Near", Near.null, Near.derive, definition=lambda word, e: 1 / 0), count=30)
    with pytest.raises(derivata.Error, match="definition"):
        check(operators=Mix)


def test_a_derivative_may_call_what_the_expression_does_not():
    both = Operator("Both", lambda x, y: x * y, lambda d, e, f: d(e) & d(f))
    assert Automaton("Both(a.a*,a.a.b*)", operators=both).weigh(["a", "aa"]) == [False, True]


@pytest.mark.parametrize(
    ("derive", "fault"),
    [
        (lambda d, e: ~d(e), "inside a sum"),
        (lambda d, e: (d(e) + e) * e, "inside a sum"),
        (lambda d, e: (x := d(e)) * x, "twice"),
        (lambda d, e: d(e * e), "operands"),
        (lambda d, e: d(e, "z"), "alphabet"),
        (lambda d, e: 2 * d(e), "weights="),
    ],
)
def test_a_derivative_that_cannot_be_right_is_refused(derive, fault):
    with pytest.raises(derivata.Error, match=fault):
        Automaton("Odd(a)", operators=Operator("Odd", lambda x: x, derive)).explore()


def test_a_law_that_never_ends_is_refused():
    loop = Operator("Loop", lambda x: x, lambda d, e: d(e), simplify=lambda e: loop(e))
    with pytest.raises(derivata.Error, match="simpler"):
        Automaton("Loop(a)", operators=loop).explore()


FAILURE = KeyError("mine")


def fail(*_):
    raise FAILURE


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("[2]*>([3]*>a)", {"weights": Semiring("own", 0, 1, operator.add, fail)}),
        ("[2]*>a+[3]*>a", {"weights": Semiring("own", 0, 1, lambda x, y: 2 if x == y else fail(), operator.mul)}),
        ("a+a", {"weights": Semiring("own", 0, 1, fail, operator.mul)}),
        ("(1+a)*", {"weights": Semiring("own", 0, 1, max, min, star=fail)}),
        ("[2]*>a", {"weights": Semiring("own", 0, 1, max, min, parse=lambda k: int(k) if k in "01" else fail())}),
        ("[2]*>a", {"weights": Semiring("own", 0, 1, max, operator.mul, factor=fail), "support": "det"}),
        ("a.b", {"support": Support("own", fail)}),
        ("a.b", {"support": Support("own", lambda term: fail() if term == One() else None)}),
        ("a.b", {"support": Support("own", settle=lambda pairs: fail() if pairs[0][1] == One() else None)}),
        ("Own(a.b)", {"operators": Operator("Own", fail, lambda d, e: Call("Own", d(e)))}),
        ("Own(a.b)", {"operators": Operator("Own", lambda x: x, fail)}),
        ("Own(a.b)", {"operators": Operator("Own", lambda x: x, fail), "support": "maybe"}),
        ("Own(a.b)", {"operators": Operator("Own", lambda x: x, lambda d, e: d(e), simplify=fail)}),
    ],
)
def test_an_exception_comes_back_as_itself(text, keywords):
    for call in [lambda one: one.explore().exprs() and list(one.states()), lambda one: one.weigh(["a", "ab"])]:
        with pytest.raises(KeyError) as caught:
            call(Automaton(text, **keywords))
        assert caught.value is FAILURE


def test_callables_on_many_threads_give_the_same_bytes():
    keywords = {"weights": COUNTING, "operators": Mix, "support": Support("same", lambda term: term)}
    text = "Mix(Mix(a.b.c.d.e.f,[2]*>(g.h.i.j.k.l)),Mix((m.n.o.p.q)*,r.s.t.u.v))"
    one, many = (Automaton(text, **keywords).explore(threads=threads) for threads in [1, 8])
    assert one.counts.states == 7 * 7 * 5 * 6 and one.render("json") == many.render("json")
    batch = [f"Mix({text},a)" for text in derivata.random(10, 60, seed=1, weights="nat")]
    assert derivata.study(batch, threads=8, **keywords) == derivata.study(batch, threads=1, **keywords)


def test_a_slow_rule_meets_the_caps_and_ctrl_c(press_ctrl_c_soon):
    calls = []
    slow = Support("slow", lambda term: calls.append(time.sleep(0.02)))
    automaton = Automaton("Max(a*.a*,b)", support=slow)
    assert automaton.explore(timeout=0.2).status == "timeout" and len(calls) < 20
    press_ctrl_c_soon()
    with pytest.raises(KeyboardInterrupt):
        automaton.explore()
    assert numbers(automaton.explore(max_states=60)) == numbers(Automaton("Max(a*.a*,b)").explore(max_states=60))


def test_what_a_file_cannot_hold_is_lent_to_it(tmp_path):
    widest = Semiring("widest", 0, math.inf, max, min, star=None, finite=True)
    keywords = {"weights": widest, "support": Support("lone", lone)}
    automaton = Automaton("([3]*>a)*.[2]*>b", **keywords).explore()
    automaton.save(tmp_path / "a.json")
    for again in [derivata.load(tmp_path / "a.json", **keywords), pickle.loads(pickle.dumps(automaton))]:
        assert again.render("json") == automaton.render("json") and again.weight("ab") == 2
    with pytest.raises(derivata.Error, match="lone"):
        derivata.load(tmp_path / "a.json")
