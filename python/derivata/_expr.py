"""Expressions as values: one class for each kind, to build with and to `match` on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from typing_extensions import Self

from derivata._arguments import whole
from derivata._errors import warn
from derivata._native import Expr as Native
from derivata._weights import read_number, write

T = TypeVar("T")

_SHOWN = 400
_MOST_TEXT = 1 << 24


class Expr:
    """An expression, a state's term, or a part of one. `Expr("a.b*")` reads one, and the subclasses build them.

    >>> a, b = letters("ab")
    >>> e = (2 * a + b).star() * b
    >>> e == Expr("([2]*>a+b)*.b"), e.size
    (True, 7)
    >>> match e:
    ...     case Product([Star(Sum([LeftWeight(k, _), *_])), last]):
    ...         print(k, last)
    2 b

    The operators are `e + f`, `e * f`, `e & f`, `~e`, `e ** n`, and `k * e` and `e * k` for a weight. None applies an
    identity: equality and hashing go by structure. A term may be very deep or heavily shared, so walk it with `fold`
    or `rewrite` rather than by recursion.
    """

    __slots__ = ("_native",)
    _native: Native

    def __new__(cls, text: str, *, syntax: str = "monadic", alphabet: str | Sequence[str] | None = None) -> Expr:
        native = Native.read(text, syntax, alphabet)
        warn(native.warnings())
        return wrapped(native)

    @classmethod
    def _of(cls, native: Native) -> Self:
        expr = object.__new__(cls)
        expr._native = native
        return expr

    @property
    def kind(self) -> str:
        """The name of its class, such as `Sum`."""
        return self._native.kind()

    @property
    def children(self) -> tuple[Expr, ...]:
        """The expressions directly below it, from left to right."""
        return tuple(map(wrapped, self._native.children()))

    @property
    def size(self) -> int:
        """Its letters, constants, weights and operators, as if all were written out. It stops at 2**64 - 1."""
        return self._native.size()

    def subterms(self) -> list[Expr]:
        """Each distinct part once, children first."""
        return [wrapped(part) for part, _ in self._native.parts()]

    def fold(self, visit: Callable[[Expr, list[T]], T]) -> T:
        """Computes a value from the leaves up. `visit` gets each distinct part once, with its children's values.

        >>> Expr("(a*.b)*+c*").fold(lambda part, below: max(below, default=0) + isinstance(part, Star))
        2
        """
        values: list[T] = []
        for part, children in self._native.parts():
            values.append(visit(wrapped(part), [values[child] for child in children]))
        return values[-1]

    def rewrite(self, rule: Callable[[Expr], Expr | None]) -> Expr:
        """Applies `rule` once to each distinct part, from the leaves up. `None` keeps a part.

        >>> Expr("Max(a*,b)").rewrite(lambda part: One() if part == Letter("a") else None)
        Expr('Max(1*,b)')
        """

        def visit(part: Expr, children: list[Expr]) -> Expr:
            part = part.with_children(children)
            result = rule(part)
            return part if result is None else result

        return self.fold(visit)

    def with_children(self, children: Iterable[Expr]) -> Expr:
        """The same construct over as many other children."""
        return wrapped(self._native.with_children([unwrapped(child) for child in children]))

    def star(self) -> Star:
        """`E*`"""
        return Star(self)

    def latex(self, width: int = _SHOWN) -> str:
        """Mathematics that needs no package, cut with dots after about `width` characters."""
        return self._native.latex(whole("width", width))

    def __add__(self, other: Expr | int) -> Expr:
        term = _summand(other)
        return NotImplemented if term is None else Sum(self, term)

    def __radd__(self, other: int) -> Expr:
        term = _summand(other)
        # The built-in `sum` starts from 0.
        return NotImplemented if term is None else Sum(term, self) if other else self

    def __mul__(self, other: Any) -> Expr:
        if isinstance(other, Expr):
            return Product(self, other)
        return NotImplemented if isinstance(other, str) else RightWeight(self, other)

    def __rmul__(self, weight: Any) -> Expr:
        return NotImplemented if isinstance(weight, str) else LeftWeight(weight, self)

    def __and__(self, other: Expr) -> Expr:
        return Call("And", self, other) if isinstance(other, Expr) else NotImplemented

    def __invert__(self) -> Expr:
        return Call("Not", self)

    def __pow__(self, count: int) -> Expr:
        return Repeat(self, count, count)

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Expr) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._native)

    def __str__(self) -> str:
        """The text, which reads back unless it has a regex's class or is cut at 16 MiB."""
        return self._native.elided(_MOST_TEXT)

    def __repr__(self) -> str:
        return f"Expr({self._native.elided(_SHOWN)!r})"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return wrapped, (self._native,)

    def __deepcopy__(self, _: object) -> Self:
        return self


def wrapped(native: Native) -> Expr:
    """The value in the class of its kind."""
    return _KINDS[native.kind()]._of(native)


def unwrapped(expr: Expr) -> Native:
    if not isinstance(expr, Expr):
        hint = "; Expr(text) reads one" if isinstance(expr, str) else ""
        raise TypeError(f"expected an Expr, not {type(expr).__name__}{hint}")
    return expr._native


def _summand(other: object) -> Expr | None:
    if isinstance(other, int) and other in (0, 1):
        return One() if other else Zero()
    return other if isinstance(other, Expr) else None


