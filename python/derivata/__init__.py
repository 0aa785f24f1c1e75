"""Derivative automata of weighted, extended regular expressions.

>>> import derivata
>>> automaton = derivata.Automaton("ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)")
>>> automaton.weight("aaa")
3
>>> automaton.explore(max_depth=10).counts.states
25
"""

from derivata._automaton import Automaton, Counts, Snapshot, State, Words, equiv, growth
from derivata._errors import Error, Stopped
from derivata._native import VERSION as __version__
from derivata._reports import Equivalence, Finiteness, Growth
from derivata._settings import Weight
from derivata._study import random, study, study_file

__all__ = [
    "Automaton",
    "Counts",
    "Equivalence",
    "Error",
    "Finiteness",
    "Growth",
    "Snapshot",
    "State",
    "Stopped",
    "Weight",
    "Words",
    "__version__",
    "equiv",
    "growth",
    "random",
    "study",
    "study_file",
]
