"""The mean number of states by size, under each construction. It writes the plot to its argument."""

import sys

import derivata
import pandas
from matplotlib import pyplot

SIZES = [10, 20, 30, 40, 50]
COUNT = 2000
STYLES = {
    "maybe": ("#000000", "o-"),
    "det": ("#e69f00", "s--"),
    "set": ("#0072b2", "^-"),
    "broken": ("#009e73", "D:"),
    "gradcomb": ("#d55e00", "x-."),
}


def counts(size: int) -> pandas.DataFrame:
    expressions = derivata.random(size, COUNT, seed=1)
    return pandas.DataFrame(derivata.study(expressions, support=list(STYLES))).assign(size=size)


def main() -> None:
    rows = pandas.concat(map(counts, SIZES))
    means = rows.pivot_table("states", "support", "size")
    print(rows["status"].value_counts().to_string())
    print(means.round(1).to_string())
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    for support, (colour, style) in STYLES.items():
        axes.plot(SIZES, means.loc[support], style, color=colour, label=support, fillstyle="none")
    axes.set(xlabel="size of the expression", ylabel="mean number of states", xticks=SIZES, ylim=(0, None))
    axes.grid(color="#e4e6ea")
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
