"""Holds what a user has defined to the definition of a series."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from typing_extensions import Unpack

import derivata._native as _native
from derivata._arguments import arities, arity, whole
from derivata._errors import Error
from derivata._keywords import Meaning, takes
from derivata._settings import checked, options, written
from derivata._support import Support


class Counterexample(NamedTuple):
    """An `expression` that gives `word` the weight `found`, where the definition of its series gives `expected`."""

    expression: str
    word: str | None
    expected: str
    found: str


@takes(Meaning)
def check(
    support: str | Support = "lincomb",
    *,
    coefficients: str | Iterable[Any] = (),
    calls: str | Iterable[str] = (),
    count: int = 400,
    size: int = 12,
    seed: int = 0,
    **meaning: Unpack[Meaning],
) -> Counterexample | None:
    """Holds a support, a semiring or operators to the definition of a series: `assert check(mine) is None`.

    It draws expressions over `a` and `b`, weighs each word of up to four letters, and returns a smallest
    counterexample. Every operator is drawn too, and needs its `definition`.

    coefficients: The weights to draw.
    calls: The functions and built-in operators to draw, as `Max` or `ExtDist:3`.
    count, size, seed: How many expressions, their most symbols up to 64, and which.
    """
    given = checked(meaning, Meaning)
    for name in sorted(given.keys() & {"alphabet", "syntax", "encoding"}):
        raise Error(f"check writes its own expressions over a and b, so it takes no {name}")
    for operator in (one for one in given["operators"] if one.definition is None):
        raise Error(f"check needs the definition of {operator.name}\nhelp: give its Operator a definition=")
    usual = {"Not": 1, "Rev": 1}
    for name, body in (given.get("functions") or {}).items():
        least, is_variadic = arity(name, body)
        usual[name] = max(least, 2 * is_variadic)
    called = [(name, arguments or usual.get(name, 2)) for name, arguments in arities(calls)]
    draws = whole("count", count, 1), whole("size", size, 1), whole("seed", seed)
    found = _native.check(options(support, given), written(coefficients, given), called, draws)
    return found and Counterexample(*found)
