"""What has been explored of an automaton."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterator
from os import PathLike
from typing import TYPE_CHECKING, Any

from typing_extensions import Unpack

import derivata._native as _native
from derivata._arguments import whole
from derivata._errors import Error, warn
from derivata._expr import Expr, wrapped
from derivata._keywords import Caps, takes
from derivata._reports import Writable
from derivata._settings import caps_of
from derivata._states import Counts, State, Summand, Transition, state, transitions

if TYPE_CHECKING:
    import networkx

_UNEXPLORED = "not explored"


def _number(id: int) -> int:
    if not 0 <= id < 2**64:
        raise IndexError(f"there is no state {id}")
    return id


class Explored(Writable):
    """What automata and snapshots share."""

    # Whether a search has run. Before one, the engine's status names a cap that nobody set.
    _is_explored = True
    # The states that were expanded out of turn, so that a picture keeps the others in place.
    _expanded: tuple[int, ...] = ()

    @abstractmethod
    def _snapshot(self) -> _native.Snapshot: ...

    def _report(self) -> _native.Report:
        return self._snapshot().report()

    def _styled(self, labels: str | None, layout: str | None, around: int | None, spell: bool) -> _native.Report:
        around = None if around is None else whole("around", around)
        return self._snapshot().styled((labels, layout, around, self._expanded), spell)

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
        """The number of states at each distance from the start."""
        return self._snapshot().levels()

    @property
    def initial(self) -> list[Summand]:
        """The start, as weights with states. It is state 0 with the weight one unless the support settles it."""
        return [Summand(*pair) for pair in self._snapshot().initial()]

    @property
    def finite_supports(self) -> list[str]:
        """The other built-in supports under which a theorem says that the automaton is finite."""
        return self._snapshot().finite_supports()

    def state(self, id: int) -> State:
        """The state with this number. Those of the start come first."""
        return state(self._snapshot(), _number(id))

    def states(self) -> Iterator[State]:
        """Every state so far, in order."""
        snapshot = self._snapshot()
        return (state(snapshot, id) for id in range(snapshot.counts()[0]))

    def exprs(self) -> list[Expr]:
        """Every state's term as a value, in order. They share their parts and need no text, so any size will do."""
        return [wrapped(term) for term in self._snapshot().exprs()]

    def transitions(self, id: int) -> list[Transition]:
        """The successors of a state, with their weights."""
        return transitions(self._snapshot(), _number(id))

    @takes(Caps)
    def minimize(self, **caps: Unpack[Caps]) -> Snapshot:
        """The minimal automaton of a complete one under `maybe` or `det`."""
        return Snapshot(self._snapshot().minimize(caps_of(caps)))

    @takes(Caps)
    def reduce(self, **caps: Unpack[Caps]) -> Snapshot:
        """Gives a complete linear automaton the least dimension over `rational`, and else merges bisimilar states."""
        return Snapshot(self._snapshot().reduce(caps_of(caps)))

    @takes(Caps)
    def expand(self, *ids: int, **caps: Unpack[Caps]) -> Snapshot:
        """A copy with these open states expanded out of turn."""
        ids = tuple(whole("a state", id) for id in ids)
        copy = Snapshot(self._snapshot().expand(ids, caps_of(caps)))
        copy._is_explored, copy._expanded = self._is_explored, self._expanded + ids
        return copy

    def render(
        self,
        format: str,
        *,
        labels: str | None = None,
        layout: str | None = None,
        around: int | None = None,
        spell_classes: bool = False,
    ) -> str:
        """The automaton as `summary`, `stats`, `json`, `dot`, `svg`, `tikz`, `att`, `att-log`, `syms`, `fado` or `csv`.

        labels: In a picture, `terms` in boxes, or `numbers` in circles with a legend.
        layout: The direction of a picture, `down` or `right`. None takes the clearer one.
        around: Draws only this state and the nearest ones, for an automaton of any size.
        spell_classes: In `att` and `fado`, writes each character of a regex's class, not one symbol for it.
        """
        text = self._styled(labels, layout, around, spell_classes).render(format)
        warn(self._snapshot().caveats(format, spell_classes))
        return text

    def save(
        self,
        path: str | PathLike[str],
        format: str | None = None,
        *,
        labels: str | None = None,
        layout: str | None = None,
        around: int | None = None,
        spell_classes: bool = False,
    ) -> None:
        """Replaces a file atomically. The extension names the format unless one is given. See `render` for the rest."""
        format = format or _native.Report.format_of(path)
        self._styled(labels, layout, around, spell_classes).save(path, format)
        warn(self._snapshot().caveats(format, spell_classes))

    def to_networkx(self) -> networkx.MultiDiGraph:
        """States have `term`, `depth`, `final` and `open`, and their edges `letter` and `weight`.

        Function nodes follow the states. They have `function`, and their edges `argument` and `weight`. The graph has
        `status`, and `initial` if it does not start from state 0 alone.
        """
        import networkx

        fixed = Snapshot(self._snapshot())
        graph = networkx.MultiDiGraph(status=fixed.status)
        if not fixed._snapshot().starts_plainly():
            graph.graph["initial"] = fixed.initial
        for one in fixed.states():
            graph.add_node(one.id, term=one.term, depth=one.depth, final=one.final, open=one.open)
        functions, edges = fixed._snapshot().graph()
        for node, name in enumerate(functions, fixed.counts.states):
            graph.add_node(node, function=name)
        for source, target, label, weight in edges:
            graph.add_edge(source, target, weight=weight, **{"letter" if isinstance(label, str) else "argument": label})
        return graph

    def _shown_status(self) -> str:
        return self.status if self._is_explored or self.status != "max-depth" else _UNEXPLORED

    def __str__(self) -> str:
        text = super().__str__()
        if self._shown_status() == _UNEXPLORED:
            return re.sub(r"(?m)^(status +)max-depth.*$", rf"\1{_UNEXPLORED}: explore() searches it", text)
        return text

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        try:
            picture = self.render("svg").replace(f"incomplete ({self.status})", f"incomplete ({self._shown_status()})")
        except Error:  # Too large to draw.
            return {"text/plain": str(self)}
        return {"text/plain": str(self), "image/svg+xml": picture}


class Snapshot(Explored):
    """A fixed set of states, from `Automaton.snapshot`, `minimize`, `reduce` or `expand`."""

    def __init__(self, native: _native.Snapshot) -> None:
        self._native = native

    def _snapshot(self) -> _native.Snapshot:
        return self._native

    def __repr__(self) -> str:
        return f"<Snapshot: {self.counts.states} states, {self._shown_status()}>"
