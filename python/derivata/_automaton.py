"""Lazy automata."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from os import PathLike
from typing import Any

from typing_extensions import Self, Unpack

import derivata._native as _native
from derivata._arguments import whole
from derivata._errors import Error, warn, with_keywords
from derivata._expr import Expr, unwrapped, wrapped
from derivata._keywords import Caps, Meaning, Settings, takes
from derivata._reports import Finiteness, Growth
from derivata._settings import Keywords, Source, caps_of, checked, limits, options, sources
from derivata._snapshot import Explored, Snapshot
from derivata._states import Derivative, summands
from derivata._support import Support
from derivata._weights import Weight

_PREVIEW_STATES = 12

# Makes the same automaton again, and can be pickled.
_Recipe = Callable[[], _native.Automaton]


class Words(list[tuple[str, Weight]]):
    """Words with their weights. If they are fewer than asked for, `stop` is `complete` or names the cap."""

    stop: str | None = None


class Automaton(Explored):
    """The derivative automaton of an expression. It derives only what it is asked for, and remembers it.

    It has `expression`, `support`, `weights`, `alphabet` and `warnings`, as they were understood. A pickle holds its
    expression, its keywords and how far it was explored, and unpickling derives those states again.
    """

    @takes(Meaning)
    def __init__(self, expression: Source, *, support: str | Support = "lincomb", **meaning: Unpack[Meaning]) -> None:
        """Reads an expression and derives nothing yet.

        expression: Text, an `Expr`, or the `Path` of a file that holds one.
        support: maybe, set, lincomb, gradcomb, gradlin, multilin, det, broken, capture, or a `Support`.
        """
        given = checked(meaning, Meaning)
        [source] = sources([expression], given)
        recipe = partial(_read, source, support, given)
        self._adopt(recipe(), recipe)
        warn(self.warnings)

    def _adopt(self, native: _native.Automaton, recipe: _Recipe) -> Self:
        self._native, self._recipe, self._is_explored = native, recipe, isinstance(recipe, _Stored)
        self.expression, self.support, self.weights, self.alphabet, warnings = native.setting()
        self.warnings = [with_keywords(text) for text in warnings]
        return self

    def _snapshot(self) -> _native.Snapshot:
        return self._native.snapshot()

    @property
    def expr(self) -> Expr:
        """The expression as a value, before any identity."""
        return wrapped(self._native.expr())

    @takes(Caps)
    def explore(self, **caps: Unpack[Caps]) -> Self:
        """Goes on breadth first until no state is open or a cap is reached."""
        within = caps_of(caps)
        self._is_explored = True
        self._native.explore(within)
        return self

    def snapshot(self) -> Snapshot:
        """The states so far, which later exploration leaves as they are."""
        snapshot = Snapshot(self._snapshot())
        snapshot._is_explored = self._is_explored
        return snapshot

    def starting_at(self, term: Expr) -> Automaton:
        """A new automaton of any term, with all the choices of this one."""
        native = self._native.starting_at(unwrapped(term), limits({}))
        return Automaton.__new__(Automaton)._adopt(native, partial(_restart, self._recipe, unwrapped(term)))

    @takes(Caps)
    def weight(self, word: str, **caps: Unpack[Caps]) -> Weight:
        """The weight of a word."""
        return self._native.weigh([word], caps_of(caps))[0]

    @takes(Caps)
    def weigh(self, words: Iterable[str], **caps: Unpack[Caps]) -> list[Weight]:
        """The weights of many words, which is faster than one by one."""
        if isinstance(words, str):
            raise TypeError("weigh takes several words; weight takes one")
        return self._native.weigh(list(words), caps_of(caps))

    @takes(Caps)
    def match(self, word: str, **caps: Unpack[Caps]) -> list[dict[str, str]]:
        """Each way to match the whole word, as the text that each group has bound. A regex's groups have numbers."""
        return self._native.matches(word, caps_of(caps))

    @takes(Caps)
    def derive(self, word: str, **caps: Unpack[Caps]) -> str:
        """The derivative by a word, as text."""
        return self._native.derive(word, caps_of(caps))

    @takes(Caps)
    def derivative(self, word: str, **caps: Unpack[Caps]) -> Derivative:
        """The derivative by a word, as a value to take apart."""
        expr, weight, opened = self._native.derivative(word, caps_of(caps))
        return Derivative(wrapped(expr), weight, summands(opened))

    @takes(Caps)
    def words(self, count: int = 20, **caps: Unpack[Caps]) -> Words:
        """The first words of non-zero weight, shortest first."""
        found, stop = self._native.words(whole("count", count), caps_of(caps))
        words = Words(found)
        words.stop = stop
        return words

    @takes(Caps)
    def minimize(self, **caps: Unpack[Caps]) -> Snapshot:
        """The minimal automaton under `maybe` or `det`. It explores only what it must."""
        if self.status == "complete":
            return super().minimize(**caps)
        return Snapshot(self._native.minimal(caps_of(caps)))

    @takes(Caps)
    def reduce(self, **caps: Unpack[Caps]) -> Snapshot:
        """Explores, and gives the least dimension over `rational`, and else merges the bisimilar states."""
        return self.explore(**caps).snapshot().reduce(**caps)

    @takes(Caps)
    def least_dimension(self, **caps: Unpack[Caps]) -> int:
        """The fewest states of any linear automaton over `rational` with these weights, whatever the support."""
        return self._native.least_dimension(caps_of(caps))

    @takes(Caps)
    def minimal_size(self, **caps: Unpack[Caps]) -> int:
        """The states of the minimal deterministic automaton, whatever the support."""
        return self._native.minimal_size(caps_of(caps))

    @takes(Caps)
    def finite(self, **caps: Unpack[Caps]) -> Finiteness:
        """Proves the automaton finite or infinite, or says what was tried. It may explore."""
        return Finiteness(self._native.finite(caps_of(caps)))

    @takes(Caps)
    def growth(self, *, along: str | None = None, **caps: Unpack[Caps]) -> Growth:
        """States and term sizes by depth, or along the powers of the word `along`. It explores."""
        within = caps_of(caps)
        self._is_explored |= along is None
        return Growth(_native.Automaton.growth([self._native], along, within))

    def __repr__(self) -> str:
        return f"Automaton({self.expression!r}, support={self.support!r}, weights={self.weights!r})"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        if self._shown_status() == self.status:
            return super()._repr_mimebundle_()
        # Showing an automaton must not change it, so a copy is explored.
        preview = self._recipe()
        preview.explore(limits({"max_states": _PREVIEW_STATES, "timeout": 1}))
        return {**Snapshot(preview.snapshot())._repr_mimebundle_(), "text/plain": str(self)}

    def __getstate__(self) -> tuple[_Recipe, int, str, bool]:
        counts = self.counts
        return self._recipe, counts.states - counts.open, self.status, self._is_explored

    def __setstate__(self, state: tuple[_Recipe, int, str, bool]) -> None:
        recipe, expanded, status, is_explored = state
        native = recipe()
        if isinstance(recipe, _Stored):
            recipe = _Stored(native, recipe.support, recipe.given)
        elif expanded or is_explored:
            native.replay(expanded, status, limits({}))
        self._adopt(native, recipe)._is_explored = is_explored


