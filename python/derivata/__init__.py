"""Derivative automata of weighted, extended regular expressions.

>>> import derivata
>>> automaton = derivata.Automaton("ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)")
>>> automaton.weight("aaa")
3
>>> automaton.explore(max_depth=10).counts.states
25
"""

from derivata._automaton import Automaton, Words, load
from derivata._check import Counterexample, check
from derivata._errors import Error, InputWarning, Stopped
from derivata._expr import (
    Call,
    Class,
    Expr,
    Group,
    LeftWeight,
    Letter,
    One,
    Product,
    Reference,
    Repeat,
    RightWeight,
    Star,
    Sum,
    Zero,
    letters,
)
from derivata._native import VERSION as __version__
from derivata._operator import Derivation, Operator
from derivata._questions import empty, equiv, family, growth, subset
from derivata._random import enumerate as enumerate
from derivata._random import random
from derivata._reports import Emptiness, Equivalence, Family, Finiteness, Growth, Inclusion, Plot
from derivata._snapshot import Snapshot
from derivata._states import Application, Counts, Derivative, State, Summand, Transition
from derivata._study import plot_study, study, study_file
from derivata._support import Support
from derivata._weights import Semiring, Weight

# `enumerate` is left out, so that `import *` does not hide the built-in one.
__all__ = [
    "Application",
    "Automaton",
    "Call",
    "Class",
    "Counterexample",
    "Counts",
    "Derivation",
    "Derivative",
    "Emptiness",
    "Equivalence",
    "Error",
    "Expr",
    "Family",
    "Finiteness",
    "Group",
    "Growth",
    "Inclusion",
    "InputWarning",
    "LeftWeight",
    "Letter",
    "One",
    "Operator",
    "Plot",
    "Product",
    "Reference",
    "Repeat",
    "RightWeight",
    "Semiring",
    "Snapshot",
    "Star",
    "State",
    "Stopped",
    "Sum",
    "Summand",
    "Support",
    "Transition",
    "Weight",
    "Words",
    "Zero",
    "__version__",
    "check",
    "empty",
    "equiv",
    "family",
    "growth",
    "letters",
    "load",
    "plot_study",
    "random",
    "study",
    "study_file",
    "subset",
]
