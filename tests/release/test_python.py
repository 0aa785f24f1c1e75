"""Today's Python package, against what `record_python.py` took from each release."""

import json
from pathlib import Path

import pytest
from record_python import answer, members, parameters, signatures

RELEASES = Path(__file__).parents[2] / "fixtures" / "release"
CASES = [json.loads(line) for release in RELEASES.iterdir() for line in (release / "python.jsonl").open()]


def each(key):
    cases = [case for case in CASES if key in case]
    assert cases
    return pytest.mark.parametrize("case", cases, ids=[case[key] for case in cases])


def accepts(old, new):
    """Whether every call that fitted the old parameters means the same under the new ones."""

    def placed(signature):
        return [[None if kind == "VAR_POSITIONAL" else name, kind] for name, kind, _ in signature if "POSITION" in kind]

    kinds = {kind for _, kind, _ in new}
    defaults = [{name: default for name, kind, default in one if not kind.startswith("VAR")} for one in (old, new)]
    return (
        placed(new)[: len(placed(old))] == placed(old)
        and all(kind in kinds for _, kind, _ in old if kind.startswith("VAR"))
        and all(name in defaults[1] and default in (None, defaults[1][name]) for name, default in defaults[0].items())
        and all(default is not None or name in defaults[0] for name, default in defaults[1].items())
    )


def keeps(old, new):
    """Whether the values are equal, but for fields that a dictionary has gained."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and keeps(value, new[key]) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(keeps, old, new))
    return old == new


@each("name")
def test_a_name_takes_what_it_took(case):
    new = signatures()[case["name"]]
    assert case["parameters"] is None or accepts(case["parameters"], new)


@each("object")
def test_an_object_has_what_it_had(case):
    assert set(case["members"]) <= set(members(case["object"]))


@each("call")
def test_a_call_answers_as_released(case):
    new = answer(case["call"])
    assert keeps(case["answer"], new), f"was {case['answer']}, is {new}"


def test_the_comparisons_can_fail():
    old = parameters(lambda a, b=1, *, c=2, **rest: 0)
    assert accepts(old, parameters(lambda a, b=1, d=0, *, e=0, c=2, **others: 0))
    for broken in [
        lambda z, b=1, *, c=2, **rest: 0,
        lambda a, d=0, b=1, *, c=2, **rest: 0,
        lambda a, *, b=1, c=2, **rest: 0,
        lambda a, b=1, *, c=3, **rest: 0,
        lambda a, b=1, *, c=2, d, **rest: 0,
        lambda a, b=1, *, c=2: 0,
        lambda a, b=1, **rest: 0,
    ]:
        assert not accepts(old, parameters(broken))
    assert keeps(answer("[{'a': 1}]"), answer("[{'a': 1, 'b': 2}]"))
    for broken in ["[{'a': True}]", "[{'a': 1.0}]", "[{'b': 1}]", "[{'a': 1}, {}]", "({'a': 1},)", "1 / 0"]:
        assert not keeps(answer("[{'a': 1}]"), answer(broken))
