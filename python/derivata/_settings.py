"""The keywords that calls share: the options of the command line, with underscores."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict

from derivata import _native
from derivata._errors import Error

Weight: TypeAlias = bool | int | Fraction | float


class Meaning(TypedDict, total=False):
    """What an expression means, but for its support."""

    weights: str | None
    alphabet: str | Sequence[str] | None
    identities: str
    direction: str
    syntax: str
    define: str | Sequence[str]
    functions: Mapping[str, Callable[..., Weight]]


class Caps(TypedDict, total=False):
    """Where to stop. `None` lifts a cap, except that memory is then half of what the process may use."""

    max_depth: int | None
    max_states: int | None
    timeout: float | None
    max_memory: int | str | None
    threads: int | None


class Settings(Meaning, Caps, total=False):
    """Both."""


def listed(names: str | Iterable[str]) -> list[str]:
    """Takes a list, or names with commas."""
    return [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names)


def check_keywords(given: Mapping[str, Any], known: type) -> None:
    for name in sorted(given.keys() - known.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {name!r}; the choices are {', '.join(known.__annotations__)}")


def options(support: str, given: Mapping[str, Any], known: type = Meaning) -> _native.Options:
    check_keywords(given, known)
    choices = [
        support,
        given.get("identities", "linear"),
        given.get("direction", "left"),
        given.get("syntax", "monadic"),
    ]
    define = given.get("define") or []
    alphabet = given.get("alphabet")
    if isinstance(alphabet, set | frozenset):
        alphabet = sorted(alphabet)
    callables = [(name, body, *_arity(name, body)) for name, body in (given.get("functions") or {}).items()]
    return _native.Options(
        choices, given.get("weights"), alphabet, [define] if isinstance(define, str) else define, callables
    )


def limits(given: Mapping[str, Any], known: type = Caps) -> _native.Limits:
    check_keywords(given, known)
    timeout, memory = given.get("timeout"), given.get("max_memory")
    if timeout is not None and not timeout >= 0:
        raise Error(f"timeout must be a number of seconds, or None, not {timeout!r}")
    return _native.Limits(
        _count(given, "max_depth", 0, None),
        _count(given, "max_states", 1, 100_000),
        timeout,
        memory if isinstance(memory, str) else _count(given, "max_memory", 0, None),
        _count(given, "threads", 1, None) or 0,
    )


def _count(given: Mapping[str, Any], name: str, least: int, default: int | None) -> int | None:
    value = given.get(name, default)
    return None if value is None else whole(name, value, least)


def whole(name: str, value: Any, least: int = 0) -> int:
    if isinstance(value, str) or not least <= value < 2**64 or value != int(value):
        raise Error(f"{name} must be a whole number from {least}, not {value!r}")
    return int(value)


def _arity(name: str, body: Callable[..., Weight]) -> tuple[int, bool]:
    """The least number of arguments, and whether more may follow."""
    if not name[:1].isupper():
        raise Error(f"the function name {name!r} must start with a capital")
    try:
        parameters = inspect.signature(body).parameters.values()
    except ValueError:  # Built-ins such as max have no signature.
        return 1, True
    positional = [p for p in parameters if p.kind not in (p.KEYWORD_ONLY, p.VAR_KEYWORD)]
    required = [p for p in positional if p.kind != p.VAR_POSITIONAL and p.default is p.empty]
    return max(1, len(required)), len(positional) > len(required)
