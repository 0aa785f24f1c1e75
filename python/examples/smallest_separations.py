"""For each pair of supports, the smallest expression that is finite under one and infinite under the other.

It needs only the program, which is `derivata` on the path unless an argument names it.
"""

import csv
import subprocess
import sys
from dataclasses import dataclass
from itertools import permutations

PROGRAM = sys.argv[1] if len(sys.argv) > 1 else "derivata"
WEIGHTED = ["lincomb", "gradcomb", "gradlin", "multilin", "det", "broken"]
# Nearly every verdict comes under the first cap, which is cheap.
STATE_CAPS = [20, 2000]

Pair = tuple[str, str]


@dataclass
class Search:
    meaning: str
    symbols: str
    supports: list[str]
    largest: int


SEARCHES = [
    Search("--weights nat --identities linear", "--coefficients 2 --functions Max,Prod", WEIGHTED, 7),
    Search("--weights bool --identities trivial", "--operators sum,product,star,and", ["maybe", "set", *WEIGHTED], 7),
]


def run(arguments: str, given: str = "") -> list[str]:
    done = subprocess.run([PROGRAM, *arguments.split()], input=given, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout.splitlines()


def verdicts(search: Search, support: str, expressions: list[str]) -> dict[str, str]:
    found = dict.fromkeys(expressions, "unknown")
    for cap in STATE_CAPS:
        if undecided := [expression for expression, verdict in found.items() if verdict == "unknown"]:
            rows = run(
                f"study - --finite {search.meaning} --support {support} --max-states {cap}", "\n".join(undecided)
            )
            found.update((row["expression"], row["verdict"] or sys.exit(row["error"])) for row in csv.DictReader(rows))
    return found


def report(search: Search) -> None:
    smallest: dict[Pair, str] = {}
    # The pairs that a smaller expression might separate, for all that its verdicts say.
    doubted: set[Pair] = set()
    seen = 0
    for size in range(1, search.largest + 1):
        forms = run(f"enumerate --size 1..{size} --distinct {search.meaning} {search.symbols}")
        expressions, seen = forms[seen:], len(forms)
        known = {support: verdicts(search, support, expressions) for support in search.supports}
        for pair in set(permutations(search.supports, 2)) - set(smallest):
            answers = {
                expression: (known[pair[0]][expression], known[pair[1]][expression]) for expression in expressions
            }
            if witness := next((text for text, answer in answers.items() if answer == ("finite", "infinite")), None):
                smallest[pair] = f"`{witness}` ({size})"
            elif any(first != "infinite" and second != "finite" for first, second in answers.values()):
                doubted.add(pair)

    print(f"\n`{search.meaning} {search.symbols}`: {seen:,} normal forms up to size {search.largest}\n")
    print("| Finite under | Infinite under | Smallest expression (size) |\n| --- | --- | --- |")
    for finite in search.supports:
        cells: dict[str, list[str]] = {}
        for other in (support for support in search.supports if support != finite):
            cell = smallest.get((finite, other), "none") + (" ?" if (finite, other) in doubted else "")
            cells.setdefault(cell, []).append(f"`{other}`")
        for cell, others in cells.items():
            if cell != "none":
                print(f"| `{finite}` | {' '.join(others)} | {cell} |")


if __name__ == "__main__":
    for each in SEARCHES:
        report(each)
