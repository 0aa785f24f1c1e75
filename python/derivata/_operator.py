"""Operators of one's own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

import derivata._native as _native
from derivata._arguments import arity
from derivata._errors import Error
from derivata._expr import Call, Expr, Reference, unwrapped, wrapped


class Derivation:
    """The `d` that an operator's `derive` gets: `d(e)` is the derivative of the operand `e` by `d.letter`.

    `d(e, x)` is that by another letter of `d.alphabet`. `d.letter` is `None` for a letter outside the alphabet.
    """

    def __init__(self, operands: list[Expr], nulls: Sequence[Any], letter: str | None, alphabet: list[str]) -> None:
        self.letter = letter
        self.alphabet = alphabet
        self._operands = operands
        self._nulls = nulls
        self._holes: list[tuple[int, int | None]] = []

    def __call__(self, operand: Expr, letter: str | None = None) -> Expr:
        if letter is not None and letter not in self.alphabet:
            raise Error(f"the letter {letter!r} is not in the alphabet\nhelp: add it to --alphabet")
        self._holes.append((self._place(operand), None if letter is None else self.alphabet.index(letter)))
        return Reference(str(len(self._holes) - 1))

    def null(self, operand: Expr) -> Any:
        """The weight that an operand gives to the empty word."""
        return self._nulls[self._place(operand)]

    def _place(self, operand: Expr) -> int:
        if operand not in self._operands:
            raise Error(f"d takes one of the operator's operands, not {operand!r}")
        return self._operands.index(operand)


@dataclass(frozen=True, eq=False)
class Operator:
    """A constructor of your own with its derivative, for `operators=`. Calling it builds an expression.

    >>> from derivata import Automaton
    >>> Mix = Operator("Mix", null=lambda x, y: x * y, derive=lambda d, e, f: Mix(d(e), f) + Mix(e, d(f)))
    >>> Automaton("Mix(a.b,a)", weights="nat", operators=Mix).weigh(["aab", "aba"])
    [2, 1]

    name: What expressions call it. It starts with a capital.
    null: Gives its weight for the empty word from those of its operands, and so says how many it takes. `False` and
        `True` stand for the zero and the one of any semiring.
    derive: Gets a `Derivation` and the operands, and returns the derivative: a sum in which each `d(e)` stands only
        inside products, weights, `&` and operators.
    simplify: Its laws. Gets the operands, and returns a simpler expression or `None`.
    definition: For `check`. Gets a word and, for each operand, a function from words to weights. Returns its weight.
    reversible: Promises that mirroring the operands mirrors it, which `Rev` and `direction="right"` need.
    needs_commutative_weights: Most operators do, since coefficients move out of `d(e)` to the left.
    """

    name: str
    null: Callable[..., Any]
    derive: Callable[..., Expr]
    _: KW_ONLY
    simplify: Callable[..., Expr | None] | None = None
    definition: Callable[..., Any] | None = None
    reversible: bool = False
    needs_commutative_weights: bool = True

    def __call__(self, *operands: Expr) -> Call:
        return Call(self.name, operands)


def hooks(operators: Sequence[Operator]) -> list[dict[str, Any]]:
    """The operators as the engine calls them."""
    for other in (one for one in operators if not isinstance(one, Operator)):
        raise TypeError(f"operators takes derivata.Operator objects, not {other!r}")
    return [
        {
            "null": (one.name, one.null, *arity(one.name, one.null)),
            "derive": partial(_derive, one.derive),
            "simplify": one.simplify and partial(_simplify, one.simplify),
            "definition": one.definition and partial(_define, one.definition, arity(one.name, one.null)),
            "reversible": one.reversible,
            "needs_commutative_weights": one.needs_commutative_weights,
            "operators": [other.name for other in operators],
        }
        for one in operators
    ]


def _derive(rule: Callable[..., Expr], operands: list[_native.Expr], *setting: Any) -> tuple[_native.Expr, Any]:
    d = Derivation([wrapped(operand) for operand in operands], *setting)
    return unwrapped(rule(d, *d._operands)), d._holes


def _simplify(law: Callable[..., Expr | None], operands: list[_native.Expr]) -> _native.Expr | None:
    simpler = law(*map(wrapped, operands))
    return None if simpler is None else unwrapped(simpler)


class _Lacking(BaseException):
    """Ends a definition at a weight that the checker has not given yet."""


def _define(
    definition: Callable[..., Any], takes: tuple[int, bool], word: str, asked: list[Any], weights: Sequence[Any]
) -> tuple[tuple[int, str] | None, Any]:
    known = dict(zip(asked, weights, strict=True))

    def operand(place: int, word: str) -> Any:
        if (place, word) not in known:
            raise _Lacking(place, word)
        return known[place, word]

    least, is_variadic = takes
    try:
        return None, definition(word, *(partial(operand, place) for place in range(max(least, 2 * is_variadic))))
    except _Lacking as lacking:
        return (lacking.args[0], lacking.args[1]), None
