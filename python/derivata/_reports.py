"""The answers of the analyses."""

import json
from abc import ABC, abstractmethod
from contextlib import suppress
from os import PathLike
from typing import Any

from derivata import _native
from derivata._errors import Error
from derivata._settings import Weight


class Writable(ABC):
    """A result with the formats of the command line. Printing it gives its summary."""

    @abstractmethod
    def _report(self) -> _native.Report: ...

    def render(self, format: str) -> str:
        """The result as `summary`, `json`, `dot`, `svg`, `tikz`, `att`, `fado` or `csv`, where that can hold it."""
        return self._report().render(format)

    def save(self, path: str | PathLike[str], format: str | None = None) -> None:
        """Replaces a file atomically. The extension names the format unless one is given."""
        self._report().save(path, format)

    def __str__(self) -> str:
        return self.render("summary").rstrip()


class _Answer(Writable):
    def __init__(self, report: _native.Report) -> None:
        self._native = report
        self._fields: dict[str, Any] = json.loads(report.render("json"))

    def _report(self) -> _native.Report:
        return self._native

    def __repr__(self) -> str:
        return str(self)

    def __getstate__(self) -> dict[str, Any]:
        """A pickled answer carries its text in each format."""
        texts = {}
        for format in ["summary", "json", "csv", "svg"]:
            with suppress(Error):
                texts[format] = self.render(format)
        return {**vars(self), "_native": texts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=_native.Report(state["_native"]))


class _Verdict(_Answer):
    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.verdict: str = self._fields["verdict"]
        self.reason: str = self._fields["reason"]
        self.stop: str | None = self._fields["stop"]

    def __bool__(self) -> bool:
        raise TypeError("a verdict may be 'unknown', so it is neither true nor false: compare its .verdict")


class Finiteness(_Verdict):
    """`verdict` is `finite`, `infinite` or `unknown`.

    The words `prefix + pump * n` reach infinitely many states, and `examples` holds the first few terms.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.prefix: str | None = self._fields["prefix"]
        self.pump: str | None = self._fields["pump"]
        self.examples: list[str] = [example["term"] for example in self._fields["examples"]]


class Equivalence(_Verdict):
    """`verdict` is `equivalent`, `different` or `unknown`. `word` is a shortest witness, weighed `left` and `right`."""

    def __init__(self, report: _native.Report, left: Weight | None, right: Weight | None) -> None:
        super().__init__(report)
        self.word: str | None = self._fields["word"]
        self.left = left
        self.right = right


class Growth(_Answer):
    """`rows` has one entry for each support and depth, and `laws` each support's estimated law of the states."""

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        series = self._fields["series"]
        self.rows: list[dict[str, Any]] = [
            {"support": one["support"], **level} for one in series for level in one["levels"]
        ]
        self.laws: dict[str, dict[str, Any]] = {one["support"]: one["law"] for one in series}
        self.statuses: dict[str, str] = {one["support"]: one["status"] for one in series}

    def _repr_svg_(self) -> str:
        return self.render("svg")
