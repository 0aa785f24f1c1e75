"""Random expressions, and batches on local threads or a Dask cluster."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any

from typing_extensions import Unpack

from derivata._errors import Error
from derivata._settings import Meaning, Settings, Weight, limits, listed, options, whole

if TYPE_CHECKING:
    from distributed import Client

Row = dict[str, Any]

# Enough tasks to feed a large cluster, and few enough for its scheduler.
_CHUNKS_IN_FLIGHT = 4096


def random(
    size: int,
    count: int = 1,
    *,
    seed: int,
    operators: str | Iterable[str] = "sum,product,star",
    coefficients: str | Iterable[Weight | str] | None = None,
    calls: str | Iterable[str] = (),
    **meaning: Unpack[Meaning],
) -> list[str]:
    """Proper expressions, uniform among the trees of `size` nodes: the same as `derivata random` draws.

    `calls` names the functions that they may use, as `Max` or `ExtDist:3`.
    """
    parts = [call.partition(":") for call in listed(calls)]
    if not all(arity.isdecimal() or not arity for _, _, arity in parts):
        raise Error("calls are written like Max or ExtDist:3")
    given = listed(coefficients) if isinstance(coefficients, str) else coefficients
    weights = None if given is None else [str(weight).lower() for weight in given]
    arities = [(name, int(arity) if arity else None) for name, _, arity in parts]
    numbers = whole("size", size), whole("count", count), whole("seed", seed)
    return options("lincomb", meaning).random(numbers, listed(operators), weights, arities)


def study(
    expressions: Iterable[str],
    *,
    support: str | Iterable[str] = "lincomb",
    finite: bool = False,
    client: Client | None = None,
    chunk_size: int = 256,
    **settings: Unpack[Settings],
) -> list[Row]:
    """One row for each expression and support, in order, as `pandas.DataFrame` takes them.

    A data frame gives its column `expression`. The caps hold for each expression, and a bad one is a row with its
    error. With a `dask.distributed` client, chunks of expressions run on its workers, each on one thread.
    """
    if isinstance(expressions, str | PathLike):
        raise TypeError("study takes several expressions; study_file takes a path")
    table: Any = expressions
    if hasattr(table, "columns"):
        expressions = table["expression"]
    supports = listed(support)
    if not supports:
        raise Error("support names no support")
    if client is None:
        return _rows(list(expressions), 0, supports, finite, settings)
    if chunk_size < 1:
        raise Error("chunk_size must be at least 1")
    _rows([], 0, supports, finite, settings)  # Bad settings fail here, not on a worker.
    on_worker: Settings = {**settings, "threads": settings.get("threads") or 1}
    rows: list[Row] = []
    pending: deque[Any] = deque()
    try:
        for index, chunk in enumerate(_chunks(iter(expressions), chunk_size)):
            pending.append(client.submit(_rows, chunk, index * chunk_size, supports, finite, on_worker, pure=False))
            if len(pending) >= _CHUNKS_IN_FLIGHT:
                rows += pending.popleft().result()
        while pending:
            rows += pending.popleft().result()
    finally:
        if pending:
            client.cancel(list(pending))
    return rows


def study_file(
    input: str | PathLike[str],
    output: str | PathLike[str],
    *,
    support: str | Iterable[str] = "lincomb",
    finite: bool = False,
    resume: bool = False,
    overwrite: bool = False,
    **settings: Unpack[Settings],
) -> dict[str, Any]:
    """Does what `derivata study INPUT --output OUTPUT` does, and returns the counts of its summary."""
    native = options("lincomb", settings, Settings)
    switches = [finite, resume, overwrite]
    summary: dict[str, Any] = json.loads(
        native.study_file([input, output], listed(support), switches, limits(settings, Settings))
    )
    return summary


def _chunks(expressions: Iterator[str], size: int) -> Iterator[list[str]]:
    while chunk := list(islice(expressions, size)):
        yield chunk


def _rows(expressions: list[str], skipped: int, supports: list[str], finite: bool, settings: Settings) -> list[Row]:
    # An empty cell of a data frame is a float, and becomes a row with its error.
    texts = ["" if text is None or isinstance(text, float) else text for text in expressions]
    rows: list[Row] = json.loads(
        options("lincomb", settings, Settings).study(texts, supports, finite, limits(settings, Settings))
    )
    for row in rows:
        row["line"] += skipped
    return rows
