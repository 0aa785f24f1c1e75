"""The exceptions and warnings of the package. Their advice names keywords where the engine names flags."""

import inspect
import re
import warnings
from collections.abc import Iterable

_CHOICES = {
    "support": "maybe|set|lincomb|gradcomb|gradlin|multilin|det|broken|capture|all",
    "weights": r"bool|nat|int|rational|real|tropical|arctic|mod:\w+",
    "identities": "linear|trivial|strong",
    "direction": "left|right",
    "syntax": "monadic|regex|extended|smtlib",
    "format": "summary|stats|jsonl?|dot|svg|tikz|att(?:-log)?|syms|fado|csv",
    "labels": "terms|numbers",
    "layout": "down|right",
    "scale": "linear|log",
    "alphabet": r"\d+",
    "family": r"\w+=\d+\.\.\d+",
    "define": "'[^']*'",
}
_NUMBERS = ["max-depth", "max-states", "around", "size"]
_SWITCHES = ["resume", "overwrite", "any", "finite", "explain", "distinct", "spell-classes"]
_RENAMED = {"functions": "calls=", "minimize": "minimize()", "reduce": "reduce()", "expand": "expand()"}
_RENAMED |= {"load": "derivata.load", "file": "file"}
_OTHERS = ["max-memory", "timeout", "threads", "encoding", "operators", "coefficients", "output", "along", "seed"]

_FLAGS = "|".join(
    [rf"{flag}(?: (?:{value})(?:(?:, | or )(?:{value}))*(?![\w-]))?" for flag, value in _CHOICES.items()]
    + [rf"{flag}(?: \d+)?" for flag in _NUMBERS]
    + [*_SWITCHES, *_RENAMED, *_OTHERS]
)
# The first two alternatives pass over the user's own text: an echoed line with its marks, and what is quoted.
_ADVICE = re.compile(rf"\n  .*\n +\^+|`[^`\n]*`|(?<![^\s(])--({_FLAGS})(?![\w-])")


def _keyword(found: re.Match[str]) -> str:
    if found[1] is None:
        return found[0].replace("`derivata study`", "`derivata.study_file`")
    flag, _, value = found[1].partition(" ")
    name = flag.replace("-", "_")
    if flag in _CHOICES:
        value = re.sub(_CHOICES[flag], lambda one: '"{}"'.format(one[0].strip("'")), value)
    return _RENAMED.get(flag, f"{name}={'True' if flag in _SWITCHES else value}")


def with_keywords(message: str) -> str:
    """Turns `--syntax regex` into `syntax="regex"`."""
    message = message.replace("`growth` takes E{n} with --family", "`derivata.family` takes E{n}")
    return _ADVICE.sub(_keyword, message) if "--" in message or "`derivata " in message else message


class Error(ValueError):
    """Bad input. `span` is the place in the text, as the indices of a slice, where there is one."""

    def __init__(self, message: str, span: tuple[int, int] | None = None) -> None:
        super().__init__(with_keywords(message))
        self.span = span


class Stopped(RuntimeError):
    """A cap ended a call that has no partial result. `status` names the cap."""

    def __init__(self, message: str, status: str = "") -> None:
        super().__init__(with_keywords(message))
        self.status = status


class InputWarning(UserWarning):
    """The input was read one way, and its writer may have meant another. It names the cause and the fix."""


def warn(messages: Iterable[str]) -> list[str]:
    """Issues each message once, at the user's line, and returns them."""
    distinct = list(dict.fromkeys(map(with_keywords, messages)))
    level, frame = 1, inspect.currentframe()
    while distinct and frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in distinct:
        warnings.warn(message, InputWarning, stacklevel=level)
    return distinct
