"""The partial derivatives of random expressions for each letter written, as the alphabet grows."""

from statistics import mean

import derivata

SIZE, COUNT = 1000, 1000


def main() -> None:
    print("| Letters | `linear` | `trivial` |\n| --- | --- | --- |")
    for letters in [2, 5, 10, 50, 100, 1000, 10_000]:
        alphabet = [f"x{index}" for index in range(letters)]
        expressions = derivata.random(SIZE, COUNT, seed=1, operators="sum,product,star,one", alphabet=alphabet)
        written = mean(expression.count("x") for expression in expressions)
        studies = [derivata.study(expressions, support="set", identities=name) for name in ["linear", "trivial"]]
        ratios = [f"{mean(row['states'] for row in rows) / written:.3f}" for rows in studies]
        print(f"| {letters:,} | {' | '.join(ratios)} |")


if __name__ == "__main__":
    main()
