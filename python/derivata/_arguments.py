"""Checks on the arguments of calls."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

from derivata._errors import Error


def listed(names: str | Iterable[str]) -> list[str]:
    """Takes a list, or names with commas."""
    return [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names)


def whole(name: str, value: Any, least: int = 0, bits: int = 64) -> int:
    if isinstance(value, str) or not least <= value < 2**bits or value != int(value):
        raise Error(f"{name} must be a whole number from {least}, below 2**{bits}, not {value!r}")
    return int(value)


def arity(name: str, body: Callable[..., Any]) -> tuple[int, bool]:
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


def arities(calls: str | Iterable[str]) -> list[tuple[str, int | None]]:
    parts = [call.partition(":") for call in listed(calls)]
    if not all(count.isdecimal() or not count for _, _, count in parts):
        raise Error("calls are written like Max or ExtDist:3")
    return [(name, int(count) if count else None) for name, _, count in parts]
