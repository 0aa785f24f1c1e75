"""Turns expressions and keywords into what the engine takes."""

import sys
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, TypeAlias

import derivata._native as _native
from derivata._arguments import arity, listed, whole
from derivata._errors import Error
from derivata._expr import Expr
from derivata._keywords import Caps, check_keywords, keyword
from derivata._operator import Operator, hooks
from derivata._support import Support, hook
from derivata._weights import Arithmetic, Semiring, write

Source: TypeAlias = str | Expr | PathLike[str]
Supports: TypeAlias = str | Support | Iterable[str | Support]
Keywords: TypeAlias = dict[str, Any]


def checked(given: Mapping[str, Any], known: type) -> Keywords:
    """The keywords of a call, in a form that can be used twice and pickled."""
    check_keywords(given, known)
    operators = given.get("operators") or []
    return {**given, "operators": [operators] if isinstance(operators, Operator) else list(operators)}


def sources(expressions: Iterable[Source], given: Keywords) -> list[str | _native.Expr]:
    """Reads those that are files, whose syntax and warnings join the keywords."""
    read: list[str | _native.Expr] = []
    for expression in expressions:
        if isinstance(expression, PathLike):
            text, given["syntax"], warnings = _native.read_file(expression, given.get("syntax"), given.get("encoding"))
            given["warnings"] = given.get("warnings", []) + warnings
            read.append(text)
        elif isinstance(expression, Expr):
            read.append(expression._native)
        elif isinstance(expression, str):
            read.append(expression)
        else:
            raise TypeError(f"an expression is a str, an Expr or a Path, not {type(expression).__name__}")
    return read


def several(support: Supports) -> list[str | Support]:
    supports = [support] if isinstance(support, Support) else listed(support) if isinstance(support, str) else support
    chosen: list[str | Support] = list(supports)
    if not chosen:
        raise Error("support names no support")
    return chosen


def written(weights: str | Iterable[Any], given: Keywords) -> list[str]:
    """Takes values, or texts with commas."""
    show = given["weights"].show if isinstance(given.get("weights"), Semiring) else write
    return [one if isinstance(one, str) else show(one) for one in listed(weights)]


def options(support: str | Support, given: Keywords) -> _native.Options:
    weights, alphabet, define = (keyword(given, name) for name in ["weights", "alphabet", "define"])
    is_own = isinstance(weights, Semiring)
    meaning = {
        **{name: keyword(given, name) for name in ["identities", "direction", "syntax"]},
        "weights": None if is_own else weights,
        "semiring": Arithmetic(weights) if is_own else None,
        "alphabet": sorted(alphabet) if isinstance(alphabet, set | frozenset) else alphabet,
        "define": [define] if isinstance(define, str) else define or [],
        "functions": [(name, body, *arity(name, body)) for name, body in (given.get("functions") or {}).items()],
        "operators": hooks(given["operators"]),
        "warnings": given.get("warnings", []),
    }
    return _native.Options(hook(support), meaning)


def caps_of(given: Mapping[str, Any]) -> _native.Limits:
    """The limits of a call that takes nothing else."""
    check_keywords(given, Caps)
    return limits(given)


def limits(given: Mapping[str, Any], shares: int = 1) -> _native.Limits:
    """`shares` is the number of automata that a Dask task holds at once."""
    timeout, memory = keyword(given, "timeout"), keyword(given, "max_memory")
    if timeout is not None and not timeout >= 0:
        raise Error(f"timeout must be a number of seconds, or None, not {timeout!r}")
    if memory is None:
        memory = _task_memory(shares)
    elif not isinstance(memory, str):
        memory = whole("max_memory", memory)
    depth, states = _count(given, "max_depth", 0), _count(given, "max_states", 1)
    return _native.Limits(depth, states, timeout, memory, _count(given, "threads", 1) or 0)


def _count(given: Mapping[str, Any], name: str, least: int) -> int | None:
    value = keyword(given, name)
    return None if value is None else whole(name, value, least)


def _task_memory(shares: int) -> int | None:
    """In a Dask task, its part of half of the worker's limit. The worker pauses at 80% and is killed at 95%."""
    try:
        worker = sys.modules["distributed"].get_worker()
    except (KeyError, AttributeError, ValueError):
        return None
    limit = worker.memory_manager.memory_limit
    return limit // (2 * worker.state.nthreads * shares) if limit else None
