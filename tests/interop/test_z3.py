"""Random SMT-LIB scripts, answered by `empty` and by Z3. `DERIVATA` names the program."""

import json
import os
import random
import subprocess

import pytest
import z3

WORDS = ['""', '"a"', '"b"', '"c"', '"ab"', '"ba"', '"\\u0061a"', '"\\u{e9}"', '"a""b"']
CHARACTERS = ['"a"', '"b"', '"c"', '"z"', '"\\u{0}"', '"\\u{ff}"', '"\\u{2ffff}"']


def regex(size: int, rng: random.Random) -> str:
    if size <= 1:
        word, ends = f"(str.to_re {rng.choice(WORDS)})", " ".join(rng.choices(CHARACTERS, k=2))
        return rng.choice([word, word, word, word, f"(re.range {ends})", "re.allchar", "re.all", "re.all"])
    if rng.random() < 0.35:
        low = rng.randrange(3)
        counted = [f"(_ re.^ {low + 1})", f"(_ re.loop {low} {low + rng.randrange(1, 3)})"]
        return f"({rng.choice(['re.*', 're.+', 're.opt', 're.comp', *counted])} {regex(size - 1, rng)})"
    name, split = rng.choice(["re.++"] * 3 + ["re.union"] * 2 + ["re.inter", "re.diff"]), rng.randrange(1, size)
    return f"({name} {regex(split, rng)} {regex(size - split, rng)})"


def formula(size: int, rng: random.Random) -> str:
    if size > 1:
        name, split = rng.choice(["and", "and", "or", "=>", "xor", "="]), rng.randrange(1, size)
        joined = f"({name} {formula(split, rng)} {formula(size - split, rng)})"
        return rng.choice([joined, joined, f"(not {joined})", f"(ite {formula(1, rng)} {joined} (str.in_re x R))"])
    some = regex(rng.randrange(1, 7), rng)
    return rng.choice(
        [f"(str.in_re x {some})"] * 4
        + [
            f"(not (str.in_re x {some}))",
            f"(let ((r {some})) (str.in_re x (re.++ r R r)))",
            f"(str.in_re x (around {some}))",
            f"(str.in_re {rng.choice(WORDS)} {some})",
            f"(= {some} (re.inter {some} {regex(2, rng)}))",
            f"({rng.choice(['<', '<=', '=', '>=', '>', 'distinct'])} (str.len x) {rng.randrange(6)})",
            f"({rng.choice(['<', '<=', '>=', '>'])} {rng.randrange(6)} (str.len x))",
        ]
    )


def script(rng: random.Random) -> str:
    assertions = "".join(f"(assert {formula(rng.randrange(1, 3), rng)})\n" for _ in range(rng.randrange(1, 4)))
    return (
        "(declare-const x String)\n"
        "(define-fun around ((r RegLan)) RegLan (re.++ re.all r re.all))\n"
        f"(define-fun R () RegLan {regex(3, rng)})\n{assertions}"
    )


def is_satisfiable(text: str) -> bool | None:
    solver = z3.Solver(ctx=z3.Context())
    solver.set("timeout", 2000)
    solver.from_string(text)
    return {"sat": True, "unsat": False}.get(str(solver.check()))


@pytest.mark.parametrize("seed", range(3))
def test_verdicts_and_shortest_witnesses_are_z3s(seed: int) -> None:
    rng = random.Random(seed)
    verdicts = []
    for _ in range(40):
        text = script(rng)
        command = [os.environ["DERIVATA"], "empty", "--syntax=smtlib", "--format=json", "--file=-"]
        answer = json.loads(subprocess.run(command, input=text, text=True, capture_output=True, check=False).stdout)
        assert answer["verdict"] != "unknown", text
        word = answer["word"]
        if word is None:
            claims = {text: False}
        else:
            literal = "".join(f"\\u{{{ord(character):x}}}" for character in word)
            claims = {f'{text}(assert (= x "{literal}"))': True, f"{text}(assert (< (str.len x) {len(word)}))": False}
        for claim, expected in claims.items():
            found = is_satisfiable(claim)
            assert found in (expected, None), claim
            verdicts += [answer["verdict"]] * (found is not None)
    assert verdicts.count("empty") >= 5
    assert verdicts.count("nonempty") >= 20
