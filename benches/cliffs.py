"""A seeded search for short expressions that take far longer than their answers are large.

Usage: python benches/cliffs.py PROGRAM [SEED [COUNT]]. Each trial nests or repeats a small random pattern, and runs
one command on it with room for ten states. It prints those that take over a second.
"""

import random
import subprocess
import sys
import time

SLOW, TIMEOUT = 1.0, 2
NESTING, REPEATS = 1000, 20_000
ATOMS = ["a", "b", "1", "a*", "a?", "(a+b)", "(a+b)*", "(a.b)*"]
FRAMES = ["(X)*", "(X)?", "(X.A)", "(A.X)", "(X+A)", "(X&A)", "Not(X)", "(X:A)", "Rev(X)", "(X){1,}"]
WEIGHTED_FRAMES = ["(X)?", "(X.A)", "(A.X)", "(X+A)", "(A.X.b)*", "[2]*>(X)", "Max(X,A)", "Prod(X,A)"]
SUPPORTS = ["lincomb", "gradcomb", "gradlin", "multilin", "det", "broken"]
COMMANDS = ["explore", "explore", "finite", "growth", "words -n 3", "empty", "weight abab", "derive ab", "equiv a*.b"]


def trial(rng: random.Random) -> tuple[str, str, list[str]]:
    """A short name, the expression, and the command with its options."""
    is_weighted = rng.random() < 0.3
    frame = "X"
    for _ in range(rng.randint(1, 2)):
        frame = frame.replace("X", rng.choice(WEIGHTED_FRAMES if is_weighted else FRAMES)).replace(
            "A", rng.choice(ATOMS)
        )
    (before, after), core = frame.split("X"), rng.choice(ATOMS)
    if rng.random() < 0.6:
        name, text = f"{frame} nested around {core}", before * NESTING + core + after * NESTING
    else:
        name = text = f"({before}{core}{after}){{{REPEATS}}}"
    support = rng.choice(SUPPORTS if is_weighted else [*SUPPORTS, "maybe", "maybe", "set"])
    return (
        name,
        text,
        [*rng.choice(COMMANDS).split(), "--support", support, "--weights", "nat" if is_weighted else "bool"],
    )


def main(program: str, seed: str = "1", count: str = "1000") -> None:
    rng, slow, late = random.Random(int(seed)), 0, 0
    for _ in range(int(count)):
        name, text, arguments = trial(rng)
        command = [program, *arguments, "--file", "-", "--max-states", "10", "--timeout", f"{TIMEOUT}s"]
        began = time.perf_counter()
        done = subprocess.run(command, input=text, text=True, capture_output=True)
        seconds = time.perf_counter() - began
        slow, late = slow + (seconds > SLOW), late + (seconds > TIMEOUT + 1)
        if seconds > SLOW or done.returncode not in range(4):
            print(f"{seconds:.1f} s, status {done.returncode}: {' '.join(arguments)}: {name}", flush=True)
    print(f"{slow} of {count} took over {SLOW:g} s, and {late} outlasted their timeout by a second")


if __name__ == "__main__":
    main(*sys.argv[1:])
