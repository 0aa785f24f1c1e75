import itertools
import os
import signal
import threading

import pytest
from distributed import Client, LocalCluster


@pytest.fixture
def words():
    return ["".join(letters) for length in range(5) for letters in itertools.product("ab", repeat=length)]


@pytest.fixture
def press_ctrl_c_soon():
    # In a background job the signal is ignored, and Python installs no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, memory_limit="1GiB", **options) as cluster,
        Client(cluster) as client,
    ):
        yield client
