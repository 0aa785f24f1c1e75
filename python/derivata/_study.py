"""Batches of expressions, on local threads or a Dask cluster."""

from __future__ import annotations

import json
import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any

from typing_extensions import Unpack

import derivata._native as _native
from derivata._errors import Error, warn, with_keywords
from derivata._expr import Expr
from derivata._keywords import Settings, takes
from derivata._reports import Plot
from derivata._settings import Keywords, Supports, checked, limits, options, several
from derivata._support import Support, hook

if TYPE_CHECKING:
    from distributed import Client

Row = dict[str, Any]

# Enough tasks to feed a large cluster, and few enough for its scheduler.
_CHUNKS_IN_FLIGHT = 4096


@takes(Settings)
def study(
    expressions: Iterable[str | Expr],
    *,
    support: Supports = "lincomb",
    finite: bool = False,
    explain: bool = False,
    dimension: bool = False,
    minimal: bool = False,
    client: Client | None = None,
    chunk_size: int = 256,
    **settings: Unpack[Settings],
) -> list[Row]:
    """One row for each expression and support, in order, as `pandas.DataFrame` takes them.

    A data frame gives its column `expression`, and an `Expr` its text. The caps hold for each expression, and a bad
    one is a row with its `error`. A doubtful one has `warnings`.

    support: Names, `Support`s, or `all` for each built-in one that fits.
    finite: Adds `verdict`.
    explain: Adds `verdict`, with its `reason`, and the `prefix` and `pump` of an infinite automaton.
    dimension: Adds the least dimension of a linear automaton for the series.
    minimal: Adds the states of the minimal deterministic automaton.
    client: A `dask.distributed` client. Each task runs on one thread, within its part of its worker's memory.
    chunk_size: The expressions in one task.
    """
    if isinstance(expressions, str | PathLike):
        raise TypeError("study takes several expressions; study_file takes a path")
    table: Any = expressions
    given = checked(settings, Settings)
    texts = (_text(one, given) for one in (table["expression"] if hasattr(table, "columns") else expressions))
    columns = {"finite": finite, "explain": explain, "dimension": dimension, "minimal": minimal}
    if client is not None:
        given["threads"] = given.get("threads") or 1
    task = partial(_rows, several(support), columns, given)
    rows = task(list(texts), 0) if client is None else _on_cluster(client, task, texts, chunk_size)
    doubtful = {row["line"]: row["warnings"][0] for row in rows if row.get("warnings")}
    for line, message in islice(doubtful.items(), 1):
        others = f" (and {len(doubtful) - 1} more: see the rows' warnings)" if len(doubtful) > 1 else ""
        warn([f"expression {line}: {message}{others}"])
    return rows


@takes(Settings)
def study_file(
    input: str | PathLike[str],
    output: str | PathLike[str],
    *,
    support: Supports = "lincomb",
    finite: bool = False,
    explain: bool = False,
    dimension: bool = False,
    minimal: bool = False,
    resume: bool = False,
    overwrite: bool = False,
    plot: str | PathLike[str] | None = None,
    scale: str | None = None,
    **settings: Unpack[Settings],
) -> dict[str, Any]:
    """Streams the rows of `study` from a file to a `.csv` or `.jsonl` file, and returns the counts of its summary.

    input: One expression a line, CSV or JSON Lines with an `expression` column, or a folder of `.smt2` scripts.
    resume: Keeps the rows that `output` has, and adds the others.
    overwrite: Replaces them.
    plot, scale: Also saves `plot_study` of all the rows, as `.svg` or `.tex`.
    """
    given = checked(settings, Settings)
    if plot is not None:  # A plot that cannot be written is refused before the work.
        plot_study([]).render(_native.Report.format_of(plot), scale=scale)
    columns = {"finite": finite, "explain": explain, "dimension": dimension, "minimal": minimal}
    within = limits(given, given.get("threads") or os.cpu_count() or 1)
    text, plots = _study(several(support), columns, given).save(
        [input, output], [resume, overwrite], given.get("encoding"), within
    )
    if plot is not None:
        Plot(plots).save(plot, scale=scale)
    summary: dict[str, Any] = json.loads(text)
    if "warnings" in summary:
        summary["warnings"] = warn(summary["warnings"])
    return summary


def plot_study(rows: Iterable[Mapping[str, Any]]) -> Plot:
    """The distribution of the states under each support, and the share of each verdict. It takes a data frame too."""
    table: Any = rows
    counted = []
    for row in table.to_dict("records") if hasattr(table, "columns") else rows:
        states, verdict = 0 if row["status"] == "error" else int(row["states"]), row.get("verdict")
        counted.append((row["support"], row["status"], states, verdict if isinstance(verdict, str) else None))
    return Plot(_native.plot_study(counted))


def _text(expression: Any, given: Keywords) -> Any:
    if isinstance(expression, Expr):
        if given.get("syntax", "monadic") != "monadic":
            raise Error("a study reads an Expr from its text, which is in the paper's syntax; leave out --syntax")
        return expression._native.text()
    # An empty cell of a data frame is a float, and becomes a row with its error.
    return "" if expression is None or isinstance(expression, float) else expression


def _study(supports: list[str | Support], columns: dict[str, bool], given: Keywords) -> _native.Study:
    if "all" in supports and len(supports) > 1:
        raise Error("in a study, the support 'all' stands alone; name each support to add your own")
    chosen = None if "all" in supports else [hook(one) for one in supports]
    return _native.Study(options("lincomb", given), chosen, columns)


def _rows(
    supports: list[str | Support], columns: dict[str, bool], given: Keywords, texts: list[str], skipped: int
) -> list[Row]:
    within = limits(given, given.get("threads") or os.cpu_count() or 1)
    rows: list[Row] = json.loads(_study(supports, columns, given).rows(texts, within))
    for row in rows:
        row["line"] += skipped
        for name in ("error", "reason"):
            if row.get(name):
                row[name] = with_keywords(row[name])
        if "warnings" in row:
            row["warnings"] = [with_keywords(text) for text in row["warnings"]]
    return rows


def _on_cluster(client: Client, task: partial[list[Row]], texts: Iterator[str], chunk_size: int) -> list[Row]:
    if chunk_size < 1:
        raise Error("chunk_size must be at least 1")
    task([], 0)  # Bad settings fail here, not on a worker.
    rows: list[Row] = []
    pending: deque[Any] = deque()
    try:
        for index, chunk in enumerate(iter(lambda: list(islice(texts, chunk_size)), [])):
            pending.append(client.submit(task, chunk, index * chunk_size, pure=False))
            if len(pending) >= _CHUNKS_IN_FLIGHT:
                rows += pending.popleft().result()
        while pending:
            rows += pending.popleft().result()
    finally:
        if pending:
            client.cancel(list(pending))
    return rows
