import os
import signal

import derivata
import pandas
import pytest
from distributed import Client, LocalCluster

SETTINGS = {"support": "lincomb,gradlin", "finite": True, "max_states": 50}


@pytest.fixture(scope="module")
def expressions():
    return [*derivata.random(14, 600, seed=4, weights="nat", calls="Max,ExtDist:3"), "a+"]


@pytest.fixture
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


def test_rows_fit_pandas(expressions):
    frame = pandas.DataFrame(derivata.study(expressions, **SETTINGS))
    assert list(frame.expression[::2]) == expressions
    assert set(frame.status) == {"complete", "max-states", "error"}
    assert derivata.study(frame[:3]) == derivata.study(list(frame.expression[:3]))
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
