"""Records the names, signatures and answers of the installed Python package, for `test_python.py` to replay.

python tests/release/record_python.py fixtures/release/COMMIT
"""

import contextlib
import dataclasses
import inspect
import json
import os
import pickle
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import derivata

CAPS = ["max_depth=3", "max_states=4", "max_states=None, max_depth=2", "timeout=600.0, max_depth=2, threads=2"]
CAPS += ["max_memory='1GiB', max_depth=2", "max_memory=2**30, max_depth=2"]
CAPS += ["max_depth=None, timeout=None, max_memory=None, threads=None, max_states=9"]
MEANINGS = [
    "'a*.a*'",
    *(f"'a*.a*', weights={name!r}" for name in [None, "bool", "nat", "int", "rational", "real", "tropical", "mod:2"]),
    *(f"'Not(a)', alphabet={alphabet}" for alphabet in ["None", "'a-c'", "['a', 'id']", "{'b', 'a'}"]),
    "'a*.a*+a*.a*', identities='trivial'",
    "'a.b.b*', direction='right'",
    "'a+b?', syntax='regex'",
    "'Cap(a*.a*)', define='Cap(x)=min(x,2)'",
    "'Cap(a*.a*)', define=['Cap(x)=min(x,2)']",
    "'Cap(a*.a*)', functions={'Cap': lambda x: min(x, 2)}",
]
OBJECTS = [
    "Automaton('a*')",
    "Automaton('a*').snapshot()",
    "Automaton('a*').counts",
    "Automaton('a*').state(0)",
    "Automaton('a*').words(1)",
    "Automaton('a*').finite()",
    "growth('a*')",
    "equiv('a', 'b')",
    "Error('message')",
    "Stopped('message')",
]
INFINITE = "Automaton('Max(a*.a*,b)')"
TAKING_CAPS = [
    INFINITE + ".explore({}).counts",
    INFINITE + ".explore(max_depth=1).expand(1, {}).counts",
    INFINITE + ".weight('aa', {})",
    INFINITE + ".weigh(['a', 'b'], {})",
    INFINITE + ".derive('aa', {})",
    INFINITE + ".growth(along='a', {}).statuses",
    "Automaton('a+b').words(count=3, {})",
    "Automaton('a*').finite({}).verdict",
    "Automaton('a*', support='maybe').explore().minimize({}).counts",
    "growth('Max(a*.a*,b)', {}).statuses",
    "equiv('a', 'b', {}).word",
    "study(['Max(a*.a*,b)'], {})",
    "study_file(written('Max(a*.a*,b)'), 'rows.csv', {}) and read('rows.csv')",
]
TAKING_MEANING = [
    "(a := Automaton({})).expression, a.support, a.weights, a.alphabet, a.weight('aa'), a.derive('a')",
    "growth({}, max_depth=1).rows",
    "(lambda e, **k: equiv(e, 'a', **k).word)({})",
    "(lambda e, **k: study([e], max_depth=3, **k))({})",
    "(lambda e, **k: study_file(written(e), 'rows.csv', max_depth=3, **k) and read('rows.csv'))({})",
    "(lambda e, **k: random(8, seed=1, **k))({})",
]
CALLS = [
    *(call.format(caps) for call in TAKING_CAPS for caps in CAPS),
    *(call.format(meaning) for call in TAKING_MEANING for meaning in MEANINGS),
    *(
        f"list(Automaton('Not(a*.b).a+a.b', support={support!r}).explore(max_depth=1).states())"
        for support in ["maybe", "set", "lincomb", "gradcomb", "gradlin"]
    ),
    "(a := Automaton('(a+b)*.a.(a+b){16}', support='maybe').explore()).status, a.counts, a.levels",
    "Automaton(expression='a*').words()",
    "Automaton('a').words().stop, Automaton('a').weight(word='a'), Automaton('a').state(id=0)",
    "(f := " + INFINITE + ".finite()).verdict, f.prefix, f.pump, f.examples, f.stop",
    "(e := equiv(left='[1/2]*>a', right='a')).verdict, e.word, e.left, e.right, e.stop",
    "(g := growth('a*.b', support=['maybe', 'set'])).rows, g.laws, g.statuses",
    "growth('a*', support='maybe,set', along='aa').rows",
    "pickle.loads(pickle.dumps(equiv('a', 'b'))).word",
    "list((g := Automaton('Max(a*,b)', support='gradcomb').explore().to_networkx()).nodes.data()), list(g.edges.data())",  # noqa: E501
    "Automaton('a*.b').explore().render(format='att')",
    "Automaton('a*.b').explore().save(path='a.txt', format='fado') or read('a.txt')",
    "Automaton('a*.b').explore().save('a.csv') or read('a.csv')",
    "sorted(Automaton('a')._repr_mimebundle_()), '<svg' in growth('a')._repr_svg_()",
    "random(size=12, count=3, seed=2, operators=['sum', 'star'], coefficients=[2, '3'], calls='Max', weights='nat')",
    "study(expressions=['a*', 'Max(a*.a*,b)'], support='lincomb,gradlin', finite=True, client=None, chunk_size=1,"
    " max_states=9)",
    "study_file(input=written('a*'), output='rows.jsonl', support=['set'], finite=True, overwrite=True)",
    "study_file(written('a*'), 'rows.csv') and study_file('input.txt', 'rows.csv', resume=True)",
    "Automaton('a+)')",
    "Automaton('a', no_such_keyword=1)",
    "Automaton('a').explore(max_states=0)",
    "Automaton('a').state(9)",
    "bool(equiv('a', 'a'))",
]


