"""The exceptions of the package."""

import re


def _with_keywords(message: str) -> str:
    """Turns the flags in the engine's advice into this package's keywords."""
    head, mark, advice = message.rpartition("\nhelp: ")
    return head + mark + re.sub(r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), advice) if mark else message


class Error(ValueError):
    """Bad input. `span` is the place in the text, as the indices of a slice, where there is one."""

    def __init__(self, message: str, span: tuple[int, int] | None = None) -> None:
        super().__init__(_with_keywords(message))
        self.span = span


class Stopped(RuntimeError):
    """A cap ended a call that has no partial result. `status` names the cap."""

    def __init__(self, message: str, status: str = "") -> None:
        super().__init__(message)
        self.status = status
