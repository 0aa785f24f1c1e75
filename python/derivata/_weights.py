"""Weights as values and as text, and semirings of one's own."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import Any, Generic, TypeAlias, TypeVar

import derivata._native as _native
from derivata._errors import Error

Weight: TypeAlias = bool | int | Fraction | float
T = TypeVar("T")

_BUILT_IN = ["bool", "nat", "int", "rational", "real", "tropical", "arctic"]
_REMEMBERED = 4096


def write(value: Any) -> str:
    """A weight as expressions write it. Equal numbers, tuples and sets have equal texts."""
    return value if isinstance(value, str) else _literal(value, is_part=False)


def _literal(value: Any, is_part: bool = True) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 2**53 else repr(float(value))
    if isinstance(value, Integral | Fraction) and not (is_part and isinstance(value, bool)):
        return _native.write_number(value)
    if isinstance(value, tuple):
        return f"({','.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, set | frozenset):
        return "{" + ",".join(sorted(map(_literal, value))) + "}"
    return repr(value) if isinstance(value, str) else str(value)


def read_number(text: str) -> Weight | None:
    """A decimal is a `float` if that prints as the same number, and else exact."""
    exact = _native.read_number(text)
    if isinstance(exact, int | Fraction) and not isinstance(exact, bool) and set(text) & set(".eE") and "/" not in text:
        near = float(text.replace(" ", ""))
        return near if math.isfinite(near) and Fraction(repr(near)) == exact else exact
    return exact


def _read(text: str, like: Any) -> Any:
    """The inverse of `write`, for values of the same sort as `like`."""
    if isinstance(like, str):
        return text
    if isinstance(like, tuple | frozenset):
        value = _evaluated(ast.parse(text.strip(), mode="eval").body)
        if not isinstance(value, type(like)):
            raise ValueError(text)
        return value
    number = _native.read_number(text) if isinstance(like, Fraction) else read_number(text)
    if number is None:
        raise ValueError(text)
    is_fractional = isinstance(like, float | Fraction) and math.isfinite(like)
    return type(like)(number) if is_fractional and not isinstance(number, float) else number


def _evaluated(node: ast.expr) -> Any:
    match node:
        case ast.Tuple(parts):
            return tuple(map(_evaluated, parts))
        case ast.Set(parts) | ast.Dict(keys=[], values=parts):
            return frozenset(map(_evaluated, parts))
        case ast.Constant(value):
            return value
    return _read(ast.unparse(node), 0)


@dataclass(frozen=True, eq=False)
class Semiring(Generic[T]):
    """Weights of your own, for `weights=`. Values must be immutable, and equal ones must be written alike.

    >>> from derivata import Automaton
    >>> widest = Semiring("widest", zero=0, one=math.inf, add=max, mul=min, star=lambda _: math.inf)
    >>> Automaton("([9]*>a+[2]*>b)*+([5]*>a+[6]*>b)*", weights=widest).weigh(["aa", "ab"])
    [9, 5]

    name: The name in reports.
    zero, one, add, mul: The units and the operations. `mul` need not commute.
    star: Gives `k*`, or `None` where there is none. Without it only zero has a star.
    parse, show: Read and write the `k` of `[k]*>E`. The defaults take numbers, strings, tuples and frozensets.
        `parse` raises `ValueError` for what is no weight.
    factor: For the support `det`. Takes a list of weights, and returns a common left factor and the list without it.
    commutative: Promises that `mul` commutes, which `Shuffle`, `Rev` and most operators need.
    finite: Promises that there are finitely many weights, from which `finite` proves automata finite.
    """

    name: str
    zero: T
    one: T
    add: Callable[[T, T], T]
    mul: Callable[[T, T], T]
    _: KW_ONLY
    star: Callable[[T], T | None] | None = None
    parse: Callable[[str], T] | None = None
    show: Callable[[T], str] = write
    factor: Callable[[list[T]], tuple[T, Sequence[T]]] | None = None
    commutative: bool = False
    finite: bool = False

    def __post_init__(self) -> None:
        if self.name.lower() in _BUILT_IN or self.name.lower().startswith("mod:"):
            raise Error(f"{self.name} is the name of built-in weights; choose another")


class Arithmetic:
    """A semiring on the texts of its values, which is how the engine holds them."""

    def __init__(self, ring: Semiring[Any]) -> None:
        self._ring = ring
        self.read = lru_cache(_REMEMBERED)(ring.parse or (lambda text: _read(text, ring.one)))
        self.add = lru_cache(_REMEMBERED)(lambda left, right: self.write(ring.add(self.read(left), self.read(right))))
        self.mul = lru_cache(_REMEMBERED)(lambda left, right: self.write(ring.mul(self.read(left), self.read(right))))
        rounds = any(isinstance(unit, float) and math.isfinite(unit) for unit in (ring.zero, ring.one))
        self.facts = ring.name, [self.write(ring.zero), self.write(ring.one)], ring.commutative, ring.finite, rounds

    def write(self, value: Any) -> str:
        ring = self._ring
        if isinstance(value, bool) and not isinstance(ring.one, bool):
            value = ring.one if value else ring.zero
        text = ring.show(next((unit for unit in (ring.zero, ring.one) if unit == value), value))
        try:
            is_read_back = self.read(text) == value
        except (ValueError, SyntaxError):
            is_read_back = False
        if not is_read_back:
            raise Error(
                f"the weight {value!r} of {ring.name} is written `{text}`, which does not read back as it\n"
                "help: give the semiring a `parse` and a `show` that undo each other"
            )
        return text

    def parse(self, text: str) -> str | None:
        try:
            value = self.read(text)
        except (ValueError, SyntaxError):
            return None
        return self.write(value)

    def star(self, text: str) -> str | None:
        value = self._ring.star(self.read(text)) if self._ring.star else None
        return None if value is None else self.write(value)

    def factor(self, texts: list[str]) -> tuple[str, list[str]]:
        if self._ring.factor is None:
            return self.write(self._ring.one), texts
        common, rests = self._ring.factor([self.read(text) for text in texts])
        split = self.write(common), [self.write(rest) for rest in rests]
        if [self.mul(split[0], rest) for rest in split[1]] != texts:
            raise Error(f"the factor {split[0]} of {self._ring.name} and what is left do not give {', '.join(texts)}")
        return split
