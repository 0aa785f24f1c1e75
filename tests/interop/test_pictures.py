"""The pictures, as Graphviz and pdflatex set them. `DERIVATA` names the program."""

import itertools
import json
import math
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

EXTDIST = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)"
FIGURE = [EXTDIST, "--max-depth", "10", "--labels", "numbers"]
AWKWARD = ["<script>", "\\input{x}", "&amp;", "100%", '"', "$_^#~", "a b", "]]>", "--"]
PICTURES = [
    [EXTDIST, "--max-depth", "3"],
    [EXTDIST, "--support", "gradcomb"],
    ["é.α*+0+'語'"],
    ["(?<x>a+b).\\k<x>"],
    ["(a.b):(a.c)", "--weights", "nat", "--support", "det"],
    ["0", "--support", "broken"],
]

Box = list[float]


def run(*command: str, stdin: str | None = None) -> str:
    return subprocess.run(command, input=stdin, text=True, capture_output=True, check=True).stdout


def explore(*arguments: str) -> str:
    return run(os.environ["DERIVATA"], "explore", *arguments)


def drawn(size: int, count: int, *options: str) -> list[str]:
    return run(os.environ["DERIVATA"], "random", f"--size={size}", f"--count={count}", "--seed=5", *options).split()


@pytest.fixture(autouse=True)
def scratch(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def own(*arguments: str) -> ElementTree.Element:
    return ElementTree.fromstring(explore(*arguments, "--format", "svg"))


def graphviz(*arguments: str) -> ElementTree.Element:
    return ElementTree.fromstring(run("dot", "-Tsvg", stdin=explore(*arguments, "--format", "dot")))


def texts(svg: ElementTree.Element) -> list[str]:
    return ["".join(text.itertext()) for text in svg.iterfind(".//{*}text")]


def groups(svg: ElementTree.Element, kind: str) -> list[ElementTree.Element]:
    return [group for group in svg.iterfind("{*}g") if kind in group.attrib["class"].split()]


def box(group: ElementTree.Element) -> Box:
    """The left, top, right and bottom of a label or a shape."""
    number = {name: float(value) for name, value in group[0].attrib.items() if re.fullmatch(r"-?[\d.]+", value)}
    if "r" in number:
        return [number[centre] + side * number["r"] for side in [-1, 1] for centre in ["cx", "cy"]]
    return [number["x"], number["y"], number["x"] + number["width"], number["y"] + number["height"]]


def overlap(one: Box, other: Box) -> float:
    return min(min(one[axis + 2], other[axis + 2]) - max(one[axis], other[axis]) for axis in [0, 1])


def points(arrow: ElementTree.Element) -> list[tuple[float, float]]:
    found: list[tuple[float, float]] = []
    for step in re.split("[MLC]", arrow[0].attrib["d"])[1:]:
        numbers = list(map(float, step.split()))
        controls = found[-1:] + list(zip(numbers[::2], numbers[1::2], strict=True))
        degree = len(controls) - 1
        for t in (share / 30 for share in range(1, 31)):
            weights = [math.comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
            x, y = (sum(w * point[axis] for w, point in zip(weights, controls, strict=True)) for axis in [0, 1])
            found.append((x, y))
    return found


def typeset(*arguments: str) -> str:
    explore(*arguments, "--output", "a.tex")
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a.tex")
    assert re.search(r"Pages: +1\n", run("pdfinfo", "a.pdf"))
    return run("pdftotext", "-raw", "a.pdf", "-")


@pytest.mark.parametrize("labels", ["terms", "numbers"])
@pytest.mark.parametrize("arguments", PICTURES)
def test_every_picture_has_every_state(arguments: list[str], labels: str) -> None:
    states = json.loads(explore(*arguments, "--format", "stats"))["counts"]["states"]
    arguments = [*arguments, "--labels", labels]
    for text in ["\n".join(texts(graphviz(*arguments))), "\n".join(texts(own(*arguments))), typeset(*arguments)]:
        assert sorted(map(int, re.findall(r"(\d+):\s", text))) == list(range(states))


def test_awkward_letters_stay_text() -> None:
    expression = ".".join("'" + name.replace("\\", "\\\\") + "'" for name in AWKWARD)
    labels = [text for text in texts(own(expression)) if ": " not in text]
    assert labels == [text for text in texts(graphviz(expression)) if ": " not in text]
    assert all(name in label for name, label in zip(AWKWARD, labels, strict=True))
    page = typeset(expression).replace(" ", "")
    assert all(name in page for name in ["<script>", "\\input{x}", "&amp;", "100%", "]]>", "--"]), page


@pytest.mark.parametrize("labels", ["terms", "numbers"])
def test_nothing_covers_a_state(labels: str) -> None:
    for expression in ["([1/3]*>a+[2/3]*>b+[1/5]*>c)*.d", *drawn(20, 30, "--weights", "rational")]:
        svg = own(expression, "--labels", labels)
        states = [box(state) for state in groups(svg, "state")]
        # A circle leaves the corners of its box free.
        slack = 3 if labels == "terms" else 6
        for label, state in itertools.product(groups(svg, "label"), states):
            assert overlap(box(label), state) < slack, expression
        for arrow, (left, top, right, bottom) in itertools.product(groups(svg, "arrow"), states):
            inside = [left + slack < x < right - slack and top + slack < y < bottom - slack for x, y in points(arrow)]
            assert not any(inside), expression


@pytest.mark.parametrize("layout", [[], ["--layout", "down"], ["--layout", "right"]])
def test_the_papers_figure_fits_a_page_unscaled(layout: list[str]) -> None:
    typeset(*FIGURE, *layout)
    width, height = map(float, re.findall(r"Page size: +([\d.]+) x ([\d.]+)", run("pdfinfo", "a.pdf"))[0])
    # A4 and letter paper, with margins of 18 mm.
    assert width <= 493 and height <= 690


def test_the_layout_sets_the_direction() -> None:
    for layout, draw in itertools.product(["down", "right"], [own, graphviz]):
        width, height = map(float, draw("a.b.c.d.e.f", "--layout", layout).attrib["viewBox"].split()[2:])
        assert (width > height) == (layout == "right")


def test_terms_are_mathematics_that_fits_its_boxes() -> None:
    arguments = ["[2]*>(a*.b+[1/2]*>m{5})*.Max(w,i.l)", "--max-depth", "3"]
    source = explore(*arguments, "--format", "tikz")
    assert r"\langle 2\rangle" in source and "a^{*}" in source
    boxes = re.findall(
        r"\\draw\[state[^\]]*\] \(([\d.]+),\S+ rectangle \(([\d.]+),\S+\n\\node at \S+ \{(.*)\};", source
    )
    lines = "".join(rf"\settowidth{{\dimen0}}{{{text}}}\typeout{{wide \the\dimen0}}" + "\n" for *_, text in boxes)
    Path("a.tex").write_text(rf"\documentclass{{article}}\begin{{document}}\small {lines}\end{{document}}")
    widths = re.findall(r"wide ([\d.]+)pt", run("pdflatex", "-interaction=nonstopmode", "a.tex"))
    assert len(boxes) > 4
    for (left, right, text), width in zip(boxes, widths, strict=True):
        assert 2 < float(right) - float(left) - float(width) < 30, text


def test_every_format_shows_the_start_value() -> None:
    arguments = ["[7]*>a+[9]*>b", "--support", "broken", "--labels", "numbers"]
    assert [texts(start) for start in groups(own(*arguments), "initial")] == [["7"], ["9"]]
    assert {"7", "9"} <= set(texts(graphviz(*arguments))) & set(typeset(*arguments).split())


def test_a_regex_has_short_labels() -> None:
    svg = own("--syntax", "regex", r"[^@]+@\w+\.com", "--support", "set")
    assert {texts(label)[0] for label in groups(svg, "label")} == {"[^@]", "@", r"\w", r"\.", "c", "o", "m"}


@pytest.mark.parametrize("support", ["lincomb", "gradcomb"])
def test_an_expansion_moves_no_state(support: str) -> None:
    arguments, expanded = [EXTDIST + ".c*", "--support", support, "--max-depth", "1"], []
    before = groups(own(*arguments), "state")
    for _ in range(6):
        expanded.append([state.attrib["data-node"] for state in before if "open" in state.attrib["class"]][-1])
        after = groups(own(*arguments, "--expand", ",".join(expanded)), "state")
        assert list(map(box, after[: len(before)])) == list(map(box, before))
        assert all(overlap(box(one), box(other)) < 0 for one, other in itertools.combinations(after, 2))
        before = after


def test_a_neighbourhood_is_part_of_the_automaton() -> None:
    arguments = ["(a+b)*.a.(a+b){9}", "--support", "maybe"]
    states = json.loads(explore(*arguments, "--format", "json"))["states"]
    edges = {(state["id"], name, to["state"]) for state in states for name, row in state["next"].items() for to in row}
    svg = own(*arguments, "--around", "700")
    shown = {int(state.attrib["data-node"]) for state in groups(svg, "state")}
    labels = groups(svg, "label")
    arrows = {(int(label.attrib["data-from"]), texts(label)[0], int(label.attrib["data-to"])) for label in labels}
    assert arrows == {edge for edge in edges if {edge[0], edge[2]} <= shown}
    assert arrows >= {edge for edge in edges if 700 in edge}
