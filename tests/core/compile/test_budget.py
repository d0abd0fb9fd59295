"""When a kernel is compiled. The times here are made up, so no test depends on a clock."""

import threading
from types import SimpleNamespace

import pytest

import nzframe as nz
from nzframe._compile import budget, compiler
from oracles import grid


@pytest.fixture
def account(monkeypatch):
    """Make the account of a large kernel, in a process that has not started Numba."""
    monkeypatch.setattr(budget, "_credit", 0.0)
    monkeypatch.setattr(budget, "_slowness", lambda: 1)
    monkeypatch.setattr(compiler, "_is_started", False)
    snapshot = SimpleNamespace(size=6000)
    return lambda cached: budget.Account(SimpleNamespace(is_cached=cached, snapshot=snapshot))


@pytest.mark.parametrize(("cached", "cost"), [(True, 0.71), (False, 2.78)])
def test_work_of_unknown_extent_stays_plain_for_twice_the_cost(account, cached, cost):
    kernel, spent = account(cached), 0
    while not kernel.is_due(1000):
        kernel.record_plain(1000, 0.001)
        spent += 0.001
    assert spent == pytest.approx(2 * cost, rel=0.02)


def test_a_job_is_judged_by_the_time_of_its_first_piece(account):
    quick, slow = account(False), account(False)
    quick.record_plain(10_000, 0.002)
    slow.record_plain(10_000, 0.03)
    assert not quick.is_due(2_000_000)
    assert slow.is_due(2_000_000)
    assert not slow.is_due(200_000)


def test_what_a_large_graph_has_saved_does_not_make_a_small_one_wait(account, monkeypatch):
    monkeypatch.setattr(compiler, "_is_started", True)
    assert not account(False).is_due(10**7)
    account(True).record_compiled(10**10)
    assert account(False).is_due(10**7)
    assert not account(False).is_due(10**5)


def test_a_search_can_change_over_between_any_two_pieces(monkeypatch):
    def answer():
        results = nz.shortest_paths(grid(12), 0)
        return [results[target].edges for target in results]

    monkeypatch.setattr("nzframe._search.dijkstra._PIECE", 40)
    monkeypatch.setattr("nzframe_solvers._fastsup._PIECE", 40)
    monkeypatch.setattr("nzframe._compile.kernels.mode", "never")
    expected, modes = answer(), []

    def alternate(bar, amount):
        modes.append("never" if len(modes) % 2 else "always")
        monkeypatch.setattr("nzframe._compile.kernels.mode", modes[-1])

    monkeypatch.setattr("nzframe._base.progress._Bar._advance", alternate)
    assert answer() == expected
    assert len(modes) > 20


def test_threads_on_different_graphs_do_not_wait_for_one_another():
    both_inside = threading.Barrier(2, timeout=30)

    class Meeting(type(nz.get_group("Z2"))):
        def array_route(self, elements):
            both_inside.wait()
            return super().array_route(elements)

    graphs = [nz.loads("a a 1 1", group=Meeting("2")) for _ in range(2)]
    other = threading.Thread(target=nz.is_balanced, args=[graphs[0]])
    other.start()
    assert not nz.is_balanced(graphs[1])
    other.join()
