"""The share of random expressions with a function whose automaton is infinite. It writes the plot to its argument."""

import sys

import derivata
import pandas
from matplotlib import pyplot

SIZES = [5, 10, 15, 20, 30, 40, 60]
COUNT = 2000
SUPPORTS = {"lincomb": "#0072b2", "gradcomb": "#d55e00", "gradlin": "#009e73"}


def verdicts(size: int) -> pandas.DataFrame:
    drawn = derivata.random(size, 5 * COUNT, seed=1, weights="nat", coefficients=[2], calls="Max")
    expressions = [expression for expression in drawn if "Max" in expression][:COUNT]
    rows = derivata.study(expressions, weights="nat", support=list(SUPPORTS), finite=True, max_states=2000)
    return pandas.DataFrame(rows).assign(size=size)


def main() -> None:
    rows = pandas.concat(map(verdicts, SIZES), ignore_index=True)
    shares = 100 * pandas.crosstab([rows["support"], rows["size"]], rows["verdict"], normalize="index")
    print(shares.round(2).to_string())
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    for support, colour in SUPPORTS.items():
        axes.plot(SIZES, shares.loc[support, "infinite"], "o-", color=colour, label=support)
    axes.set(xlabel="size of the expression", ylabel="proved infinite (%)", xticks=SIZES, ylim=(0, 100))
    axes.grid(color="#e4e6ea")
    axes.legend()
    figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