def _read(source: str | _native.Expr, support: str | Support, given: Keywords) -> _native.Automaton:
    return _native.Automaton(options(support, given), source, limits({}))


def _restart(recipe: _Recipe, term: _native.Expr) -> _native.Automaton:
    return recipe().starting_at(term, limits({}))


class _Stored:
    """The recipe of a loaded automaton: its JSON as it is now, and what the file cannot hold."""

    def __init__(self, held: _native.Automaton | str, support: str | Support, given: Keywords) -> None:
        self._held, self.support, self.given = held, support, given

    def _json(self) -> str:
        return self._held if isinstance(self._held, str) else self._held.snapshot().report().render("json")

    def __call__(self) -> _native.Automaton:
        return _native.Automaton.load_text(options(self.support, self.given), self._json(), limits({}))

    def __reduce__(self) -> tuple[Any, ...]:
        return _Stored, (self._json(), self.support, self.given)


@takes(Settings)
def load(path: str | PathLike[str], *, support: str | Support | None = None, **settings: Unpack[Settings]) -> Automaton:
    """The automaton that was saved as JSON, with the states that the file holds. `explore` goes on from them.

    The file has its own choices. Keywords lend it what it cannot hold: `functions`, `operators`, and a `support` or
    `weights` of your own. Only time and memory cap the call.
    """
    given = checked(settings, Settings)
    lent = "lincomb" if support is None else support
    native = _native.Automaton.load(options(lent, given), path, given.get("encoding"), limits(given))
    asked = {**given, "support": support}
    for name, stored in native.stored_choices():
        value = getattr(asked.get(name), "name", asked.get(name))
        if value is not None and value.lower() != stored.lower():
            raise Error(f"the file has the {name} {stored}, not {value}\nhelp: leave out --{name}")
    automaton = Automaton.__new__(Automaton)._adopt(native, _Stored(native, lent, given))
    warn(automaton.warnings)
    return automaton
