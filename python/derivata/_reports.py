"""The answers of the analyses."""

import json
from abc import ABC, abstractmethod
from os import PathLike
from typing import Any

import derivata._native as _native
from derivata._errors import Error, warn, with_keywords
from derivata._weights import Weight

_Scales = dict[str | None, _native.Report]


class Writable(ABC):
    """A result with the formats of the command line. Printing it gives its summary."""

    @abstractmethod
    def _report(self) -> _native.Report: ...

    def render(self, format: str) -> str:
        """The result as `summary`, `json`, `dot`, `svg`, `tikz`, `att`, `fado` or `csv`, where that can hold it."""
        return self._report().render(format)

    def save(self, path: str | PathLike[str], format: str | None = None) -> None:
        """Replaces a file atomically. The extension names the format unless one is given."""
        self._report().save(path, format or _native.Report.format_of(path))

    def __str__(self) -> str:
        return with_keywords(self.render("summary").rstrip())


class _Answer(Writable):
    def __init__(self, report: _native.Report) -> None:
        self._native = report
        self._fields: dict[str, Any] = json.loads(report.render("json"))
        parts = [self._fields, *self._fields.get("series", [])]
        self.warnings = [with_keywords(text) for part in parts for text in part.get("warnings", [])]
        self.warnings = list(dict.fromkeys(self.warnings))

    def _report(self) -> _native.Report:
        return self._native

    def __repr__(self) -> str:
        return str(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(self._native, dict):  # The first release pickled the texts themselves.
            self._native = _native.Report(self._native)


class _Verdict(_Answer):
    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.verdict: str = self._fields["verdict"]
        self.reason = with_keywords(self._fields["reason"])
        self.stop: str | None = self._fields["stop"]

    def __bool__(self) -> bool:
        raise TypeError("a verdict may be 'unknown', so it is neither true nor false: compare its .verdict")


class Finiteness(_Verdict):
    """`verdict` is `finite`, `infinite` or `unknown`, and `reason` gives the argument.

    The words `prefix + pump * n` reach infinitely many states, and `examples` holds the first few terms.
    `coefficients` is the proved law of the largest coefficient by depth, with `kind` and `degree`, or `None`.
    """

    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.prefix: str | None = self._fields["prefix"]
        self.pump: str | None = self._fields["pump"]
        self.examples: list[str] = [example["term"] for example in self._fields["examples"]]
        self.coefficients: dict[str, Any] | None = self._fields["coefficients"]


class _Witnessed(_Verdict):
    def __init__(self, report: _native.Report) -> None:
        super().__init__(report)
        self.word: str | None = self._fields["word"]
        self.alphabet: list[str] = self._fields["alphabet"]
        warn(self.warnings)


class Equivalence(_Witnessed):
    """`verdict` is `equivalent`, `different` or `unknown` over `alphabet`. `word` is weighed `left` and `right`."""

    def __init__(self, report: _native.Report, left: Weight | None, right: Weight | None) -> None:
        super().__init__(report)
        self.left = left
        self.right = right


class Emptiness(_Witnessed):
    """`verdict` is `empty`, `nonempty` or `unknown` over `alphabet`. `word` is a witness, with its `weight`."""

    def __init__(self, report: _native.Report, weight: Weight | None) -> None:
        super().__init__(report)
        self.weight = weight


class Inclusion(_Witnessed):
    """`verdict` is `subset`, `not-subset` or `unknown` over `alphabet`. `word` is in the left one only."""


class Plot(Writable):
    """A result that draws itself in Jupyter, and as `svg` or `tikz`."""

    def __init__(self, scales: _Scales) -> None:
        self._scales = scales

    def _report(self, scale: str | None = None) -> _native.Report:
        if scale not in self._scales:
            raise Error(f"scale must be 'linear', 'log' or None, not {scale!r}")
        return self._scales[scale]

    def render(self, format: str, *, scale: str | None = None) -> str:
        """The result as text. `scale` is `linear` or `log` in `svg` and `tikz`; `None` chooses by the data."""
        return self._report(scale).render(format)

    def save(self, path: str | PathLike[str], format: str | None = None, *, scale: str | None = None) -> None:
        """Replaces a file atomically. The extension names the format unless one is given. `scale` is as in `render`."""
        self._report(scale).save(path, format or _native.Report.format_of(path))

    def _repr_svg_(self) -> str:
        return self.render("svg")

    def __str__(self) -> str:
        return repr(self)

    def __repr__(self) -> str:
        return "<Plot: render or save it as svg or tikz>"


class _Measured(Plot, _Answer):
    def __init__(self, scales: _Scales, table: str) -> None:
        Plot.__init__(self, scales)
        _Answer.__init__(self, scales[None])
        series = {one["support"]: one for one in self._fields["series"]}
        self.rows: list[dict[str, Any]] = [
            {"support": one["support"], **row} for one in self._fields["series"] for row in one[table]
        ]
        self.laws: dict[str, dict[str, Any]] = {name: one["law"] for name, one in series.items()}
        self.recurrences = {name: _recurrence(one["recurrence"]) for name, one in series.items()}

    def __repr__(self) -> str:
        return Writable.__str__(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        vars(self).setdefault("_scales", {None: self._native})


def _recurrence(fields: dict[str, Any] | None) -> dict[str, Any] | None:
    return fields and {**fields, "coefficients": [int(number) for number in fields["coefficients"]]}


class Growth(_Measured):
    """`rows` has one entry for each support and depth. `laws`, `recurrences` and `statuses` go by support.

    A recurrence of the total states has `coefficients`, `from`, `confirmed`, `generating_function` and `closed_form`.
    It and the law are conjectures from the depths that were measured.
    """

    def __init__(self, scales: _Scales) -> None:
        super().__init__(scales, "levels")
        self.statuses: dict[str, str] = {one["support"]: one["status"] for one in self._fields["series"]}


class Family(_Measured):
    """`rows` has `support`, `n`, `states`, `transitions` and `status`. `laws` and `recurrences` are as in `Growth`."""

    def __init__(self, scales: _Scales) -> None:
        super().__init__(scales, "members")
        warn(self.warnings)
