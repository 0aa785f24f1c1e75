"""The keywords that calls share, which are the options of the command line, and how `help` comes to show them."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypedDict, TypeVar

from derivata._operator import Operator
from derivata._weights import Semiring

F = TypeVar("F", bound=Callable[..., Any])


class Reading(TypedDict, total=False):
    """What an expression means, but for its support and its operators."""

    weights: str | Semiring[Any] | None
    alphabet: str | Sequence[str] | None
    identities: str
    direction: str
    syntax: str
    define: str | Sequence[str]
    functions: Mapping[str, Callable[..., Any]]


class Meaning(Reading, total=False):
    """What an expression means, but for its support."""

    operators: Operator | Iterable[Operator]
    encoding: str | None


class Caps(TypedDict, total=False):
    """Where to stop."""

    max_depth: int | None
    max_states: int | None
    timeout: float | None
    max_memory: int | str | None
    threads: int | None


class Settings(Meaning, Caps, total=False):
    """Both."""


class Drawing(Reading, Caps, total=False):
    """For `random` and `enumerate`, whose `operators` are the constructs to use."""


_KEYWORDS: dict[str, tuple[object, str]] = {
    "weights": (None, "bool, nat, int, rational, real, tropical, arctic, mod:N or a `Semiring`. None infers them."),
    "alphabet": (None, "The letters, as 'abc', 'a-z' or a list of names. None takes the expression's."),
    "identities": ("linear", "When two terms are one state: trivial, linear or strong."),
    "direction": ("left", "The end from which words are read: left or right."),
    "syntax": ("monadic", "monadic (the paper's), regex, extended (regex with & and ~) or smtlib."),
    "define": ((), "Functions as text, such as 'Cap(x)=min(x,3)'."),
    "functions": ({}, "Maps capitalised names to callables on weights."),
    "operators": ((), "The `Operator`s that expressions may use."),
    "encoding": (None, "That of a file, such as 'cp1251'. None takes UTF-8 or UTF-16, or guesses with a warning."),
    "max_depth": (None, "Leaves the states at this distance open."),
    "max_states": (100_000, "Stops before there are more states. None lifts the cap."),
    "timeout": (None, "Stops after this many seconds."),
    "max_memory": (None, "Bytes, or a size such as '2GiB'. None is half of what the process or the Dask task may use."),
    "threads": (None, "None takes all cores. Results do not depend on it."),
}


def keyword(given: Mapping[str, Any], name: str) -> Any:
    return given.get(name, _KEYWORDS[name][0])


def check_keywords(given: Mapping[str, Any], known: type) -> None:
    for name in sorted(given.keys() - known.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {name!r}; the choices are {', '.join(known.__annotations__)}")


def takes(known: type) -> Callable[[F], F]:
    """Lists the keywords behind a function's `**` in its signature and its docstring."""

    def document(function: Any) -> Any:
        signature, names = inspect.signature(function), list(known.__annotations__)
        *own, rest = signature.parameters.values()
        shared = [inspect.Parameter(name, rest.KEYWORD_ONLY, default=_KEYWORDS[name][0]) for name in names]
        function.__signature__ = signature.replace(parameters=[*own, *shared, rest.replace(annotation=rest.empty)])
        lines = [f"{name}: {_KEYWORDS[name][1]}" for name in names]
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
        return function

    return document
