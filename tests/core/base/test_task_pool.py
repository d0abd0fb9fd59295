import _thread
import io
import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import nzframe as nz
from nzframe._base import progress as _progress
from oracles import grid

SOURCES = range(0, 400, 10)


def rows_one_by_one(graph, **options):
    return [nz.shortest_paths(graph, source, **options).lengths.tolist() for source in SOURCES]


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_the_same_answer_on_any_number_of_threads(threads):
    graph = nz.load(grid(20, spec="F2").to_networkx(), unit_lengths=True)
    with ThreadPoolExecutor(threads) as pool:
        assert nz.distance_matrix(graph, SOURCES, pool).tolist() == rows_one_by_one(graph)
        assert nz.shortest_cycle(graph, executor=pool) == nz.shortest_cycle(graph)


def test_the_default_threads_and_threads_sharing_a_graph():
    graph = grid(110)
    expected = rows_one_by_one(graph, parity="odd")
    assert nz.distance_matrix(graph, SOURCES, parity="odd").tolist() == expected
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda s: nz.shortest_path(graph, s, 500, parity="odd"), SOURCES)
        assert [result.length for result in results] == [row[500] for row in expected]
    with ThreadPoolExecutor(1) as pool:
        assert nz.shortest_cycle(graph) == nz.shortest_cycle(graph, executor=pool)


def test_no_sources_and_bad_arguments():
    graph = grid(3)
    assert nz.distance_matrix(graph, []).shape == (0, 9)
    with pytest.raises(nz.InputError, match="list of vertices"):
        nz.distance_matrix(graph, 0)
    with pytest.raises(nz.InputError, match="get_executor"):
        nz.distance_matrix(graph, [0], executor=4)


class CountingPool(ProcessPoolExecutor):
    deliveries = 0

    def submit(self, function, *arguments):
        self.deliveries += any(isinstance(argument, bytes) for argument in arguments)
        return super().submit(function, *arguments)


def test_processes_are_not_sent_the_graph_for_each_source():
    graph = grid(20, spec="S4")
    with CountingPool(2, multiprocessing.get_context("spawn")) as pool:
        assert nz.distance_matrix(graph, SOURCES, pool).tolist() == rows_one_by_one(graph)
        assert 1 <= pool.deliveries <= len(SOURCES) // 4
        assert nz.shortest_cycle(graph, executor=pool) == nz.shortest_cycle(graph)


def test_dask_survives_losing_a_worker(tmp_path):
    from distributed import Client, LocalCluster

    fuse, home = tmp_path / "fuse", os.getpid()
    fuse.touch()

    class Fatal(nz.Group):
        """Z3, whose first use in a worker kills that worker."""

        identity = 0

        def multiply(self, a, b):
            return (a + b) % 3

        def inverse(self, a):
            return -a % 3

        def parse(self, text):
            return int(text)

        def array_route(self, elements):
            if os.getpid() != home and fuse.exists():
                fuse.unlink(missing_ok=True)
                os._exit(1)
            return super().array_route(elements)

    graph = nz.Graph.from_edges(grid(20).edges, Fatal())
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": str(tmp_path),
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        matrix = nz.distance_matrix(graph, SOURCES, client.get_executor())
        cycle = nz.shortest_cycle(graph, executor=client.get_executor())
    assert not fuse.exists()
    assert matrix.tolist() == rows_one_by_one(graph)
    assert cycle == nz.shortest_cycle(graph)


def test_an_interrupt_stops_the_threads_and_leaves_the_graph_usable(scratch_registry):
    graph, calls, first = grid(110), [], threading.Lock()
    before = nz.shortest_paths(graph, 0).lengths

    def interrupting(tree):
        calls.append(threading.current_thread())
        if first.acquire(blocking=False):
            _thread.interrupt_main()
        return nz._run.solver_named("fastsup").solve(tree)

    nz.register(nz.SolverStrategy("interrupting", interrupting))
    with pytest.raises(KeyboardInterrupt):
        nz.distance_matrix(graph, range(12_000), solver="interrupting")
    for thread in set(calls):
        thread.join()
    assert len(calls) < 6_000
    assert np.array_equal(nz.shortest_paths(graph, 0).lengths, before)


@pytest.mark.parametrize("shown", [True, False])
def test_long_work_shows_progress_unless_silenced(monkeypatch, shown):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    monkeypatch.setattr(_progress, "_DELAY", 0)
    monkeypatch.setattr(_progress, "_shown", True)
    nz.show_progress(shown)
    nz.shortest_paths(grid(5), 0)
    assert ("Shrinking blossoms" in terminal.getvalue()) == shown
