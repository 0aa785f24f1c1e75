"""The questions that need no automaton of the caller's. An expression is text, an `Expr`, or the `Path` of a file."""

from __future__ import annotations

from typing_extensions import Unpack

import derivata._native as _native
from derivata._errors import Error, warn
from derivata._keywords import Settings, takes
from derivata._reports import Emptiness, Equivalence, Family, Growth, Inclusion
from derivata._settings import Keywords, Source, Supports, checked, limits, options, several, sources
from derivata._support import Support


@takes(Settings)
def equiv(left: Source, right: Source, *, any: bool = False, **settings: Unpack[Settings]) -> Equivalence:
    """Whether two expressions weigh every word alike.

    any: Gives the first witness that is found, not a shortest one.
    """
    given = checked(settings, Settings)
    sides = sources([left, right], given)
    return Equivalence(*_native.equivalence(options("lincomb", given), sides, any, limits(given).started()))


@takes(Settings)
def subset(left: Source, right: Source, *, any: bool = False, **settings: Unpack[Settings]) -> Inclusion:
    """Whether every word of `left` is a word of `right`. The weights must be `bool`.

    any: Gives the first witness that is found, not a shortest one.
    """
    given = checked(settings, Settings)
    sides = sources([left, right], given)
    return Inclusion(_native.inclusion(options("lincomb", given), sides, any, limits(given).started()))


@takes(Settings)
def empty(expression: Source, *, any: bool = False, **settings: Unpack[Settings]) -> Emptiness:
    """Whether every word has the weight zero. A `Path` that ends in `.smt2` is read as an SMT-LIB script.

    any: Gives the first witness that is found, not a shortest one.
    """
    given = checked(settings, Settings)
    [source] = sources([expression], given)
    return Emptiness(*_native.emptiness(options("lincomb", given), source, any, limits(given).started()))


@takes(Settings)
def growth(
    expression: Source, *, support: Supports = "lincomb", along: str | None = None, **settings: Unpack[Settings]
) -> Growth:
    """The states of one expression by depth, under several supports side by side.

    support: Names, `Support`s, or `all` for each built-in one that fits.
    along: Follows the derivatives by the powers of this word.
    """
    given = checked(settings, Settings)
    [source], within = sources([expression], given), limits(given).started()
    automata = [_native.Automaton(one, source, within) for one in _choices(support, source, given)]
    warn(text for automaton in automata for text in automaton.setting()[4])
    return Growth(_native.Automaton.growth(automata, along, within))


@takes(Settings)
def family(
    expression: Source, values: range | str, *, support: Supports = "lincomb", **settings: Unpack[Settings]
) -> Family:
    """The states of the complete automaton for each n, where counts in the expression may be `{n}` or `{2n+1}`.

    >>> family("(a+b)*.a.(a+b){n}", range(1, 9), support="maybe").recurrences["maybe"]["closed_form"]
    '2*2^n'

    values: A `range` of n, or text such as 'k=1..20', which has both ends.
    support: Names, `Support`s, or `all` for each built-in one that fits.
    """
    given = checked(settings, Settings)
    [text] = sources([expression], given)
    if not isinstance(text, str):
        raise TypeError("a family is written as text, since an Expr has no count that depends on n")
    if isinstance(values, range):
        if values.step != 1 or not values:
            raise Error(f"values must be a range that is not empty and rises by 1, not {values}")
        values = f"n={values[0]}..{values[-1]}"
    first = _native.first_member(text, given.get("syntax", "monadic"), values)
    return Family(_native.family(_choices(support, first, given), text, values, limits(given)))


def _choices(support: Supports, source: str | _native.Expr, given: Keywords) -> list[_native.Options]:
    chosen: list[str | Support] = []
    for one in several(support):
        # If none fits, the default one says why.
        chosen += (options("lincomb", given).fitting(source, limits(given)) or ["lincomb"]) if one == "all" else [one]
    return [options(one, given) for one in dict.fromkeys(chosen)]
