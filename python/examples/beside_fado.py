"""Partial derivative automata by Derivata and by FAdo, from text."""

import gc
import time
from collections import Counter
from statistics import median

import derivata
from FAdo import reex

SIZE, COUNT, ROUNDS = 200, 1000, 9
NAIVE_COUNT = 50


def ours(expressions: list[str], identities: str = "linear", threads: int = 1) -> list[int]:
    rows = derivata.study(expressions, support="set", identities=identities, threads=threads)
    return [row["states"] for row in rows]


def ours_on_two(expressions: list[str]) -> list[int]:
    return ours(expressions, threads=2)


def fados(expressions: list[str], method: str = "nfaPDDAG") -> list[int]:
    return [len(reex.str2regexp(expression).nfaPD(method)) for expression in expressions]


def differences(left: list[int], right: list[int]) -> dict[int, int]:
    return dict(sorted(Counter(one - other for one, other in zip(left, right, strict=True)).items()))


def main() -> None:
    expressions = derivata.random(SIZE, COUNT, seed=1)
    times: dict[object, list[float]] = {ours: [], ours_on_two: [], fados: []}
    states = {}
    # Alternating keeps the ratio true on a machine whose speed drifts.
    for engine in [ours, ours_on_two, fados] * ROUNDS:
        gc.collect()  # FAdo's garbage must not be collected on our clock.
        began = time.perf_counter()
        states[engine] = engine(expressions)
        times[engine].append(time.perf_counter() - began)
    slow = median(times[fados])
    print(f"FAdo {slow:.1f} s")
    for threads, fast in [("one thread", median(times[ours])), ("two", median(times[ours_on_two]))]:
        print(f"Derivata on {threads} {fast:.3f} s: {slow / fast:.0f} times")
    print("Our states minus nfaPD's:", differences(states[ours], states[fados]))
    first = expressions[:NAIVE_COUNT]
    print(
        "With trivial identities, minus nfaPDNaive's:", differences(ours(first, "trivial"), fados(first, "nfaPDNaive"))
    )


if __name__ == "__main__":
    main()
