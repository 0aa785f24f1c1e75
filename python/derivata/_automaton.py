"""Lazy automata, and the questions about them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from typing_extensions import Self, Unpack

from derivata import _native
from derivata._errors import Error
from derivata._reports import Equivalence, Finiteness, Growth, Writable
from derivata._settings import Caps, Meaning, Settings, Weight, limits, listed, options, whole

if TYPE_CHECKING:
    import networkx

_PREVIEW_STATES = 12


@dataclass(frozen=True)
class Counts:
    """The size of what has been explored."""

    states: int
    transitions: int
    open: int
    depth: int


@dataclass(frozen=True)
class State:
    """One state. `successors` has each letter with a state that it leads to, through any functions."""

    id: int
    term: str
    depth: int
    final: Weight
    open: bool
    successors: list[tuple[str, int]]


class Words(list[tuple[str, Weight]]):
    """Words with their weights. If they are fewer than asked for, `stop` is `complete` or names the cap."""

    stop: str | None = None


class _Explored(Writable):
    @abstractmethod
    def _snapshot(self) -> _native.Snapshot: ...

    def _report(self) -> _native.Report:
        return self._snapshot().report()

    @property
    def status(self) -> str:
        """`complete`, or the cap that ended the last exploration."""
        return self._snapshot().status()

    @property
    def counts(self) -> Counts:
        """The states, transitions, open states and depth so far."""
        return Counts(*self._snapshot().counts())

    @property
    def levels(self) -> list[int]:
        """The number of states at each distance from the initial one."""
        return self._snapshot().levels()

    def state(self, id: int) -> State:
        """The state with this number. State 0 is initial."""
        if id < 0:
            raise IndexError(f"there is no state {id}")
        return State(id, *self._snapshot().state(id))

    def states(self) -> Iterator[State]:
        """Every state so far, in order."""
        snapshot = self._snapshot()
        return (State(id, *snapshot.state(id)) for id in range(snapshot.counts()[0]))

    def minimize(self, **caps: Unpack[Caps]) -> Snapshot:
        """The minimal automaton of a complete one under `maybe`."""
        return Snapshot(self._snapshot().minimize(limits(caps)))

    def expand(self, *ids: int, **caps: Unpack[Caps]) -> Snapshot:
        """A copy with these open states expanded out of turn."""
        return Snapshot(self._snapshot().expand([whole("a state", id) for id in ids], limits(caps)))

    def to_networkx(self) -> networkx.MultiDiGraph:
        """States have `term`, `depth`, `final` and `open`, and their edges `letter` and `weight`.

        Function nodes follow the states. They have `function`, and their edges `argument` and `weight`.
        """
        import networkx

        fixed = Snapshot(self._snapshot())
        graph = networkx.MultiDiGraph(status=fixed.status)
        for state in fixed.states():
            graph.add_node(state.id, term=state.term, depth=state.depth, final=state.final, open=state.open)
        functions, edges = fixed._snapshot().graph()
        for node, name in enumerate(functions, fixed.counts.states):
            graph.add_node(node, function=name)
        for source, target, label, weight in edges:
            graph.add_edge(source, target, weight=weight, **{"letter" if isinstance(label, str) else "argument": label})
        return graph

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        try:
            return {"text/plain": str(self), "image/svg+xml": self.render("svg")}
        except Error:  # Too large to draw.
            return {"text/plain": str(self)}


class Snapshot(_Explored):
    """A fixed set of states, from `Automaton.snapshot`, `minimize` or `expand`."""

    def __init__(self, native: _native.Snapshot) -> None:
        self._native = native

    def _snapshot(self) -> _native.Snapshot:
        return self._native

    def __repr__(self) -> str:
        return f"<Snapshot: {self.counts.states} states, {self.status}>"


class Automaton(_Explored):
    """The derivative automaton of an expression. It derives only what it is asked for, and remembers it.

    The keywords are the command line's options. `functions` maps capitalised names to callables on weights.
    """

    def __init__(self, expression: str, *, support: str = "lincomb", **meaning: Unpack[Meaning]) -> None:
        self._options = options(support, meaning)
        self._text = expression
        self._native = self._options.automaton(expression)
        self._is_explored = False
        self.expression, self.support, self.weights, self.alphabet = self._native.setting()

    def _snapshot(self) -> _native.Snapshot:
        return self._native.snapshot()

    def explore(self, **caps: Unpack[Caps]) -> Self:
        """Goes on breadth first until no state is open or a cap is reached: by default 100,000 states."""
        self._is_explored = True
        self._native.explore(limits(caps))
        return self

    def snapshot(self) -> Snapshot:
        """The states so far, which later exploration leaves as they are."""
        return Snapshot(self._snapshot())

    def weight(self, word: str, **caps: Unpack[Caps]) -> Weight:
        """The weight of a word."""
        return self._native.weigh([word], limits(caps))[0]

    def weigh(self, words: Iterable[str], **caps: Unpack[Caps]) -> list[Weight]:
        """The weights of many words, which is faster than one by one."""
        if isinstance(words, str):
            raise TypeError("weigh takes several words; weight takes one")
        return self._native.weigh(list(words), limits(caps))

    def derive(self, word: str, **caps: Unpack[Caps]) -> str:
        """The derivative by a word, as an expression."""
        return self._native.derive(word, limits(caps))

    def words(self, count: int = 20, **caps: Unpack[Caps]) -> Words:
        """The first words of non-zero weight, shortest first."""
        found, stop = self._native.words(whole("count", count), limits(caps))
        words = Words(found)
        words.stop = stop
        return words

    def finite(self, **caps: Unpack[Caps]) -> Finiteness:
        """Proves the automaton finite or infinite, or says what was tried. It may explore."""
        return Finiteness(self._native.finite(limits(caps)))

    def growth(self, *, along: str | None = None, **caps: Unpack[Caps]) -> Growth:
        """States and term sizes by depth, or along the powers of a word. It explores."""
        return Growth(_native.Automaton.growth([self._native], along, limits(caps)))

    def __repr__(self) -> str:
        return f"Automaton({self.expression!r}, support={self.support!r}, weights={self.weights!r})"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        if self._is_explored:
            return super()._repr_mimebundle_()
        # Showing an automaton must not change it, so a copy is explored.
        preview = self._options.automaton(self._text)
        preview.explore(limits({"max_states": _PREVIEW_STATES, "timeout": 1}))
        return Snapshot(preview.snapshot())._repr_mimebundle_()


def growth(
    expression: str, *, support: str | Iterable[str] = "lincomb", along: str | None = None, **settings: Unpack[Settings]
) -> Growth:
    """The growth of one expression under several supports, side by side."""
    automata = [options(name, settings, Settings).automaton(expression) for name in listed(support)]
    return Growth(_native.Automaton.growth(automata, along, limits(settings, Settings)))


def equiv(left: str, right: str, **settings: Unpack[Settings]) -> Equivalence:
    """Whether two expressions weigh every word alike."""
    return Equivalence(*options("lincomb", settings, Settings).equivalence(left, right, limits(settings, Settings)))
