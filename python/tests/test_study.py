import math
import os
import signal

import derivata
import pandas
import pytest
from derivata import Automaton, Call, Expr, Support, Zero

SETTINGS = {"support": "lincomb,gradlin", "finite": True, "max_states": 50}


@pytest.fixture(scope="module")
def expressions():
    return [*derivata.random(14, 600, seed=4, weights="nat", calls="Max,ExtDist:3"), "a+"]


def test_rows_fit_pandas(expressions):
    frame = pandas.DataFrame(derivata.study(expressions, **SETTINGS))
    assert list(frame.expression[::2]) == expressions
    assert set(frame.status) == {"complete", "max-states", "error"}
    assert derivata.study(frame[:3], **SETTINGS) == derivata.study(list(frame.expression[:3]), **SETTINGS)
    first = derivata.Automaton(expressions[0]).explore(max_states=50)
    assert frame.states[0] == first.counts.states


def test_a_file_has_the_same_rows(expressions, tmp_path):
    (tmp_path / "in.txt").write_text("\n".join(expressions))
    paths = tmp_path / "in.txt", tmp_path / "out.csv"
    assert derivata.study_file(*paths, **SETTINGS)["rows"] == 1202
    assert pandas.read_csv(paths[1]).states.equals(pandas.DataFrame(derivata.study(expressions, **SETTINGS)).states)
    assert derivata.study_file(*paths, resume=True, **SETTINGS)["kept"] == 1202
    with pytest.raises(derivata.Error, match="resume"):
        derivata.study_file(*paths, **SETTINGS)


def test_a_cluster_gives_the_local_rows(expressions, client):
    assert derivata.study(iter(expressions), client=client, chunk_size=50, **SETTINGS) == derivata.study(
        expressions, **SETTINGS
    )


def test_a_worker_may_die_midway(expressions, client, tmp_path):
    marker, parent = tmp_path / "killed", os.getpid()

    def deadly(x):
        if os.getpid() != parent and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return x

    batch = [*expressions[:300], "Deadly(a)", *expressions[300:]]
    settings = {**SETTINGS, "functions": {"Deadly": deadly}}
    assert derivata.study(batch, client=client, chunk_size=50, **settings) == derivata.study(batch, **settings)
    assert marker.exists()


def lone(term):
    match term:
        case Call("Max", [only, Zero()]):
            return only


def test_what_a_user_defines_runs_on_a_cluster(client):
    widest = derivata.Semiring("widest", 0, math.inf, lambda x, y: max(x, y), min, commutative=True)
    mix = derivata.Operator("Mix", min, lambda d, e, f: mix(d(e), f) + mix(e, d(f)))
    settings = {"support": ["det", Support("same", lambda term: term)], "weights": widest, "operators": [mix]}
    batch = ["Mix([2]*>a.b,[3]*>a)", "[4]*>a"]
    rows = derivata.study(batch, client=client, chunk_size=1, **settings)
    assert rows == derivata.study(batch, **settings)
    assert [(row["support"], row["weights"], row["states"]) for row in rows[1::2]] == [
        ("same", "widest", 6),
        ("same", "widest", 2),
    ]


def test_an_automaton_goes_to_a_worker_and_comes_back(client):
    def made():
        return Automaton("Twice(Max(a*.a*,b))", functions={"Twice": lambda x: 2 * x})

    back = client.submit(lambda one: one.explore(max_depth=9), made().explore(max_depth=3)).result()
    assert back.render("json") == made().explore(max_depth=9).render("json")
    assert back.explore(max_depth=12).render("json") == made().explore(max_depth=12).render("json")


def test_a_task_takes_its_memory_cap_from_its_worker(client):
    def limit(dask_worker):
        dask_worker.memory_manager.memory_limit = 4 << 20
        dask_worker.periodic_callbacks["memory_monitor"].stop()

    client.run(limit)
    wide, settings = "(a+b)*.a.(a+b){17}", {"support": "maybe", "max_states": None}
    assert derivata.study([wide], client=client, **settings)[0]["status"] == "max-memory"
    assert derivata.study([wide], client=client, max_memory="200MiB", **settings)[0]["states"] == 2**18
    task = client.submit(lambda: Automaton(wide, support="maybe").explore(max_states=None).status)
    assert task.result() == "max-memory"


def test_the_columns_on_request():
    plain, own = derivata.study(
        [Expr("Max(a*.a*,b)")], support=["lincomb", Support("lone", lone)], explain=True, max_states=50
    )
    assert (plain["verdict"], plain["pump"], own["verdict"], own["states"]) == ("infinite", "a", "finite", 4)
    # The weight of a word of n letters is n + 1, and the third letter from the end takes 2**3 states.
    assert derivata.study(["a*.a*"], weights="nat", dimension=True)[0]["dimension"] == 2
    assert derivata.study(["(a+b)*.a.(a+b){2}"], minimal=True)[0]["minimal"] == 8
    supports = [{row["support"] for row in derivata.study([text], support="all")} for text in ["a", "[2]*>a"]]
    assert supports[0] - supports[1] == {"maybe", "set"} and {"multilin", "det", "broken"} <= supports[1]


def test_a_rule_that_raises_is_the_error_of_its_row():
    rule = Support("picky", lambda term: 1 / 0 if term == Expr("b") else None)
    bad, good = derivata.study(["a.b", "a.a"], support=rule)
    assert "ZeroDivisionError" in bad["error"] and good["status"] == "complete"


def test_a_study_is_plotted(expressions, tmp_path):
    (tmp_path / "in.txt").write_text("\n".join(expressions[-40:]))
    derivata.study_file(tmp_path / "in.txt", tmp_path / "out.csv", plot=tmp_path / "a.svg", scale="log", **SETTINGS)
    rows = derivata.study(expressions[-40:], **SETTINGS)
    for table in [rows, pandas.DataFrame(rows), pandas.read_csv(tmp_path / "out.csv")]:
        assert derivata.plot_study(table).render("svg", scale="log") == (tmp_path / "a.svg").read_text()
    assert "gradlin" in derivata.plot_study(rows).render("tikz")
    with pytest.raises(derivata.Error, match="png"):
        derivata.study_file(tmp_path / "in.txt", tmp_path / "new.csv", plot="a.png")
    assert not (tmp_path / "new.csv").exists()


def test_enumerating_gives_what_can_be_drawn():
    # Trees over two letters, a sum and a product: Catalan(n) * 2**n * 2**(n + 1).
    trees = list(derivata.enumerate(7, operators="sum,product"))
    assert len(trees) == len(set(trees)) == 5 * 8 * 16
    assert set(derivata.random(7, 50, seed=1, operators="sum,product")) <= set(trees)
    assert list(derivata.enumerate(range(1, 4), operators="sum", distinct=True)) == ["a", "b", "a+b"]
    assert Expr(next(derivata.enumerate(60))).size == 60
    with pytest.raises(derivata.Stopped):
        sum(1 for _ in derivata.enumerate(60, timeout=0.05))