def parameters(function):
    """The name, kind and default of each."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def signatures():
    """Every public name and member, with its parameters if it is a function or has a constructor for users."""
    found = {}
    for name in derivata.__all__:
        item = getattr(derivata, name)
        is_called = inspect.isfunction(item) or name in ["Automaton", "Counts", "State", "Error", "Stopped"]
        found[name] = parameters(item) if is_called else None
        for member, method in inspect.getmembers(item, inspect.isfunction) if inspect.isclass(item) else []:
            if not member.startswith("_"):
                found[f"{name}.{member}"] = parameters(method)
    return found


def members(source):
    """The public classes of an object, and the public attributes that it does not have from a built-in one."""
    item = eval(source, vars(derivata).copy())
    classes = [one for one in type(item).__mro__ if one.__name__ in derivata.__all__ or one.__module__ == "builtins"]
    inherited = {name for one in classes if one.__module__ == "builtins" for name in dir(one)}
    return [one.__name__ for one in classes] + [name for name in dir(item) if name[0] != "_" and name not in inherited]


def plain(value):
    """As JSON, with the types kept apart."""
    if dataclasses.is_dataclass(value):
        return plain(vars(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        items = [plain(item) for item in value]
        return items if isinstance(value, list) else {"tuple": items}
    assert isinstance(value, str | int | float | Fraction | None), value
    return repr(value)


def written(text):
    Path("input.txt").write_text(text)
    return "input.txt"


def answer(source):
    """The value of a call, or what it raises."""
    helpers = {"pickle": pickle, "written": written, "read": lambda name: Path(name).read_text()}
    try:
        with empty_directory():
            value = eval(source, vars(derivata) | helpers)
    except Exception as error:
        return {"raises": type(error).__name__, "span": plain(getattr(error, "span", None))}
    return plain(value)


@contextlib.contextmanager
def empty_directory():
    before = os.getcwd()
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        try:
            yield
        finally:
            os.chdir(before)


def cases():
    yield from ({"name": name, "parameters": found} for name, found in signatures().items())
    yield from ({"object": source, "members": members(source)} for source in OBJECTS)
    yield from ({"call": source, "answer": answer(source)} for source in CALLS)


if __name__ == "__main__":
    Path(sys.argv[1], "python.jsonl").write_text("".join(json.dumps(case) + "\n" for case in cases()))
