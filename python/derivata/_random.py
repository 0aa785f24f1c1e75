"""The expressions of a size: drawn at random, or all in turn."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from typing_extensions import Unpack

import derivata._native as _native
from derivata._arguments import arities, listed, whole
from derivata._errors import Error
from derivata._keywords import Drawing, takes
from derivata._settings import checked, limits, options, written

_BATCH = 1024


@takes(Drawing)
def random(
    size: int,
    count: int = 1,
    *,
    seed: int,
    operators: str | Iterable[str] = "sum,product,star",
    coefficients: str | Iterable[Any] | None = None,
    calls: str | Iterable[str] = (),
    **meaning: Unpack[Drawing],
) -> list[str]:
    """Proper expressions, uniform among the trees of `size` nodes: the same as `derivata random` draws.

    operators: The constructs, such as `sum`, `product`, `star`, `one`, `shuffle`, `infiltrate` and `rev`.
    coefficients: The `k` of `[k]*>E`. None takes two small ones if `weights` names numbers.
    calls: The functions that they may use, as `Max` or `ExtDist:3`.
    """
    given = checked(meaning, Drawing)
    weights = None if coefficients is None else written(coefficients, given)
    recipe = whole("size", size), listed(operators), weights, arities(calls)
    return _native.random(options("lincomb", given), recipe, whole("count", count), whole("seed", seed), limits(given))


@takes(Drawing)
def enumerate(
    size: int | range,
    *,
    distinct: bool = False,
    operators: str | Iterable[str] = "sum,product,star",
    coefficients: str | Iterable[Any] | None = None,
    calls: str | Iterable[str] = (),
    **meaning: Unpack[Drawing],
) -> Iterator[str]:
    """Streams every expression that `random` could draw with these keywords, once.

    >>> list(enumerate(range(1, 3)))
    ['a', 'b', 'a*', 'b*']

    size: The nodes of each tree, or a `range` of sizes.
    distinct: Keeps only the first of each normal form, which takes memory.
    """
    given = checked(meaning, Drawing)
    if isinstance(size, range) and (size.step != 1 or not size):
        raise Error(f"size must be a number, or a range that is not empty and rises by 1, not {size}")
    smallest, largest = (size[0], size[-1]) if isinstance(size, range) else (size, size)
    weights = None if coefficients is None else written(coefficients, given)
    recipe = whole("size", smallest), listed(operators), weights, arities(calls)
    stream = _native.Enumeration(options("lincomb", given), recipe, whole("size", largest), distinct, limits(given))
    return chain.from_iterable(iter(partial(stream.take, _BATCH), []))