def _parts(parts: tuple[Any, ...]) -> list[Native]:
    """Takes several expressions, or one iterable of them, as `max` does."""
    is_list = len(parts) == 1 and isinstance(parts[0], Iterable) and not isinstance(parts[0], str)
    return [unwrapped(part) for part in (parts[0] if is_list else parts)]


class _Named(Expr):
    __slots__ = ()

    @property
    def name(self) -> str:
        """Its name."""
        return str(self._native.label())


class _Unary(Expr):
    __slots__ = ()

    @property
    def inner(self) -> Expr:
        """Its one child."""
        return self.children[0]


class _Weighted(_Unary):
    __slots__ = ()

    @property
    def weight(self) -> Any:
        """The weight as a number. An expression has no semiring, so any other weight is given as its text."""
        text = self._native.label()
        number = read_number(text)
        return text if number is None else number


class Zero(Expr):
    """`0`, which gives every word the weight zero."""

    __slots__ = ()

    def __new__(cls) -> Self:
        return cls._of(Native.sum([]))


class One(Expr):
    """`1`, the empty word."""

    __slots__ = ()

    def __new__(cls) -> Self:
        return cls._of(Native.product([]))


class Letter(_Named):
    """A letter. In a state of a regex, its `name` may be that of a class."""

    __slots__ = ()
    __match_args__ = ("name",)

    def __new__(cls, name: str) -> Self:
        return cls._of(Native.letter(name))


class Class(Expr):
    """A regex's class: any one character of the `ranges`, such as `[("a", "z")]`, ends included."""

    __slots__ = ()
    __match_args__ = ("ranges",)

    def __new__(cls, ranges: Iterable[tuple[str, str]]) -> Expr:  # type: ignore[misc]
        return wrapped(Native.ranges([(first, last) for first, last in ranges]))

    @property
    def ranges(self) -> list[tuple[str, str]]:
        """Sorted and disjoint."""
        return list(self._native.label())


class Sum(Expr):
    """`E+F+…`. The sum of nothing is `Zero()`, and one summand stands for itself."""

    __slots__ = ()
    __match_args__ = ("children",)

    def __new__(cls, *summands: Expr | Iterable[Expr]) -> Expr:  # type: ignore[misc]
        return wrapped(Native.sum(_parts(summands)))


class Product(Expr):
    """`E.F.…`. The product of nothing is `One()`, and one factor stands for itself."""

    __slots__ = ()
    __match_args__ = ("children",)

    def __new__(cls, *factors: Expr | Iterable[Expr]) -> Expr:  # type: ignore[misc]
        return wrapped(Native.product(_parts(factors)))


class Star(_Unary):
    """`E*`"""

    __slots__ = ()
    __match_args__ = ("inner",)

    def __new__(cls, inner: Expr) -> Self:
        return cls._of(unwrapped(inner).star())


class Repeat(_Unary):
    """`E{min,max}`, or `E{min,}` where `max` is `None`. A state's term has one for four or more equal factors."""

    __slots__ = ()
    __match_args__ = ("inner", "min", "max")

    def __new__(cls, inner: Expr, min: int, max: int | None) -> Self:
        most = None if max is None else whole("a count", max, bits=32)
        return cls._of(unwrapped(inner).repeat(whole("a count", min, bits=32), most))

    @property
    def min(self) -> int:
        """The least count."""
        return int(self._native.label()[0])

    @property
    def max(self) -> int | None:
        """The greatest count, if there is one."""
        most: int | None = self._native.label()[1]
        return most


class LeftWeight(_Weighted):
    """`[k]*>E`, which is also how a sum holds a coefficient. The weight is a value or its text."""

    __slots__ = ()
    __match_args__ = ("weight", "inner")

    def __new__(cls, weight: Any, inner: Expr) -> Self:
        return cls._of(unwrapped(inner).left_weight(write(weight)))


class RightWeight(_Weighted):
    """`E<*[k]`. The weight is a value or its text."""

    __slots__ = ()
    __match_args__ = ("inner", "weight")

    def __new__(cls, inner: Expr, weight: Any) -> Self:
        return cls._of(unwrapped(inner).right_weight(write(weight)))


class Call(_Named):
    """A function or an operator, such as `Call("Max", e, f)`. `E&F` is `And`, and `E:F` is `Shuffle`."""

    __slots__ = ()
    __match_args__ = ("name", "children")

    def __new__(cls, name: str, *arguments: Expr | Iterable[Expr]) -> Self:
        return cls._of(Native.call(name, _parts(arguments)))


class Group(_Named, _Unary):
    """`(?<name>E)`"""

    __slots__ = ()
    __match_args__ = ("name", "inner")

    def __new__(cls, name: str, inner: Expr) -> Self:
        return cls._of(unwrapped(inner).group(name))


class Reference(_Named):
    r"""`\k<name>`"""

    __slots__ = ()
    __match_args__ = ("name",)

    def __new__(cls, name: str) -> Self:
        return cls._of(Native.reference(name))


def letters(names: Iterable[str]) -> list[Letter]:
    """One letter for each character or name: `a, b = letters("ab")`."""
    return [Letter(name) for name in names]


_KINDS: dict[str, type[Expr]] = {
    kind.__name__: kind
    for kind in [Expr, Zero, One, Letter, Class, Sum, Product, Star, Repeat, LeftWeight, RightWeight, Call]
    + [Group, Reference]
}
