"""States and derivatives, taken apart."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import derivata._native as _native
from derivata._errors import Error
from derivata._expr import Expr, wrapped
from derivata._weights import Weight


@dataclass(frozen=True)
class Counts:
    """The size of what has been explored."""

    states: int
    transitions: int
    open: int
    depth: int


class Summand(NamedTuple):
    """A coefficient, and what it multiplies: a state's number, a term in a `Derivative`, or an `Application`."""

    weight: Any
    target: int | Expr | Application


class Transition(NamedTuple):
    """One summand of a state's derivative by a letter."""

    letter: str
    weight: Any
    target: int | Application


@dataclass(frozen=True)
class Application:
    """In the graded supports, a function of derivatives. Within one result, equal applications are one object.

    Over weights that do not commute, `function` may be `None`: the one argument then has a `right_weight`.
    """

    function: str | None
    arguments: tuple[tuple[Summand, ...], ...]
    right_weight: Any = None


@dataclass(frozen=True)
class Derivative:
    """The derivative by a word: as one expression, with the word's weight, and as the summands that it has."""

    expr: Expr
    weight: Any
    summands: tuple[Summand, ...]

    def __str__(self) -> str:
        return str(self.expr)

    def _repr_latex_(self) -> str:
        return self.expr._repr_latex_()


def summands(opened: Any) -> tuple[Summand, ...]:
    applications: list[Application] = []

    def target(flat: Any) -> Any:
        return applications[flat[0]] if isinstance(flat, tuple) else flat if isinstance(flat, int) else wrapped(flat)

    def summed(pairs: Any) -> tuple[Summand, ...]:
        return tuple(Summand(weight, target(flat)) for weight, flat in pairs)

    inner, outermost = opened
    for function, arguments, right_weight in inner:
        applications.append(Application(function, tuple(map(summed, arguments)), right_weight))
    return summed(outermost)


def transitions(snapshot: _native.Snapshot, id: int) -> list[Transition]:
    letters, opened = snapshot.transitions(id)
    parts: tuple[Any, ...] = summands(opened)
    return [Transition(letter, *part) for letter, part in zip(letters, parts, strict=True)]


class _Placed:
    """Keeps a state's automaton out of its fields, so that `vars` and `asdict` give plain data."""

    __slots__ = ("_snapshot",)
    _snapshot: _native.Snapshot


@dataclass(frozen=True)
class State(_Placed):
    """One state. `term` is its text. `successors` has each letter with a state that it leads to, through functions."""

    id: int
    term: str
    depth: int
    final: Weight
    open: bool
    successors: list[tuple[str, int]]

    @property
    def expr(self) -> Expr:
        """The term as a value. It remembers its alphabet, so it can start an automaton."""
        return wrapped(self._home().expr(self.id))

    @property
    def transitions(self) -> list[Transition]:
        """The successors with their weights. An open state has none."""
        return transitions(self._home(), self.id)

    def _home(self) -> _native.Snapshot:
        if not hasattr(self, "_snapshot"):
            raise Error("a pickled or copied state has only its fields\nhelp: pickle its expr, or its automaton")
        return self._snapshot

    def __reduce__(self) -> tuple[Any, ...]:
        return State, tuple(vars(self).values())


def state(snapshot: _native.Snapshot, id: int) -> State:
    found = State(id, *snapshot.state(id))
    object.__setattr__(found, "_snapshot", snapshot)
    return found
