"""Supports of one's own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

import derivata._native as _native
from derivata._errors import Error
from derivata._expr import Expr, unwrapped, wrapped

_Pairs = Iterable[tuple[Any, Expr]]


@dataclass(frozen=True, eq=False)
class Support:
    """A built-in support with a rule of your own for the start and each derivative of a state, for `support=`.

    >>> from derivata import Automaton, Call, Zero
    >>> def lone(term):
    ...     match term:
    ...         case Call("Max", [only, Zero()]):
    ...             return only
    >>> Automaton("Max(a*.a*,b)", support=Support("lone", lone)).explore().counts.states
    4

    A rule must keep the weight of every word, which `check` tests, and depend on nothing but its argument.

    name: The name in reports.
    simplify: Gets each term, and returns a simpler one or `None`. The summands of a changed term become states of
        their own, unless the base is `maybe` or `det`.
    settle: Then gets the whole derivative as a list of pairs `(weight, term)`, and returns other pairs or `None`. Each
        term is one state. `True` stands for the one of any semiring.
    base: The built-in support that derives.
    """

    name: str
    simplify: Callable[[Expr], Expr | None] | None = None
    _: KW_ONLY
    settle: Callable[[list[tuple[Any, Expr]]], _Pairs | None] | None = None
    base: str = "lincomb"

    def __post_init__(self) -> None:
        if self.name.lower() in [*_native.supports(), "all"]:
            raise Error(f"{self.name} is the name of a built-in support; choose another")


def hook(support: str | Support) -> Any:
    """The support as the engine calls it."""
    if isinstance(support, str):
        return support
    if not isinstance(support, Support):
        raise TypeError(f"support takes a name or a derivata.Support, not {support!r}")
    simplify = support.simplify and partial(_simplify, support.simplify)
    return support.name, support.base, simplify, support.settle and partial(_settle, support.settle)


def _simplify(rule: Callable[[Expr], Expr | None], term: _native.Expr) -> _native.Expr | None:
    simpler = rule(wrapped(term))
    return None if simpler is None else unwrapped(simpler)


def _settle(rule: Callable[[Any], _Pairs | None], weights: Sequence[Any], terms: list[_native.Expr]) -> Any:
    pairs = rule(list(zip(weights, map(wrapped, terms), strict=True)))
    return None if pairs is None else [(weight, unwrapped(term)) for weight, term in pairs]
