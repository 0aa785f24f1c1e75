"""The share of `unknown` among the verdicts on random expressions, for each semiring and support."""

from collections import Counter

import derivata

COUNT = 500
CAPS = {"max_states": 2000, "timeout": 0.1}
SUPPORTS = ["lincomb", "gradcomb", "gradlin", "multilin", "broken", "det"]
COEFFICIENTS = {
    "int": ["-1", "2"],
    "rational": ["1/2", "2"],
    "tropical": ["1", "2"],
    "arctic": ["-1", "-2"],
}


def share(expressions: list[str], support: str, weights: str, identities: str = "linear") -> str:
    rows = derivata.study(expressions, support=support, weights=weights, identities=identities, finite=True, **CAPS)
    verdicts = Counter(row["verdict"] for row in rows)
    return f"{100 * verdicts['unknown'] / COUNT:.1f}%"


def main() -> None:
    print("| Weights | Coefficients |", " | ".join(f"`{support}`" for support in SUPPORTS), "|")
    print("|" + " --- |" * (2 + len(SUPPORTS)))
    for weights, coefficients in COEFFICIENTS.items():
        drawn = derivata.random(20, COUNT, seed=1, weights=weights, coefficients=coefficients, calls=["Max", "Min"])
        cells = [share(drawn, support, weights) for support in SUPPORTS]
        print(f"| `{weights}` | {', '.join(coefficients)} | {' | '.join(cells)} |")
    print("maybe, trivial identities:", share(derivata.random(14, COUNT, seed=1), "maybe", "bool", "trivial"))


if __name__ == "__main__":
    main()
